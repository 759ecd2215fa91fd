"""From scored spans to the best tree."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from phrasing.syntax.tree import Tree

REQUIRED = 1000.0
"""The score of a span that the tree must have."""


class Span(NamedTuple):
    """A constituent over the tokens from `start` up to `end`. A unary chain is `S::VP`."""

    start: int
    end: int
    label: str
    score: float


def best_spans(candidates: Iterable[Span], length: int) -> list[Span]:
    """The candidates that do not cross and have the highest total.

    This is what CKY finds, since a span with no label scores 0. Only about one span a word
    scores more, so it is much quicker to search among those than to fill a chart.
    """
    Choice = tuple[float, tuple[Span, ...]]
    ending_at: list[list[tuple[int, Choice]]] = [[] for _ in range(length + 1)]

    def inside(start: int, end: int) -> Choice:
        best: list[Choice] = [(0.0, ())]
        for position in range(start + 1, end + 1):
            choice = best[-1]
            for first, (score, spans) in ending_at[position]:
                if first >= start and (total := best[first - start][0] + score) > choice[0]:
                    choice = total, best[first - start][1] + spans
            best.append(choice)
        return best[-1]

    for span in sorted(candidates, key=lambda span: span.end - span.start):
        score, spans = inside(span.start, span.end)
        ending_at[span.end].append((span.start, (score + span.score, (span, *spans))))
    return list(inside(0, length)[1])


def build_tree(spans: Sequence[Span], tokens: Sequence[str], tags: Sequence[str]) -> Tree:
    """The tree of spans that are listed parent first, left to right."""
    waiting = list(reversed(spans))

    def children(position: int, end: int) -> tuple[Tree, ...]:
        nodes = []
        while position < end:
            if waiting and waiting[-1].start == position:
                span = waiting.pop()
                inner = children(span.start, span.end)
                for label in reversed(span.label.split("::")):
                    inner = (Tree(label, inner),)
                nodes.append(inner[0])
                position = span.end
            else:
                nodes.append(Tree(tags[position], token=tokens[position]))
                position += 1
        return tuple(nodes)

    return Tree("TOP", children(0, len(tokens)))
