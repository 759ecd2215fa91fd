"""The engine seam."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from phrasing.errors import InputError
from phrasing.utterance import Word
from synth.audio import AudioChunk


@dataclass(frozen=True, kw_only=True)
class Voice:
    id: str
    """The engine's name, a colon, and the engine's own name for the voice."""
    name: str
    """For people to read."""
    language: str
    """The code of its own language, such as `en`."""
    locale: str
    """That language with its region, such as `en-GB`."""
    also_speaks: tuple[str, ...] = ()
    gender: str = "unknown"
    """`female`, `male` or `unknown`."""
    has_variants: bool = False
    """`+f1` to `+f5` or `+m1` to `+m7` after its id gives another speaker."""
    path: Path | None = None
    """Its file, if it has one."""

    @property
    def engine(self) -> str:
        return self.id.partition(":")[0]

    def speaks(self, language: str) -> bool:
        return language == self.language or language in self.also_speaks


class Speaker(Protocol):
    """A voice that is loaded."""

    sample_rate: int

    def speak(self, words: Sequence[Word], speed: float, *, eager: bool) -> Iterator[AudioChunk]:
        """Say one sentence, with each of its pauses exactly as long as its boundary asks.

        `eager` asks for the first sound early, even at some cost in total time.
        """


class Engine(ABC):
    """A synthesizer: which voices it has, and how to load one.

    To add one, subclass this in a package of its own, and list an instance in `voices.py`:

        class Beeper(Engine):
            name, title, homepage = "beep", "Beeper", "https://example.org"
            characters_per_task, streams = 500, False

            def installed(self, folder: Path) -> list[Voice]:
                return [Voice(id="beep:low", name="Low beeps", language="en", locale="en-US")]

            def load(self, voice: Voice) -> Speaker:
                return Beeping(hertz=220)

    The server imports the class only to list voices, and workers call `load`. So the runtime is
    imported inside `load`. Whatever the rest of Virgule must know of an engine is a field here:
    nothing tests an engine's name.
    """

    name: str
    """What its voices' ids begin with."""
    title: str
    homepage: str
    characters_per_task: int
    """Its cost, for scheduling: how much of a long text a worker takes at a time."""
    streams: bool
    """It is slow enough that each chunk is worth passing on as soon as it is made."""

    @abstractmethod
    def installed(self, folder: Path) -> list[Voice]:
        """The voices that can be used now, given the voices folder."""

    @abstractmethod
    def load(self, voice: Voice) -> Speaker:
        """Called for every sentence, so anything slow to load is kept."""

    def find(self, name: str, folder: Path) -> Voice | None:
        """The voice whose id has `name` after the colon. It need not be one that is listed."""
        return next((v for v in self.installed(folder) if v.id == f"{self.name}:{name}"), None)

    def can_download(self, name: str) -> bool:
        return False

    def download(self, name: str, folder: Path) -> None:
        """Fetch a voice. It must be listed only once all its files are whole."""
        raise InputError(f"{self.title} has no voices to download.", "voice", "unknown_voice")
