"""Score Mandarin phrasing on DataBaker's labels: `python -m benchmarks.mandarin DATA`."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import phrasing
from benchmarks.scores import score
from phrasing.document import read_document
from phrasing.mandarin import levow
from phrasing.mandarin.location import Version
from phrasing.options import Options
from phrasing.pipeline import analyse
from phrasing.utterance import Level
from training.pauses.corpus import records


def shipped(model: str, text: str) -> set[int]:
    words = [
        w for s in phrasing.phrase(text, language="zh", model=model).sentences for w in s.words
    ]
    return {word.end for word in words[:-1] if word.boundary.level >= Level.SECONDARY}


def as_in_the_paper(version: Version, text: str) -> set[int]:
    options, ends = Options(language="zh"), []
    for pending in read_document(text, options).sentences:
        if analysis := analyse(pending, options):
            levels = [j.level for j in levow.phrase(analysis, version).junctures] + [Level.SENTENCE]
            pairs = zip(analysis.words, levels, strict=True)
            ends += [
                pending.draft.ends[w.last - 1] for w, level in pairs if level >= Level.SECONDARY
            ]
    return set(ends[:-1])


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    corpus = records(arguments.parse_args().data / "phrasing-zh" / "baker.dev.jsonl")
    actual = [{end for end in record.gaps if record.label("breaks", end) >= 2} for record in corpus]
    # The paper's measures are over the gaps between words: here, the segmenter's words.
    gaps = [
        {w.end for s in phrasing.phrase(r.text, language="zh").sentences for w in s.words[:-1]}
        | true
        for r, true in zip(corpus, actual, strict=True)
    ]
    systems: dict[str, Callable[[str], set[int]]] = {
        "punctuation": partial(shipped, "punctuation"),
        "the paper's original": partial(as_in_the_paper, Version.ORIGINAL),
        "the paper's final revision": partial(as_in_the_paper, Version.REVISED),
        "`levow`": partial(shipped, "levow"),
    }
    print(
        "| | P | R | F1 | null: accuracy / success | salient: accuracy / success |\n"
        + "|---" * 6
        + "|"
    )
    for name, system in systems.items():
        predicted = [system(record.text) for record in corpus]
        salient = score(predicted, actual)
        null = score(
            *([g - b for g, b in zip(gaps, side, strict=True)] for side in (predicted, actual))
        )
        measures = " | ".join(
            f"{100 * s.precision:.1f} / {100 * s.recall:.1f}" for s in (null, salient)
        )
        print(f"| {name} | {salient} | {measures} |")


if __name__ == "__main__":
    main()
