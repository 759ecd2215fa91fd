"""End a command in good order on Ctrl-C, `kill` or a closed terminal."""

import asyncio
import signal
from collections.abc import Coroutine
from types import FrameType
from typing import Any, Self

from phrasing import system


class Stopped(SystemExit):
    def __init__(self, signal_number: int) -> None:
        super().__init__(128 + signal_number)


class Stopping:
    """Inside it, each of those signals raises `Stopped`, so that cleaning up is done."""

    def __init__(self) -> None:
        self._task: asyncio.Task[Any] | None = None
        self._signal: int | None = None
        self._handlers = {
            ending: handler
            for ending in system.ENDINGS
            if (handler := signal.getsignal(ending)) is not signal.SIG_IGN  # as under `nohup`
        }

    def __enter__(self) -> Self:
        for ending in self._handlers:
            signal.signal(ending, self._on_signal)
        return self

    def __exit__(self, *exception: object) -> None:
        for ending, handler in self._handlers.items():
            signal.signal(ending, handler)

    def run(self, work: Coroutine[Any, Any, None]) -> None:
        system.run_on_standard_loop(self._until_stopped(work))
        if self._signal:
            raise Stopped(self._signal)

    async def _until_stopped(self, work: Coroutine[Any, Any, None]) -> None:
        self._task = asyncio.current_task()
        try:
            await work
        except (Stopped, asyncio.CancelledError):
            if not self._signal:
                raise
        finally:
            self._task = None

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        task, is_repeat = self._task, self._signal is not None
        self._signal = number
        # The work itself may be blocked, as on a full pipe. Anything else in the loop is not
        # written to be broken off, so there the work is cancelled instead.
        if task is None or asyncio.current_task(task.get_loop()) is task:
            raise Stopped(number)
        if not is_repeat:
            task.get_loop().call_soon_threadsafe(task.cancel)
