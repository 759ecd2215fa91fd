"""The phrasing-model seam."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from phrasing.analysis import Analysis
from phrasing.utterance import Level, ProsodyNode


@dataclass(frozen=True, slots=True)
class Juncture:
    """A model's finding for the gap between two words. `adjoined` is inside a phonological word."""

    level: Level = Level.NONE
    salience: int = 0
    rule: str | None = None
    adjoined: bool = False
    probability: float | None = None
    pause_ms: int | None = None
    timed_by_author: bool = False


@dataclass(frozen=True)
class Phrasing:
    """The prosody tree, and a juncture between each two words."""

    tree: ProsodyNode
    junctures: Sequence[Juncture]


class PhrasingModel(Protocol):
    def __call__(self, analysis: Analysis, /) -> Phrasing: ...
