"""Text in, phrased utterance out."""

import os
from collections.abc import Mapping, Sequence

from phrasing.document import read_document
from phrasing.errors import EngineError, InputError, LimitError, SetupError, VirguleError
from phrasing.options import Options
from phrasing.pipeline import phrase_sentence
from phrasing.render.reply import to_dict
from phrasing.render.ssml import to_ssml
from phrasing.text.lexicon import Lexicon
from phrasing.utterance import Boundary, Level, Sentence, Utterance, Word

# ONNX Runtime reports usage to its maker unless this is set before it is first imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

__all__ = [
    "Boundary",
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
