"""The Wyoming protocol, as Home Assistant speaks it, with streamed text."""

import asyncio
import logging
import re
import socket
from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager, suppress
from importlib.metadata import version

from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error
from wyoming.event import Event, async_read_event, async_write_event
from wyoming.info import Attribution, Info, TtsProgram, TtsVoice
from wyoming.ping import Ping, Pong
from wyoming.tts import SynthesizeStopped

from phrasing.errors import InputError, LimitError, VirguleError
from phrasing.utterance import Sentence
from synth import voices

from ..recording import speak_or_rest
from ..service import Service
from ..workers.process import describe
from .streamed_text import StreamedText

SAMPLES_PER_CHUNK = 4096

log = logging.getLogger("virgule")


@asynccontextmanager
async def serving(service: Service, listener: socket.socket) -> AsyncIterator[None]:
    """Serve on the socket. On the way out, connections that are speaking are let finish."""
    connections: dict[asyncio.Task[None], _Connection] = {}

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connection = _Connection(service, reader, writer)
        task = asyncio.create_task(connection.run())
        connections[task] = connection
        task.add_done_callback(connections.pop)

    server = await asyncio.start_server(
        accept, sock=listener, limit=service.settings.max_body_bytes
    )
    try:
        yield
    finally:
        server.close()
        for task, connection in connections.items():
            connection.closing = True
            if not connection.busy:
                task.cancel()
        await asyncio.gather(*connections, return_exceptions=True)


class _Bounded(asyncio.StreamReader):
    """Refuses an event's data by its declared length. The library would read any amount."""

    def __init__(self, reader: asyncio.StreamReader, limit: int) -> None:
        self._reader, self._most = reader, limit

    async def readline(self) -> bytes:
        return await self._reader.readline()

    async def readexactly(self, n: int) -> bytes:
        if n > self._most:
            raise LimitError(f"The event is over the limit of {self._most:,} bytes.")
        return await self._reader.readexactly(n)


class _Connection:
    def __init__(
        self, service: Service, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self.busy = self.closing = False
        self._service, self._writer = service, writer
        self._reader = _Bounded(reader, service.settings.max_body_bytes)
        self._streamed: StreamedText | None = None
        self._voice: str | None = None
        self._input_format = "markdown"
        self._rate: int | None = None

    async def run(self) -> None:
        try:
            while self.busy or not self.closing:
                async with asyncio.timeout(self._service.settings.client_timeout):
                    event = await async_read_event(self._reader)
                if event is None:
                    break
                self.busy = True
                await self._handle(event)
                self.busy = self._streamed is not None
        except (OSError, EOFError):
            pass
        except Exception as error:
            # Home Assistant ignores an error event, so it is the closing that tells it.
            known = isinstance(error, VirguleError)
            log.warning(
                "Wyoming request failed with %s", type(error).__name__ if known else describe(error)
            )
            self._service.metrics.requests.labels("wyoming", "error").inc()
            message = str(error) if known else "The event is malformed."
            with suppress(OSError):
                await self._send(Error(message, getattr(error, "code", None)).event())
        finally:
            self._writer.close()

    async def _handle(self, event: Event) -> None:
        if event.type == "describe":
            await self._send(self._info().event())
        elif event.type == "ping":
            await self._send(Pong(Ping.from_event(event).text).event())
        elif event.type == "synthesize-start":
            self._choose(event)
            self._streamed = StreamedText(whole=self._input_format == "ssml")
        elif event.type == "synthesize" and self._streamed is None:
            self._choose(event)
            await self._speak(_text_of(event))
            await self._finish()
        elif event.type == "synthesize-chunk" and self._streamed is not None:
            text = _text_of(event)
            self._service.check_length(self._streamed.length + len(text))
            if complete := self._streamed.add(text):
                await self._speak(complete)
        elif event.type == "synthesize-stop" and self._streamed is not None:
            rest, self._streamed = self._streamed.rest(), None
            if rest:
                await self._speak(rest)
            await self._finish()
            await self._send(SynthesizeStopped().event())

    def _choose(self, event: Event) -> None:
        self._voice = (event.data.get("voice") or {}).get("name")
        self._input_format = "ssml" if event.data.get("text_format") == "ssml" else "markdown"

    async def _speak(self, text: str) -> None:
        job = self._service.job(text, self._voice, input_format=self._input_format)
        async with aclosing(speak_or_rest(self._service, job, eager=True)) as results:
            async for chunk in results:
                if isinstance(chunk, Sentence):
                    continue
                if self._rate is None:
                    self._rate = chunk.sample_rate
                    await self._send(AudioStart(self._rate, 2, 1).event())
                if chunk.sample_rate != self._rate:
                    from synth.filters import resampled

                    chunk = next(resampled([chunk], self._rate))
                for block in chunk.blocks():
                    for start in range(0, len(block), SAMPLES_PER_CHUNK):
                        samples = block[start : start + SAMPLES_PER_CHUNK].astype("<i2").tobytes()
                        await self._send(AudioChunk(self._rate, 2, 1, samples).event())

    async def _finish(self) -> None:
        if self._rate is None:
            await self._send(AudioStart(22050, 2, 1).event())
        self._rate = None
        await self._send(AudioStop().event())
        self._service.metrics.requests.labels("wyoming", "ok").inc()

    async def _send(self, event: Event) -> None:
        if self._writer.is_closing():
            raise ConnectionResetError
        async with asyncio.timeout(self._service.settings.client_timeout):
            await async_write_event(event, self._writer)

    def _info(self) -> Info:
        listed = [
            TtsVoice(
                name=voice.id,
                attribution=Attribution(engine.title, engine.homepage),
                installed=True,
                description=voice.name,
                version=None,
                languages=[re.sub("-([A-Z]+)", r"_\1", voice.locale)],
            )
            for engine in voices.ENGINES.values()
            for voice in engine.installed(self._service.settings.voices_dir)
        ]
        program = TtsProgram(
            name="virgule",
            attribution=Attribution("Virgule", ""),
            installed=True,
            description="Speech that is phrased as a good reader would phrase it",
            version=version("virgule"),
            voices=listed,
            supports_synthesize_streaming=True,
        )
        return Info(tts=[program])


def _text_of(event: Event) -> str:
    if not isinstance(text := event.data.get("text"), str):
        raise InputError(f"A {event.type} event needs a text.", "text")
    return text
