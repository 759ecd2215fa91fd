"""What a caller may choose about phrasing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from phrasing.errors import InputError
from phrasing.text.lexicon import Lexicon

INPUT_FORMATS = ("text", "markdown", "ssml", "marked")
LANGUAGES = ("en", "zh")
MODELS = {
    "calibrated": ("en",),
    "bachenko-1990": ("en",),
    "bachenko-1986": ("en",),
    "parsody": ("en",),
    "levow": ("zh",),
    "punctuation": LANGUAGES,
}
"""Each model's languages. The first model for a language is its default."""


@dataclass(frozen=True)
class Options:
    input_format: str = "text"
    language: str | None = None
    model: str | None = None
    syntax: Sequence[str] | None = None
    lexicon: Lexicon = field(default_factory=Lexicon)
    pause_scale: float = 1.0
    pause_threshold: float | None = None
    parser: str = "builtin"
    max_ssml_depth: int = 32
    max_break_seconds: float = 60

    def __post_init__(self) -> None:
        check_choice("input_format", self.input_format, INPUT_FORMATS)
        if self.language is not None:
            check_choice("language", self.language, LANGUAGES)
        if self.model is not None:
            check_choice("model", self.model, MODELS)
        check_range("pause_scale", self.pause_scale, 0, 4)
        if self.pause_threshold is not None:
            check_range("pause_threshold", self.pause_threshold, 0, 1)
            if self.model not in (None, "calibrated"):
                raise InputError("Only the calibrated model has a threshold.", "pause_threshold")
        if isinstance(self.syntax, str):
            raise InputError("syntax is a list, with a tree for each sentence.", "syntax")

    def model_for(self, language: str) -> str:
        """The chosen model if it knows the language, and otherwise the language's default."""
        if self.model and language in MODELS[self.model]:
            return self.model
        if self.input_format == "marked":
            return "punctuation"
        return next(model for model, languages in MODELS.items() if language in languages)


def check_choice(param: str, value: str, valid: Collection[str]) -> None:
    if value not in valid:
        message = f"Unknown {param} {value[:60]!r}. Valid: {', '.join(valid)}."
        raise InputError(message, param, "invalid_value")


def check_range(param: str, value: float, lowest: float, highest: float) -> None:
    if not lowest <= value <= highest:
        raise InputError(f"{param} must be from {lowest:g} to {highest:g}.", param, "invalid_value")
