"""Join lines into paragraphs, across columns and pages."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from phrasing.formats.books.pdf.lines import Line
from phrasing.text.orthography import Orthography
from phrasing.text.scripts import HAN

BULLET = re.compile(r"[•‣◦▪●○■□·\uf0b7\uf0a7]\s*|[-–*]\s+")
_NUMBER = re.compile(r"(\(?\d{1,2}[.)]|\[\d{1,3}\]|\(?[a-z]\))\s")
_FINISHED = re.compile(r"[.!?…:。！？：][\"'”’)\]」』]{0,3}(\ue000[^\ue000]+\ue000)?\Z")
_BROKEN_WORD = re.compile(r"([^\W\d_]{1,30})[-‐\u00ad]\Z")
_LETTERS = re.compile(r"[^\W\d_]{1,30}")


@dataclass(frozen=True, slots=True, kw_only=True)
class SetLine:
    """A line, measured against its column."""

    line: Line
    page: int
    indent: float
    slack: float
    """The room left at its end."""
    drop: float | None
    """How far it is below the line before, if it is not the first in its column."""


def measured(column: Sequence[Line], page: int, usual_width: float) -> list[SetLine]:
    """`usual_width` stands in for a column that is too short to show its own."""
    if not column:
        return []
    left, right = min(line.left for line in column), max(line.right for line in column)
    edge, count = Counter(round(line.right) for line in column).most_common(1)[0]
    if count > max(2, len(column) / 3):  # justified, whatever juts out
        right = edge
    elif len(column) < 4:
        right = max(right, left + usual_width)
    return [
        SetLine(
            line=line,
            page=page,
            indent=line.left - left,
            slack=right - line.right,
            drop=line.y - column[index - 1].y if index else None,
        )
        for index, line in enumerate(column)
    ]


def paragraphs(lines: Sequence[SetLine], starts: Collection[int]) -> list[range]:
    """The runs of lines that make paragraphs. One begins at each index in `starts`."""
    drops = Counter(round(each.drop / each.line.size, 1) for each in lines if each.drop)
    # The least spacing that is common: in a text of short paragraphs, wider ones are commoner.
    leading = min((d for d, n in drops.items() if n >= max(drops.values()) / 4), default=1.2)
    cuts: list[int] = []
    for index, line in enumerate(lines):
        if (
            not cuts
            or index in starts
            or _begins(lines[index - 1], line, leading, after_first=cuts[-1] == index - 1)
        ):
            cuts.append(index)
    return [range(a, b) for a, b in zip(cuts, [*cuts[1:], len(lines)], strict=False)]


def _begins(previous: SetLine, this: SetLine, leading: float, *, after_first: bool) -> bool:
    before, line = previous.line, this.line
    finished = _FINISHED.search(before.text[-12:]) is not None
    is_spaced = this.drop is not None and this.drop > (leading + 0.25) * line.size
    if is_spaced or abs(line.size - before.size) > 0.12 * line.size:
        return finished or not line.text[0].islower() or previous.slack > 0.3 * before.width
    if BULLET.match(line.text) and (finished or line.text[0] not in "-–"):
        return True
    if "\t" in line.text and "\t" in before.text:
        return True
    first_word = 1 if HAN.match(line.text) else len(line.text.split()[0])
    had_room = previous.slack > line.width * (first_word + 1) / len(line.text) + line.size
    if finished:
        is_indented = this.indent > (0 if after_first else previous.indent) + 0.5 * line.size
        return had_room or is_indented or _NUMBER.match(line.text) is not None
    is_centred = previous.indent > line.size and abs(previous.indent - previous.slack) < line.size
    runs_on = line.text[0].islower() or (is_centred and this.drop is not None)
    return had_room and previous.slack > 0.4 * before.width and not runs_on


def unwrapped(lines: Sequence[str], orthography: Orthography) -> str:
    """The lines as one, with words that were broken at a line's end mended."""
    pieces = []
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        head, tail = _BROKEN_WORD.search(line[-31:]), _LETTERS.match(following)
        if head and tail:
            is_word = orthography.is_word
            is_compound = not is_word(head[1] + tail[0]) and is_word(head[1]) and is_word(tail[0])
            is_name = tail[0].istitle()
            pieces.append(line if line[-1] != "\u00ad" and (is_compound or is_name) else line[:-1])
        elif not following or (HAN.search(line[-2:]) and HAN.match(following)):
            pieces.append(line)
        else:
            pieces.append(line + " ")
    return "".join(pieces)
