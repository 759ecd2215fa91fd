"""Make the tags agree with the tree, since the network chooses each without seeing the other."""

from collections.abc import Sequence

from phrasing.syntax.chart import Span

_ALONE_IN = {("PRT", "IN"): "RP", ("WHNP", "IN"): "WDT"}
"""The tag of a phrase's only word, by that phrase and the tag that the word was given."""


def agreeing_with(spans: Sequence[Span], tags: Sequence[str]) -> list[str]:
    """A particle, a preposition and the relative "that" are told apart by their phrases."""
    agreed = list(tags)
    lowest = {span.start: span for span in spans}  # a parent is listed before its children
    for start, span in lowest.items():
        label = span.label.rpartition("::")[2]
        if span.end == start + 1:
            agreed[start] = _ALONE_IN.get((label, tags[start]), tags[start])
        elif label == "PP" and tags[start] == "RP":
            agreed[start] = "IN"
    return agreed
