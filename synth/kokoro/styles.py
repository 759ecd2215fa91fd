"""A voice's file: a row of 256 floats for each number of symbols, from 1 to 510."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from phrasing.errors import SetupError
from synth.kokoro import catalogue

ROWS, WIDTH = 510, 256
SPARE_ROWS = 2
"""Some published files have 512."""
LARGEST_VALUE = 100
"""The published voices stay far below this, and bytes that are not floats soon pass it."""


def read_styles(path: Path) -> NDArray[np.float32]:
    mend = (
        f"To replace it, run: virgule voices download kokoro:{path.stem}"
        if path.stem in catalogue.RANKS
        else f"A voice is {ROWS} rows of {WIDTH} little-endian float32 values."
    )
    try:
        size = path.stat().st_size
        if size not in (4 * WIDTH * rows for rows in range(ROWS, ROWS + SPARE_ROWS + 1)):
            raise SetupError(f"{path} has {size:,} bytes, and not {4 * ROWS * WIDTH:,}. {mend}")
        styles = np.fromfile(path, "<f4", ROWS * WIDTH).reshape(ROWS, WIDTH)
    except OSError as error:
        raise SetupError(f"Cannot read {path}: {error.strerror}. {mend}") from error
    if not (np.isfinite(styles).all() and 0 < np.abs(styles).max() < LARGEST_VALUE):
        raise SetupError(f"{path} is not a Kokoro voice. {mend}")
    return styles


def blended(shares: Mapping[Path, float]) -> NDArray[np.float32]:
    parts = [share * read_styles(path) for path, share in shares.items()]
    return np.asarray(np.sum(parts, axis=0), np.float32)
