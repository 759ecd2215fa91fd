"""Building the prosody tree and reading boundaries off it, as every model does."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce

from phrasing.prosody.model import Juncture, Phrasing
from phrasing.utterance import Level, ProsodyNode

Conversion = Callable[[ProsodyNode, ProsodyNode], Level]
"""The level of a node's boundary, given the tree of its whole stretch between punctuation."""

TALLEST_SUBTREE = 32
"""Bundling makes a list of n items n nodes deep, which is too deep to draw, send or walk."""

_INSIDE_WORD, _INSIDE_PHRASE = Juncture(adjoined=True), Juncture()


def join(left: ProsodyNode, right: ProsodyNode, rule: str) -> ProsodyNode:
    """A node is worth its two children and one for itself (Bachenko & Fitzpatrick 1990, 3.2)."""
    salience = left.salience + right.salience + 1
    length = left.length + right.length
    return ProsodyNode(left.start, right.end, salience, length, rule, (left, right))


def bundle(nodes: Iterable[ProsodyNode], rule: str = "bundling") -> ProsodyNode:
    """Collect phrases from left to right (Bachenko & Fitzpatrick 1990, figure 3)."""
    return reduce(lambda left, right: join(left, right, rule), nodes)


def branches(tree: ProsodyNode) -> Iterator[ProsodyNode]:
    """The nodes that are boundaries, parents first."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if node.children:
            yield node
            stack += node.children


def gap_of(node: ProsodyNode) -> int:
    """The word after which a node's boundary falls."""
    return node.children[0].end - 1


def read_off(
    stretches: Sequence[ProsodyNode], adjoined: Sequence[bool], convert: Conversion
) -> Phrasing:
    """Bundle the stretches between punctuation, which is always a primary boundary."""
    tree = bundle(stretches, "punctuation")
    junctures = [_INSIDE_WORD if joined else _INSIDE_PHRASE for joined in adjoined]
    levels = {gap_of(node): convert(node, top) for top in stretches for node in branches(top)}
    for node in branches(tree):
        gap = gap_of(node)
        junctures[gap] = Juncture(levels.get(gap, Level.PRIMARY), node.salience, node.rule)
    return Phrasing(shallow(tree), junctures)


def shallow(tree: ProsodyNode) -> ProsodyNode:
    """The tree with whatever is taller than `TALLEST_SUBTREE` regrouped in halves.

    Every boundary keeps its index and its rule, so the sentence sounds the same.
    """
    if tree.end - tree.start <= TALLEST_SUBTREE:
        return tree
    heights: dict[int, int] = {}
    tall: list[ProsodyNode] = []
    for node in reversed(list(branches(tree))):
        heights[id(node)] = 1 + max(heights.get(id(child), 0) for child in node.children)
        if heights[id(node)] > TALLEST_SUBTREE:
            tall.append(node)
    kept = {
        (child.start, child.end): child
        for node in tall
        for child in node.children
        if heights.get(id(child), 0) <= TALLEST_SUBTREE
    }

    def halve(nodes: Sequence[ProsodyNode], start: int, end: int) -> ProsodyNode:
        if not nodes:
            return kept[start, end]
        middle = len(nodes) // 2
        cut = gap_of(nodes[middle]) + 1
        left, right = halve(nodes[:middle], start, cut), halve(nodes[middle + 1 :], cut, end)
        length = left.length + right.length
        return replace(nodes[middle], start=start, end=end, length=length, children=(left, right))

    return halve(sorted(tall, key=gap_of), tree.start, tree.end) if tall else tree
