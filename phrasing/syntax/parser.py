"""The parser seam."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from phrasing.syntax.tree import Tree


@dataclass(frozen=True)
class Parse:
    """A tree under `TOP`. For each token, the built-in parser also gives its encoder's state, and
    how sure it is that the gap before that token is not inside a short phrase."""

    tree: Tree
    states: NDArray[np.float32] | None = None
    certainties: Sequence[float] | None = None


class Parser(Protocol):
    def parse(self, tokens: Sequence[str]) -> Parse: ...
