"""The parser seam."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from phrasing.syntax.tree import Tree


@dataclass(frozen=True)
class Parse:
    """A tree under `TOP`, and the encoder's state for each token if the parser gives them."""

    tree: Tree
    states: NDArray[np.float32] | None = None


class Parser(Protocol):
    def parse(self, tokens: Sequence[str]) -> Parse: ...
