"""Which strings are English words: the CMU dictionary, as pocketsphinx ships it."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from phrasing.errors import SetupError


def is_word(letters: str) -> bool:
    return letters.lower() in _entries()


def pronunciation(word: str) -> str | None:
    """The word's first pronunciation, in ARPAbet without stress."""
    return _entries().get(word.lower())


@cache
def _entries() -> dict[str, str]:
    # Found without an import, which would load the native recogniser too.
    package = find_spec("pocketsphinx")
    if package is None or package.origin is None:
        raise SetupError("The pocketsphinx package is not installed.")
    path = Path(package.origin).parent / "model" / "en-us" / "cmudict-en-us.dict"
    with path.open(encoding="utf-8") as lines:
        return dict(line.rstrip().split(" ", 1) for line in lines)
