"""Parsody's minimal grammar: longest noun phrases, PPs and partitions, from the tags alone."""

import re
from collections.abc import Sequence

from phrasing.syntax.constituents import Constituent

_CLASSES = {
    "DT": "d", "PDT": "d", "PRP$": "d", "WP$": "d", "CD": "n", "$": "n", "FW": "n", "PRP": "p",
    "EX": "p", "IN": "i", "TO": "t", "MD": "v", "RP": "k", "CC": "c", "VBN": "g", "VBG": "g",
}  # fmt: skip
_BY_PREFIX = {"NN": "n", "JJ": "j", "RB": "r", "VB": "v"}
_SUBORDINATORS = frozenset(
    "because although though if unless while whereas whether but that".split()
)
_BASE = "(?:d{1,2}(?:r?[jg]){0,6}n+|(?:r?j){0,6}n+|p|d{1,2}(?:r?j)?)"
_CHUNK = re.compile(
    rf"(?P<NP>{_BASE})|(?P<PP>[it]{{1,2}}{_BASE})|(?P<VP>t?r*[vg](?:r{{0,3}}t?[vg])*k?)"
    r"|(?P<ADJP>r{0,3}j)|(?P<ADVP>r+)|."
)


def partial_parse(words: Sequence[str], tags: Sequence[str], start: int, end: int) -> Constituent:
    """A row of partitions, each an `S` over chunks. Any string of tags has one such parse."""
    classes = "".join(_class_of(words[i], tags[i]) for i in range(start, end))
    partitions: list[list[Constituent]] = [[]]
    for match in _CHUNK.finditer(classes):
        first, last = start + match.start(), start + match.end()
        leaves = tuple(Constituent(tags[i], i, i + 1) for i in range(first, last))
        chunk = _chunk(match.lastgroup, leaves, match[0])
        chunks = partitions[-1]
        previous = chunks[-1].label if chunks else ""
        if words[first] == "of" and previous in ("NP", "PP"):
            chunks[-1] = _node(previous, chunks[-1], chunk)  # the longest noun phrase
        elif chunks and (match[0] == "s" or (chunk.label == "NP" and _ends_in_noun(chunks, tags))):
            partitions.append([chunk])
        else:
            chunks.append(chunk)
    return _node("TOP", *(_node("S", *chunks) for chunks in partitions))


def _class_of(word: str, tag: str) -> str:
    if word in _SUBORDINATORS and tag in ("IN", "CC"):
        return "s"
    return _CLASSES.get(tag) or _BY_PREFIX.get(tag[:2], "x")


def _ends_in_noun(chunks: Sequence[Constituent], tags: Sequence[str]) -> bool:
    return chunks[-1].label in ("NP", "PP") and tags[chunks[-1].end - 1] != "PRP"


def _chunk(label: str | None, leaves: tuple[Constituent, ...], classes: str) -> Constituent:
    if label == "PP":
        prepositions = len(classes) - len(classes.lstrip("it"))
        return _node("PP", *leaves[:prepositions], _node("NP", *leaves[prepositions:]))
    if label == "VP":
        main = max(classes.rfind("v"), classes.rfind("g"))
        head = _node("VP", *leaves[main:])
        return _node("VP", *leaves[:main], head) if main else head
    if classes == "s":
        return _node("SBAR", *leaves)
    return _node(label, *leaves) if label else leaves[0]


def _node(label: str, *children: Constituent) -> Constituent:
    return Constituent(label, children[0].start, children[-1].end, children)
