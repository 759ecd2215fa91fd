"""Notice that a text is plainly in another language, by its commonest words.

This only ever gives a warning. A statistical identifier would know more languages, but takes a
second to load.
"""

import re
from functools import cache

_COMMONEST = {
    "en": "the of and to a in is it that was for on are with as i he she you we they be at have "
    "this from or had by not but what all were when there an do if will my me so no has his her "
    "am man men die war per",
    "de": "der die das und ist nicht ich sie er es wir ein eine einen den dem des zu mit auf für "
    "von im in am an sich auch als wie war sind wird hat aber oder um so was bei nach seit bitte",
    "fr": "le la les de des du un une et est il elle je nous vous ils que qui ne pas pour dans sur "
    "avec ce cette au aux en a à se son sa sont mais ou depuis très on y l d j n qu c si me par",
    "es": "el la los las de del un una y es que en no por con para se su al lo como pero más está "
    "son hay muy yo me le a o este esta desde hace sus ya qué si mi",
    "it": "il lo la le gli di del della un una e è che non per con si sono ho ha in da al come ma "
    "più questo io mi a i o nel nella anche alle se",
    "pt": "o a os as de do da dos das um uma e é que não em no na por com para se eu ele ela mas "
    "mais está são muito você ao foi como me",
    "nl": "de het een en is van ik je hij zij we niet dat die op te met voor zijn er in aan ook "
    "maar als om naar bij heeft wordt was of",
    "sv": "och att det är en ett som på jag du han hon vi inte av för med till den har de om men "
    "var i från kan",
    "da": "og at det er en et som på jeg du han hun vi ikke af for med til den har de om men var "
    "i fra kan",
    "nb": "og å at det er en et som på jeg du han hun vi ikke av for med til den har de om men var "
    "i fra kan",
    "fi": "ja on ei se että hän minä me oli mutta kun niin tämä ovat myös kuin tai jos ole joka",
    "pl": "i w z na nie się to jest że do o jak ale po co tak od za są dla czy już przez a",
    "cs": "a v se na je že to s z do o ale jak jsem jsou pro by od po tak už není který k i",
    "ro": "și în de la cu un o este nu că pe din se pentru care mai sunt să a ce am au fost",
    "hu": "a az és hogy nem egy is van meg de ez csak már volt mint vagy még nagyon el ki",
    "tr": "ve bir bu da de için ile çok ne ama daha gibi ben sen o var yok değil mi kadar olarak",
    "id": "dan yang di ini itu dengan untuk tidak dari ke saya ada akan pada adalah kami anda",
    "ru": "и в не на я что он с как это а по но она мы вы из у за от так же был все",
    "uk": "і в не на я що він з як це а по але вона ми ви із у за від так та був до",
    "bg": "и в не на аз че той с как това а по но тя ние е се да за от са ще като",
}
_WORD = re.compile(r"(?<![\w.@/-])[^\W\d_]+(?![\w@/-])")
_LEAST_WORDS = 3
"""Different words of the other language, which the assumed one lacks."""
_LEAST_SHARE = 0.2
"""Of the text. Names and quoted titles bring in a few foreign words."""


def plainly_other(text: str, assumed: str) -> str | None:
    """The language that the text is plainly in, if that is not the assumed one."""
    if assumed not in _COMMONEST:
        return None
    words = _WORD.findall(text[:1].lower() + text[1:])  # with a capital, it may be part of a name
    if len(_only_in_others(assumed).intersection(words)) < _LEAST_WORDS:
        return None
    counts = {code: sum(word in known for word in words) for code, known in _lists().items()}
    found = max(counts, key=counts.__getitem__)
    telling = set(words) & _lists()[found] - _lists()[assumed]
    enough = len(telling) >= _LEAST_WORDS and counts[found] >= _LEAST_SHARE * len(words)
    return found if enough and counts[found] > 2 * counts[assumed] else None


@cache
def _lists() -> dict[str, frozenset[str]]:
    return {code: frozenset(words.split()) for code, words in _COMMONEST.items()}


@cache
def _only_in_others(code: str) -> frozenset[str]:
    return frozenset[str]().union(*_lists().values()) - _lists()[code]
