"""Every English model beside Festival: `python -m benchmarks.english DATA CASES`."""

import argparse
import re
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import phrasing
from benchmarks import appendix, festival
from benchmarks.scores import Score, score
from phrasing.english.models import pause_head
from phrasing.languages import models_of
from phrasing.utterance import Level, Word
from training.pauses.corpus import Record, records

ENGLISH = list(models_of("en"))
ABLATED = "calibrated, no grammar features"


def words_of(text: str, model: str) -> list[Word]:
    return [w for s in phrasing.phrase(text, model=model, language="en").sentences for w in s.words]


def pauses(model: str, text: str) -> set[int]:
    return {word.end for word in words_of(text, model) if word.boundary.level >= Level.PRIMARY}


def sites(text: str) -> tuple[set[int], set[int]]:
    """The edges of phonological phrases, and those of phonological words."""
    words = words_of(text, "bachenko-1990")
    return {w.end for w in words if w.boundary.rule}, {
        w.end for w in words if w.boundary.break_index
    }


def use_head(weights: Path) -> None:
    pause_head.WEIGHTS = weights


def predictions(texts: Sequence[str], ablated: Path | None) -> dict[str, list[set[int]]]:
    found = {}
    systems = [(model, model, pause_head.WEIGHTS) for model in ENGLISH]
    for name, model, weights in [
        *systems,
        *([(ABLATED, "calibrated", ablated)] if ablated else []),
    ]:
        with ProcessPoolExecutor(None, get_context("spawn"), use_head, (weights,)) as pool:
            found[name] = list(pool.map(partial(pauses, model), texts, chunksize=20))
    return found | {"Festival": festival.run(texts)[0]}


def report(name: str, corpus: Sequence[Record], ablated: Path | None) -> dict[str, Score]:
    texts = [record.text for record in corpus]
    gaps = [set(record.gaps) for record in corpus]
    bare = [{end for end in r.gaps if re.match(r" \w", r.text[end : end + 2])} for r in corpus]
    actual = [{end for end in record.gaps if record.label("breaks", end)} for record in corpus]

    def among(found: Sequence[set[int]], scored: Sequence[set[int]]) -> list[set[int]]:
        return [some & kept for some, kept in zip(found, scored, strict=True)]

    print(f"\n| {name} | P | R | F1 | P, no punctuation | R | F1 |\n" + "|---" * 7 + "|")
    scores = {}
    for system, found in predictions(texts, ablated).items():
        scores[system] = score(among(found, gaps), actual)
        print(f"| {system} | {scores[system]} | {score(among(found, bare), among(actual, bare))} |")
    outside = (1 - score(edges, actual).recall for edges in zip(*map(sites, texts), strict=True))
    print("\nPauses inside a phonological phrase: {:.1%}; inside a word: {:.1%}".format(*outside))
    return scores


def report_appendix(cases: Path) -> None:
    rows = appendix.sentences(cases)

    def by_festival(row: dict[str, str]) -> str:
        [ends], _ = festival.run([row["text"]])
        return re.sub(r"\w(?= )", lambda m: m[0] + " ||" * (m.end() in ends), row["text"])

    def by_model(model: str, row: dict[str, str]) -> str:
        return phrasing.phrase(row["text"], model=model).annotated

    print(
        "\n| Appendix A | heard, of 31 | as primary | spurious | secondaries, of 26 |\n"
        + "|---" * 5
        + "|"
    )
    for model in ENGLISH:
        print(f"| {model} | {appendix.counts(rows, partial(by_model, model))} |")
    print(f"| Festival | {appendix.counts(rows, by_festival)} |")
    print(
        f"| the 1990 system, as printed | {appendix.counts(rows, lambda row: row['system_1990'])} |"
    )


def plot(scores: dict[str, dict[str, Score]], path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 2.6), layout="constrained")
    for axes, (corpus, found) in zip(
        figure.subplots(1, 2, sharey=True), scores.items(), strict=True
    ):
        for row, (system, each) in enumerate((s, e) for s, e in found.items() if s != ABLATED):
            colour = "#a8391f" if system == "calibrated" else "#6b635a"
            spread = [[each.f1 - each.low], [each.high - each.f1]]
            axes.errorbar(each.f1, -row, xerr=spread, fmt="o", color=colour)
        names = [system for system in found if system != ABLATED]
        axes.set_yticks([-row for row in range(len(names))], names)
        axes.set(title=corpus, xlabel="pause F1, with its 95% interval", xlim=(0.4, 0.85))
        axes.grid(axis="x", alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("cases", type=Path, help="the folder of appendix-a.tsv")
    arguments.add_argument("--split", default="test")
    arguments.add_argument("--ablated", type=Path, help="a head trained with --no-grammar")
    arguments.add_argument("--plot", type=Path, help="where to write an SVG")
    options = arguments.parse_args()
    scores = {}
    for name in (f"ljspeech.{options.split}", f"libritts.{options.split}"):
        corpus = records(options.data / "phrasing-en" / f"{name}.jsonl")
        scores[name] = report(name, corpus, options.ablated)
    report_appendix(options.cases)
    if options.plot:
        plot(scores, options.plot)


if __name__ == "__main__":
    main()
