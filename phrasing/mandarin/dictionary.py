"""jieba's dictionary: segmentation, and each word's possible tags."""

import gzip
import json
import math
import re
import sys
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from opencc import OpenCC

from phrasing.mandarin.word_classes import CALENDAR, CLOSED, FROM_JIEBA, MEASURES, NUMERALS, Tags

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # jieba warns of its own regular expressions and imports
    import jieba

USES = Path(__file__).parent / "data" / "tags.json.gz"
_ZHE = re.compile("(?<=.)著")


@dataclass(frozen=True)
class Dictionary:
    """`frequency` also has every prefix of a word, with 0."""

    segmenter: Any
    frequency: dict[str, int]
    tag: dict[str, str]


@cache
def dictionary() -> Dictionary:
    """Read here in one pass. jieba's own loader would keep a cache in the shared temp folder."""
    segmenter = jieba.Tokenizer()
    frequency: dict[str, int] = {}
    tags = {}
    with segmenter.get_dict_file() as lines:
        for line in lines:
            word, count, tag = line.decode().split()
            frequency[word], tags[word] = int(count), sys.intern(tag)
            for end in range(1, len(word)):
                frequency.setdefault(word[:end], 0)
    segmenter.FREQ, segmenter.total = frequency, sum(frequency.values())
    segmenter.initialized = True
    return Dictionary(segmenter, frequency, tags)


@cache
def _converter(name: str) -> Any:
    return OpenCC(name)


def simplified(text: str) -> str:
    """The text in simplified characters, one for one."""
    if _converter("t2s").convert(text) == text:
        # Taiwan's variants would spoil a text that is simplified already.
        return _ZHE.sub(_zhe_or_zhu, text)
    converted: str = _converter("tw2s").convert(text)
    return converted if len(converted) == len(text) else text


def _zhe_or_zhu(match: re.Match[str]) -> str:
    """著 is Taiwan's 着, and both scripts' "to write". 背著包 shows no other sign of its script."""
    known, at = dictionary().tag, match.start()
    before, after = match.string[at - 1], match.string[at + 1 : at + 2]
    is_written = f"{before}著" in known or (after and f"著{after}" in known)
    is_particle = known.get(before, "").startswith("v") or f"{before}着" in known or before == "不"
    return "着" if is_particle and (not is_written or f"{before}着" in known) else "著"


def segment(han: str) -> list[str]:
    """Cut simplified characters into words.

    jieba guesses at unknown words, which finds names, but it also glues function words together.
    """
    words: list[str] = []
    for word in dictionary().segmenter.cut(han):
        if word in dictionary().tag or not any(character in CLOSED for character in word):
            words.append(word)
        else:
            words += dictionary().segmenter.cut(word, HMM=False)
    return words


def tags_of(word: str) -> Tags:
    measure = {"M": 0.2} if word in MEASURES else {}
    if word in CLOSED:
        return CLOSED[word] | measure
    if all(character in NUMERALS for character in word.removeprefix("第") or word):
        return {"CD": 0}
    if len(word) > 1 and all(c in NUMERALS for c in word[:-1]) and word[-1] in MEASURES:
        return {"QM": 0, "NT": 0} if word[-1] in CALENDAR else {"QM": 0}
    tag = dictionary().tag.get(word, "nz")
    listed = FROM_JIEBA.get(tag) or FROM_JIEBA.get(tag[0], FROM_JIEBA["zg"])
    if word not in _uses() or not listed.keys() <= {"NN", "NR", "VV", "VA", "AD", "JJ"}:
        return listed | measure
    # The dictionary's tag counts as one more use in the treebank.
    weights = {tag: math.exp(-2 * cost) for tag, cost in listed.items()}
    for tag, count in _uses()[word].items():
        weights[tag] = weights.get(tag, 0) + count
    most = max(weights.values())
    return {tag: math.log(most / weight) / 2 for tag, weight in weights.items()} | measure


@cache
def _uses() -> dict[str, dict[str, int]]:
    uses: dict[str, dict[str, int]] = json.loads(gzip.decompress(USES.read_bytes()))
    return uses
