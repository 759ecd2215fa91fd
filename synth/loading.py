"""Keep what is slow to load from files, but only until those files change."""

import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
Stamp = tuple[tuple[str, int, int, int, int], ...]


def stamp(files: Iterable[str | Path]) -> Stamp:
    """A value that changes when any of the files is written, replaced, created or removed.

    Size and modification time are not enough: voices of one kind are all the same size, and
    `cp -p`, `rsync` and `tar` set the modification time. Windows gives no time of change, so
    there a file that is overwritten with one of the same size and modification time is missed.
    """
    facts = []
    for file in files:
        try:
            status = Path(file).stat()
        except OSError:
            continue
        times = status.st_mtime_ns, status.st_ctime_ns
        facts.append((os.fspath(file), status.st_ino, status.st_size, *times))
    return tuple(facts)


class _Loaded(NamedTuple, Generic[T]):
    files: Sequence[Path]
    stamp: Stamp
    value: T


class ModelCache(Generic[T]):
    """The models that were used last. One whose files have changed is loaded again.

    For example:

        _networks: ModelCache[Network] = ModelCache(capacity=4)
        network = _networks.get(path, [path], lambda: Network(path))
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[Hashable, _Loaded[T]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, files: Sequence[Path], load: Callable[[], T]) -> T:
        with self._lock:
            # Taken first, so that a file that changes while it is being read is read again.
            current = stamp(files)
            if key not in self._entries or self._entries[key].stamp != current:
                self._drop_stale()
                self._entries[key] = _Loaded(files, current, load())
            self._entries.move_to_end(key)
            while len(self._entries) > self._capacity:
                self._entries.popitem(last=False)
            return self._entries[key].value

    def _drop_stale(self) -> None:
        """Free every outdated model, so that memory does not hold both the old and the new."""
        self._entries = OrderedDict(
            (key, entry)
            for key, entry in self._entries.items()
            if entry.stamp == stamp(entry.files)
        )
