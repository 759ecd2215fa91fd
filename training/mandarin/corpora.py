"""The Mandarin corpora: texts with the readings of some characters, and texts with pauses."""

import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

EVERYDAY = Path(__file__).parent / "everyday.txt"


@dataclass(frozen=True)
class Example:
    """`readings` has the syllables of the labelled characters, by offset."""

    text: str
    readings: dict[int, str]


def is_held_out(text: str, one_in: int = 10) -> bool:
    """The split goes by the text, since readers share sentences."""
    return zlib.crc32(text.encode()) % one_in == 0


def json_lines(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def cpp(data: Path, split: str) -> list[Example]:
    return [
        Example(record["text"], {record["start"]: record["pinyin"].replace("u:", "v")})
        for record in json_lines(data / "polyphones-zh" / f"cpp.{split}.jsonl")
    ]


def aishell(data: Path) -> list[dict[str, Any]]:
    return json_lines(data / "phrasing-zh" / "aishell3.pauses.jsonl")


def aishell_readings(data: Path) -> list[Example]:
    """Every syllable as it was said: after sandhi, and in the reader's accent."""
    return [Example(r["text"], dict(enumerate(r["pinyin"].split()))) for r in aishell(data)]


def everyday(path: Path = EVERYDAY) -> Iterator[Example]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            character, syllable, *phrases = line.split()
            for phrase in phrases:
                places = [at for at, written in enumerate(phrase) if written == "~"]
                yield Example(phrase.replace("~", character), dict.fromkeys(places, syllable))


def meant_by(syllable: str, readings: Sequence[str], following: str = "") -> list[int]:
    """Which of a character's readings may be said as `syllable` before `following`."""
    if syllable[-1] == "5" and syllable not in readings:
        return [n for n, reading in enumerate(readings) if reading[:-1] == syllable[:-1]]
    sources = {syllable}
    if syllable[-1] == "2" and following[-1:] in ("2", "3", "5"):
        sources.add(syllable[:-1] + "3")
    return [n for n, reading in enumerate(readings) if reading in sources]
