"""What a worker process does: its work on a few sentences, and its self-test."""

import gc
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from phrasing.document import Pending, read_document
from phrasing.english import dictionary
from phrasing.errors import SetupError
from phrasing.options import Options
from phrasing.pipeline import phrase_sentence
from phrasing.utterance import Sentence
from synth import voices
from synth.audio import AudioChunk
from synth.engine import Voice
from synth.speech import speak_sentence


@dataclass(frozen=True, slots=True)
class Spent:
    stage: str
    seconds: float


def perform(
    sentences: Sequence[Pending], options: Options, voice: Voice | None, speed: float, eager: bool
) -> Iterator[Sentence | AudioChunk | Spent]:
    """Each sentence phrased, followed by its audio if there is a voice."""
    for pending in sentences:
        started = time.perf_counter()
        sentence = phrase_sentence(pending, options)
        phrased = time.perf_counter()
        yield sentence
        if voice:
            yield from speak_sentence(sentence, voices.load(voice), speed, eager=eager)
            yield Spent("synthesis", time.perf_counter() - phrased)
        yield Spent("phrasing", phrased - started)


def self_test(options: Options, voice: Voice) -> Iterator[None]:
    """Load the parser and the engine, and fail unless they work."""
    dictionary.is_word("ready")
    sentences = list(read_document("The service is ready.", options).sentences)
    results = list(perform(sentences, options, voice, 1.0, eager=False))
    if any(isinstance(result, Sentence) and result.parse_failed for result in results):
        raise SetupError(f"The parser {options.parser} loads, but cannot parse.")
    if not any(isinstance(result, AudioChunk) and result.samples.any() for result in results):
        raise SetupError(f"The voice {voice.id} loads, but makes no sound.")
    gc.freeze()  # what is loaded by now lasts, and need not be searched for garbage
    yield


def ping() -> Iterator[None]:
    yield
