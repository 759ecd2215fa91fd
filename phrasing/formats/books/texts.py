"""A text file as a book."""

import re
from collections.abc import Sequence

from phrasing.formats.books import headings
from phrasing.formats.books.book import Book, Chapter, chapters_of, one_line
from phrasing.formats.books.headings import Heading
from phrasing.formats.html import page, tree
from phrasing.formats.html.layout import language_of, language_tag
from phrasing.formats.seam import Rules

_FRONT_MATTER = re.compile(r"---\r?\n(\w[\w-]*:.*?)\n(?:---|\.\.\.)\r?\n", re.DOTALL)
_FIELD = re.compile(r"^(title|author|lang|language): *(\S.*)$", re.MULTILINE | re.IGNORECASE)


def read_text(source: str, input_format: str, name: str, rules: Rules, *, footnotes: bool) -> Book:
    """`name` is the title if the text gives none. A format with no headings is one chapter."""
    if input_format == "html":
        return _html(source, name, rules, footnotes=footnotes)
    found: Sequence[Heading] = ()
    fields, links = {}, ""
    if input_format == "markdown":
        if front_matter := _FRONT_MATTER.match(source):
            fields, source = _fields(front_matter[1]), source[front_matter.end() :]
        found, links = headings.in_markdown(source)
    elif input_format == "text":
        fields, found = _fields(source[:2000]), headings.in_plain_text(source)
    title = one_line(fields.get("title") or _title_among(found) or name)
    starts = {h.position: h.title for h in headings.chapter_headings(found, len(source))}
    cuts = sorted({0, *starts})
    parts = {a: source[a:b] for a, b in zip(cuts, [*cuts[1:], len(source)], strict=True)}
    chapters = (
        Chapter(
            title=one_line(starts.get(start, "")) or title,
            source=part + links * ("]" in part),
            input_format=input_format,
            text=part.strip(),
        )
        for start, part in parts.items()
        if any(map(str.isalnum, part)) or (len(parts) == 1 and part.strip())
    )
    return Book(
        title=title,
        chapters=tuple(chapters),
        authors=(one_line(fields["author"]),) if "author" in fields else (),
        language=language_tag(fields.get("lang") or fields.get("language", "")),
    )


def _fields(header: str) -> dict[str, str]:
    """Lines such as `Title: Emma`, as Markdown's front matter and Project Gutenberg have them."""
    return {name.lower(): value.strip("\"' \r") for name, value in _FIELD.findall(header)[::-1]}


def _title_among(found: Sequence[Heading]) -> str:
    """The first heading, if it outranks all the others."""
    if found and all(found[0].rank < other.rank for other in found[1:]):
        return found[0].title
    return ""


def _html(source: str, name: str, rules: Rules, *, footnotes: bool) -> Book:
    root = tree.parse(source)
    titled = root.find("title")
    title, language = one_line((titled and titled.text) or name), language_of(root)
    authors = (
        one_line(element.attributes.get("content", ""))
        for element in root.elements()
        if element.name == "meta" and element.attributes.get("name", "").lower() == "author"
    )
    blocks = page.blocks_of(root, rules, footnotes=footnotes)
    return Book(
        title=title,
        chapters=chapters_of(blocks, headings.starts_in(blocks), title, language),
        authors=tuple(filter(None, authors)),
        language=language,
    )
