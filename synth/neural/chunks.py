"""From a network's samples to chunks, with exact pauses and the time of each word."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from phrasing.utterance import Word
from synth import audio
from synth.audio import NO_SAMPLES, AudioChunk, Samples
from synth.neural.passages import Clause

Floats = NDArray[np.float32]

SPEECH_RMS = 0.1
"""Of every neural voice, as a share of full scale."""
SILENCE_FLOOR = 0.006
"""A clause lasts from its first sample above this to its last."""
FADE_MS, VOLUME_RAMP_MS = 4, 20
ONSET_MS = 50
"""A voice that has no hiss is heard rising to the floor, for at most this long."""
DECAY_MS = 100
"""Of the pause after a clause, this much may hold its last sound dying away."""
KNEE = 0.8
"""Peaks above this are rounded off, where they would otherwise clip."""
EMPHASIS_VOLUME = {None: 1.0, "reduced": 0.8, "moderate": 1.15, "strong": 1.3}


@dataclass(frozen=True, kw_only=True)
class Take:
    """A clause that is planned, and ready to be decoded."""

    clause: Clause
    windows: Sequence[range] = ()
    """The frames to decode at a time."""
    decode: Callable[[int, int], Floats] = lambda start, end: np.zeros(0, np.float32)
    """The samples of some frames, at the loudness of `SPEECH_RMS`."""
    steps: Callable[[int], Iterable[None]] = lambda end: ()
    """If decoding up to a frame is long work, this does it a little at a time."""
    starts: Mapping[int, int]
    """The first sample of each word that is heard, counted from the first window's."""
    tempo: float = 1.0
    hiss: float = SILENCE_FLOOR
    """What the voice's silence may reach."""
    retouch: Callable[[Floats], Floats] | None = None
    """A change that needs all of the clause's samples at once, and keeps their number."""


