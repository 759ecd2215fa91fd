"""Precision, recall and F1 over records, with bootstrap intervals."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

RESAMPLES = 2000


@dataclass(frozen=True)
class Score:
    """`low` and `high` bound F1 at 95%, from resampling the records."""

    precision: float
    recall: float
    f1: float
    low: float
    high: float

    def __str__(self) -> str:
        interval = f"({self.low:.3f}–{self.high:.3f})"
        return f"{self.precision:.3f} | {self.recall:.3f} | {self.f1:.3f} {interval}"


def score(predicted: Sequence[Set[int]], actual: Sequence[Set[int]]) -> Score:
    """Each set has the places of one record's boundaries."""
    counts = np.array(
        [(len(p & a), len(p), len(a)) for p, a in zip(predicted, actual, strict=True)]
    )
    hits, guessed, true = counts.sum(axis=0)
    draws = np.random.default_rng(0).integers(len(counts), size=(RESAMPLES, len(counts)))
    sums = counts[draws].sum(axis=1)
    low, high = np.percentile(2 * sums[:, 0] / np.maximum(sums[:, 1] + sums[:, 2], 1), [2.5, 97.5])
    return Score(
        hits / max(guessed, 1), hits / max(true, 1), 2 * hits / max(guessed + true, 1), low, high
    )
