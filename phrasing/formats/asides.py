"""Leave out what a reader would not read aloud, and mend what pasting has broken."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from phrasing.formats import citations, faces, pasting
from phrasing.formats.edits import Edit
from phrasing.formats.seam import Rules
from phrasing.text.events import Event, Run
from phrasing.text.orthography import Orthography

IN_VIEW = 3000
"""Characters. A longer paragraph is taken in parts, so that it starts at once."""

_FINDERS = (*citations.FINDERS, *faces.FINDERS, *pasting.FINDERS)
_GOOD_CUTS = (re.compile(r"(?<=[.!?\]] )(?=[A-Z][a-z])|(?<=。)(?=\w)"), re.compile(r"(?<=\s)"))


def without_asides(events: Iterable[Event], rules: Rules) -> Iterator[Event]:
    """The events without citation marks, footnote marks and faces. Code is left as it is."""
    held: list[Run] = []
    length = 0
    for event in events:
        if not isinstance(event, Run):
            yield from _edited(held, rules.orthography)
            held, length = [], 0
            yield event
            continue
        for run in _in_parts(event) if len(event.text) > IN_VIEW else (event,):
            if length > 2 * IN_VIEW or (length > IN_VIEW and _may_cut(held[-1], run)):
                yield from _edited(held, rules.orthography)
                held, length = [], 0
            held.append(run)
            length += len(run.text)
    yield from _edited(held, rules.orthography)


def _may_cut(before: Run, after: Run) -> bool:
    return (
        before.text[-1:] in (" ", "。")
        and not after.text[:1].islower()
        and after.text[:1].isalpha()
    )


def _in_parts(run: Run) -> Iterator[Run]:
    start = 0
    while start < len(run.text):
        cuts = (
            cut.search(run.text, start + IN_VIEW + 1, start + 2 * IN_VIEW) for cut in _GOOD_CUTS
        )
        end = next((cut.start() for cut in cuts if cut), start + 2 * IN_VIEW)
        yield _slice(run, start, end)
        start = end


def _edited(runs: Sequence[Run], orthography: Orthography) -> Iterator[Event]:
    if not runs:
        return
    text = "".join(
        "x" * len(run.text) if run.markup.verbatim or run.markup.reading else run.text
        for run in runs
    )
    edits = [edit for find in _FINDERS for edit in find(text, orthography)]
    yield from _apply(sorted(edits, key=lambda edit: edit.start), runs) if edits else runs


def _apply(edits: Sequence[Edit], runs: Sequence[Run]) -> Iterator[Event]:
    """Where edits overlap, all that any of them covers is left out."""
    waiting, origin, position = list(reversed(edits)), 0, 0
    for run in runs:
        end = origin + len(run.text)
        while waiting and waiting[-1].start < end:
            edit = waiting.pop()
            if position < edit.start:
                yield _slice(run, position - origin, edit.start - origin)
            yield from edit.events
            position = max(position, edit.end)
        if position < end:
            yield _slice(run, position - origin, end - origin)
        origin, position = end, max(position, end)


def _slice(run: Run, first: int, last: int) -> Run:
    start = run.start + first if run.end is None else run.start
    return replace(run, text=run.text[first:last], start=start)
