"""Appendix A of Bachenko & Fitzpatrick (1990), counted as the paper counts it."""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path

from phrasing.utterance import MARKS, Level

_LEVELS = {mark: level for level, mark in MARKS.items()}


def levels(marked: str) -> list[Level]:
    """The level after each word."""
    found: list[Level] = []
    for token in marked.split():
        if token in _LEVELS:
            found[-1] = _LEVELS[token]
        else:
            found.append(Level.NONE)
    return found


def sentences(cases: Path) -> list[dict[str, str]]:
    with (cases / "appendix-a.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [
        row | {"text": " ".join(t for t in row["human"].split() if t not in _LEVELS)}
        for row in rows
    ]


def counts(rows: Sequence[dict[str, str]], system: Callable[[dict[str, str]], str]) -> str:
    """Human primaries that are heard (primary or secondary), those that are primary, primaries
    where the speakers had no boundary, and human secondaries that have any boundary."""
    pairs = [p for row in rows for p in zip(levels(row["human"]), levels(system(row)), strict=True)]
    heard = sum(human is Level.PRIMARY and ours >= Level.SECONDARY for human, ours in pairs)
    exact = sum(human is ours is Level.PRIMARY for human, ours in pairs)
    spurious = sum(human is Level.NONE and ours is Level.PRIMARY for human, ours in pairs)
    secondary = sum(human is Level.SECONDARY and ours > Level.NONE for human, ours in pairs)
    return f"{heard} | {exact} | {spurious} | {secondary}"
