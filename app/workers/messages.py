"""What the server and a worker say to each other."""

import pickle
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from phrasing.errors import VirguleError

HEADER = struct.Struct("<I")


@dataclass(frozen=True)
class Task:
    """A call of a generator function. The worker can turn to another task at any `yield`.

    If `eager`, each result is sent as soon as it is made, and otherwise when the turn ends.
    """

    function: Callable[..., Iterator[Any]]
    arguments: tuple[Any, ...] = ()
    eager: bool = False


@dataclass(frozen=True, kw_only=True)
class Turn:
    """Asks a worker to get on with one task for a little while."""

    number: int
    task: Task | None
    """None if the worker has begun it already."""
    seconds: float = 0
    """The turn ends at the first `yield` after this long."""
    cores: int = 1
    forget: tuple[int, ...] = ()
    """The numbers of tasks that nobody waits for any more."""


class State(Enum):
    WORKING = auto()
    LOADING = auto()
    """A task yields this before it loads a model, which may take minutes."""
    PAUSED = auto()
    DONE = auto()


@dataclass(frozen=True, kw_only=True)
class Report:
    state: State
    results: list[Any] = field(default_factory=list)
    error: VirguleError | None = None
    cpu_seconds: float = 0
    """All that the worker has used so far."""


def framed(message: Turn | Report) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data
