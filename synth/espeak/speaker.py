"""The eSpeak NG engine: each clause in one piece, with the controls as SSML."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from phrasing.utterance import Level, Word, pitch_ranges
from synth import audio
from synth.audio import AudioChunk
from synth.espeak.library import Synthesis, library
from synth.espeak.text import as_input

MANDARIN = "cmn-latn-pinyin"
WORDS_PER_MINUTE, SLOWEST, FASTEST = 175, 80, 400
SILENCE_FLOOR = 40

ACCENT_RANGE, ACCENT_RATE = 1.4, 0.85
"""A phrase accent is a wider pitch movement on a lengthened word."""
TONE_RANGE = 1.4
"""The Mandarin voice's own range is only four semitones, which blurs its tones."""
REGISTER_SHARE = 0.5
"""A downstep narrows the range, and lowers the register by this share of that."""
_EMPHASIS = {None: (1, 1, 1), "reduced": (0.6, 1.1, 0.8), "moderate": (1.5, 0.85, 1.2)}
_EMPHASIS["strong"] = (1.9, 0.75, 1.5)
"""Range, rate and volume. eSpeak's own `emphasis` would flatten the rest of the clause."""


class Espeak:
    def __init__(self, voice: str) -> None:
        base, plus, variant = voice.partition("+")
        self._english = "en-us" + plus + variant if base == MANDARIN else voice
        self._mandarin = MANDARIN + plus + variant
        self._library = library()
        self.sample_rate = self._library.sample_rate

    def speak(self, words: Sequence[Word], speed: float, *, eager: bool) -> Iterator[AudioChunk]:
        ranges = pitch_ranges(words)
        for clause in audio.clauses(words):
            for piece in _pieces(words, clause):
                part = slice(piece.start, piece.stop)
                yield self._speak_piece(
                    words[part], ranges[part], speed, ends_clause=piece.stop == clause.stop
                )

    def _speak_piece(
        self, words: Sequence[Word], ranges: Sequence[float], speed: float, *, ends_clause: bool
    ) -> AudioChunk:
        boundary = words[-1].boundary
        markup, places = _markup(words, ranges)
        rate = min(max(round(WORDS_PER_MINUTE * speed), SLOWEST), FASTEST)
        voice = self._mandarin if words[0].pinyin else self._english
        markup += boundary.tune if ends_clause else ","
        chunk = _without_pauses(
            self._library.synthesize(voice, markup, rate), places, self.sample_rate
        )
        if not SLOWEST <= round(WORDS_PER_MINUTE * speed) <= FASTEST:
            from synth.filters import change_tempo

            chunk = change_tempo(chunk, WORDS_PER_MINUTE * speed / rate)
        if all(word.style.volume == 0 for word in words):
            chunk = replace(chunk, samples=np.zeros_like(chunk.samples))
        return replace(chunk, silence=audio.in_samples(boundary.pause_ms, self.sample_rate))


def _pieces(words: Sequence[Word], clause: range) -> list[range]:
    """A clause is cut only where the language changes, or to stop eSpeak's own tone sandhi."""

    def must_cut(left: Word, right: Word) -> bool:
        if not left.pinyin or not right.pinyin:
            return bool(left.pinyin or right.pinyin)
        return left.pinyin[-1] == right.pinyin.split()[0][-1] == "3"

    cuts = [i for i in clause[1:] if must_cut(words[i - 1], words[i])]
    return [range(start, end) for start, end in pairwise([clause.start, *cuts, clause.stop])]


def _markup(words: Sequence[Word], ranges: Sequence[float]) -> tuple[str, list[range]]:
    """The SSML for some words, and the place of each in it."""
    markup = open_tag = ""
    places: list[range] = []
    for word, pitch_range in zip(words, ranges, strict=True):
        tag = _prosody(word, pitch_range)
        if tag != open_tag:
            markup += "</prosody>" * bool(open_tag)
        markup += " " * bool(places) + (tag if tag != open_tag else "")
        text = re.sub("[^a-z1-5 ]", "", word.pinyin) if word.pinyin else as_input(word)
        places.append(range(len(markup), len(markup) + len(text)))
        markup, open_tag = markup + text, tag
    return markup + "</prosody>" * bool(open_tag), places


def _prosody(word: Word, pitch_range: float) -> str:
    style = word.style
    emphasis_range, emphasis_rate, emphasis_volume = _EMPHASIS[style.emphasis]
    accented = word.boundary.level is Level.TERTIARY
    # A lexical tone is a pitch movement, so in Mandarin a downstep lowers without narrowing.
    narrowing = TONE_RANGE if word.pinyin else pitch_range
    values = {
        "pitch": style.pitch**2 * (1 - REGISTER_SHARE * (1 - pitch_range)),
        "range": style.range * narrowing * emphasis_range * (ACCENT_RANGE if accented else 1),
        "rate": style.rate * emphasis_rate * (ACCENT_RATE if accented else 1),
        "volume": style.volume * emphasis_volume,
    }
    listed = "".join(f' {name}="{value:.0%}"' for name, value in values.items() if value != 1)
    return f"<prosody{listed}>" if listed else ""


def _without_pauses(synthesis: Synthesis, places: Sequence[range], sample_rate: int) -> AudioChunk:
    """Cut out the silence at both ends, and eSpeak's own pauses before "and" and "which"."""
    first, last = audio.sounding(synthesis.samples, SILENCE_FLOOR)
    kept, position = [], first
    for start, end in synthesis.pauses:
        if position <= start and end < last:
            kept.append((position, start))
            position = end
    kept.append((position, last))
    samples = np.concatenate([synthesis.samples[start:end] for start, end in kept])

    def moved(sample: int) -> int:
        return sum(min(max(sample - start, 0), end - start) for start, end in kept)

    starts = _word_starts(
        places, [(at, moved(sample)) for at, sample in synthesis.words], len(samples)
    )
    return AudioChunk(samples, sample_rate, 0, list(pairwise([*starts, len(samples)])))


def _word_starts(places: Sequence[range], events: Sequence[tuple[int, int]], end: int) -> list[int]:
    """Each word's first sample. eSpeak gives "on the" one event, which is shared out by letters."""
    stops = [place.stop for place in places]
    known = {0: 0}
    for at, sample in events:
        word = bisect_right(stops, at)
        if max(known) < word < len(places):
            known[word] = sample
    known[len(places)] = end
    starts = []
    for (first, start), (last, stop) in pairwise(known.items()):
        total, before = sum(len(place) + 2 for place in places[first:last]), 0
        for place in places[first:last]:
            starts.append(start + (stop - start) * before // total)
            before += len(place) + 2
    return starts
