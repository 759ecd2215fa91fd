"""The salience rules round the verb (Bachenko & Fitzpatrick 1990, section 2.2)."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from phrasing.prosody.indices import join
from phrasing.prosody.units import Side, Unit
from phrasing.utterance import ProsodyNode

Balance = Callable[[ProsodyNode | None, ProsodyNode, ProsodyNode], Side]
SHORT_PERIPHERAL = "short-peripheral"


def balance_verb(left: ProsodyNode | None, verb: ProsodyNode, right: ProsodyNode) -> Side:
    """Group the verb with its lighter neighbour (Bachenko & Fitzpatrick 1990, rule 24)."""
    if left is not None and left.length + verb.length < right.length:
        return Side.LEFT
    return Side.RIGHT


def prosodic_verb_phrase(
    left: ProsodyNode | None, verb: ProsodyNode, right: ProsodyNode | None, balance: Balance
) -> ProsodyNode:
    """Balance the verb, then take in the neighbour that it left out (verb adjacency, rule 34)."""
    if right is None:
        return join(left, verb, "verb-adjacency") if left else verb
    if left and balance(left, verb, right) is Side.LEFT:
        return join(join(left, verb, "verb-balancing"), right, "verb-adjacency")
    predicate = join(verb, right, "verb-balancing")
    return join(left, predicate, "verb-adjacency") if left else predicate


def centre_verbs(units: Sequence[Unit], balance: Balance = balance_verb) -> list[Unit]:
    """Make a prosodic verb phrase round each verb, from left to right.

    A verb does not reach over the gap of a wh-clause for what follows it.
    """
    done: list[Unit] = []
    waiting = list(reversed(units))
    while waiting:
        unit = waiting.pop()
        if unit.is_verb:
            left = done.pop().node if done else None
            right = waiting.pop().node if waiting and not unit.takes_no_complement else None
            node = prosodic_verb_phrase(left, unit.node, right, balance)
            unit = replace(unit, node=node)
        done.append(unit)
    return done


def attach_periphery(units: Sequence[Unit]) -> list[ProsodyNode]:
    """The two length rules, for what follows a prosodic verb phrase (figures 5 and 6).

    A phrase of one phonological word is adjoined, and adds nothing to the index. A longer one is
    bundled, and so set off.
    """
    nodes: list[ProsodyNode] = []
    after_verb = False
    for unit in units:
        if unit.is_verb or not after_verb:
            nodes.append(unit.node)
        elif unit.node.length == 1:
            adjoined = join(nodes[-1], unit.node, SHORT_PERIPHERAL)
            nodes[-1] = replace(adjoined, salience=nodes[-1].salience)
        else:
            nodes[-1] = join(nodes[-1], unit.node, "long-peripheral")
        after_verb = after_verb or unit.is_verb
    return nodes
