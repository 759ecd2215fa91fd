"""What a page has beside its text: running heads, its number, and footnotes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from phrasing.formats.books.headings import NUMBERED
from phrasing.formats.books.pdf.lines import RAISED, Line, joined, rows

NEARBY = 4
"""Pages. A running head may change with each chapter, and differ between left and right."""

_PAGE_NUMBER = re.compile(
    r"[-–—\[(|·• ]*(page |p\. ?)?(\d{1,4}|(?=.)x{0,3}(ix|iv|v?i{0,3}))"
    r"( ?(of|/) ?\d{1,4})?[-–—\])|·• ]*",
    re.IGNORECASE,
)
_OUTER_NUMBER = re.compile(r"^\d{1,4}\b|\b\d{1,4}$")
MARK = re.compile(rf"{RAISED}([^{RAISED}]+){RAISED}")
_LABEL = re.compile(rf"{RAISED}?(\d{{1,3}}|[*†‡§]+){RAISED}?[.)]?\s*")


def without_running_heads(pages: Sequence[Sequence[Line]], body_size: float) -> list[list[Line]]:
    outer = [list(_outer_rows(page)) for page in pages]
    lines = [[joined(row) for row in page] for page in outer]
    kept = []
    for number, page in enumerate(pages):
        nearby = [
            (other - number, line)
            for other in range(max(number - NEARBY, 0), min(number + NEARBY + 1, len(pages)))
            for line in lines[other]
            if other != number
        ]
        middle = median([piece.y for piece in page] or [0])
        heads = {
            piece
            for row, line in zip(outer[number], lines[number], strict=True)
            if _is_running(line, nearby, body_size, at_foot=line.y > middle)
            for piece in row
        }
        kept.append([piece for piece in page if piece not in heads])
    return kept


def _outer_rows(page: Sequence[Line]) -> Iterator[list[Line]]:
    """Up to three rows at the top and at the foot, if a gap sets them off from the rest."""
    ordered = rows(page)
    for inward in (ordered, ordered[::-1]):
        steps = [abs(b[0].y - a[0].y) / a[0].size for a, b in pairwise(inward[:4])]
        set_off = [count for count, step in enumerate([*steps, 9][:3], 1) if step > 1.5]
        yield from inward[: max(set_off, default=0)]
        if inward and _PAGE_NUMBER.fullmatch(joined(inward[0]).text):
            yield inward[0]


def _is_running(
    line: Line, nearby: Sequence[tuple[int, Line]], body_size: float, *, at_foot: bool
) -> bool:
    is_large = line.size > 1.2 * body_size
    if _PAGE_NUMBER.fullmatch(line.text) and (at_foot or not (is_large or line.text.isupper())):
        return True  # at the top, a large or a Roman number is a chapter's
    for distance, other in nearby:
        if abs(other.y - line.y) > 0.3 * line.size or abs(other.size - line.size) > 0.1 * line.size:
            continue
        # Speech, such as "Yes.", may well start two pages.
        if other.text == line.text and not (line.text[0] in "\"“‘'" and line.text[-1] in "\"”’'"):
            return True
        if (at_foot or not is_large) and _counts_pages(line.text, other.text, distance):
            return True
    return False


def _counts_pages(text: str, other: str, distance: int) -> bool:
    """Whether both lines have a number that goes up by one a page."""
    if NUMBERED.fullmatch(text) and len(re.findall(r"\d+", text)) == 1:
        return False  # a book of very short chapters
    same_words = re.sub(r"\d+", "", text) == re.sub(r"\d+", "", other)
    find = re.compile(r"\d{1,4}").findall if same_words else _OUTER_NUMBER.findall
    return any(int(b) - int(a) == distance for a in find(text) for b in find(other))


def split_footnotes(
    column: Sequence[Line], marks: set[str], body_size: float
) -> tuple[list[Line], dict[str, list[Line]]]:
    """The text, and by their labels the notes in small type under it that `marks` point to."""
    start = len(column)
    while start and column[start - 1].size < 0.95 * body_size:
        start -= 1
    text = list(column[:start])
    notes: dict[str, list[Line]] = {}
    current = text
    for line in column[start:]:
        if (label := _LABEL.match(line.text)) and label[1] in marks and label[1] not in notes:
            current = notes[label[1]] = []
            line = replace(line, text=line.text[label.end() :])
        if line.text:
            current.append(line)
    return text, notes
