"""Where the parser is in doubt whether there is a boundary at all.

Most of its doubts are about how high a phrase attaches, and a pause before that phrase does no harm
either way. The harm comes when the last words before a gap may belong with what follows it, as
"iodine" does in "the children are iodine deficient".
"""

from collections.abc import Sequence

import numpy as np

from phrasing.syntax.chart import REQUIRED, Span
from phrasing.syntax.scores import Scores

REACH = 2
"""Tokens. A rival phrase that begins further back seldom makes a pause wrong."""


def certainties(scores: Scores, chosen: Sequence[Span]) -> list[float]:
    """For the gap before each token, the chance that no rival phrase runs across it.

    A rival begins just before the gap, where none of the `chosen` spans across that gap begins.
    """
    length = len(scores.tags)
    _, odds = scores.best
    chances = np.zeros((length, length + 1))
    # This is the logistic function, in a form that cannot overflow.
    chances[scores.starts, scores.ends] = 0.5 + 0.5 * np.tanh(odds / 2)
    for span in chosen:
        if span.score == REQUIRED:
            chances[span.start : span.end, span.end + 1 :] = 0
    # passing[start, gap] is the chance that some phrase from `start` ends after `gap`.
    passing = chances[:, :0:-1].cumsum(axis=1)[:, ::-1]
    for span in chosen:
        passing[span.start, : span.end] = 0
    doubts = np.zeros(length)
    for back in range(1, REACH + 1):
        doubts[back:] = np.maximum(doubts[back:], passing.diagonal(back))
    found: list[float] = np.maximum(1 - doubts, 0).tolist()
    return found
