"""The corpora as arrays with a row for each word. They are cached, as parsing takes minutes."""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from phrasing.english.models import bachenko1990, cohesion
from phrasing.english.models.gap_features import WIDTH, gap_features
from phrasing.english.models.syllables import syllables
from phrasing.prosody.parsed import ParsedSentence
from phrasing.utterance import Level
from training.pauses.corpus import Record, analyses

Arrays = dict[str, NDArray[np.float16]]


def load(corpus: Sequence[Record], cached: Path) -> Arrays:
    if not cached.exists():
        with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
            parts = [s for r in pool.map(sentences, corpus, chunksize=50) for s in r]
        cached.parent.mkdir(parents=True, exist_ok=True)
        np.savez(cached, allow_pickle=False, **joined(parts))
    with np.load(cached) as stored:
        return dict(stored)


def joined(parts: Sequence[Arrays]) -> Arrays:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def sentences(record: Record) -> list[Arrays]:
    return [arrays(record, parsed, ends) for parsed, ends in analyses(record) if len(ends) > 1]


def arrays(record: Record, parsed: ParsedSentence, ends: Sequence[int]) -> Arrays:
    """A sentence's `states`, which word is `last`, and for the gap after each word:

    - its `features`;
    - `labels`: the first reader's boundary, its pause and its strength, or NaN if unknown;
    - `marked`: the share of the readers who have any boundary there;
    - `ceiling`: the strongest level that it can bear, and `bare`: whether it has no punctuation.
    """
    grammar = bachenko1990.phrase(parsed)
    sites = {gap for gap, juncture in enumerate(grammar.junctures) if juncture.rule}
    ceilings = dict.fromkeys(sites, Level.PRIMARY)
    ceilings |= cohesion.ceilings(parsed, syllables(parsed), sites)
    readings = np.array([record.readings(end) for end in ends])
    timings = [[record.label(name, end) for name in ("pause_ms", "strength")] for end in ends]
    labels = np.column_stack([readings[:, 0], np.array(timings, float)])
    labels[readings.min(axis=1) < 0] = labels[-1] = np.nan
    found = {
        "states": parsed.states,
        "last": np.arange(len(ends)) == len(ends) - 1,
        "features": np.concatenate([gap_features(parsed, grammar), np.zeros((1, WIDTH))]),
        "labels": labels,
        "marked": (readings > 0).mean(axis=1),
        "ceiling": [ceilings.get(gap, Level.NONE) for gap in range(len(ends))],
        "bare": [not word.pause_mark for word in parsed.words],
    }
    return {name: np.array(values, np.float16) for name, values in found.items()}
