"""The length of words in speech, estimated from their spelling."""

import re
from functools import lru_cache

from phrasing.prosody.analysis import Analysis

_VOWELS = re.compile("[aeiouyà-æè-ïò-öø-ü]+")
_SILENT_E = re.compile(r"(?:[^aeiouyl]e|[aeiouyl]le|[^aeiouytd]ed|[^aeiouyscxzgh]es)\Z")


def syllables(analysis: Analysis) -> list[int]:
    """For each word, at least one."""
    return [count(said.spoken) for said in analysis.said]


@lru_cache(maxsize=20_000)
def count(spoken: str) -> int:
    """A syllable for each run of vowels, less the silent e of "chase", "chased" and "makes"."""
    parts = re.split("[ -]", spoken.lower())
    return sum(max(1, len(_VOWELS.findall(part)) - bool(_SILENT_E.search(part))) for part in parts)
