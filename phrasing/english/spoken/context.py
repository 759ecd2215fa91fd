"""A word among its neighbours, which is all that a reading may look at."""

from collections.abc import Sequence
from dataclasses import dataclass

from phrasing.text.words import Written


@dataclass(frozen=True, slots=True)
class Context:
    words: Sequence[Written]
    index: int

    @property
    def word(self) -> Written:
        return self.words[self.index]

    def at(self, distance: int) -> str:
        """The word `distance` places on, or "" past the end of the sentence."""
        index = self.index + distance
        return self.words[index].form if 0 <= index < len(self.words) else ""

    @property
    def previous(self) -> str:
        """The word before, unless punctuation comes between."""
        return self.at(-1) if self.index and not self.words[self.index - 1].pause_mark else ""

    @property
    def following(self) -> str:
        """The word after, unless punctuation comes between."""
        return "" if self.word.pause_mark else self.at(1)
