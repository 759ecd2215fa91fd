"""What a worker process does: its work on a few sentences, and its self-test."""

import gc
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from phrasing.document import Pending, read_document
from phrasing.english import dictionary
from phrasing.errors import SetupError
from phrasing.options import Options
from phrasing.pipeline import phrase_sentence
from phrasing.utterance import Sentence
from synth.audio import AudioChunk
from synth.casting import cast
from synth.delivery import Delivery, deliver

from .messages import State

_heard: set[str] = set()
"""The voices that have spoken in this process, and so have nothing slow left to load."""
_MOST_HEARD = 1000


@dataclass(frozen=True, slots=True)
class Spent:
    stage: str
    seconds: float


def perform(
    sentences: Sequence[Pending], options: Options, delivery: Delivery | None, eager: bool
) -> Iterator[Sentence | AudioChunk | Spent | State]:
    """Each sentence phrased, followed by its audio if there is a delivery."""
    for pending in sentences:
        started = time.perf_counter()
        sentence = phrase_sentence(pending, options)
        yield Spent("phrasing", time.perf_counter() - started)
        if delivery:
            yield from _speak(sentence, delivery, eager=eager)
        else:
            yield sentence


def _speak(
    sentence: Sentence, delivery: Delivery, *, eager: bool
) -> Iterator[Sentence | AudioChunk | Spent | State]:
    casting = cast(sentence, delivery.company)
    yield replace(sentence, warnings=(*sentence.warnings, *casting.warnings))
    needed = {delivery.company.voice.id, *(part.voice.id for part in casting.parts)}
    if not needed <= _heard:
        yield State.LOADING
    seconds, resumed = 0.0, time.perf_counter()
    for chunk in deliver(sentence, delivery, casting, eager=eager):
        seconds += time.perf_counter() - resumed
        yield chunk
        resumed = time.perf_counter()  # other tasks may have had turns
    if len(_heard) > _MOST_HEARD:  # blends have no end
        _heard.clear()
    _heard.update(needed)
    yield Spent("synthesis", seconds)


def self_test(options: Options, delivery: Delivery) -> Iterator[None]:
    """Load the parser and the engine, and fail unless they work."""
    dictionary.is_word("ready")
    voice = delivery.company.voice
    results: list[Sentence | AudioChunk | Spent | State] = []
    for text, language, spoken in (("The service is ready.", "en", None), ("1", None, delivery)):
        in_language = replace(options, language=language)
        sentences = list(read_document(text, in_language).sentences)
        results += perform(sentences, in_language, spoken, eager=False)
    if any(isinstance(result, Sentence) and result.parse_failed for result in results):
        raise SetupError(f"The parser {options.parser} loads, but cannot parse.")
    if not any(isinstance(result, AudioChunk) and result.samples.any() for result in results):
        raise SetupError(f"The voice {voice.id} loads, but makes no sound.")
    gc.freeze()  # what is loaded by now lasts, and need not be searched for garbage
    yield


def ping() -> Iterator[None]:
    yield
