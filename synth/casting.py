"""Decide which voice says which words of a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from phrasing.utterance import NEUTRAL, Sentence, Word
from synth import voices
from synth.catalogue import Catalogue
from synth.engine import CONTROLS, Voice


@dataclass(frozen=True, kw_only=True)
class Company:
    """The voices that a text may call on."""

    voice: Voice
    catalogue: Catalogue
    quote_voice: Voice | None = None
    named: bool = True
    """The caller asked for `voice`. If not, a sentence in another language gets the best for it."""


@dataclass(frozen=True)
class Part:
    voice: Voice
    words: Sequence[Word]


@dataclass(frozen=True)
class Casting:
    parts: Sequence[Part]
    warnings: Sequence[str] = ()


def cast(sentence: Sentence, company: Company) -> Casting:
    """Cut the sentence where the voice changes. No word is lost, and none fails."""
    warnings: dict[str, None] = {}

    @cache
    def speaker_of(name: str | None, quoted: bool, language: str) -> Voice | None:
        voice = company.quote_voice if quoted and company.quote_voice else company.voice
        if name and (asked := company.catalogue.get(name)):
            voice = asked
        elif name:
            warnings[f"The voice {name[:60]!r} is not installed, so {voice.id} is used."] = None
        if voice.speaks(language):
            return voice
        if voice is company.voice and not company.named and language == sentence.language:
            return company.catalogue.for_language(language, language, voice)
        other = company.catalogue.stand_in(voice, language)
        outcome = f"{other.id} says those words" if other else "those words are passed over"
        warnings[f"The voice {voice.id} cannot speak the language {language!r}: {outcome}."] = None
        return other

    speakers = [
        speaker_of(word.voice, word.quoted, word.language) if word.spoken else None
        for word in sentence.words
    ]
    current = next(filter(None, speakers), company.voice)
    assigned = []
    for word, speaker in zip(sentence.words, speakers, strict=True):
        current = speaker or current  # a word that is not said keeps its place with its neighbour
        assigned.append((current, word if speaker else _passed_over(word)))
    parts = [
        Part(voice, [word for _, word in run])
        for voice, run in groupby(assigned, key=lambda pair: pair[0])
    ]
    return Casting(parts, [*warnings, *(w for part in parts for w in _ignored_controls(part))])


def _passed_over(word: Word) -> Word:
    return replace(word, spoken="", phonemes=None, pinyin=None)


def _ignored_controls(part: Part) -> list[str]:
    engine = voices.engine_of(part.voice)
    return [
        f"{engine.title} has no control of {name}, so that is ignored."
        for name in sorted(CONTROLS - engine.controls)
        if any(getattr(word.style, name) != getattr(NEUTRAL, name) for word in part.words)
    ]
