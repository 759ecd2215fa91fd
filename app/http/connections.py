"""HTTP connections that end when their client stops reading."""

import asyncio
from typing import Any

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


def dropping_stalled_clients(timeout: float) -> type[asyncio.Protocol]:
    """uvicorn's protocol, which by itself would keep unsent bytes, and the socket, for ever."""

    class Protocol(HttpToolsProtocol):
        _check: asyncio.TimerHandle | None = None

        def connection_made(self, transport: Any) -> None:
            super().connection_made(transport)
            transport.set_write_buffer_limits(high=0)  # so that even the last few bytes are watched

        def pause_writing(self) -> None:
            super().pause_writing()
            self._watch()

        def resume_writing(self) -> None:
            self._stop_watching()
            super().resume_writing()

        def connection_lost(self, exc: Exception | None) -> None:
            self._stop_watching()
            super().connection_lost(exc)

        def _watch(self, unsent_before: int | None = None) -> None:
            unsent = self.transport.get_write_buffer_size()
            if unsent == unsent_before:
                self.transport.abort()
            else:
                self._check = self.loop.call_later(timeout, self._watch, unsent)

        def _stop_watching(self) -> None:
            if self._check:
                self._check.cancel()

    return Protocol
