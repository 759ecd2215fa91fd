"""Turn a full spool into the files that were asked for. Each takes its place only once whole."""

import os
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path

from phrasing.errors import InputError
from synth.captions import Captions
from synth.encoders import wav_header
from synth.speech import replacing

from .script import Script
from .spool import Entry, Spool
from .tags import cover_of, tags_of
from .target import Target

LONGEST_NAME = 120
"""Bytes of a title in a file's name."""

_UNSAFE = re.compile(r'[\s<>:"/\\|?*]+')


def publish(script: Script, target: Target, spool: Spool, warn: Callable[[str], None]) -> None:
    assert target.path
    if not spool.entries:
        raise InputError("The text has no words to speak.", "text", "empty_text")
    if target.captions:
        _write_captions(target.captions, target, spool, spool.entries)
    if target.suffix == "wav" and not target.is_folder:
        _become_wav(spool, target.path)
        return
    from .container import Labels, write

    tags, cover = tags_of(script.book) if script.is_audiobook else {}, None
    if script.book.cover and not (cover := cover_of(script.book.cover)):
        warn("The cover is a damaged picture, and is left out.")
    chapters = {n: list(run) for n, run in groupby(spool.entries, lambda e: e.place.chapter)}

    def write_file(path: Path, entries: Sequence[Entry], labels: Labels) -> None:
        draft = spool.folder / f"draft.{target.suffix}"
        try:
            write(draft, target, entries[0].rate, spool.segments(entries), labels)
            _move(draft, path)
        finally:
            draft.unlink(missing_ok=True)

    if not target.is_folder:
        marks = [
            (script.chapter(number).title, sum(entry.seconds for entry in entries))
            for number, entries in chapters.items()
            if script.is_audiobook
        ]
        write_file(target.path, spool.entries, Labels(tags=tags, cover=cover, chapters=marks))
        return
    count = len(script.book.chapters)
    for number, entries in chapters.items():
        title = script.chapter(number).title
        stem = file_stem(number, count, title)
        own = tags | {"title": title, "track": f"{number}/{count}"}
        write_file(target.path / f"{stem}.{target.suffix}", entries, Labels(tags=own, cover=cover))
        if target.caption_format:
            _write_captions(target.path / f"{stem}.{target.caption_format}", target, spool, entries)


def file_stem(number: int, count: int, title: str) -> str:
    """A name that sorts in the book's order, and that any common file system takes."""
    name = _UNSAFE.sub(" ", title).encode()[:LONGEST_NAME].decode(errors="ignore").strip(". ")
    return f"{number:0{max(len(str(count)), 2)}} {name}".strip()


def _become_wav(spool: Spool, path: Path) -> None:
    size = sum(entry.size for entry in spool.entries)
    with spool.audio_path.open("r+b") as audio:
        audio.write(wav_header(spool.entries[0].rate, size))
    _move(spool.audio_path, path)


def _move(draft: Path, path: Path) -> None:
    path = Path(os.path.realpath(path))
    if path.exists():
        draft.chmod(path.stat().st_mode)
    draft.replace(path)


def _write_captions(path: Path, target: Target, spool: Spool, entries: Sequence[Entry]) -> None:
    captions, start = Captions(webvtt=target.caption_format == "vtt"), 0.0
    with replacing(path) as file:
        file.write(captions.header.encode())
        for entry, cues in zip(entries, spool.cues(entries), strict=True):
            file.write("".join(captions.written(cue, round(1000 * start)) for cue in cues).encode())
            start += entry.seconds
