"""How long a text is likely to last, without speaking it."""

import re

from phrasing.text.scripts import HAN

_SECONDS_PER_LETTER = 0.066
_SECONDS_PER_HAN = 0.24
_SECONDS_AFTER = {r"[,;:—，、；：]": 0.3, r"[.!?。！？]+": 0.5, r"\n\n+": 0.5}
_SECONDS_BETWEEN_CHAPTERS = 2.0


def likely_seconds(text: str, speed: float) -> float:
    han = len(HAN.findall(text))
    speech = _SECONDS_PER_LETTER * (sum(map(str.isalnum, text)) - han) + _SECONDS_PER_HAN * han
    pauses = sum(seconds * len(re.findall(mark, text)) for mark, seconds in _SECONDS_AFTER.items())
    return speech / speed + pauses + _SECONDS_BETWEEN_CHAPTERS
