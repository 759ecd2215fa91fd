"""The small network that says how readers treat each gap."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WEIGHTS = Path(__file__).parent.parent / "data" / "pauses.npz"
Floats = NDArray[np.float32]

WORDS_SEEN = range(-1, 3)
"""A gap sees two words on each side. It has the number of the word before it."""
GAPS_SEEN = range(-6, 7)
"""It also sees its neighbours, since a boundary is less likely close to a stronger one."""


@dataclass(frozen=True)
class Prediction:
    """For each gap: the chance of a pause, its length if there is one, and the chance that a
    reader marks any boundary there, with or without a pause."""

    probability: list[float]
    pause_ms: list[float]
    boundary: list[float]


@dataclass(frozen=True)
class Cuts:
    """A pause needs a `probability` above the first, and the others a `boundary` that high."""

    pause: float
    secondary: float
    tertiary: float


class PauseHead:
    """Two layers: one on a gap's words and features, and one on a summary of the gaps round it."""

    def __init__(self, stored: Mapping[str, NDArray[np.generic]]) -> None:
        self._weights = {name: array.T.astype(np.float32, "C") for name, array in stored.items()}
        self.cuts = Cuts(*stored["cuts"].tolist())

    def predict(self, states: Floats, features: Floats) -> Prediction:
        words = _windows(self._layer("narrow", states), WORDS_SEEN)[:-1]
        hidden = np.maximum(self._layer("hidden", np.hstack([words, features])), 0)
        around = _windows(self._layer("summary", hidden), GAPS_SEEN)
        context = np.maximum(self._layer("context", around), 0)
        pause, length, boundary = self._layer("output", np.hstack([hidden, context])).T
        return Prediction(_chance(pause), (100 * np.exp(length)).tolist(), _chance(boundary))

    def _layer(self, name: str, inputs: Floats) -> Floats:
        # A row at a time. BLAS would share a whole matrix among threads, and they take a hundred
        # times as long as the work if another program has one of their cores.
        products = inputs[:, None] @ self._weights[f"{name}.weight"]
        outputs: Floats = products[:, 0] + self._weights[f"{name}.bias"]
        return outputs


def _windows(rows: Floats, offsets: range) -> Floats:
    """For each row, the rows at those offsets from it side by side, with zeros past the ends."""
    padded = np.zeros((len(rows) + len(offsets) - 1, rows.shape[1]), np.float32)
    padded[-offsets.start : len(rows) - offsets.start] = rows
    windows: Floats = padded[np.arange(len(rows))[:, None] + np.arange(len(offsets))]
    return windows.reshape(len(rows), -1)


def _chance(log_odds: Floats) -> list[float]:
    chances: list[float] = (1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))).tolist()
    return chances


@cache
def load_head(weights: Path = WEIGHTS) -> PauseHead:
    with np.load(weights) as stored:
        return PauseHead(stored)
