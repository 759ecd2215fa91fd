"""The 1990 grammar, with its mapping from index to sound learned from readers."""

from collections.abc import Sequence
from itertools import accumulate

from phrasing.analysis import Analysis
from phrasing.rules import bachenko1990
from phrasing.rules.gap_features import gap_features, syllables
from phrasing.rules.model import Juncture, Phrasing
from phrasing.rules.pause_head import PauseHead, Prediction, shipped_head
from phrasing.utterance import Level

LONGEST_BREATH = 26
"""Syllables. Each one more costs `BREATH_COST`, in units of probability."""
BREATH_COST = 0.02
SHORTEST_PHRASE = 3
"""Syllables. Only punctuation sets off less than this at no cost."""
SHORTNESS_COST = 0.15


def phrase(analysis: Analysis, threshold: float | None = None) -> Phrasing:
    grammar = bachenko1990.phrase(analysis)
    if analysis.states is None or not grammar.junctures:
        return grammar
    head = shipped_head()
    prediction = head.predict(analysis.states, gap_features(analysis, grammar))
    return calibrate(analysis, grammar, prediction, head, threshold)


def calibrate(
    analysis: Analysis,
    grammar: Phrasing,
    prediction: Prediction,
    head: PauseHead,
    threshold: float | None,
) -> Phrasing:
    threshold = head.pause_cut if threshold is None else threshold
    gains = {
        gap: 1 if analysis.words[gap].pause_mark not in ("", ",") else probability - threshold
        for gap, probability in enumerate(prediction.probability)
        if grammar.junctures[gap].rule  # the sites are the edges of phonological phrases
    }
    pauses = choose_pauses(analysis, gains)
    junctures = list(grammar.junctures)
    for gap in gains:
        found = junctures[gap]
        if gap in pauses:
            level, pause_ms = Level.PRIMARY, round(prediction.pause_ms[gap])
        else:
            level, pause_ms = weaker_level(analysis, gap, found, prediction, head), None
        probability = round(prediction.probability[gap], 3)
        junctures[gap] = Juncture(level, found.salience, found.rule, False, probability, pause_ms)
    return Phrasing(grammar.tree, junctures)


def weaker_level(
    analysis: Analysis, gap: int, found: Juncture, prediction: Prediction, head: PauseHead
) -> Level:
    """The level of a site that has no pause. A comma is always heard, if only as an accent."""
    if analysis.parsed_by_caller:
        return min(found.level, Level.SECONDARY)
    strength, has_comma = prediction.strength[gap], bool(analysis.words[gap].pause_mark)
    if strength >= head.secondary_cut or (found.level is Level.PRIMARY and not has_comma):
        return Level.SECONDARY
    return Level.TERTIARY if strength >= head.tertiary_cut or has_comma else Level.NONE


def choose_pauses(analysis: Analysis, gains: dict[int, float]) -> set[int]:
    """The gaps with the greatest total gain, less the cost of stretches too long or too short."""
    reached = list(accumulate(syllables(analysis)))
    last = len(reached) - 1
    punctuated = {-1, last} | {gap for gap in gains if analysis.words[gap].pause_mark}
    best: dict[int, tuple[float, Sequence[int]]] = {-1: (0, ())}
    for gap in [*gains, last]:
        options = []
        for previous, (total, chosen) in best.items():
            length = reached[gap] - (reached[previous] if previous >= 0 else 0)
            cost = BREATH_COST * max(length - LONGEST_BREATH, 0)
            if length < SHORTEST_PHRASE and not (previous in punctuated and gap in punctuated):
                cost += SHORTNESS_COST
            options.append((total - cost, chosen))
        total, chosen = max(options)
        best[gap] = total + gains.get(gap, 0), (*chosen, gap)
    return set(best[last][1][:-1])