def windows(frames: range, first: int, largest: int) -> list[range]:
    """Runs of frames. The first may be made short, so that sound starts early."""
    runs, start, size = [], frames.start, first
    while frames.stop - start > size + min(first, largest // 8):
        runs.append(range(start, start + size))
        start, size = start + size, min(3 * size, largest)
    return [*runs, range(start, frames.stop)]


def gain_for(samples: Floats, rate: int) -> float:
    """What brings a voice that made these samples to `SPEECH_RMS`, its silences not counted."""
    size = rate // 40
    powers = np.mean(samples[: len(samples) // size * size].reshape(-1, size) ** 2, axis=1)
    return float(SPEECH_RMS / np.sqrt(powers[powers >= powers.max() / 1000].mean() + 1e-8))


def takes(
    passages: Iterable[Sequence[Clause]], plan: Callable[..., Iterator[Take]], *, eager: bool
) -> Iterator[Take]:
    """`plan(clauses, eager=...)` is given those of each passage that have something to say."""
    for passage in passages:
        heard = [clause for clause in passage if clause.phones]
        planned = plan(heard, eager=eager)
        for clause in passage:
            yield next(planned) if clause.phones else Take(clause=clause, starts={})
        eager = eager and not heard


def chunks(planned: Iterable[Take], words: Sequence[Word], rate: int) -> Iterator[AudioChunk]:
    """The takes in order, with the voice's own silence round each replaced by its pause."""
    position = 0
    began: dict[int, int] = {}  # a very long word begins in one take and ends in another
    for take in planned:
        origin = position
        sound = _Sound(take, words, rate)
        for samples in sound.early():
            yield AudioChunk(samples, rate)
            position += len(samples)
        samples = sound.rest()
        end = position + len(samples) - sound.decay
        for word, start in sound.starts().items():
            began.setdefault(word, min(origin + start, end))
        spans = [(a - position, b - position) for a, b in _spans(take.clause.finishes, began, end)]
        pause = audio.in_samples(take.clause.pause_ms, rate)
        yield AudioChunk(samples, rate, pause - sound.decay, spans)
        position = end + pause


def _spans(finished: range, began: Mapping[int, int], end: int) -> list[tuple[int, int]]:
    """A word lasts until the next begins, and one that is passed over takes no time."""
    spans = []
    for word in reversed(finished):
        start = min(began.get(word, end), end)
        spans.append((start, end))
        end = start
    return spans[::-1]


class _Sound:
    """One take's samples, from its first sound to its last."""

    def __init__(self, take: Take, words: Sequence[Word], rate: int) -> None:
        self._take, self._words, self._rate = take, words, rate
        self._fade = np.linspace(0, 1, audio.in_samples(FADE_MS, rate), dtype=np.float32)
        self._held: Floats = np.zeros(0, np.float32)
        self._skipped = self._given = 0
        self.decay = 0
        """How many of the last samples belong to the pause."""

    def early(self) -> Iterator[Samples]:
        """As the work goes on, the samples that can no longer change. There may be none."""
        take = self._take
        for window in take.windows:
            yield from (NO_SAMPLES for _ in take.steps(window.stop))
            self._held = np.concatenate([self._held, take.decode(window.start, window.stop)])
            if window is not take.windows[-1]:
                whole = take.retouch or take.tempo != 1
                yield NO_SAMPLES if whole else self._release(closing=False)

    def rest(self) -> Samples:
        if self._take.retouch:
            self._held = self._take.retouch(self._held)
        samples = self._release(closing=True)
        if self._take.tempo == 1 or not len(samples):
            return samples
        from synth.filters import change_tempo

        return change_tempo(AudioChunk(samples, self._rate), self._take.tempo).samples

    def starts(self) -> dict[int, int]:
        """Each word's first sample, counted from the take's first sound."""
        starts = {
            word: int(max(start - self._skipped, 0) / self._take.tempo)
            for word, start in self._take.starts.items()
        }
        return starts | ({min(starts): 0} if starts else {})

    def _release(self, *, closing: bool) -> Samples:
        """What is held, up to its last sound: quiet after that may prove to be the end."""
        loud, fade = np.flatnonzero(np.abs(self._held) > SILENCE_FLOOR), len(self._fade)
        if not len(loud):
            return NO_SAMPLES
        first = 0 if self._given else max(self._onset(int(loud[0])) - fade, 0)
        last = min(loud[-1] + fade, len(self._held)) if closing else loud[-1] - fade
        if last - first < fade:
            return NO_SAMPLES
        if closing and self._take.tempo == 1:
            room = audio.in_samples(min(DECAY_MS, self._take.clause.pause_ms / 2), self._rate)
            self.decay = int(min(room, len(self._held) - last))
            last += self.decay
        samples, self._held = self._held[first:last].copy(), self._held[last:]
        if not self._given:
            self._skipped = int(first)
            samples[:fade] *= self._fade
        if closing:
            dying = max(self.decay // 2, fade)
            samples[-dying:] *= np.linspace(1, 0, dying, dtype=np.float32)
        samples *= self._volumes(self._skipped + self._given, len(samples))
        self._given += len(samples)
        return _pcm(samples)

    def _onset(self, loud: int) -> int:
        earliest = max(loud - audio.in_samples(ONSET_MS, self._rate), 0)
        return earliest + int(np.argmax(np.abs(self._held[earliest : loud + 1]) > self._take.hiss))

    def _volumes(self, start: int, count: int) -> Floats | float:
        starts = self._take.starts
        styles = [self._words[word].style for word in starts]
        volumes = [style.volume * EMPHASIS_VOLUME[style.emphasis] for style in styles]
        if len(set(volumes)) < 2:
            return volumes[0] if volumes else 1.0
        edges = np.array(list(starts.values()))
        places = np.stack([edges - audio.in_samples(VOLUME_RAMP_MS, self._rate), edges], 1).ravel()
        levels = np.repeat(volumes, 2)[:-1]
        ramped = np.interp(start + np.arange(count), np.maximum.accumulate(places[1:]), levels)
        return np.asarray(ramped, np.float32)


def _pcm(samples: Floats) -> Samples:
    if np.abs(samples).max() > KNEE:
        inside = np.clip(samples, -KNEE, KNEE)
        rounded = inside + (1 - KNEE) * np.tanh((samples - inside) / (1 - KNEE))
        samples = rounded.astype(np.float32)
    return np.round(32767 * samples).astype(np.int16)
