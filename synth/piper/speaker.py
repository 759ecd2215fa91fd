"""The Piper engine: each sentence planned whole, and decoded a window at a time."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from piper.config import PiperConfig
from piper.const import BOS, EOS, PAD

from phrasing.errors import InputError, SetupError
from phrasing.utterance import Level, Word
from synth import audio
from synth.audio import AudioChunk, Samples
from synth.piper.graph import Decoding, Floats, PiperGraph
from synth.piper.phonemes import phonemise

LENGTHENING = {Level.TERTIARY: 1.2, Level.SECONDARY: 1.4}
"""Of the last syllable's rhyme, before a boundary that has no pause."""
EMPHASIS_LENGTHENING = {None: 1.0, "reduced": 0.9, "moderate": 1.15, "strong": 1.3}
LEAD_IDS, LEAD_SAMPLES = 2, 256
"""By forced alignment, a voice begins a word this long before its first phoneme's id."""
COMMA_STRETCH, COMMA_FRAMES = 0.6, 3
"""A comma's silence is replaced, so little of it need be decoded; but there must be some."""
FIRST_WINDOW, LARGEST_WINDOW, LAST_WINDOW = 40, 320, 30
MOST_WORDS = 70
"""A longer sentence is planned in parts: memory grows with the square of the length."""
SPEECH_RMS, SILENCE_FLOOR = 0.1, 250
SLOWEST, FASTEST = 0.5, 1.25
"""Beyond these the voice drawls or drops sounds, so the rest is done by time-stretching."""

_VOWELS = frozenset("aeiouyæøœɐɑɒɔəɚɛɜɝɨɪʊʌᵻ")


@dataclass
class _Script:
    """The network's input: for each id, its word (or -1), its stretch and its least frames."""

    ids: list[int] = field(default_factory=list)
    owners: list[int] = field(default_factory=list)
    stretch: list[float] = field(default_factory=list)
    least: list[int] = field(default_factory=list)
    cuts: list[int] = field(default_factory=list)


