"""Train the head: `python -m training.pauses.train DATA RUN_FOLDER --teacher PARSER_RUN`.

Pauses are learned from LJSpeech and LibriTTS, their length from LJSpeech, and weaker boundaries
from Helsinki. The pause threshold is chosen on the first two's dev sets, and the other cuts on
`three-readers.dev` and a tenth of Helsinki that is held out.
"""

import argparse
from collections.abc import Sequence
from dataclasses import astuple
from itertools import chain
from pathlib import Path

import numpy as np

from phrasing.english.models import gap_features, pause_head
from phrasing.english.models.pause_head import WORDS_SEEN, Cuts, Floats, PauseHead
from phrasing.utterance import Level
from training.pauses import examples, network, teacher
from training.pauses.corpus import helsinki, records
from training.pauses.examples import Arrays

NEGLIGIBLE_F1 = 0.002
SECONDARY_PRECISION, OVERALL_PRECISION = 0.5, 0.51
"""How often a reader is to have some boundary where the model has a secondary, and any level."""
STEPS = [step / 100 for step in range(20, 71)]


def predict(head: PauseHead, corpus: Arrays) -> dict[str, Floats]:
    """The labelled gaps of a corpus, with the head's `probability` and `boundary` for each."""
    probability, boundary = [], []
    for rows in np.split(np.arange(len(corpus["last"])), np.flatnonzero(corpus["last"])[:-1] + 1):
        states, features = corpus["states"][rows], corpus["features"][rows[:-1]]
        prediction = head.predict(states.astype(np.float32), features.astype(np.float32))
        probability += [*prediction.probability, 0]
        boundary += [*prediction.boundary, 0]
    columns = {name: corpus[name] for name in ("marked", "ceiling", "bare")}
    found = {"probability": probability, "boundary": boundary, **columns}
    known = ~np.isnan(corpus["labels"][:, 0])
    return {name: np.array(values, np.float32)[known] for name, values in found.items()}


def levels(gaps: dict[str, Floats], cuts: Cuts) -> Floats:
    """Nearly what `calibrate` gives, for all the gaps of a corpus at once."""
    conditions = [
        (gaps["probability"] > cuts.pause) & (gaps["ceiling"] == Level.PRIMARY),
        gaps["boundary"] >= cuts.secondary,
        gaps["boundary"] >= cuts.tertiary,
    ]
    wanted = np.select(conditions, [Level.PRIMARY, Level.SECONDARY, Level.TERTIARY])
    allowed: Floats = np.minimum(wanted, gaps["ceiling"], dtype=np.float32)
    return allowed


def choose_pause_cut(corpora: Sequence[dict[str, Floats]]) -> float:
    """F1 is flat over a wide range of cuts. Take the highest: a wrong pause is worse than none."""

    def f1(gaps: dict[str, Floats], cut: float) -> float:
        paused = levels(gaps, Cuts(cut, 1, 1)) == Level.PRIMARY
        return float(2 * gaps["marked"][paused].sum() / (paused.sum() + gaps["marked"].sum()))

    scores = {cut: np.mean([f1(gaps, cut) for gaps in corpora]) for cut in STEPS}
    return max(cut for cut in STEPS if scores[cut] >= max(scores.values()) - NEGLIGIBLE_F1)


def choose_weaker_cuts(corpora: Sequence[dict[str, Floats]], pause: float) -> Cuts:
    """The lowest cuts that are precise enough in every corpus's bare gaps, or else the highest."""

    def is_precise(cuts: Cuts, counted: Sequence[Level], wanted: float) -> bool:
        chosen = (g["marked"][np.isin(levels(g, cuts), counted) & (g["bare"] > 0)] for g in corpora)
        return all(marked.sum() >= wanted * len(marked) for marked in chosen)

    precise = [
        cut
        for cut in STEPS
        if is_precise(Cuts(pause, cut, cut), [Level.SECONDARY], SECONDARY_PRECISION)
    ]
    secondary = min(precise, default=STEPS[-1])
    choices = [Cuts(pause, secondary, cut) for cut in STEPS if cut <= secondary]
    every_level = [Level.PRIMARY, Level.SECONDARY, Level.TERTIARY]
    return next(
        (cuts for cuts in choices if is_precise(cuts, every_level, OVERALL_PRECISION)), choices[-1]
    )


def learn(data: Path, run: Path, teachers_run: Path | None, *, grammar: bool) -> Arrays:
    """The head's weights."""
    names = "ljspeech.train", "libritts.train"
    texts = {name: records(data / "phrasing-en" / f"{name}.jsonl") for name in names}
    texts["helsinki.train"] = helsinki(data)[0]
    if teachers_run:
        states = teacher.TeachersStates(teachers_run)
        texts["unlabelled"] = states.unlabelled([*chain(*texts.values())])
    corpora = [examples.load(corpus, run / f"{name}.npz") for name, corpus in texts.items()]
    if not grammar:
        for corpus in corpora:
            corpus["features"][:, gap_features.SURFACE :] = 0
    taught = teacher.teach(corpora, [*map(states.of, texts.values())]) if teachers_run else None
    weights = network.fit(network.Rows(corpora), taught=taught).shipped()
    if not grammar:
        weights["hidden.weight"][:, len(WORDS_SEEN) * network.NARROW + gap_features.SURFACE :] = 0
    return weights


def choose_cuts(weights: Arrays, data: Path, run: Path) -> Cuts:
    def load(name: str) -> Arrays:
        return examples.load(records(data / "phrasing-en" / f"{name}.jsonl"), run / f"{name}.npz")

    head = PauseHead(weights | {"cuts": np.zeros(3, np.float16)})
    pause = choose_pause_cut([predict(head, load(f"{n}.dev")) for n in ("ljspeech", "libritts")])
    finer = [load("three-readers.dev"), examples.load(helsinki(data)[1], run / "helsinki.dev.npz")]
    return choose_weaker_cuts([predict(head, corpus) for corpus in finer], pause)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("run", type=Path, help="where the parsed corpora are cached")
    arguments.add_argument("--teacher", type=Path, help="the folder of the parser's teacher")
    arguments.add_argument("--output", type=Path, default=pause_head.WEIGHTS)
    arguments.add_argument("--no-grammar", action="store_true", help="to measure what it adds")
    options = arguments.parse_args()
    weights = learn(options.data, options.run, options.teacher, grammar=not options.no_grammar)
    cuts = choose_cuts(weights, options.data, options.run)
    print(cuts)
    np.savez_compressed(options.output, allow_pickle=False, cuts=astuple(cuts), **weights)


if __name__ == "__main__":
    main()
