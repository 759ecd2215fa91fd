import pytest

from phrasing.syntax import chart
from phrasing.syntax.doubt import certainties
from tests.phrasing.syntax.span_scores import TOKENS, scored

TREE = {("S", 0, 6): 9, ("SBAR", 0, 3): 9, ("S", 1, 3): 9, ("VP", 2, 3): 9, ("VP", 4, 5): 9}
BEFORE_SONGS = TOKENS.index("songs")


@pytest.mark.parametrize(("rivals", "certainty"), [
    ({}, 1),
    ({("VP", 2, 4): 0}, 0.5),  # played songs
    ({("S", 1, 4): 0}, 0.5),  # we played songs
    ({("VP", 2, 4): 0, ("VP", 2, 5): -1.1}, 0.25),
    ({("SBAR", 0, 4): 0}, 1),  # the tree already has a phrase from there across the gap
    ({("S", 3, 5): 0}, 1),  # it agrees that there is a boundary
])  # fmt: skip
def test_a_rival_phrase_across_a_gap_puts_it_in_doubt(rivals, certainty):
    scores = scored(TREE | rivals)
    chosen = chart.best_spans(scores.likely_spans(), len(TOKENS))
    assert certainties(scores, chosen)[BEFORE_SONGS] == pytest.approx(certainty, abs=0.01)


def test_a_phrase_that_the_sentence_requires_has_no_rival():
    scores = scored(TREE | {("VP", 2, 4): 5})
    chosen = [chart.Span(0, 3, "SBAR", chart.REQUIRED)]
    assert certainties(scores, chosen)[BEFORE_SONGS] == pytest.approx(1)
