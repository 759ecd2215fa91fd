"""The choice of parser. Each is imported, with its runtime, only when it is asked for."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from phrasing.errors import SetupError
from phrasing.syntax.parser import Parser

if TYPE_CHECKING:
    from phrasing.syntax.onnx_parser import OnnxParser

SHIPPED = Path(__file__).parent / "weights"


@cache
def builtin_parser() -> OnnxParser:
    from phrasing.syntax.onnx_parser import OnnxParser

    return OnnxParser(SHIPPED)


@cache
def load_parser(name: str) -> Parser:
    """`builtin`, or `benepar:NAME_OR_PATH`."""
    if name == "builtin":
        return builtin_parser()
    if name.startswith("benepar:"):
        from phrasing.syntax.benepar_parser import BeneparParser

        return BeneparParser(name.removeprefix("benepar:"))
    raise SetupError(f"Unknown parser {name!r}: use builtin or benepar:NAME_OR_PATH.")
