"""Markdown that arrives a few characters at a time, handed on as its sentences are completed."""

import re

from phrasing.english.orthography import ORTHOGRAPHY
from phrasing.formats import plain
from phrasing.formats.seam import Rules
from phrasing.text.chunks import chunks
from phrasing.text.sentences import drafts

_MAY_END = re.compile(r"[.!?…][\"'”’)*_]*\s|[。！？]|\n\s*\S")
_PLAIN_END = re.compile(r"(?:(?<![\w.])([a-z]{2,30})[.!?]\s+|[。！？])(?=([A-Z]\w{0,30})?\Z)")
_FENCE = re.compile(r"^ {0,3}(?:```|~~~)", re.MULTILINE)
_IN_VIEW = 4000


class StreamedText:
    """With `whole`, as for SSML, nothing is complete until the end."""

    def __init__(self, *, whole: bool = False) -> None:
        self.length = 0
        self._whole, self._held = whole, ""

    def add(self, text: str) -> str:
        """Returns the sentences that are now complete, if any.

        After an ordinary word, a full stop and a space are enough. Otherwise it takes the first
        word of the next sentence to tell "Dr. Shah" from "Elm Dr. Then".
        """
        self.length += len(text)
        self._held += text
        if self._whole or not _MAY_END.search(self._held[-len(text) - 60 :]):
            return ""
        view = self._held[:_IN_VIEW]
        settled = re.sub(r"(?<=[\s.])[!-~]{1,20}\Z", "", view) if view.isascii() else view
        events = plain.read(settled, Rules(orthography=ORTHOGRAPHY))
        starts = [d.starts[0] for d in drafts(chunks(events), settled, ORTHOGRAPHY) if d.starts]
        ending = _PLAIN_END.search(view)
        if starts and ending and not (ending[1] and ORTHOGRAPHY.owns_stop("", ending[1], "1")):
            starts.append(ending.end())
        for start in reversed(starts[1:]):
            line = view.rfind("\n", 0, start) + 1
            cut = line if len(view[line:start]) < 8 and line > starts[0] else start
            if _stands_alone(view[:cut], view[line:]):
                complete, self._held = self._held[:cut], self._held[cut:]
                return complete
        return ""

    def rest(self) -> str:
        return self._held if self._held.strip() else ""


def _stands_alone(text: str, next_line: str) -> bool:
    """Whether the text leaves no code block, table, bold type or link open."""
    left_open = len(_FENCE.findall(text)) % 2 or text.count("**") % 2
    return not left_open and not next_line.startswith("|") and text.rfind("[") <= text.rfind("]")
