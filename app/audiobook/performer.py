"""Who does the work: this process for a short text, and the server's workers for a long one."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Iterator
from contextlib import aclosing, asynccontextmanager
from typing import Any, Protocol, TypeVar

from phrasing.document import Pending
from phrasing.utterance import Sentence
from synth import voices
from synth.audio import AudioChunk
from synth.networks import cores

from ..jobs import Job
from ..settings import Settings
from ..workers import tasks
from .script import Place, Script

SHORTEST_SHARED = 2000
TASKS_TO_A_START = 30
"""Starting the workers costs about as much as this many tasks of a quick engine."""

T = TypeVar("T")


class Performer(Protocol):
    """The part of `Service` that a command uses."""

    def perform(
        self, job: Job, sentences: Iterator[Pending], *, speak: bool = True
    ) -> AsyncGenerator[Sentence | AudioChunk, None]: ...

    async def call(self, function: Callable[..., Iterator[T | None]], *arguments: Any) -> T: ...


class Soloist:
    """Does a worker's tasks in this process."""

    async def perform(
        self, job: Job, sentences: Iterator[Pending], *, speak: bool = True
    ) -> AsyncGenerator[Sentence | AudioChunk, None]:
        delivery = job.delivery if speak else None
        for pending in sentences:
            for result in tasks.perform([pending], job.options, delivery, eager=False):
                if isinstance(result, (Sentence, AudioChunk)):
                    yield result
            await asyncio.sleep(0)

    async def call(self, function: Callable[..., Iterator[T | None]], *arguments: Any) -> T:
        return [result for result in function(*arguments) if result is not None][-1]


def workers_of(settings: Settings) -> int:
    """Unless it is told otherwise a command takes every core, where a server stops at four."""
    return settings.workers if "workers" in settings.model_fields_set else cores.usable()


@asynccontextmanager
async def engaged(script: Script, settings: Settings, characters: int) -> AsyncIterator[Performer]:
    """A performer for so many characters of the script."""
    voice, workers = script.job.voice, workers_of(settings)
    worth_sharing = TASKS_TO_A_START * voices.engine_of(voice).characters_per_task
    if workers == 1 or characters < max(SHORTEST_SHARED, worth_sharing):
        yield Soloist()
        return
    from ..service import Service

    own = {"workers": workers, "voice": voice.id, "max_requests": 4 * workers}
    service = Service(settings.model_copy(update=own))
    try:
        await service.start()
        yield service
    finally:
        await service.pool.close()


async def performance(
    performer: Performer, script: Script, *, after: Place | None = None, speak: bool = True
) -> AsyncGenerator[tuple[Sentence | AudioChunk, Place], None]:
    """Each sentence and then its audio, with the place where that sentence ends."""
    places: deque[Place] = deque()

    def sentences() -> Iterator[Pending]:
        for pending, place in script.sentences(after):
            places.append(place)
            yield pending

    async with aclosing(performer.perform(script.job, sentences(), speak=speak)) as results:
        async for result in results:
            if isinstance(result, Sentence):
                place = places.popleft()
            yield result, place
