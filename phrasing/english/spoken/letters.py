"""Abbreviations, initialisms and words in capitals."""

import re

from phrasing.english import dictionary, word_lists
from phrasing.english.spoken.context import Context

_DOTTED = re.compile(r"([A-Za-z](?:\.[A-Za-z])+)\.?(['’]s)?")
_CAPITALS = re.compile(r"([A-Z]{2,})(['’]?s|['’][A-Z]{1,2})?")
_PRONOUNCEABLE = re.compile(r"(?:[^AEIOUY]{0,2}[AEIOUY]{1,2})+[^AEIOUY]{0,3}")
_LETTER_NAMES = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
        "EY,B IY,S IY,D IY,IY,EH F,JH IY,EY CH,AY,JH EY,K EY,EH L,EH M,EH N,OW,P IY,K Y UW,AA R,"
        "EH S,T IY,Y UW,V IY,D AH B AH L Y UW,EH K S,W AY,Z IY".split(","),
        strict=True,
    )
)


def spell(letters: str) -> str:
    return " ".join(letters.upper())


def abbreviation(form: str, context: Context) -> str | None:
    """Expand an abbreviation. `Dr.` and `St.` are titles before a name and streets after one."""
    key, stop = form.lower(), context.word.is_abbreviated
    previous, following = context.previous, context.following
    if form in word_lists.WITHOUT_STOP:
        return word_lists.WITHOUT_STOP[form]
    if key in word_lists.ALWAYS_TITLES:
        return word_lists.TITLES[key]
    if stop and key in word_lists.BEFORE_NUMBERS and following[:1].isdigit():
        return word_lists.BEFORE_NUMBERS[key]
    opens_sentence = context.index == 1 or previous in word_lists.SENTENCE_STARTERS
    named = previous[:1].isupper() or previous[:1].isdigit()
    after_name = named and (not opens_sentence or not following[:1].isupper())
    only_a_street = key not in word_lists.TITLES and stop and form.istitle()
    if key in word_lists.STREETS and (stop or form.istitle()) and (after_name or only_a_street):
        return word_lists.STREETS[key]
    if key in word_lists.TITLES and following:
        certain = key in ("dr", "st", "ms", "prof", "mt", "sgt", "capt", "lt")
        if following[0].isupper() and (form.istitle() or stop) and (stop or certain):
            return word_lists.TITLES[key]
        if stop and certain and not previous[:1].isdigit():
            return word_lists.TITLES[key]
    if key == "v" and stop and following:
        return "versus" if form == "v" else None
    if key in word_lists.ABBREVIATIONS and (stop or "." in key) and key != "al":
        return word_lists.ABBREVIATIONS[key]
    dotted = _DOTTED.fullmatch(form)
    return spell(dotted[1].replace(".", "")) + "'s" * bool(dotted[2]) if dotted else None


def capitals(form: str, context: Context) -> str | None:
    """Spell `FBI`, but say `NASA` and `STOP` as words."""
    match = _CAPITALS.fullmatch(form)
    if not match:
        return None
    letters, ending = match[1], (match[2] or "").replace("’", "'")
    neighbours = [word for word in (context.at(-1), context.at(1)) if word.isalpha()]
    shouted = any(
        word.isupper() and len(word) > 1 and not is_initialism(word) for word in neighbours
    )
    if ending[1:] not in ("", "s", "S") or not is_initialism(letters, shouted):
        return (letters + ending).lower()
    return spell(letters) + "'s" * bool(ending)


def is_initialism(letters: str, shouted: bool = False) -> bool:
    """Whether capitals are said letter by letter. `shouted` means among words in capitals."""
    if letters in word_lists.SPELLED:
        return not (shouted and letters in word_lists.ALSO_WORDS)
    if letters in word_lists.SAID_AS_WORDS:
        return False
    if phones := dictionary.pronunciation(letters):
        by_letter = " ".join(_LETTER_NAMES.get(letter, "") for letter in letters)
        return phones == by_letter or not re.search("[AEIOUY]", letters)
    return len(letters) < 4 or (len(letters) < 7 and not _PRONOUNCEABLE.fullmatch(letters))
