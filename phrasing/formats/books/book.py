"""A book, as chapters that the pipeline can read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from phrasing.errors import InputError
from phrasing.formats.blocks import CONTENTS, LONGEST_ENTRY, Block, Kind, to_html
from phrasing.text.events import Run

LONGEST_TITLE = 200


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """To phrase it: `phrase(chapter.source, input_format=chapter.input_format)`."""

    title: str
    source: str = field(repr=False)
    """What is to be read. Words' offsets are into this."""
    input_format: str
    text: str = field(repr=False)
    """The same without HTML's tags, for people to read."""


@dataclass(frozen=True, kw_only=True)
class Book:
    title: str
    chapters: tuple[Chapter, ...]
    authors: tuple[str, ...] = ()
    language: str | None = None
    """The tag that the book gives itself, such as `en-GB`."""
    cover: bytes | None = field(default=None, repr=False)
    """A JPEG, PNG, GIF or WebP image."""
    warnings: tuple[str, ...] = ()
    """What could not be read."""


def bad_book(message: str, code: str = "bad_book") -> InputError:
    return InputError(message, "text", code)


def one_line(text: str) -> str:
    """A title as tags and terminals can take it."""
    printable = "".join(c for c in " ".join(text.split()) if c.isprintable())
    return printable[:LONGEST_TITLE].strip()


def chapters_of(
    blocks: Sequence[Block], starts: dict[int, str], book_title: str, language: str | None
) -> tuple[Chapter, ...]:
    """Cut the blocks before each index in `starts`, which has the titles."""
    cuts = sorted({0, *starts})
    chapters = []
    for start, end in zip(cuts, [*cuts[1:], len(blocks)], strict=True):
        part = blocks[start:end]
        spoken = [block for block in part if block.content]
        if not any(any(map(str.isalnum, block.text)) for block in spoken):
            continue
        heading = spoken[0].text if spoken[0].kind is Kind.HEADING else ""
        title = one_line(starts.get(start) or heading or book_title)
        if not (len(cuts) > 1 and CONTENTS.fullmatch(title) and are_entries(spoken)):
            source, text = to_html(part, language), "\n\n".join(block.text for block in spoken)
            chapters.append(Chapter(title=title, source=source, input_format="html", text=text))
    return tuple(chapters)


def are_entries(blocks: Sequence[Block]) -> bool:
    """Whether the blocks could be a table of contents: nothing but short lines."""
    lines = [
        line
        for block in blocks
        for line in "".join(p.text if isinstance(p, Run) else "\n" for p in block.content).split(
            "\n"
        )
    ]
    return all(len(line.strip()) <= LONGEST_ENTRY for line in lines)
