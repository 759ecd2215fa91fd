"""The Kokoro engine: each sentence planned whole, given its phrasing, and decoded in windows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from phrasing.utterance import Boundary, Level, Word
from synth.audio import AudioChunk
from synth.kokoro import intonation, symbols
from synth.kokoro.catalogue import Accent
from synth.kokoro.graph import HOP, SAMPLE_RATE, Floats, KokoroGraph, whole_frames
from synth.kokoro.plan import QUIET, Plan, script
from synth.neural import chunks, pacing
from synth.neural.chunks import SPEECH_RMS, Take
from synth.neural.pacing import Lengthening, Pace
from synth.neural.passages import Clause, passages
from synth.neural.phones import Phone

SLOWEST, FASTEST = 0.6, 1.3
LENGTHENING = {Level.TERTIARY: Lengthening(1.0, 1.1), Level.SECONDARY: Lengthening(1.1, 1.15)}
FIRST_WINDOW, LARGEST_WINDOW = 24, 80
KEPT_SILENCE = 4
"""Frames on each side of a clause. The decoder normalises over its input, and expects some."""
SOUNDCHECK = "nˈɔɹθ wˈɪndz blˈO"


class Kokoro:
    sample_rate = SAMPLE_RATE

    def __init__(self, graph: KokoroGraph, styles: Floats, accent: Accent) -> None:
        self.graph, self.styles = graph, styles
        self.spell = partial(symbols.spell, accent=accent)
        self._gain = self._measure_gain()

    def speak(self, words: Sequence[Word], speed: float, *, eager: bool) -> Iterator[AudioChunk]:
        return chunks.chunks(self._takes(words, speed, eager=eager), words, SAMPLE_RATE)

    def plan(self, clauses: Sequence[Clause], words: Sequence[Word], pace: Pace) -> Plan:
        """The voice's own reading of some clauses, steered where it falls short of the phrasing."""
        phones = script(clauses)
        ids = [symbols.PAD, *(symbols.IDS[phone.symbol] for phone in phones), symbols.PAD]
        encoding = self.graph.encode(ids, self.styles[len(phones) - 1])
        frames = whole_frames(encoding.durations)
        stretch = pacing.final_lengthening(phones, encoding.durations[:-2], words, LENGTHENING)
        stretch *= [pace.slowness[phone.word] if phone.word >= 0 else 1 for phone in phones]
        frames = pacing.stretched(frames, np.concatenate([[1], stretch[1:], [1, 1]]))
        contour = self.graph.contour(encoding, frames)
        plan = Plan(clauses=clauses, encoding=encoding, frames=frames, contour=contour)
        plan = plan.without_pauses(pace.slowness).without_long_silences(KEPT_SILENCE)
        return replace(plan, contour=replace(plan.contour, f0=intonation.steered(plan, words)))

    def _takes(self, words: Sequence[Word], speed: float, *, eager: bool) -> Iterator[Take]:
        pace = pacing.pace(words, speed, SLOWEST, FASTEST)
        for passage in passages(words, self.spell, pace.slowness):
            heard = [clause for clause in passage if clause.phones]
            takes = self._planned(heard, words, pace, eager=eager)
            for clause in passage:
                yield next(takes) if clause.phones else Take(clause=clause, starts={})
            eager = eager and not heard

    def _planned(
        self, clauses: Sequence[Clause], words: Sequence[Word], pace: Pace, *, eager: bool
    ) -> Iterator[Take]:
        plan = self.plan(clauses, words, pace)
        decoding = self.graph.decode(plan.encoding, plan.frames, plan.contour, eager=eager)
        gain = self._gain / _foretold_rms(plan)
        for clause, sound, spans in zip(clauses, plan.sounds, plan.words, strict=True):
            first = FIRST_WINDOW if eager and clause is clauses[0] else LARGEST_WINDOW
            yield Take(
                clause=clause,
                windows=chunks.windows(sound, first, LARGEST_WINDOW),
                decode=lambda start, end: gain * decoding.samples(start, end),
                starts={word: HOP * (span.start - sound.start) for word, span in spans.items()},
                tempo=pace.tempo[clause.phones[0].word],
            )

    def _measure_gain(self) -> float:
        """Voices differ by several dB in how loud they are for the same energy curve."""
        phones = [Phone(symbol, 0) for symbol in SOUNDCHECK]
        word = Word(text="", start=0, end=0, spoken="", tag="", boundary=Boundary(), form="")
        plan = self.plan([Clause(phones=phones, finishes=range(1))], [word], Pace([1], [1]))
        decoding = self.graph.decode(plan.encoding, plan.frames, plan.contour, eager=False)
        frames = decoding.samples(0, int(plan.frames.sum())).reshape(-1, HOP)
        heard = np.sqrt(np.mean(frames[plan.loudness > -QUIET] ** 2))
        return float(SPEECH_RMS * _foretold_rms(plan) / heard)


def _foretold_rms(plan: Plan) -> float:
    """How loud a passage will be, on the energy curve's own scale, before any of it is decoded."""
    energy = plan.contour.energy[np.repeat(plan.loudness > -QUIET, 2)]
    return float(np.sqrt(np.exp(energy).mean()))
