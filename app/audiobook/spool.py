"""The work that is done so far, in a folder beside the output.

`audio` holds the segments end to end. `journal` starts with the fingerprint of the run, and has a
line for each segment. Both are only ever added to, and each line has a checksum of itself and its
segment. So however a run ended, the next one keeps exactly the segments that are whole.
"""

import fcntl
import json
import os
import shutil
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO

from phrasing.errors import VirguleError
from synth.captions import Cue
from synth.encoders import WAV_HEADER_SIZE

from .script import Place
from .segments import Segment

SUFFIX = ".virgule-partial"


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Where a segment is. What else is known of it stays on disk until it is wanted."""

    place: Place
    seconds: float
    rate: int
    journal_offset: int
    audio_offset: int
    size: int


class Spool:
    def __init__(self, folder: Path, fingerprint: str) -> None:
        """Take up the work in `folder` if it has this fingerprint, and otherwise start anew."""
        self.folder = folder
        self.entries: list[Entry] = []
        self.discarded = False
        """There was work here, but for another text, voice, option or version."""
        folder.mkdir(exist_ok=True)
        with ExitStack() as stack:
            self._journal = stack.enter_context(_opened(folder / "journal"))
            try:
                fcntl.flock(self._journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError as error:
                raise VirguleError(f"Another run is writing {folder}.") from error
            self._audio = stack.enter_context(_opened(self.audio_path))
            self._heading = f"{fingerprint}\n".encode()
            self._recover()
            self._files = stack.pop_all()

    @property
    def audio_path(self) -> Path:
        """It starts with room for a WAV header, so that it can become the output as it is."""
        return self.folder / "audio"

    @property
    def reached(self) -> Place | None:
        return self.entries[-1].place if self.entries else None

    def add(self, segment: Segment, place: Place, cues: Sequence[Cue]) -> None:
        facts = vars(segment) | {"data": len(segment.data)}
        line = json.dumps({"segment": facts, "place": asdict(place), "cues": cues}).encode()
        journal_offset = self._journal.seek(0, os.SEEK_END)
        if not journal_offset:
            _write(self._journal, self._heading)
            journal_offset = len(self._heading)
        audio_offset = self._audio.seek(self._audio_end)
        _write(self._audio, segment.data)
        _write(self._journal, b"%08x %s\n" % (zlib.crc32(segment.data, zlib.crc32(line)), line))
        self.entries.append(_entry(line, journal_offset, audio_offset))

    def segments(self, entries: Sequence[Entry]) -> Iterator[Segment]:
        for entry, line in zip(entries, self._lines(entries), strict=True):
            data = os.pread(self._audio.fileno(), entry.size, entry.audio_offset)
            yield Segment(**json.loads(line)["segment"] | {"data": data})

    def cues(self, entries: Sequence[Entry]) -> Iterator[list[Cue]]:
        """For each segment, timed from its start."""
        return ([Cue(*cue) for cue in json.loads(line)["cues"]] for line in self._lines(entries))

    def close(self, *, keep: bool) -> None:
        with self._files:
            if not keep:
                shutil.rmtree(self.folder)

    @property
    def _audio_end(self) -> int:
        last = self.entries[-1] if self.entries else None
        return last.audio_offset + last.size if last else WAV_HEADER_SIZE

    def _lines(self, entries: Sequence[Entry]) -> Iterator[bytes]:
        with (self.folder / "journal").open("rb") as journal:
            for entry in entries:
                journal.seek(entry.journal_offset)
                yield journal.readline().partition(b" ")[2]

    def _recover(self) -> None:
        end = 0
        with (self.folder / "journal").open("rb") as journal:
            heading = journal.readline(len(self._heading))
            self.discarded = bool(heading) and heading != self._heading
            while heading == self._heading:
                end = journal.tell()
                if not (entry := self._checked(journal.readline(), end)):
                    break
                self.entries.append(entry)
        self._journal.truncate(end)
        self._audio.truncate(self._audio_end)
        for leftover in self.folder.iterdir():
            if leftover.name not in ("journal", "audio"):
                leftover.unlink()

    def _checked(self, written: bytes, journal_offset: int) -> Entry | None:
        checksum, _, line = written[:-1].partition(b" ")
        try:
            entry = _entry(line, journal_offset, self._audio_end)
            self._audio.seek(entry.audio_offset)
            data = self._audio.read(min(entry.size, self.audio_path.stat().st_size))
        except (ValueError, LookupError, TypeError, ArithmeticError):
            return None
        return entry if checksum == b"%08x" % zlib.crc32(data, zlib.crc32(line)) else None


def _entry(line: bytes, journal_offset: int, audio_offset: int) -> Entry:
    fields = json.loads(line)
    segment = fields["segment"]
    return Entry(
        place=Place(**fields["place"]),
        seconds=segment["length"] / segment["rate"],
        rate=segment["rate"],
        journal_offset=journal_offset,
        audio_offset=audio_offset,
        size=segment["data"],
    )


def _opened(path: Path) -> IO[bytes]:
    """Unbuffered, so that what is written outlives the process."""
    return os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), "r+b", buffering=0)


def _write(file: IO[bytes], data: bytes) -> None:
    rest = memoryview(data)
    while rest:  # a disk that is filling up takes a part, and fails on the next
        rest = rest[file.write(rest) :]
