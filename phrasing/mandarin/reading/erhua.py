"""Erhua: the suffix 儿, which is no syllable but colours the one before it."""

from collections.abc import Iterator, Sequence

from phrasing.mandarin import dictionary
from phrasing.mandarin.reading.lexicon import LONGEST_PHRASE, lexicon
from phrasing.mandarin.word_classes import CLOSED, NUMERALS

_NAMES = ("nr", "ns", "nz")


def is_suffix(word: str, at: int) -> bool:
    """Whether the 儿 at an offset in a word is the suffix (哪儿), and not "child" (女儿, 儿子)."""
    if at == 0:
        return False
    for part in _parts_over(word, at):
        if part in lexicon().erhua:
            return lexicon().erhua[part]
    # What no dictionary lists is a common word with the suffix (一圈儿), or else a name (百丽儿).
    tags, stem = dictionary.dictionary().tag, word[:at]
    is_grammatical = stem in CLOSED and not CLOSED[stem].keys() & {"VA", "LC"}
    if stem in NUMERALS or is_grammatical or stem == "吾":
        return False
    return not tags.get(word if word in tags and at > 1 else stem, "nr").startswith(_NAMES)


def with_suffixes_joined(words: Sequence[str]) -> list[str]:
    """The segmenter may leave the suffix as a word of its own, or guess that it begins one."""
    joined: list[str] = []
    for word in words:
        is_loose = word == "儿" or (word[0] == "儿" and word not in dictionary.dictionary().tag)
        if joined and is_loose and is_suffix(joined[-1] + "儿", len(joined[-1])):
            joined[-1] += "儿"
            joined += filter(None, [word[1:]])
        else:
            joined.append(word)
    return joined


def coloured(syllable: str) -> str:
    """na3 as nar3."""
    return syllable if syllable[-2] == "r" else f"{syllable[:-1]}r{syllable[-1]}"


def is_coloured(syllable: str) -> bool:
    return syllable[-2:-1] == "r" and syllable[:-1] != "er"


def _parts_over(word: str, at: int) -> Iterator[str]:
    """The runs of characters that hold an offset, the longest first."""
    for length in range(min(len(word), LONGEST_PHRASE), 1, -1):
        for start in range(max(at - length + 1, 0), min(at, len(word) - length) + 1):
            yield word[start : start + length]
