"""`virgule chapters`."""

import json
from argparse import Namespace

from phrasing.options import check_range

from ..audiobook.lengths import likely_seconds
from ..settings import load_settings
from .console import clock_time
from .reading import book_in, opened


def run(arguments: Namespace) -> None:
    speed = load_settings().speed if arguments.speed is None else arguments.speed
    check_range("speed", speed, 0.25, 4)
    with opened(None, arguments.file) as source:
        book = book_in(source, arguments.input_format, arguments)
    lengths = [likely_seconds(chapter.text, speed) for chapter in book.chapters]
    rows = list(enumerate(zip(book.chapters, lengths, strict=True), 1))
    if arguments.json:
        chapters = [
            {"number": number, "title": chapter.title, "seconds": round(seconds)}
            for number, (chapter, seconds) in rows
        ]
        about = {"title": book.title, "authors": book.authors, "language": book.language}
        print(json.dumps(about | {"chapters": chapters}, ensure_ascii=False))
        return
    print(", ".join([book.title, *book.authors]))
    for number, (chapter, seconds) in rows:
        print(f"{number:4} {clock_time(seconds):>9}  {chapter.title}")
    print(f"{clock_time(sum(lengths)):>14}  in all")
