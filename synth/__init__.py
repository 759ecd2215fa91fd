"""Phrased utterance in, audio out."""

import os
from pathlib import Path

import numpy as np

from phrasing.errors import InputError
from phrasing.utterance import Utterance
from synth import voices
from synth.audio import NO_SAMPLES
from synth.speech import Clock, Speech, WordTiming, speak_sentence

__all__ = ["Speech", "WordTiming", "speak"]


def speak(
    utterance: Utterance,
    *,
    voice: str = voices.DEFAULT_VOICE,
    speed: float = 1.0,
    voices_dir: str | os.PathLike[str] | None = None,
) -> Speech:
    """Speak what `phrasing.phrase` returned. `speed`, from 0.25 to 4, leaves the pauses alone."""
    if not 0.25 <= speed <= 4:
        raise InputError("speed must be from 0.25 to 4.", "speed", "invalid_value")
    folder = Path(voices_dir) if voices_dir else voices.default_folder()
    speaker = voices.load(voices.find(voice, folder))
    clock, blocks = Clock(), [NO_SAMPLES]
    timings: list[WordTiming] = []
    for sentence in utterance.sentences:
        clock.expect(sentence.words)
        for chunk in speak_sentence(sentence, speaker, speed):
            timings += clock.advance(chunk)
            blocks += chunk.blocks()
    return Speech(np.concatenate(blocks), speaker.sample_rate, tuple(timings))
