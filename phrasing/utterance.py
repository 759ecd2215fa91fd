"""The phrased utterance: what `phrasing` makes and `synth` speaks.

These classes have no slots, which would make them much slower to send between processes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum


class Level(IntEnum):
    """How strong a boundary is, from no boundary up."""

    NONE = 0
    TERTIARY = 1
    SECONDARY = 2
    PRIMARY = 3
    SENTENCE = 4
    PARAGRAPH = 5

    def __str__(self) -> str:
        return self.name.lower()


MARKS = {Level.TERTIARY: "!", Level.SECONDARY: "|", Level.PRIMARY: "||"}


class Tune(StrEnum):
    """How the pitch moves before a pause. The value is the punctuation that asks for it."""

    CONTINUATION = ","
    STATEMENT = "."
    QUESTION = "?"
    EXCLAMATION = "!"


@dataclass(frozen=True)
class Boundary:
    """The gap after a word: what the model found there, and how it is to sound.

    `pitch_range` multiplies the pitch range of the phonological word that follows, and
    `phrase_accent` falls on the word before.
    """

    level: Level = Level.NONE
    salience: int = 0
    rule: str | None = None
    break_index: int = 1
    pause_ms: int = 0
    pitch_range: float = 1.0
    phrase_accent: bool = False
    probability: float | None = None
    tune: Tune = Tune.CONTINUATION


@dataclass(frozen=True)
class Style:
    """What SSML's `emphasis` and `prosody` ask for. The numbers are multipliers."""

    emphasis: str | None = None
    rate: float = 1.0
    pitch: float = 1.0
    range: float = 1.0
    volume: float = 1.0


NEUTRAL = Style()


@dataclass(frozen=True)
class Word:
    """One word as a reader sees it. `text` is the submitted text from `start` to `end`.

    `form` is that text without markup or invisible characters, and `before` and `after` are the
    punctuation and space round it. `phonemes` is IPA that overrides the engine's reading of
    `spoken`. A Chinese word has numbered `pinyin`. `marks` names the SSML marks just before it.

    `spoken` is to be read by a voice for `language`, and is empty if the word is passed over.
    `voice` names the voice that the markup asks for, and a `quoted` word is in quotation marks.
    """

    text: str
    start: int
    end: int
    spoken: str
    tag: str
    boundary: Boundary
    form: str
    before: str = ""
    after: str = ""
    phonemes: str | None = None
    pinyin: str | None = None
    style: Style = NEUTRAL
    marks: tuple[str, ...] = ()
    language: str = "en"
    voice: str | None = None
    quoted: bool = False


@dataclass(frozen=True)
class ProsodyNode:
    """A node of the prosody tree, over the words from `start` up to `end`.

    A leaf is a phonological phrase, and its salience is its length in phonological words. Any
    other node has two children, and `rule` made the boundary between them.
    """

    start: int
    end: int
    salience: int
    length: int
    rule: str = "phonological-phrase"
    children: tuple[ProsodyNode, ...] = ()


@dataclass(frozen=True)
class Sentence:
    """One phrased sentence. It has no words only if it is nothing but an SSML break or mark."""

    start: int
    end: int
    words: tuple[Word, ...]
    language: str = "en"
    syntax: str = ""
    prosody_tree: ProsodyNode | None = None
    leading_pause_ms: int = 0
    final_marks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    parse_failed: bool = False

    @property
    def annotated(self) -> str:
        """The text with `!`, `|` and `||` at its boundaries."""
        pieces = []
        for word in self.words:
            written = word.before + word.form + word.after
            mark = MARKS.get(word.boundary.level)
            pieces.append(f"{written.rstrip()} {mark} " if mark else written)
        return "".join(pieces).strip()


@dataclass(frozen=True)
class Utterance:
    """A whole phrased text."""

    language: str
    model: str
    sentences: tuple[Sentence, ...]

    @property
    def annotated(self) -> str:
        """The annotated sentences, with a blank line between paragraphs.

        Sent back as `marked` input, this gives the same levels.
        """
        return "".join(s.annotated + separator(s) for s in self.sentences).strip()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(w for sentence in self.sentences for w in sentence.warnings))


def separator(sentence: Sentence) -> str:
    """The white space that keeps an annotated sentence apart from the next."""
    if not sentence.words:
        return ""
    last = sentence.words[-1]
    if last.boundary.level is Level.PARAGRAPH:
        return "\n\n"
    return "\n" if last.boundary.rule == "line" else " "


def pitch_ranges(words: Sequence[Word]) -> list[float]:
    """Each word's pitch range: a downstep lasts to the end of the next phonological word."""
    ranges, current = [], 1.0
    for word in words:
        ranges.append(current)
        if word.boundary.break_index > 0:
            current = word.boundary.pitch_range
    return ranges
