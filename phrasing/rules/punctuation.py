"""The baseline: a pause at each punctuation mark, and no other boundary."""

from phrasing.analysis import Analysis
from phrasing.rules import prosody
from phrasing.rules.model import Phrasing
from phrasing.utterance import Level, ProsodyNode


def phrase(analysis: Analysis) -> Phrasing:
    spans = [(stretch.start, stretch.end) for stretch in analysis.stretches()]
    stretches = [ProsodyNode(start, end, end - start, end - start) for start, end in spans]
    adjoined = [False] * (len(analysis.words) - 1)
    return prosody.read_off(stretches, adjoined, lambda node, top: Level.NONE)
