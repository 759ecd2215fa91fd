"""What was heard, as JSON, in the paper's notation, as marked text and as a Praat TextGrid."""

from collections.abc import Iterable, Iterator
from typing import Any

from phrasing.listening.hearing import HeardWord, Hearing

_MARKS = {2: "!", 3: "|", 4: "||", 5: "||"}


def to_dict(hearing: Hearing) -> dict[str, Any]:
    """The reply of `POST /v1/breaks`."""
    words = [
        {"text": w.text, "start_ms": w.start_ms, "end_ms": w.end_ms, "break_index": w.break_index}
        for w in hearing.words
    ]
    return {
        "words": words,
        "annotated": marked(hearing),
        "indices": indices(hearing),
        "textgrid": textgrid(hearing),
    }


def indices(hearing: Hearing) -> str:
    """A sentence a line, as in "Marge 1 would 0 never 0 deal 3 in 0 any 0 guise"."""
    return "\n".join(
        " ".join(
            [*(f"{w.written.form} {w.break_index}" for w in words[:-1]), words[-1].written.form]
        )
        for words in hearing.sentences
    )


def marked(hearing: Hearing) -> str:
    """Text for the `marked` input format. A comma that was read without a pause gets a mark too."""

    def with_mark(word: HeardWord, is_last: bool) -> str:
        written = word.written.before + word.written.form + word.written.after
        mark = _MARKS.get(word.break_index, "!" if word.written.pause_mark else "")
        if is_last:
            return written + (" " if word.written.pause_mark else "\n\n")
        return f"{written.rstrip()} {mark} " if mark else written

    return "".join(
        with_mark(w, w is words[-1]) for words in hearing.sentences for w in words
    ).strip()


def textgrid(hearing: Hearing) -> str:
    """Praat's long text format: tiers of words and of phones, and break indices as points."""
    end, words = hearing.duration_ms, hearing.words
    tiers = {
        "words": list(_filled(((w.start_ms, w.end_ms, w.written.form) for w in words), end)),
        "phones": list(
            _filled(((p.start_ms, p.end_ms, p.name) for w in words for p in w.phones), end)
        ),
    }
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *_span(0, end)]
    lines += ["tiers? <exists>", "size = 3", "item []:"]
    for number, (name, intervals) in enumerate(tiers.items(), 1):
        lines += [f"item [{number}]:", 'class = "IntervalTier"', f'name = "{name}"', *_span(0, end)]
        lines.append(f"intervals: size = {len(intervals)}")
        for count, (start, stop, label) in enumerate(intervals, 1):
            quoted = label.replace('"', '""')
            lines += [f"intervals [{count}]:", *_span(start, stop), f'text = "{quoted}"']
    lines += ["item [3]:", 'class = "TextTier"', 'name = "breaks"', *_span(0, end)]
    lines.append(f"points: size = {len(words)}")
    for count, word in enumerate(words, 1):
        lines += [
            f"points [{count}]:",
            f"number = {word.end_ms / 1000}",
            f'mark = "{word.break_index}"',
        ]
    return "\n".join(lines) + "\n"


def _span(start_ms: int, end_ms: int) -> list[str]:
    return [f"xmin = {start_ms / 1000}", f"xmax = {end_ms / 1000}"]


def _filled(intervals: Iterable[tuple[int, int, str]], end: int) -> Iterator[tuple[int, int, str]]:
    """The intervals, with empty ones in the gaps, as Praat requires."""
    position = 0
    for start, stop, label in intervals:
        if start > position:
            yield position, start, ""
        position = min(stop, end)
        yield start, position, label
    if position < end:
        yield position, end, ""
