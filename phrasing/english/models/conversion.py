"""What the papers' models share in turning an index into a level.

The papers give no thresholds, so these are fitted to their examples.
"""

from collections.abc import Sequence

from phrasing.utterance import ProsodyNode

LEAST_MAIN_BREAK = 5
"""The index of "The light among the trees || was extinguished" (1990, example 18)."""
SHORTEST_DIVIDED = 10
"""Syllables. "The cat sat on the mat" has that same index, so only length can tell them apart."""
SURE_MAIN_BREAK = 8
"""A pause however few the syllables: "Holmes' eyes || traveled round and round" (1990, 26)."""


def strongest(stretch: ProsodyNode, lowered: str) -> ProsodyNode:
    """The top boundary of a stretch, not counting those that the rule `lowered` made.

    A pause there gives way when a stronger boundary is added (1990, examples 18 and 19).
    """
    while stretch.rule == lowered:
        stretch = stretch.children[0]
    return stretch


def is_main_break(node: ProsodyNode, stretch: ProsodyNode, syllables: Sequence[int]) -> bool:
    """Whether a boundary that is strong for its stretch is a pause. A short clause has none."""
    is_long = sum(syllables[stretch.start : stretch.end]) >= SHORTEST_DIVIDED
    return node.salience >= (LEAST_MAIN_BREAK if is_long else SURE_MAIN_BREAK)
