"""The worker processes, which hold the parser and the engines. One that fails is replaced."""

import asyncio
import itertools
import logging
import os
import pickle
import socket
import sys
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Any

from phrasing.errors import EngineError, SetupError, VirguleError

from . import tasks
from .process import HEADER, Report, Task, framed

START_TIMEOUT = 300
PING_INTERVAL = 2.0
BACKGROUND_DELAY = 1.0
"""A long text's later tasks queue as if sent this much later, so short requests go first."""

log = logging.getLogger("virgule")


class Ticket:
    """A task that has been queued. Iterate over it for the results."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.abandoned = False
        self.reports: asyncio.Queue[Report] = asyncio.Queue()

    async def __aiter__(self) -> AsyncIterator[Any]:
        try:
            while True:
                report = await self.reports.get()
                for result in report.results:
                    yield result
                if report.error:
                    raise report.error
                if report.done:
                    return
        finally:
            self.abandoned = True

    def fail(self, why: str) -> None:
        self.reports.put_nowait(Report([], done=True, error=EngineError(why)))


class _Worker:
    def __init__(
        self,
        process: asyncio.subprocess.Process,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
    ) -> None:
        self.process, self._reader, self._writer = process, reader, writer

    @classmethod
    async def spawn(cls) -> "_Worker":
        ours, theirs = socket.socketpair()
        environment = {"OPENBLAS_NUM_THREADS": "1", "TOKENIZERS_PARALLELISM": "false", **os.environ}
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
        with theirs:
            theirs.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", f"{__package__}", str(theirs.fileno())),
                stdin=asyncio.subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=environment,
            )
        return cls(process, *await asyncio.open_connection(sock=ours, limit=1 << 22))

    async def run(self, ticket: Ticket, timeout: float) -> Report:
        """Do the task to its end, even if nobody waits for it: a task is only a few sentences."""
        self._writer.write(framed(ticket.task))
        while True:
            async with asyncio.timeout(timeout):
                size = HEADER.unpack(await self._reader.readexactly(HEADER.size))
                report: Report = pickle.loads(await self._reader.readexactly(*size))
            ticket.reports.put_nowait(report)
            if report.done:
                return report

    async def end(self) -> None:
        self._writer.close()
        with suppress(ProcessLookupError):
            self.process.kill()
        await self.process.wait()


class Pool:
    def __init__(self, size: int, self_test: Task, timeout: float) -> None:
        self.size, self.ready, self.restarts = size, 0, 0
        self._self_test, self._timeout = self_test, timeout
        self._queue: asyncio.PriorityQueue[tuple[float, int, Ticket]] = asyncio.PriorityQueue()
        self._order = itertools.count()
        self._keepers: list[asyncio.Task[None]] = []

    @property
    def queued(self) -> int:
        return self._queue.qsize()

    async def start(self) -> None:
        """Return once every worker has passed its self-test, or raise why one could not."""
        starts = (self._start_worker() for _ in range(self.size))
        outcomes = await asyncio.gather(*starts, return_exceptions=True)
        workers = [outcome for outcome in outcomes if isinstance(outcome, _Worker)]
        for outcome in outcomes:
            if isinstance(outcome, BaseException):
                await asyncio.gather(*(worker.end() for worker in workers))
                raise outcome
        self._keepers = [asyncio.create_task(self._keep(worker)) for worker in workers]

    async def close(self) -> None:
        for keeper in self._keepers:
            keeper.cancel()
        await asyncio.gather(*self._keepers, return_exceptions=True)

    def submit(self, task: Task, *, background: bool = False) -> Ticket:
        ticket = Ticket(task)
        due = time.monotonic() + BACKGROUND_DELAY * background
        self._queue.put_nowait((due, next(self._order), ticket))
        return ticket

    async def _start_worker(self) -> _Worker:
        worker = await _Worker.spawn()
        try:
            if error := (await worker.run(Ticket(self._self_test), START_TIMEOUT)).error:
                raise error
        except BaseException as failure:
            await worker.end()
            if isinstance(failure, (EOFError, OSError)):
                raise SetupError("A worker process ended as it was starting.") from failure
            raise
        return worker

    async def _keep(self, worker: _Worker) -> None:
        """Keep one place in the pool filled."""
        while True:
            self.ready += 1
            watched = [asyncio.create_task(c) for c in (self._serve(worker), worker.process.wait())]
            try:
                await asyncio.wait(watched, return_when=asyncio.FIRST_COMPLETED)
            finally:
                self.ready -= 1
                for task in watched:
                    task.cancel()
                await worker.end()
            self.restarts += 1
            log.error("Worker %d ended or hung; starting another.", worker.process.pid)
            worker = await self._replacement()

    async def _replacement(self) -> _Worker:
        while True:
            try:
                return await self._start_worker()
            except (VirguleError, OSError) as error:
                log.error("A worker could not start: %s", error)
                while not self.ready and self.queued:
                    self._queue.get_nowait()[2].fail("No worker process can start.")
                await asyncio.sleep(PING_INTERVAL)

    async def _serve(self, worker: _Worker) -> None:
        while True:
            try:
                async with asyncio.timeout(PING_INTERVAL):
                    ticket, timeout = (await self._queue.get())[2], self._timeout
            except TimeoutError:
                ticket, timeout = Ticket(Task(tasks.ping)), min(self._timeout, 5)
            if ticket.abandoned:
                continue
            try:
                await worker.run(ticket, timeout)
            except TimeoutError:
                ticket.fail(f"The worker did not answer in {timeout:g} s, and is being replaced.")
                return
            except (EOFError, OSError, asyncio.CancelledError):
                ticket.fail("The worker process ended during this request, and is being replaced.")
                return
