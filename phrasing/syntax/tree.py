"""Constituency trees, and the Penn Treebank's bracket notation for them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from phrasing.errors import InputError

MAX_DEPTH = 120
"""Phrases nested deeper are merged into their parent, so that any walk over a tree may recurse."""
MOST_OPEN_BRACKETS = 2000
"""More than the longest sentence could need."""

_ESCAPES = {"(": "-LRB-", ")": "-RRB-", "[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"}
_ESCAPE_TABLE = str.maketrans(_ESCAPES)
_SURROGATE = re.compile("[\ud800-\udfff]")
_SYMBOL = re.compile(r"[()]|[^\s()]+")


@dataclass(frozen=True, slots=True)
class Tree:
    """A constituent, or a leaf: a part-of-speech tag in `label` over one `token`."""

    label: str
    children: tuple[Tree, ...] = ()
    token: str = ""

    @property
    def is_leaf(self) -> bool:
        return not self.children

    def leaves(self) -> Iterator[Tree]:
        stack = [self]
        while stack:
            node = stack.pop()
            if node.children:
                stack.extend(reversed(node.children))
            else:
                yield node

    def with_tokens(self, tokens: Iterator[str]) -> Tree:
        """The same tree over other tokens."""
        if self.is_leaf:
            return Tree(self.label, token=next(tokens))
        return Tree(self.label, tuple([child.with_tokens(tokens) for child in self.children]))

    def __str__(self) -> str:
        inside = " ".join([child.__str__() for child in self.children])
        inside = inside or self.token.translate(_ESCAPE_TABLE)
        return f"({self.label} {inside})"


def category(label: str) -> str:
    """Strip function tags and indices: `NP-SBJ-1` is an `NP`."""
    return label if label.startswith("-") else re.split(r"[-=]", label)[0] or label


def unescape(token: str) -> str:
    """Turn the treebank's spelling of brackets back into the characters."""
    for character, escape in _ESCAPES.items():
        token = token.replace(escape, character)
    return token


def read_tree(brackets: str, max_depth: int = MAX_DEPTH) -> Tree:
    """Read one Penn-bracketed tree. An outer pair of brackets with no label becomes `TOP`."""

    def fault(what: str, position: int) -> InputError:
        return InputError(f"Malformed tree: {what} at character {position}.", "syntax", "bad_tree")

    if surrogate := _SURROGATE.search(brackets):
        raise fault("half of a surrogate pair", surrogate.start())
    open_nodes: list[tuple[list[str], list[Tree]]] = []
    root = None
    for match in _SYMBOL.finditer(brackets):
        symbol, position = match.group(), match.start()
        if root is not None:
            raise fault("text after the last bracket", position)
        if symbol == "(":
            if len(open_nodes) == MOST_OPEN_BRACKETS:
                raise fault(f"nesting deeper than {MOST_OPEN_BRACKETS}", position)
            open_nodes.append(([], []))
        elif not open_nodes:
            raise fault("an opening bracket was expected", position)
        elif symbol != ")":
            atoms, children = open_nodes[-1]
            if children or len(atoms) == 2:
                raise fault("a word needs its own tag, as in (NN cat),", position)
            atoms.append(symbol)
        else:
            atoms, children = open_nodes.pop()
            if len(atoms) == 2 and not children:
                node = Tree(atoms[0], token=unescape(atoms[1]))
            elif children and len(atoms) < 2:
                node = Tree(atoms[0] if atoms else "TOP", tuple(children))
            else:
                raise fault("a bracket must hold a tag and a word, or other brackets,", position)
            if not open_nodes:
                root = node
            elif children and len(open_nodes) + 1 >= max_depth:
                open_nodes[-1][1].extend(children)
            else:
                open_nodes[-1][1].append(node)
    if root is None:
        raise fault("a bracket is missing", len(brackets))
    return root
