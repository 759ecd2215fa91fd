"""The benepar package itself, on torch."""

from collections.abc import Sequence
from typing import Any

from phrasing.errors import SetupError
from phrasing.syntax.parser import Parse
from phrasing.syntax.subwords import space_after
from phrasing.syntax.tree import Tree


class BeneparParser:
    def __init__(self, model: str) -> None:
        try:
            import benepar
        except ImportError as error:
            raise SetupError("This parser needs the extra: pip install '.[benepar]'.") from error
        try:
            self._parser = benepar.Parser(model)
        except Exception as error:
            raise SetupError(f"benepar cannot load {model!r}: {error}") from error
        self._sentence = benepar.InputSentence

    def parse(self, tokens: Sequence[str]) -> Parse:
        sentence = self._sentence(words=list(tokens), space_after=space_after(tokens))
        remaining = iter(tokens)

        def convert(node: Any) -> Tree:
            if isinstance(node[0], str):
                return Tree(node.label(), token=next(remaining))
            return Tree(node.label(), tuple(convert(child) for child in node))

        return Parse(convert(self._parser.parse(sentence)))
