"""The corpora as arrays with a row for each word. They are cached, as parsing takes minutes."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from phrasing.english.models import bachenko1990
from phrasing.english.models.gap_features import WIDTH, gap_features
from training.pauses.corpus import Record, analyses, records

Arrays = dict[str, NDArray[np.float16]]
LABELS = ("breaks", "pause_ms", "strength")


def load(path: Path, cache: Path) -> Arrays:
    """`states`, `features` of the gap after, `labels` (NaN if unknown), and `last` word."""
    cached = cache / f"{path.stem}.npz"
    if not cached.exists():
        with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
            parts = [s for r in pool.map(_sentences, records(path), chunksize=50) for s in r]
        cache.mkdir(parents=True, exist_ok=True)
        joined = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        np.savez(cached, allow_pickle=False, **joined)
    with np.load(cached) as stored:
        return dict(stored)


def _sentences(record: Record) -> list[Arrays]:
    sentences = []
    for analysis, ends in analyses(record):
        if len(ends) < 2 or analysis.states is None:
            continue
        features = gap_features(analysis, bachenko1990.phrase(analysis))
        labels = np.array([[record.label(name, end) for name in LABELS] for end in ends], float)
        labels[labels[:, 0] < 0] = labels[-1] = np.nan
        arrays = {
            "states": analysis.states,
            "features": np.concatenate([features, np.zeros((1, WIDTH))]),
            "labels": labels,
            "last": np.arange(len(ends)) == len(ends) - 1,
        }
        sentences.append({name: array.astype(np.float16) for name, array in arrays.items()})
    return sentences
