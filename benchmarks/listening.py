"""Alignment, break indices and parses: `python -m benchmarks.listening DATA CASES`."""

import argparse
import csv
import json
import time
from pathlib import Path

from phrasing.errors import InputError
from phrasing.listening.breaks import at_speakers_rate, break_indices
from phrasing.listening.hearing import Hearing, listen
from phrasing.listening.parses import Chart, readings
from phrasing.options import Options
from synth.espeak.text import transcribe
from training.pauses.corpus import records
from training.phone_durations import estimate


def hear(audio: bytes, text: str) -> Hearing | None:
    try:
        return next(filter(None, listen(audio, text, Options(), transcribe)))
    except InputError:
        return None


def clips(folder: Path) -> None:
    """The shipped durations come from these clips, so each is scored with a table from the rest."""
    corpus = records(folder / "clips.jsonl")
    recordings = [(folder / record.fields["wav"]).read_bytes() for record in corpus]
    heard = [hear(audio, record.text) for audio, record in zip(recordings, corpus, strict=True)]
    accepted = sum(
        hear(audio, corpus[i - 1].text) is not None for i, audio in enumerate(recordings)
    )
    aligned = [(record, each.words) for record, each in zip(corpus, heard, strict=True) if each]
    phones = [[word.phones for word in words] for _, words in aligned]
    errors: list[int] = []
    large: dict[bool, list[bool]] = {True: [], False: []}
    for number, (record, words) in enumerate(aligned):
        table = estimate(phones[:number] + phones[number + 1 :])
        indices = break_indices(phones[number], at_speakers_rate(table, phones[number]))
        position = 0
        for word, index in zip(words, indices, strict=False):
            position = record.text.index(word.text, position) + len(word.text)
            if (times := record.label("times", position)) is not None:
                errors.append(abs(word.end_ms - round(1000 * times[1])))
                large[record.label("pause_ms", position) >= 150].append(index >= 3)
    print(f"{len(aligned)} of {len(corpus)} clips align; {accepted} to another clip's transcript")
    print(
        f"{sum(e <= 50 for e in errors) / len(errors):.1%} of {len(errors)} word ends within 50 ms"
    )
    for paused, name in ((True, "pauses of 150 ms or more"), (False, "other gaps")):
        print(f"index 3 or more at {sum(large[paused])} of {len(large[paused])} {name}")


def table(path: Path) -> None:
    columns = "parses without the indices | of those, allowed | ms without | ms with"
    print(f"| | sentence, with its break indices | {columns} |\n" + "|---" * 6 + "|")
    with path.open(encoding="utf-8") as file:
        for name, notation in csv.reader(file, delimiter="\t"):
            words, indices = (
                notation.split()[::2],
                json.loads(f"[{','.join(notation.split()[1::2])}]"),
            )
            _, rejected = readings(words, indices)
            count, times = len(Chart(words, indices).best(constrained=False)), []
            for constrained in (False, True):
                started = time.perf_counter()
                for _ in range(10):
                    Chart(words, indices).best(constrained)
                times.append(100 * (time.perf_counter() - started))
            counts = f"{count} | {count - len(rejected)}"
            print(f"| {name} | {notation} | {counts} | {times[0]:.1f} | {times[1]:.1f} |")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("cases", type=Path, help="the folder of bear-price.tsv")
    options = arguments.parse_args()
    clips(options.data / "speech-en")
    table(options.cases / "bear-price.tsv")


if __name__ == "__main__":
    main()
