"""Parsody's minimal grammar: longest noun phrases, PPs and partitions, from the tags alone."""

from collections.abc import Iterator, Sequence

from phrasing.syntax.constituents import Constituent
from phrasing.syntax.patterns import CategoryPattern

_CLASSES = {
    "DT": "determiner", "PDT": "determiner", "PRP$": "determiner", "WP$": "determiner",
    "CD": "noun", "$": "noun", "FW": "noun", "PRP": "pronoun", "EX": "pronoun",
    "IN": "preposition", "TO": "to", "MD": "verb", "RP": "particle", "CC": "conjunction",
    "VBN": "participle", "VBG": "participle",
}  # fmt: skip
_BY_PREFIX = {"NN": "noun", "JJ": "adjective", "RB": "adverb", "VB": "verb"}
_SUBORDINATORS = frozenset(
    "because although though if unless while whereas whether but that".split()
)
_BASE_NP = """(
      <determiner>{1,2} (<adverb>? <adjective|participle>){0,6} <noun>+
    | (<adverb>? <adjective>){0,6} <noun>+
    | <pronoun>
    | <determiner>{1,2} (<adverb>? <adjective>)?
)"""
_VERB = "<verb|participle>"
_CHUNKS = {
    "NP": CategoryPattern(_BASE_NP),
    "PP": CategoryPattern("<preposition|to>{1,2}" + _BASE_NP),
    "VP": CategoryPattern(f"<to>? <adverb>* {_VERB} (<adverb>{{0,3}} <to>? {_VERB})* <particle>?"),
    "ADJP": CategoryPattern("<adverb>{0,3} <adjective>"),
    "ADVP": CategoryPattern("<adverb>+"),
    "SBAR": CategoryPattern("<subordinator>"),
}
"""The first that matches makes the chunk."""


def partial_parse(words: Sequence[str], tags: Sequence[str], start: int, end: int) -> Constituent:
    """A row of partitions, each an `S` over chunks. Any string of tags has one such parse."""
    classes = [_class_of(words[i], tags[i]) for i in range(start, end)]
    leaves = [Constituent(tags[i], i, i + 1) for i in range(start, end)]
    partitions: list[list[Constituent]] = [[]]
    for chunk in _chunks(leaves, classes):
        chunks = partitions[-1]
        previous = chunks[-1].label if chunks else ""
        if words[chunk.start] == "of" and previous in ("NP", "PP"):
            chunks[-1] = _node(previous, chunks[-1], chunk)  # the longest noun phrase
        elif chunks and (
            chunk.label == "SBAR" or (chunk.label == "NP" and _ends_in_noun(chunks, tags))
        ):
            partitions.append([chunk])
        else:
            chunks.append(chunk)
    return _node("TOP", *(_node("S", *chunks) for chunks in partitions))


def _class_of(word: str, tag: str) -> str:
    if word in _SUBORDINATORS and tag in ("IN", "CC"):
        return "subordinator"
    return _CLASSES.get(tag) or _BY_PREFIX.get(tag[:2], "other")


def _ends_in_noun(chunks: Sequence[Constituent], tags: Sequence[str]) -> bool:
    return chunks[-1].label in ("NP", "PP") and tags[chunks[-1].end - 1] != "PRP"


def _chunks(leaves: Sequence[Constituent], classes: Sequence[str]) -> Iterator[Constituent]:
    while leaves:
        for label, pattern in _CHUNKS.items():
            if length := pattern.length_at_start(classes):
                yield _chunk(label, leaves[:length], classes[:length])
                break
        else:
            length = 1
            yield leaves[0]
        leaves, classes = leaves[length:], classes[length:]


def _chunk(label: str, leaves: Sequence[Constituent], classes: Sequence[str]) -> Constituent:
    if label == "PP":
        prepositions = sum(word_class in ("preposition", "to") for word_class in classes)
        return _node("PP", *leaves[:prepositions], _node("NP", *leaves[prepositions:]))
    if label == "VP":
        main = max(
            i for i, word_class in enumerate(classes) if word_class in ("verb", "participle")
        )
        head = _node("VP", *leaves[main:])
        return _node("VP", *leaves[:main], head) if main else head
    return _node(label, *leaves)


def _node(label: str, *children: Constituent) -> Constituent:
    return Constituent(label, children[0].start, children[-1].end, children)
