"""A page's characters, gathered into pieces of lines."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from ctypes import c_double
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median_high
from typing import Any

WIDEST_SPACE = 0.65
"""In heights of the type. A wider gap may be the gutter between columns."""
MOST_MARKS = 100
"""A page with more numbers standing alone is a table or a chart."""
RAISED = "\ue000"
"""Stands on each side of a superscript that may be a note mark."""

_MARK = re.compile(r"[\d*†‡§,]+")
_LINE_END_HYPHENS = {"\x02": "-", "\ufffe": "-", RAISED: ""}


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """In points, with `y` running down the page."""

    text: str
    left: float
    right: float
    y: float
    """Of its baseline."""
    size: float
    """The height of its type."""

    @property
    def width(self) -> float:
        return self.right - self.left


@dataclass(frozen=True, slots=True)
class _Letter:
    text: str
    left: float
    right: float
    y: float
    size: float
    index: int


def pieces_of(text_page: Any) -> list[Line]:
    """Runs of text with no wide gap in them. What is set at an angle to the rest is left out."""
    count = text_page.count_chars()
    sampled = Counter(_turns(text_page, index) for index in range(0, count, count // 30 + 1))
    turns = next((turns for turns, _ in sampled.most_common() if turns is not None), 0)
    runs: list[list[_Letter]] = []
    spaced = False
    for letter in _letters(text_page, count, turns):
        if letter is None:
            spaced = True
            continue
        last = runs[-1][-1] if runs else None
        if last is None or not _follows(last, letter):
            runs.append([letter])
        else:
            is_apart = letter.left - last.right > (-0.5 if spaced else 0.2) * letter.size
            runs[-1].append(replace(letter, text=" " + letter.text) if is_apart else letter)
        spaced = False
    pieces = [_line(run) for run in runs if _turns(text_page, run[0].index) == turns]
    return _with_marks_attached([piece for piece in pieces if piece.text.strip()])


def _with_marks_attached(pieces: list[Line]) -> list[Line]:
    """Join to its line each superscript that was drawn apart from it."""
    loose = [piece for piece in pieces if _MARK.fullmatch(piece.text)]
    if len(loose) > MOST_MARKS:
        return pieces
    for mark in loose:
        raised = f"{RAISED}{mark.text}{RAISED}"
        for index, host in enumerate(pieces):
            if mark.size > 0.9 * host.size or not 0.15 < (host.y - mark.y) / host.size < 0.6:
                continue
            if abs(mark.left - host.right) < host.size / 2:
                pieces[index] = replace(host, text=host.text + raised, right=mark.right)
            elif abs(host.left - mark.right) < host.size / 2:
                pieces[index] = replace(host, text=raised + host.text, left=mark.left)
            else:
                continue
            pieces = [piece for piece in pieces if piece is not mark]
            break
    return pieces


def rows(pieces: Sequence[Line]) -> list[list[Line]]:
    """The pieces that share a baseline, from the top down and from left to right."""
    found: list[list[Line]] = []
    for piece in sorted(pieces, key=lambda piece: piece.y):
        if found and piece.y - found[-1][0].y < 0.45 * min(piece.size, found[-1][0].size):
            found[-1].append(piece)
        else:
            found.append([piece])
    return [sorted(row, key=lambda piece: piece.left) for row in found]


def joined(row: Sequence[Line]) -> Line:
    """One line. A tab stands for a gap as wide as those in a table."""
    text = row[0].text
    for before, piece in pairwise(row):
        gap = (piece.left - before.right) / min(piece.size, before.size)
        is_drop_capital = len(before.text) == 1 and before.size > 1.8 * piece.size
        text += ("" if is_drop_capital else "\t" if gap > 2 else " ") + piece.text
    longest = max(row, key=lambda piece: len(piece.text))
    return replace(longest, text=text, left=row[0].left, right=max(p.right for p in row))


def _turns(text_page: Any, index: int) -> int | None:
    """By how many right angles a character is turned, if by a whole number of them."""
    from pypdfium2 import raw

    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text_page, index, matrix)
    turns = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    return round(turns) % 4 if abs(turns - round(turns)) < 0.1 else None


def _letters(text_page: Any, count: int, turns: int) -> Iterator[_Letter | None]:
    """Each character as if the text were upright, and None for a space."""
    from pypdfium2 import raw

    box, x, y, page = raw.FS_RECTF(), c_double(), c_double(), text_page.raw
    upright = (-1j) ** turns
    for index in range(count):
        code = raw.FPDFText_GetUnicode(page, index)
        character = chr(code) if code <= 0x10FFFF else ""
        character = _LINE_END_HYPHENS.get(character, character)
        if character.isspace():
            yield None
        elif character >= " ":
            raw.FPDFText_GetLooseCharBox(page, index, box)
            raw.FPDFText_GetCharOrigin(page, index, x, y)
            a, b = complex(box.left, box.bottom) * upright, complex(box.right, box.top) * upright
            left, right = sorted((a.real, b.real))
            baseline = -(complex(x.value, y.value) * upright).imag
            yield _Letter(character, left, right, baseline, max(abs(a.imag - b.imag), 1), index)


def _follows(last: _Letter, letter: _Letter) -> bool:
    size = max(last.size, letter.size)
    gap = letter.left - last.right
    return abs(letter.y - last.y) < 0.55 * size and -1.5 * size < gap < WIDEST_SPACE * size


def _line(run: Sequence[_Letter]) -> Line:
    size, y = median_high(c.size for c in run), median_high(c.y for c in run)
    text = "".join(
        f"{c.text[:-1]}{RAISED}{c.text[-1]}{RAISED}"
        if c.y < y - 0.15 * size and c.size < 0.9 * size and _MARK.fullmatch(c.text[-1])
        else c.text
        for c in run
    )
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "ignore")
    left, right = min(c.left for c in run), max(c.right for c in run)
    return Line(text=text.replace(2 * RAISED, ""), left=left, right=right, y=y, size=size)
