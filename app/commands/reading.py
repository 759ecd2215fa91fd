"""What `say` and `phrase` share: finding the text, and phrasing it with a progress bar."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from phrasing.document import Document
from phrasing.errors import InputError
from phrasing.formats.table import BY_SUFFIX
from phrasing.pipeline import phrase_sentence
from phrasing.text.decoding import decode
from phrasing.text.lexicon import Lexicon
from phrasing.utterance import Sentence

from ..jobs import Job, JobMaker
from ..settings import load_settings

LONG_TEXT = 5000


def text_of(argument: str | None, file: Path | None, encoding: str | None = None) -> str:
    if argument not in (None, "-"):
        return decode(os.fsencode(argument or ""))
    if file and file != Path("-"):
        return decode(file.read_bytes(), encoding)
    if sys.stdin.isatty():
        raise InputError("Give a text as an argument, with -f FILE, or on standard input.")
    return decode(sys.stdin.buffer.read(), encoding)


def job_of(arguments: Namespace) -> Job:
    suffix = arguments.file.suffix.lower() if arguments.file else ""
    return JobMaker(load_settings())(
        text_of(arguments.text, arguments.file, arguments.encoding),
        getattr(arguments, "voice", None),
        getattr(arguments, "speed", 1.0),
        Lexicon.load(arguments.lexicon) if arguments.lexicon else None,
        input_format=arguments.input_format or BY_SUFFIX.get(suffix, "text"),
        language=arguments.language,
        model=arguments.model,
        syntax=arguments.syntax,
        pause_scale=arguments.pause_scale,
        pause_threshold=arguments.pause_threshold,
    )


def phrased(document: Document, job: Job) -> Iterator[Sentence]:
    warned: set[str] = set()
    for pending in document.sentences:
        sentence = phrase_sentence(pending, job.options)
        for warning in sorted(set(sentence.warnings) - warned):
            print(f"virgule: warning: {warning}", file=sys.stderr)
        warned.update(sentence.warnings)
        yield sentence


def with_progress(sentences: Iterator[Sentence], job: Job, label: str) -> Iterator[Sentence]:
    if len(job.text) < LONG_TEXT or not sys.stderr.isatty():
        yield from sentences
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        bar = progress.add_task(label, total=len(job.text))
        for sentence in sentences:
            yield sentence
            progress.update(bar, completed=sentence.end)
