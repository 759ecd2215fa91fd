"""The tasks of the listening routes."""

from collections.abc import Iterator, Sequence
from typing import Any

from phrasing.options import Options
from synth.espeak.text import transcribe


def find_breaks(
    audio: bytes, text: str, options: Options, max_seconds: float
) -> Iterator[dict[str, Any] | None]:
    from phrasing.listening import hearing, notation

    for heard in hearing.listen(audio, text, options, transcribe, max_seconds):
        yield notation.to_dict(heard) if heard else None


def find_parses(words: Sequence[str], break_indices: Sequence[int]) -> Iterator[dict[str, Any]]:
    from phrasing.listening.parses import readings

    survivors, rejected = readings(words, break_indices)
    yield {
        "parses": [{"syntax": str(r.tree), "score": r.score} for r in survivors],
        "rejected": [
            {"syntax": str(r.tree), "score": r.score, "reason": r.reason} for r in rejected
        ],
    }
