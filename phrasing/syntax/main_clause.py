"""A sentence that opens with "When" needs a main clause.

The parser scores each span by itself, so nothing stops it from taking all of "When the band played
the song pleased everyone" for one subordinate clause. Such a fragment gives way to a whole sentence
that scores nearly as well. A true fragment, such as "Because I said so", has no such rival.
"""

from collections.abc import Sequence

import numpy as np

from phrasing.syntax import chart
from phrasing.syntax.chart import Span
from phrasing.syntax.scores import Scores
from phrasing.syntax.tree import Tree

SUBORDINATORS = frozenset(
    "after although as because before if once since though unless until when whenever while".split()
)
MARGIN = 4.0
"""How much less than the fragment a whole sentence may score, in log odds."""

MAIN_CLAUSES = frozenset({"S", "SQ", "SBARQ", "SINV"})
_SUBJECTS = frozenset({"NP", "S", "SBAR"})


def is_fragment(tree: Tree) -> bool:
    """Whether a statement opens with a subordinator, and has no main clause after it."""
    leaves = list(tree.leaves())
    if leaves[0].token.lower() not in SUBORDINATORS or leaves[-1].token == "?":
        return False
    top = tree.children[0] if len(tree.children) == 1 else tree
    if top.is_leaf or top.label in ("SBAR", "PP") or top.children[0].is_leaf:
        return True
    rest = [phrase.label for phrase in top.children[1:]]
    if rest.count("VP") != 1:
        return "VP" in rest or not MAIN_CLAUSES.intersection(rest)
    predicate = rest.index("VP")
    is_command = next(top.children[1 + predicate].leaves()).label in ("VB", "VBP")
    return not is_command and not _SUBJECTS.intersection(rest[:predicate])


def with_main_clause(scores: Scores, tokens: Sequence[str], fragment: list[Span]) -> list[Span]:
    """The spans of the best whole sentence, or of the fragment if that is clearly better."""
    frame = _best_frame(scores, tokens)
    if not frame:
        return fragment
    taken = {(span.start, span.end): span.score for span in frame}
    free = [span for span in scores.likely_spans() if (span.start, span.end) not in taken]
    required = [span._replace(score=chart.REQUIRED) for span in frame]
    whole = chart.best_spans([*free, *required], len(tokens))
    total = sum(taken.get((span.start, span.end), span.score) for span in whole)
    return whole if total > sum(span.score for span in fragment) - MARGIN else fragment


def _best_frame(scores: Scores, tokens: Sequence[str]) -> list[Span]:
    """The best spans for [S [SBAR When [S subject predicate]] subject predicate], if any fit."""
    length = len(tokens)
    end = max(index for index, token in enumerate(tokens, 1) if any(map(str.isalnum, token)))
    tables = {label: scores.table(label) for label in ("S", "SBAR", "NP", "S::VP", "VP")}

    def span(label: str, start: int, end: int) -> Span:
        return Span(start, end, label, float(tables[label][start, end]))

    def total(spans: list[Span]) -> float:
        return sum(each.score for each in spans)

    def clause(start: int, end: int) -> list[Span]:
        """The subject is a noun phrase, or a gerund's clause such as "counting sheep"."""
        choices = []
        for subject in ("NP", "S::VP"):
            verb = int(np.argmax(tables[subject][start] + tables["VP"][:, end]))
            choices.append([span(subject, start, verb), span("VP", verb, end)])
        return max(choices, key=total)

    def frame(cut: int) -> list[Span]:
        opening = [span("SBAR", 0, cut), span("S", 1, cut), *clause(1, cut)]
        return [span("S", 0, length), *opening, *clause(cut, end)]

    best = max(map(frame, range(3, end - 1)), key=total, default=[])
    return best if total(best) > -np.inf else []
