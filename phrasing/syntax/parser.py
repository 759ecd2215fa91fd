"""The parser seam, and the choice of parser."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from phrasing.errors import SetupError
from phrasing.syntax.tree import Tree

SHIPPED = Path(__file__).parent.parent / "data" / "parser"


@dataclass(frozen=True)
class Parse:
    """A tree under `TOP`, and the encoder's state for each token if the parser gives them."""

    tree: Tree
    states: NDArray[np.float32] | None = None


class Parser(Protocol):
    def parse(self, tokens: Sequence[str]) -> Parse: ...


@cache
def load_parser(name: str) -> Parser:
    """`builtin`, or `benepar:NAME_OR_PATH`."""
    if name == "builtin":
        from phrasing.syntax.onnx_parser import builtin_parser

        return builtin_parser()
    if name.startswith("benepar:"):
        from phrasing.syntax.benepar_parser import BeneparParser

        return BeneparParser(name.removeprefix("benepar:"))
    raise SetupError(f"Unknown parser {name!r}: use builtin or benepar:NAME_OR_PATH.")
