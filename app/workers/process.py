"""A worker process. It runs one task at a time, and ends when its socket closes."""

import logging
import pickle
import signal
import socket
import struct
import sys
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from phrasing.errors import EngineError, VirguleError

HEADER = struct.Struct("<I")
log = logging.getLogger("virgule")


@dataclass(frozen=True)
class Task:
    """A call of a generator function. If `eager`, each result is sent as soon as it is made."""

    function: Callable[..., Iterator[Any]]
    arguments: tuple[Any, ...] = ()
    eager: bool = False


@dataclass(frozen=True)
class Report:
    results: list[Any]
    done: bool = False
    error: VirguleError | None = None


def framed(message: Task | Report) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data


def describe(error: BaseException) -> str:
    """An exception's type and place, without its message, which may quote a user's text."""
    return f"{type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__))}"


def reports(task: Task) -> Iterator[Report]:
    results = []
    try:
        for result in task.function(*task.arguments):
            results.append(result)
            if task.eager:
                yield Report(results)
                results = []
    except VirguleError as error:
        yield Report(results, done=True, error=error)
    except Exception as error:
        log.error("A task failed with %s", describe(error))
        yield Report(
            results, done=True, error=EngineError(f"The worker failed with {type(error).__name__}.")
        )
    else:
        yield Report(results, done=True)


def main() -> None:
    # A signal to the whole process group must not stop the work that the server is finishing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with socket.socket(fileno=int(sys.argv[1])) as server, server.makefile("rb") as incoming:
        server.settimeout(None)
        try:
            while header := incoming.read(HEADER.size):
                for report in reports(pickle.loads(incoming.read(*HEADER.unpack(header)))):
                    server.sendall(framed(report))
        except ConnectionError:
            return