class Piper:
    def __init__(self, path: Path, threads: int = 0) -> None:
        try:
            settings = json.loads(path.with_suffix(".onnx.json").read_text(encoding="utf-8"))
            self._config = PiperConfig.from_dict(settings)
        except (OSError, ValueError, KeyError) as error:
            raise SetupError(f"Cannot read {path.name}.json: {error!r}") from error
        self.sample_rate: int = self._config.sample_rate
        self.graph = PiperGraph(path, threads)
        self._gain = self._measure_gain()

    def speak(self, words: Sequence[Word], speed: float, *, eager: bool) -> Iterator[AudioChunk]:
        if chinese := next((word for word in words if word.pinyin), None):
            message = f"Piper voices cannot say {chinese.form!r}: use an eSpeak voice for Mandarin."
            raise InputError(message, "voice", "unsupported_script")
        group: list[range] = []
        for clause in audio.clauses(words):
            if group and clause.stop - group[0].start > MOST_WORDS:
                yield from self._speak_clauses(words, group, speed, eager=eager)
                group = []
            group.append(clause)
        yield from self._speak_clauses(words, group, speed, eager=eager)

    def _speak_clauses(
        self, words: Sequence[Word], clauses: Sequence[range], speed: float, *, eager: bool
    ) -> Iterator[AudioChunk]:
        own_speed = min(max(speed, SLOWEST), FASTEST)
        script = self._script(words, clauses)
        config = self._config
        scales = [config.noise_scale, config.length_scale / own_speed, config.noise_w_scale]
        frames, latents = self._plan(script, scales)
        edges = np.concatenate([[0], np.cumsum(frames)])
        owners = np.array(script.owners)
        volumes = np.array([*(word.style.volume for word in words), 1], np.float32)[owners]
        gains = np.repeat(volumes, frames) * self._gain
        decoding, start = Decoding(self.graph, latents, eager), 0
        for clause, cut in zip(clauses, script.cuts, strict=True):
            end = int(edges[cut])
            spans = _word_spans(clause, owners, edges * self.graph.hop, start * self.graph.hop)
            pause = audio.in_samples(words[clause[-1]].boundary.pause_ms, self.sample_rate)
            windows = _windows(start, end, streaming=eager and start == 0 and speed == own_speed)
            for chunk in self._decode(decoding, gains, windows, spans, pause):
                if speed == own_speed:
                    yield chunk
                else:
                    from synth.filters import change_tempo

                    yield change_tempo(chunk, speed / own_speed)
            start = end

    def _plan(self, script: _Script, scales: Sequence[float]) -> tuple[NDArray[np.int64], Floats]:
        stretch, least = np.array(script.stretch, np.float32), np.array(script.least, np.float32)
        return self.graph.plan(script.ids, stretch, least, scales)

    def _add(
        self, script: _Script, symbol: str, owner: int = -1, stretch: float = 1, least: int = 0
    ) -> None:
        known = self._config.phoneme_id_map
        if symbol in known:
            ids = [*known[symbol], *(known[PAD] if symbol != EOS else ())]
            script.ids += ids
            script.owners += [owner] * len(ids)
            script.stretch += [stretch] * len(ids)
            script.least += [least] * len(ids)

    def _script(self, words: Sequence[Word], clauses: Sequence[range]) -> _Script:
        script = _Script()
        self._add(script, BOS)
        for clause in clauses:
            inside = words[clause.start : clause.stop]
            phonemes = phonemise(inside, self._config.espeak_voice)
            rhymes = _last_rhymes(phonemes)
            for position, (symbol, index) in enumerate(phonemes):
                word = inside[index]
                stretch = EMPHASIS_LENGTHENING[word.style.emphasis] / word.style.rate
                if position >= rhymes.get(index, position + 1) and symbol != " ":
                    stretch *= LENGTHENING.get(word.boundary.level, 1)
                self._add(script, symbol, clause.start + index, stretch)
            if clause is clauses[-1]:
                self._add(script, inside[-1].boundary.tune)
                self._add(script, EOS)
                script.cuts.append(len(script.ids))
            else:
                self._add(script, inside[-1].boundary.tune, -1, COMMA_STRETCH, COMMA_FRAMES)
                script.cuts.append(len(script.ids))
                self._add(script, " ")
        return script

    def _decode(
        self,
        decoding: Decoding,
        gains: Floats,
        windows: Sequence[range],
        spans: Sequence[tuple[int, int]],
        pause: int,
    ) -> Iterator[AudioChunk]:
        """One clause, with the voice's own silence at its ends replaced by `pause`."""
        begins = offset = 0  # of the first sound and the next chunk, from the clause's start
        for window in windows:
            samples = decoding.take(window.stop)
            samples = samples * np.repeat(gains[window.start : window.stop], self.graph.hop)
            pcm: Samples = (32767 * np.tanh(samples)).astype(np.int16)
            first, last = audio.sounding(pcm, SILENCE_FLOOR)
            if window is windows[0]:
                pcm, last, offset, begins = pcm[first:], last - first, first, first
            if window is not windows[-1]:
                yield AudioChunk(pcm, self.sample_rate)
                offset += len(pcm)
                continue
            times = np.clip(np.array(spans), begins, offset + last) - offset
            times[0, 0], times[-1, 1] = begins - offset, last
            yield AudioChunk(
                pcm[:last], self.sample_rate, pause, [(a, b) for a, b in times.tolist()]
            )

    def _measure_gain(self) -> float:
        """One gain for the voice, where Piper itself scales each sentence to its own peak."""
        script = _Script()
        for symbol in (BOS, *"ðə nˈɔːθ wˈɪnd ænd ðə sˈʌn.", EOS):
            self._add(script, symbol)
        _, latents = self._plan(script, [0, 1, 0])
        samples = self.graph.decode(latents, 0, latents.shape[-1])
        return float(SPEECH_RMS / np.sqrt(np.mean(samples**2)))


def _last_rhymes(phonemes: Sequence[tuple[str, int]]) -> dict[int, int]:
    """For each word, where its last vowel or diphthong begins."""
    return {
        word: position
        for position, (symbol, word) in enumerate(phonemes)
        if symbol in _VOWELS and (position == 0 or phonemes[position - 1][0] not in _VOWELS)
    }


def _word_spans(
    clause: range, owners: NDArray[np.int64], edges: NDArray[np.int64], origin: int
) -> list[tuple[int, int]]:
    """Each word's samples, counted from `origin`."""
    reached = np.maximum.accumulate(owners)
    starts = edges[np.searchsorted(reached, np.array(clause)) - LEAD_IDS] - LEAD_SAMPLES - origin
    return list(zip(starts.tolist(), [*starts[1:].tolist(), int(edges[-1]) - origin], strict=True))


def _windows(start: int, end: int, streaming: bool) -> list[range]:
    """Frames to yield at a time: few at first, so that sound starts early."""
    windows, size = [], FIRST_WINDOW if streaming else LARGEST_WINDOW
    while end - start > size + LAST_WINDOW:
        windows.append(range(start, start + size))
        start, size = start + size, LARGEST_WINDOW
    return [*windows, range(start, end)]
