"""The small network that says how readers treat each gap."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WEIGHTS = Path(__file__).parent.parent / "data" / "pauses.npz"
Floats = NDArray[np.float32]


@dataclass(frozen=True)
class Prediction:
    """For each gap: the chance of a pause, its length if there is one, and its strength."""

    probability: list[float]
    pause_ms: list[float]
    strength: list[float]


class PauseHead:
    """Each word's state is narrowed, and a gap sees two words on each side and its features."""

    def __init__(self, stored: Mapping[str, NDArray[np.generic]]) -> None:
        self._weights = {name: array.T.astype(np.float32, "C") for name, array in stored.items()}
        self.pause_cut, self.secondary_cut, self.tertiary_cut = self._weights["cuts"].tolist()

    def predict(self, states: Floats, features: Floats) -> Prediction:
        words = self._layer("narrow", states)
        edge = np.zeros((1, words.shape[1]), np.float32)
        words = np.concatenate([edge, words, edge])
        seen = np.concatenate([words[:-3], words[1:-2], words[2:-1], words[3:], features], axis=1)
        hidden = np.maximum(self._layer("hidden", seen), 0)
        odds, length, strength = self._layer("output", hidden).T
        probability = 1 / (1 + np.exp(-np.clip(odds, -30, 30)))
        return Prediction(probability.tolist(), (100 * np.exp(length)).tolist(), strength.tolist())

    def _layer(self, name: str, inputs: Floats) -> Floats:
        return inputs @ self._weights[f"{name}.weight"] + self._weights[f"{name}.bias"]


@cache
def shipped_head() -> PauseHead:
    with np.load(WEIGHTS) as stored:
        return PauseHead(stored)
