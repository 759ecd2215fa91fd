"""The one pipeline behind every route and protocol.

The server finds the sentences, and hands them to the workers a few at a time. So a long text uses
every worker, short requests get in between its pieces, and a slow client holds no worker.
"""

import asyncio
import time
from collections import deque
from collections.abc import AsyncGenerator, Callable, Iterator
from contextlib import aclosing, contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from phrasing.document import Document, Pending, read_document
from phrasing.english import dictionary
from phrasing.errors import LimitError, VirguleError
from phrasing.formats.table import INPUT_FORMATS
from phrasing.utterance import Sentence, Utterance
from synth import voices
from synth.audio import AudioChunk

from .jobs import Job, JobMaker
from .metrics import Metrics
from .settings import Settings
from .workers import tasks
from .workers.pool import Pool, Ticket
from .workers.process import Task

SHORT_TEXT = 500
"""Characters that take less time to read here than to hand to a thread."""
PHRASING_CHARACTERS = 500
"""How much of a long text a worker takes at a time, when it is not to be spoken."""

T = TypeVar("T")


class BusyError(VirguleError):
    """Too many requests are in hand."""


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.job = JobMaker(settings)
        self_test = Task(tasks.self_test, (self.job("").options, self.job.default_voice))
        self.pool = Pool(settings.workers, self_test, settings.worker_timeout)
        self.metrics = Metrics(self.pool)
        self.in_flight = 0
        self.metrics.in_flight.set_function(lambda: self.in_flight)

    async def start(self) -> None:
        await asyncio.gather(self.pool.start(), asyncio.to_thread(dictionary.is_word, "ready"))

    @contextmanager
    def admission(self) -> Iterator[None]:
        if self.in_flight >= self.settings.max_requests:
            raise BusyError(f"The server has {self.in_flight} requests in hand. Try again shortly.")
        self.in_flight += 1
        try:
            yield
        finally:
            self.in_flight -= 1

    def check_length(self, characters: int) -> None:
        if characters > self.settings.max_characters:
            limit = self.settings.max_characters
            raise LimitError(
                f"The text has {characters:,} characters; the limit is {limit:,}.", "text"
            )

    async def phrase(self, job: Job) -> Utterance:
        with self.admission():
            document = await self._read(job)
            async with aclosing(self._run(job, document, speak=False, eager=False)) as results:
                sentences = [result async for result in results if isinstance(result, Sentence)]
        return Utterance(document.language, document.model, tuple(sentences))

    async def speak(self, job: Job, *, eager: bool) -> AsyncGenerator[Sentence | AudioChunk, None]:
        """Each sentence and then its audio. With `eager`, each chunk comes as it is made."""
        seconds, limit = 0.0, self.settings.max_audio_seconds
        with self.admission():
            document = await self._read(job)
            async with aclosing(self._run(job, document, speak=True, eager=eager)) as results:
                async for result in results:
                    if isinstance(result, AudioChunk):
                        seconds += (length := len(result) / result.sample_rate)
                        if seconds > limit:
                            raise LimitError(f"The audio would last over {limit:g} s.", "text")
                        self.metrics.audio.labels(job.voice.engine).inc(length)
                    yield result

    async def call(self, function: Callable[..., Iterator[T | None]], *arguments: Any) -> T:
        """Run a generator in a worker. It yields None as it goes, to show that it has not hung."""
        with self.admission():
            ticket = self.pool.submit(Task(function, arguments, eager=True))
            outcomes: list[T] = [result async for result in ticket if result is not None]
        return outcomes[-1]

    async def _read(self, job: Job) -> Document:
        self.check_length(len(job.text))
        started = time.perf_counter()
        document = await aside(job, read_document, job.text, job.options)
        self.metrics.stages.labels("reading").observe(time.perf_counter() - started)
        return document

    async def _run(
        self, job: Job, document: Document, speak: bool, eager: bool
    ) -> AsyncGenerator[Sentence | AudioChunk, None]:
        tickets: deque[Ticket] = deque()
        engine = voices.engine_of(job.voice)

        def submit(batch: list[Pending], background: bool) -> None:
            options = replace(job.options, syntax=None)  # each sentence carries its own tree
            if options.lexicon.entries:
                text = " ".join(pending.draft.text for pending in batch)
                options = replace(options, lexicon=options.lexicon.for_text(text))
            arguments = (batch, options, job.voice if speak else None, job.speed, eager)
            report_each = engine.streams or (eager and not background)
            task = Task(tasks.perform, arguments, eager=report_each)
            tickets.append(self.pool.submit(task, background=background))

        size = engine.characters_per_task if speak else PHRASING_CHARACTERS
        size = 1 if len(job.text) <= SHORT_TEXT else size
        batch = [next(document.sentences)]
        submit(batch, background=False)
        try:
            while tickets:
                async for result in tickets[0]:
                    if isinstance(result, tasks.Spent):
                        self.metrics.stages.labels(result.stage).observe(result.seconds)
                        continue
                    if isinstance(result, Sentence):
                        self.metrics.count_sentence(result)
                    yield result
                tickets.popleft()
                while batch and len(tickets) < 2 * self.pool.size:
                    if batch := await aside(job, _take, document.sentences, size):
                        submit(batch, background=len(job.text) > SHORT_TEXT)
        finally:
            for ticket in tickets:
                ticket.abandoned = True


async def aside(job: Job, function: Callable[..., T], *arguments: Any) -> T:
    """Call a function whose time grows with the text, without holding up the event loop."""
    options = job.options
    if (
        len(job.text) <= SHORT_TEXT
        and not INPUT_FORMATS[options.input_format].slow
        and not options.syntax
    ):
        return function(*arguments)
    return await asyncio.to_thread(function, *arguments)


def _take(sentences: Iterator[Pending], characters: int) -> list[Pending]:
    batch = []
    for pending in sentences:
        batch.append(pending)
        characters -= len(pending.draft.text) + 1
        if characters <= 0:
            break
    return batch
