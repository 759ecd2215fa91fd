"""Numbered pinyin for each word, and the tone sandhi between words."""

import re
from collections.abc import Sequence
from dataclasses import replace

from pypinyin import Style, lazy_pinyin

from phrasing.errors import InputError
from phrasing.mandarin import dictionary, numerals
from phrasing.mandarin.word_classes import NUMERALS
from phrasing.prosody.analysis import Said
from phrasing.text.scripts import HAN
from phrasing.utterance import Level, Word

_PARTICLES = {
    ("地", "DEV"): "de5",
    ("得", "DER"): "de5",
    ("得", "MD"): "dei3",
    ("过", "AS"): "guo5",
}
_PARTICLES |= {("长", "VA"): "chang2", ("只", "M"): "zhi1", ("为", "VV"): "wei2"}
_CITATION = {"一": "yi1", "不": "bu4"}


def pinyin_of(word: str, tag: str = "") -> str:
    """The citation tones of a word in simplified characters."""
    if (word, tag) in _PARTICLES:
        return _PARTICLES[word, tag]
    found = lazy_pinyin(word, Style.TONE3, neutral_tone_with_five=True, errors=lambda text: "?")
    for character, syllable in zip(word, found, strict=False):
        if not re.fullmatch("[a-zê]+[1-5]", syllable) or not HAN.match(character):
            message = f"There is no Mandarin reading for {character!r} in {word[:30]!r}."
            raise InputError(message, "text", "unsupported_script")
    pairs = zip(word, found, strict=True)
    syllables = [s if s[-1] == "5" else _CITATION.get(character, s) for character, s in pairs]
    return re.sub(r"\bng?(?=\d)", "en", " ".join(syllables))


def said_in_mandarin(text: str) -> Said:
    """Han text that stands as one word: an alias, or a name in an English sentence."""
    spoken = re.sub(r"\d+", lambda figures: numerals.number(figures[0]), text)
    han = dictionary.simplified("".join(filter(str.isalnum, spoken)))
    return Said(spoken, pinyin=" ".join(map(pinyin_of, dictionary.segment(han))))


def with_sandhi(words: Sequence[Word]) -> list[Word]:
    """Change the tones of 一, 不 and third tones by what follows, up to a phrase boundary."""
    tones = [(word.pinyin or "").split() for word in words]
    for syllables in tones:
        for index in range(len(syllables) - 1):
            if syllables[index][-1] == syllables[index + 1][-1] == "3":
                syllables[index] = syllables[index][:-1] + "2"
    for at, (word, syllables) in enumerate(zip(words, tones, strict=True)):
        joined = at + 1 < len(words) and word.boundary.level < Level.SECONDARY
        following = tones[at + 1][:1] if joined else []
        row = [*syllables, *following]
        han = dictionary.simplified(word.spoken) if word.pinyin and HAN.match(word.spoken) else ""
        context = (
            (words[at - 1].spoken[-1:] if at else "") or " ",
            words[at + 1].spoken if joined else "",
        )
        for index, syllable in enumerate(row[:-1]):
            next_tone = row[index + 1][-1]
            if syllable == "bu4" and han[index : index + 1] in ("不", "") and next_tone == "4":
                syllables[index] = "bu2"
            elif syllable == "yi1" and _yi_changes(han, index, *context, word.tag):
                syllables[index] = "yi2" if next_tone in "45" else "yi4"
        if syllables and following and syllables[-1][-1] == following[0][-1] == "3":
            syllables[-1] = syllables[-1][:-1] + "2"
    pairs = zip(words, tones, strict=True)
    return [replace(word, pinyin=" ".join(s)) if s else word for word, s in pairs]


def _yi_changes(han: str, index: int, before: str, after: str, tag: str) -> bool:
    """一 keeps its tone as an ordinal, in a date, among digits and at the end of a word."""
    if not han:
        return tag in ("CD", "QM") and index == 0  # from pinyin
    if han[index : index + 1] != "一" or (index and index == len(han) - 1):
        return False
    previous, following = (before + han)[index], (han + after + " ")[index + 1]
    if following in "百千万亿":
        return previous != "十"
    return previous not in NUMERALS | {"第", "点"} and following not in NUMERALS | set("月日号")
