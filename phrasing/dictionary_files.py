"""Dictionaries that other packages install, of which phrasing and synthesis share CMUdict.

Each is read when it is first needed, and kept as a sorted list of lines. As a `dict`, it would take
three times the memory and the time to load.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from phrasing.errors import SetupError


def cmudict_entries(spelling: str) -> list[str]:
    """A word's pronunciations in ARPAbet, such as `T UW1 S AA2 N`, the usual one first."""
    word, lines = spelling.lower(), _cmudict_lines()
    others = (line.partition(" ")[2] for line in lines_after(word + "(", lines))
    return [line.partition(" #")[0] for line in (*lines_after(word + " ", lines), *others)]


def lines_after(prefix: str, lines: Sequence[bytes]) -> Iterator[str]:
    """The rest of each line that begins with the prefix."""
    start = prefix.encode(errors="replace")
    at = bisect_left(lines, start)
    while at < len(lines) and lines[at].startswith(start):
        yield lines[at][len(start) :].decode()
        at += 1


def installed_file(package: str, name: str) -> Path:
    """A file of a package, found without the cost of importing it."""
    found = find_spec(package)
    path = Path(found.origin).parent / name if found and found.origin else None
    if path is None or not path.is_file():
        raise SetupError(f"The dictionary {package}/{name} is missing. Install Virgule again.")
    return path


@cache
def _cmudict_lines() -> list[bytes]:
    return sorted(installed_file("cmudict", "data/cmudict.dict").read_bytes().splitlines())
