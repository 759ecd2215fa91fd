"""Which boundaries of the prosody tree are salient, once phrase length is heeded too.

The paper's threshold alone cuts a deep tree into single words and leaves a flat one whole.
Mandarin readers keep to phrases of about three to seven syllables. They end a phrase after a
subject or a locative, and seldom between a modifier and its head. The numbers are set by
judgement, and fitted to no corpus.
"""

from collections.abc import Sequence
from math import log2

from phrasing.mandarin.location import Sounds
from phrasing.prosody import indices, salience
from phrasing.prosody.search import best_breaks
from phrasing.utterance import ProsodyNode

SALIENT = 5
"""The paper's threshold."""
_COST_BY_SYLLABLES = (0, 3, 0.8, 0.35, 0, 0, 0.1, 0.4, 0.9, 1.6)
_SHORT_ENDING_COST = 0.5
_NOMINAL = frozenset({"NN", "NR", "NT", "PN", "SFX", "ETC"})
_OPENS_PREDICATE = frozenset({"AD", "MD", "NEG", "P", "CS"})
_PREMODIFIERS = frozenset({"AD", "QM", "M", "JJ", "DEV", "MD", "NEG"})


def salient_gaps(tree: ProsodyNode, sounds: Sounds, tags: Sequence[str]) -> set[int]:
    """The gaps with the greatest total gain, less the cost of the phrases that they leave."""
    gains = {
        indices.gap_of(node): _index_gain(node) + _edge_gain(node, tags)
        for node in indices.branches(tree)
    }

    def cost(phrase: range) -> float:
        syllables = sum(sounds.counts[phrase.start : phrase.stop])
        longest = len(_COST_BY_SYLLABLES) - 1
        by_length = _COST_BY_SYLLABLES[min(syllables, longest)] + max(syllables - longest, 0)
        return by_length + _SHORT_ENDING_COST * (phrase.stop == tree.end and syllables < 3)

    return best_breaks(range(tree.start, tree.end), gains, cost, reach=12)


def _index_gain(node: ProsodyNode) -> float:
    if node.salience < SALIENT or node.rule == salience.SHORT_PERIPHERAL:
        return 0
    return 0.35 + 0.2 * log2(node.salience / SALIENT)


def _edge_gain(node: ProsodyNode, tags: Sequence[str]) -> float:
    """The tags on each side of a gap, which are more often right than the tree is."""
    gap = indices.gap_of(node)
    left, right = tags[gap], tags[gap + 1]
    if left == "LC" or (left in _NOMINAL and right in _OPENS_PREDICATE):
        return 0.45
    if left == "CS" or right in ("CC", "CS") or (left in _NOMINAL and right in ("VV", "VA", "ID")):
        return 0.3
    if right in _OPENS_PREDICATE and left not in _PREMODIFIERS | {"DE"}:
        return 0.1
    if left in _PREMODIFIERS or (left in _NOMINAL and right in ("NN", "NR", "NT")):
        return -0.3
    return -0.15
