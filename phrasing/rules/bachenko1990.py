"""The grammar of discourse-neutral prosodic phrasing of Bachenko & Fitzpatrick (1990)."""

from collections.abc import Sequence

from phrasing.analysis import Analysis
from phrasing.rules import adjunction, location, prosody, salience
from phrasing.rules.location import Located, Unit
from phrasing.rules.model import Phrasing
from phrasing.syntax.constituents import Constituent
from phrasing.utterance import ProsodyNode

# The paper gives no thresholds. In its worked example 3 is unmarked, 4 is | and 8 is ||.
CONVERSION = prosody.by_index(8, 4, lowered=frozenset({salience.SHORT_PERIPHERAL}))

_PROSODIC = frozenset({"NP", "PP", "ADJP", "ADVP", "WHNP", "WHPP", "UCP", "NAC"})


def phrase(analysis: Analysis) -> Phrasing:
    gaps = adjunction.wh_gaps(analysis)
    stretches = [
        location.locate(analysis, tree, location.any_content_word, gaps)
        for tree in analysis.stretches()
    ]
    trees = [apply_salience_rules(flatten(stretch.tree, stretch)) for stretch in stretches]
    return prosody.read_off(trees, location.adjoined_gaps(stretches), CONVERSION)


def flatten(tree: Constituent, located: Located, in_subject: bool = False) -> list[Unit]:
    """The row of constituents that is left when S and VP nodes are removed."""
    phrases = located.headed_in(tree)
    if not phrases or not tree.children:
        return phrases
    units = []
    predicate = max((c.start for c in tree.children if c.label in ("VP", "SQ")), default=-1)
    for child in tree.children:
        before_verb = tree.label in adjunction.CLAUSES and child.end <= predicate
        units += flatten(child, located, in_subject or before_verb)
    if tree.label == "PP" and units[0].is_verb:  # "of doing it" is a PP like any other
        return [Unit(apply_salience_rules(units), units[0].head, conjunct=units[0].conjunct)]
    last = tree.children[-1]
    has_bare_relative = last.label == "SBAR" and len(last.children) == 1
    if tree.label in _PROSODIC:
        return constituency(units, keep_whole=in_subject or has_bare_relative)
    return units


def constituency(units: Sequence[Unit], keep_whole: bool) -> list[Unit]:
    """Make one prosodic phrase of an NP, PP or AdjP.

    After the verb, a clause or a conjunct inside it stays in the row, where it can take the main
    boundary (examples 13 and 38). A relative clause before the verb (16), or with no pronoun
    (15), stays with its head.
    """
    cut = len(units)
    if not keep_whole:
        loose = (
            index
            for index, unit in enumerate(units)
            if index and (unit.is_verb or (unit.conjunct and sum(u.node.length for u in units) > 2))
        )
        cut = next(loose, cut)
    inside = units[:cut]
    if any(unit.is_verb for unit in inside[1:]):
        node = apply_salience_rules(inside)
    elif inside[0].is_verb and not keep_whole:
        return list(units)
    else:
        node = prosody.bundle((unit.node for unit in inside), "constituency")
    whole = Unit(node, inside[0].head, False, inside[0].conjunct, inside[-1].before_gap)
    return [whole, *units[cut:]]


def left_corner_constraint(units: Sequence[Unit]) -> list[list[Unit]]:
    """No rule but final bundling applies across and, or, nor (example 38)."""
    groups: list[list[Unit]] = [[units[0]]]
    for unit in units[1:]:
        if unit.conjunct:
            groups.append([])
        groups[-1].append(unit)
    return groups


def apply_salience_rules(units: Sequence[Unit]) -> ProsodyNode:
    """Verb balancing, verb adjacency, the length rules and final bundling, in that order."""
    conjuncts = (
        prosody.bundle(salience.attach_periphery(salience.centre_verbs(group)))
        for group in left_corner_constraint(units)
    )
    return prosody.bundle(conjuncts, "left-corner")
