"""The 1990 grammar, with its mapping from index to sound learned from readers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from phrasing.english.models import bachenko1990, cohesion, garden_paths
from phrasing.english.models.gap_features import gap_features
from phrasing.english.models.pause_head import Cuts, Prediction, load_head
from phrasing.english.models.syllables import syllables
from phrasing.prosody.model import Phrasing
from phrasing.prosody.parsed import ParsedSentence
from phrasing.prosody.search import best_breaks
from phrasing.utterance import Level

LONGEST_BREATH = 26
"""Syllables. Each one more costs `BREATH_COST`, in units of probability."""
BREATH_COST = 0.02
SHORTEST_PHRASE = 3
"""Syllables. Only punctuation sets off less than this at no cost."""
SHORTNESS_COST = 0.15
TIGHT_COST = 0.5
"""For a pause inside a tight phrase, which only a want of breath can outweigh."""
ATTACHMENT_COST = 0.1
"""For a pause between a noun and a PP, which misleads if the parser parted them wrongly."""
GARDEN_PATH_CHANCE = 0.6
"""The least chance of a pause at a gap that would mislead without one."""


def phrase(parsed: ParsedSentence, threshold: float | None = None) -> Phrasing:
    grammar = bachenko1990.phrase(parsed)
    if parsed.states is None or not grammar.junctures:
        return grammar
    head = load_head()
    prediction = head.predict(parsed.states, gap_features(parsed, grammar))
    cuts = head.cuts if threshold is None else replace(head.cuts, pause=threshold)
    return calibrate(parsed, grammar, prediction, cuts)


def calibrate(
    parsed: ParsedSentence, grammar: Phrasing, prediction: Prediction, cuts: Cuts
) -> Phrasing:
    """Give a level to each site: each gap between two of the grammar's phonological phrases."""
    lengths, junctures = syllables(parsed), list(grammar.junctures)
    sites = {gap for gap, juncture in enumerate(junctures) if juncture.rule}
    ceilings = cohesion.ceilings(parsed, lengths, sites)
    doubtful = cohesion.doubtful_attachments(parsed)
    chances = list(prediction.probability)
    for gap in garden_paths.misleading_gaps(parsed, lengths, sites):
        chances[gap] = max(chances[gap], GARDEN_PATH_CHANCE)
        ceilings.pop(gap, None)

    def gain(gap: int) -> float:
        if parsed.words[gap].pause_mark not in ("", ","):
            return 1
        if gap in ceilings:
            return -TIGHT_COST
        doubt = ATTACHMENT_COST * (gap in doubtful)
        return chances[gap] - cuts.pause - doubt

    pauses = choose_pauses(parsed, lengths, {gap: gain(gap) for gap in sites})
    is_one_phrase = sum(lengths) < 2 * SHORTEST_PHRASE
    for gap in sites:
        if gap in pauses:
            level = Level.PRIMARY
        elif parsed.parsed_by_caller:  # the head cannot see that tree in the parser's states
            level = min(junctures[gap].level, Level.SECONDARY)
        else:
            chance = 0 if is_one_phrase else prediction.boundary[gap]
            level = weaker_level(chance, parsed.words[gap].pause_mark, cuts)
            level = min(level, ceilings.get(gap, level))
        junctures[gap] = replace(
            junctures[gap],
            level=level,
            probability=round(chances[gap], 3),
            pause_ms=round(prediction.pause_ms[gap]) if gap in pauses else None,
        )
    return Phrasing(grammar.tree, junctures)


def weaker_level(chance: float, pause_mark: str, cuts: Cuts) -> Level:
    """The level of a site that has no pause. A comma is always heard, if only as an accent."""
    if chance >= cuts.secondary:
        return Level.SECONDARY
    return Level.TERTIARY if chance >= cuts.tertiary or pause_mark else Level.NONE


def choose_pauses(
    parsed: ParsedSentence, lengths: Sequence[int], gains: Mapping[int, float]
) -> set[int]:
    """The gaps with the greatest total gain, less the cost of stretches too long or too short."""
    reached = [0, *accumulate(lengths)]
    words = range(len(parsed.words))
    punctuated = {0, words.stop} | {gap + 1 for gap in gains if parsed.words[gap].pause_mark}

    def cost(phrase: range) -> float:
        length = reached[phrase.stop] - reached[phrase.start]
        set_off = phrase.start in punctuated and phrase.stop in punctuated
        too_short = length < SHORTEST_PHRASE and not set_off
        return BREATH_COST * max(length - LONGEST_BREATH, 0) + SHORTNESS_COST * too_short

    return best_breaks(words, gains, cost)
