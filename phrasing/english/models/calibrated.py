"""The 1990 grammar, with its mapping from index to sound learned from readers."""

from itertools import accumulate

from phrasing.english.models import bachenko1990
from phrasing.english.models.gap_features import gap_features, syllables
from phrasing.english.models.pause_head import PauseHead, Prediction, shipped_head
from phrasing.prosody.analysis import Analysis
from phrasing.prosody.model import Juncture, Phrasing
from phrasing.prosody.search import best_breaks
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
        junctures[gap] = Juncture(
            level, found.salience, found.rule, probability=probability, pause_ms=pause_ms
        )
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
    reached = [0, *accumulate(syllables(analysis))]
    words = range(len(analysis.words))
    punctuated = {0, words.stop} | {gap + 1 for gap in gains if analysis.words[gap].pause_mark}

    def cost(phrase: range) -> float:
        length = reached[phrase.stop] - reached[phrase.start]
        set_off = phrase.start in punctuated and phrase.stop in punctuated
        too_short = length < SHORTEST_PHRASE and not set_off
        return BREATH_COST * max(length - LONGEST_BREATH, 0) + SHORTNESS_COST * too_short

    return best_breaks(words, gains, cost)
