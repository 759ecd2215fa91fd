"""Which strings are English words: the CMU Pronouncing Dictionary."""

import re

from phrasing.dictionary_files import cmudict_entries


def is_word(letters: str) -> bool:
    return bool(cmudict_entries(letters))


def pronunciation(word: str) -> str | None:
    """The word's first pronunciation, in ARPAbet without stress."""
    entries = cmudict_entries(word)
    return re.sub(r"\d", "", entries[0]) if entries else None
