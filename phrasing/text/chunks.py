"""Cut runs of text at white space, and clean the pieces without losing their offsets."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from phrasing.errors import InputError
from phrasing.text.events import Break, Event, Mark, Markup, Notice, Run

LONGEST_CHUNK = 300
"""A longer stretch with no space is cut, which bounds the work of every later pattern."""

_STOPS, _CLOSERS = "。！？；，", "”’」』）》"
_PIECE = re.compile(
    rf"[^\s{_STOPS}]{{1,{LONGEST_CHUNK}}}+(?:[{_STOPS}][{_STOPS}{_CLOSERS}]{{0,9}})?"
    rf"|[{_STOPS}][{_STOPS}{_CLOSERS}]{{0,9}}"
)
_SENTENCE_END = re.compile(rf"[{_STOPS}][{_CLOSERS}]*\Z")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_FOLDED = {"‐": "-", "‑": "-", "ʼ": "'", "ʻ": "'", "％": "%", "＄": "$", "￥": "¥", "．": "."}
_FOLDED |= {"℃": "°C", "℉": "°F", "µ": "μ", "\u2126": "Ω", "⁄": "/", "º": "°"}


@dataclass(frozen=True, slots=True)
class Chunk:
    """Clean text. For each character: where it starts and ends in the source, and its markup."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    markup: Sequence[Markup]
    spaced: bool = True

    def __add__(self, other: Chunk) -> Chunk:
        return Chunk(
            self.text + other.text,
            [*self.starts, *other.starts],
            [*self.ends, *other.ends],
            [*self.markup, *other.markup],
            self.spaced,
        )


def chunks(events: Iterable[Event]) -> Iterator[Chunk | Break | Mark | Notice]:
    """Join the runs that touch, as in `un**real**`, and cut where there is white space."""
    held: Chunk | None = None
    spaced = True
    for event in events:
        if not isinstance(event, Run):
            if held:
                yield held
            held, spaced = None, spaced or isinstance(event, Break)
            yield event
            continue
        position = 0
        for match in _PIECE.finditer(event.text):
            spaced = spaced or match.start() > position
            position = match.end()
            piece = _clean(match[0], event, match.start())
            if not piece.text:
                continue
            if held and not spaced and _may_grow(held):
                held += piece
            else:
                if held:
                    yield held
                cut = held is not None and len(held.text) >= LONGEST_CHUNK
                held = piece if spaced or cut else replace(piece, spaced=False)
            spaced = False
        spaced = spaced or position < len(event.text)
    if held:
        yield held


def _may_grow(chunk: Chunk) -> bool:
    return len(chunk.text) < LONGEST_CHUNK and not _SENTENCE_END.search(chunk.text[-10:])


def _clean(text: str, run: Run, offset: int) -> Chunk:
    first = run.start + offset
    starts: Sequence[int] = range(first, first + len(text))
    ends: Sequence[int] = range(first + 1, first + 1 + len(text))
    if not (text.isascii() and text.isprintable()):
        text, starts, ends = _clean_characters(text, first)
    if run.end is not None:
        starts, ends = [run.start] * len(text), [run.end] * len(text)
    return Chunk(text, starts, ends, [run.markup] * len(text))


def _clean_characters(text: str, first: int) -> tuple[str, list[int], list[int]]:
    clean: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    text = _COLOUR_CODE.sub(lambda code: "\x1b" * len(code[0]), text)
    for position, character in enumerate(text, first):
        if unicodedata.category(character)[0] != "M":
            for plain in _plain(character):
                clean.append(plain)
                starts.append(position)
                ends.append(position + 1)
        elif clean and clean[-1].isalpha():
            clean[-1] = unicodedata.normalize("NFC", clean[-1] + character)[0]
            ends[-1] = position + 1
    return "".join(clean), starts, ends


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    """Nothing for an invisible character, and plain letters for a ligature or a styled one."""
    kind = unicodedata.category(character)
    if kind == "Cs":
        raise InputError("The text holds half of a surrogate pair.", "text", "bad_encoding")
    if kind[0] == "C" or character == "ℹ":  # the emoji that Unicode files as a letter
        return ""
    if character in _FOLDED:
        return _FOLDED[character]
    if kind == "Nd":
        return str(unicodedata.decimal(character))
    if kind[0] == "L" or kind == "Nl" or "㎀" <= character <= "㏟":  # squared units
        return unicodedata.normalize("NFKC", character)
    return character
