"""Text in, phrased utterance out."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from phrasing.document import read_document
from phrasing.errors import EngineError, InputError, LimitError, SetupError, VirguleError
from phrasing.formats.books import table as _books
from phrasing.formats.books.book import Book, Chapter
from phrasing.formats.seam import Rules
from phrasing.formats.table import INPUT_FORMATS
from phrasing.languages import DEFAULT_LANGUAGE
from phrasing.options import Options, check_choice
from phrasing.pipeline import phrase_sentence
from phrasing.render.reply import to_dict
from phrasing.render.ssml import to_ssml
from phrasing.text.lexicon import Lexicon
from phrasing.utterance import Boundary, Level, Sentence, Utterance, Word

# ONNX Runtime reports usage to its maker unless this is set before it is first imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

__all__ = [
    "Book",
    "Boundary",
    "Chapter",
    "EngineError",
    "InputError",
    "Level",
    "LimitError",
    "Sentence",
    "SetupError",
    "Utterance",
    "VirguleError",
    "Word",
    "phrase",
    "read_book",
    "to_dict",
    "to_ssml",
]


def phrase(
    text: str,
    *,
    input_format: str = "text",
    language: str | None = None,
    model: str | None = None,
    syntax: Sequence[str] | None = None,
    lexicon: Mapping[str, str] | None = None,
    pause_scale: float = 1.0,
    pause_threshold: float | None = None,
    parser: str = "builtin",
) -> Utterance:
    """Phrase a text. The options are those of `POST /v1/phrasing`.

    Raises `InputError`, with the cause, for a text or an option that cannot be used.
    """
    options = Options(
        input_format=input_format,
        language=language,
        model=model,
        syntax=syntax,
        lexicon=Lexicon.of(lexicon or {}),
        pause_scale=pause_scale,
        pause_threshold=pause_threshold,
        parser=parser,
    )
    document = read_document(text, options)
    sentences = tuple(phrase_sentence(pending, options) for pending in document.sentences)
    return Utterance(document.language, document.model, sentences)


def read_book(
    file: str | os.PathLike[str] | IO[bytes],
    *,
    input_format: str | None = None,
    encoding: str | None = None,
    footnotes: bool = False,
) -> Book:
    """Read a file, given by its path or open in binary mode, into chapters.

    `input_format` is `epub`, `pdf` or one of `phrase`'s; by default the file's first bytes or its
    name decide. With `footnotes`, each note follows its paragraph, and otherwise it is left out.

    Raises `InputError`, with the cause, for a book that is locked, broken or without text.
    """
    if input_format is not None:
        check_choice("input_format", input_format, [*INPUT_FORMATS, *_books.BOOK_FORMATS])
    rules = Rules(orthography=DEFAULT_LANGUAGE.orthography)
    with ExitStack() as stack:
        if isinstance(file, (str, os.PathLike)):
            file = stack.enter_context(Path(file).open("rb"))
        return _books.read_book(
            file, rules, input_format=input_format, encoding=encoding, footnotes=footnotes
        )
