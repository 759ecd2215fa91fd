"""A sentence as it is heard: each part in its voice, at one sample rate and the volume asked."""

from collections.abc import Iterator
from dataclasses import dataclass

from phrasing.errors import InputError
from phrasing.utterance import Sentence
from synth import audio, voices
from synth.audio import NO_SAMPLES, AudioChunk
from synth.casting import Casting, Company, cast

RANGES = {
    "speed": (0.25, 4),
    "volume": (0, 4),
    "sample_rate": (8000, 48000),
    "lead_in_ms": (0, 10000),
}


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """Everything about the sound that the phrasing does not decide."""

    company: Company
    speed: float = 1.0
    volume: float = 1.0
    sample_rate: int | None = None
    """By default, the main voice's own."""
    lead_in_ms: int = 0
    """Silence before the whole text, for a loudspeaker that wakes slowly."""

    def __post_init__(self) -> None:
        for name, (lowest, highest) in RANGES.items():
            value = getattr(self, name)
            if value is not None and not lowest <= value <= highest:
                message = f"{name} must be from {lowest} to {highest}."
                raise InputError(message, name, "invalid_value")

    def output_rate(self) -> int:
        """The rate of every chunk. To find it, the main voice may have to be loaded."""
        return self.sample_rate or voices.load(self.company.voice).sample_rate

    def lead_in(self, sample_rate: int) -> AudioChunk:
        return _silence(self.lead_in_ms, sample_rate)


def deliver(
    sentence: Sentence, delivery: Delivery, casting: Casting | None = None, *, eager: bool = False
) -> Iterator[AudioChunk]:
    """The sentence's audio. A caller that wants the casting's warnings makes it beforehand."""
    rate = delivery.output_rate()
    if sentence.leading_pause_ms:
        yield _silence(sentence.leading_pause_ms, rate)
    for part in (casting or cast(sentence, delivery.company)).parts:
        speaker = voices.load(part.voice)
        chunks = speaker.speak(part.words, delivery.speed, eager=eager)
        if speaker.sample_rate != rate:
            from synth.filters import resampled

            chunks = resampled(chunks, rate)
        for chunk in chunks:
            yield chunk if delivery.volume == 1 else audio.amplified(chunk, delivery.volume)


def _silence(milliseconds: int, sample_rate: int) -> AudioChunk:
    return AudioChunk(NO_SAMPLES, sample_rate, audio.in_samples(milliseconds, sample_rate))
