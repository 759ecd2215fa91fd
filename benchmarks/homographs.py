"""Homograph accuracy from raw text: `python -m benchmarks.homographs DATA`."""

import argparse
import json
from pathlib import Path

import phrasing
from phrasing.english.homographs import known


def chosen(text: str, start: int, spelling: str) -> str | None:
    """The reading given to the word at `start`. A refused text or an unmarked word has none."""
    try:
        sentences = phrasing.phrase(text, language="en", model="punctuation").sentences
    except phrasing.InputError:
        return None
    word = next((w for s in sentences for w in s.words if w.start <= start < w.end), None)
    pairs = zip(known()[spelling].names, known()[spelling].phonemes, strict=True)
    return next(
        (name for name, ipa in pairs if word and ipa in (word.phonemes or "").split()), None
    )


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    path = arguments.parse_args().data / "homographs-en" / "eval.jsonl"
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    readings = [chosen(case["text"], case["start"], case["homograph"]) for case in cases]
    right = sum(reading == case["wordid"] for reading, case in zip(readings, cases, strict=True))
    print(f"{right / len(cases):.1%} of {len(cases)}; {readings.count(None)} had no reading")


if __name__ == "__main__":
    main()
