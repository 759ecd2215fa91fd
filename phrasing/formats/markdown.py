"""Markdown, read as its reader would see it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from phrasing.errors import LimitError
from phrasing.formats import plain
from phrasing.formats.seam import Rules
from phrasing.text.events import (
    END_OF_LINE,
    END_OF_PARAGRAPH,
    SPACE,
    UNMARKED,
    Break,
    Event,
    Markup,
    Reading,
    Run,
)
from phrasing.utterance import Level, Style

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

MAX_NESTING = 60
CODE_ANNOUNCEMENT = "code block skipped"

_CELL_END = Break(Level.PRIMARY, "table-cell")
_STRONG = Markup(Style(emphasis="moderate"))
_LINE_END = re.compile(r"\r\n|\r|\n")
_LINK_TARGET = re.compile(r"\](?:\((?:[^()\n]|\([^()\n]*+\))*+\)|\[[^\]\n]*+\])?")
_FLAG_DASHES = re.compile(r"(?<!\S)--?(?=[a-zA-Z])")
_TASK_BOX = re.compile(r"\[[ xX]\] ")
_HTML_TAG = re.compile(
    r"<!--|</?(?:a|b|br|center|code|details|div|em|h\d|hr|i|img|kbd|li|ol|p|span|strong|sub|"
    r"summary|sup|table|td|th|tr|u|ul)\b",
    re.IGNORECASE,
)


@cache
def _parser() -> MarkdownIt:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 2})
    parser.enable(["table", "strikethrough"])
    # Inline content is parsed a block at a time, as it is needed, with escapes kept apart.
    parser.core.ruler.disable(["inline", "text_join"])
    return parser.disable("html_block")


def read(source: str, rules: Rules) -> Iterator[Event]:
    return _Reader(source, rules).blocks()


class _Reader:
    """markdown-it gives lines but no columns, so each word is found again in the source."""

    def __init__(self, source: str, rules: Rules) -> None:
        self.rules = rules
        # Both replacements keep the length, and so the offsets.
        self.source = source.replace("\0", "\x01").replace("\ufeff", " ", source[:1] == "\ufeff")
        self.lines = [0, *(end.end() for end in _LINE_END.finditer(source)), len(source)]
        self.references: dict[str, object] = {}
        self.tokens = _parser().parse(self.source, self.references)
        if any(token.level >= MAX_NESTING for token in self.tokens):
            raise LimitError(f"The Markdown is nested more than {MAX_NESTING} deep.", "text")
        self.position = self.limit = 0

    def blocks(self) -> Iterator[Event]:
        for token in self.tokens:
            if token.map:
                self.position = max(self.position, self.lines[token.map[0]])
                self.limit = self.lines[min(token.map[1], len(self.lines) - 1)]
            if token.type == "inline":
                content = token.content
                if box := _TASK_BOX.match(content):
                    self.find(box[0])
                    content = content[box.end() :]
                inline = _parser().inline.parse(content, _parser(), self.references, [])
                yield from self.inline(inline, self.line_breaks(content))
            elif token.type in ("fence", "code_block") and token.content.strip():
                start, end = self.find(token.markup or token.content.split()[0])
                yield Run("code", start, Markup(reading=Reading(alias=CODE_ANNOUNCEMENT)), end)
                yield END_OF_PARAGRAPH
            elif token.type == "list_item_open" and token.info:
                yield from self.words(token.info + token.markup, UNMARKED)
                yield SPACE
            elif token.type in ("td_close", "th_close"):
                yield _CELL_END
            elif token.nesting < 0:
                yield END_OF_LINE if token.level else END_OF_PARAGRAPH

    def line_breaks(self, content: str) -> Iterator[Event]:
        """For each line end in a paragraph, what it would be in plain text."""
        if "\n" not in content:
            return
        ending: Event = SPACE
        previous_start = 0
        for event in plain.read(re.sub(r"[*_`]", "", content), self.rules):
            if isinstance(event, Break):
                ending = END_OF_LINE
            elif isinstance(event, Run) and event.start > previous_start:
                yield ending
                ending, previous_start = SPACE, event.start

    def inline(self, tokens: Sequence[Token], line_breaks: Iterator[Event]) -> Iterator[Event]:
        strong = 0
        for token in tokens:
            markup = _STRONG if strong else UNMARKED
            if token.type == "text":
                yield from self.words(token.content, markup)
            elif token.type == "text_special":
                start, end = self.find(token.markup)
                yield Run(token.content, start, markup, end)
            elif token.type == "code_inline":
                yield from self.words(_FLAG_DASHES.sub("", token.content), markup)
            elif token.type in ("softbreak", "hardbreak"):
                ending = next(line_breaks, SPACE)
                yield END_OF_LINE if token.type == "hardbreak" else ending
            elif token.type == "html_inline" and _HTML_TAG.match(token.content):
                for part in token.content.split():
                    self.find(part)
                if token.content.lower().startswith(("<br", "</p", "</li", "</h", "</td", "</th")):
                    yield SPACE
            elif token.type == "html_inline":  # a placeholder, such as <name>
                yield from self.words(token.content, markup)
            elif token.type in ("image", "link_close") and token.markup != "autolink":
                yield from self.inline(token.children or [], line_breaks)
                self.position = self.find("]")[0]
                target = _LINK_TARGET.match(self.source, self.position, self.limit)
                self.position = target.end() if target else self.position
            elif token.type.startswith("strong"):
                strong += token.nesting

    def words(self, text: str, markup: Markup) -> Iterator[Event]:
        for piece in re.findall(r"\s+|[^\s|]+|\|", text):
            if piece.isspace():
                yield SPACE
                continue
            start, end = self.find(piece)
            yield Run(piece, start, markup, None if end - start == len(piece) else end)

    def find(self, text: str) -> tuple[int, int]:
        """Move past the next `text`, or one character if the source spells it otherwise."""
        start = self.source.find(text, self.position, self.limit)
        length = len(text)
        if start < 0:
            start, length = min(self.position, len(self.source) - 1), 1
        self.position = start + length
        return start, self.position
