"""Which writing systems a text uses, and whether a voice can speak them."""

import re
import unicodedata

HAN_RANGES = "〇㐀-䶿一-鿿\uf900-\ufaff\U00020000-\U0003134f"
HAN = re.compile(f"[{HAN_RANGES}]")
_LATIN_RANGES = "A-Za-zªºÀ-ÖØ-öø-ɏɐ-ʯḀ-ỿ"
LATIN_WORD = re.compile(f"[{_LATIN_RANGES}]+")
FOREIGN_LETTER = re.compile(f"[^\\W\\d_{_LATIN_RANGES}{HAN_RANGES}]")
"""Letters that are neither Latin nor Han, and numerals such as ½ that are not digits."""


def script_name(letter: str) -> str:
    return unicodedata.name(letter, "unknown").split()[0].split("-")[0].title()
