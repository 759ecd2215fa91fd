import pytest

from phrasing.syntax.chart import Span
from phrasing.syntax.tags import agreeing_with


@pytest.mark.parametrize(("spans", "given", "agreed"), [
    ([(0, 2, "PP"), (1, 2, "NP")], "RP NN", "IN NN"),
    ([(0, 2, "PP"), (0, 1, "PRT")], "RP NN", "RP NN"),
    ([(0, 2, "VP"), (1, 2, "PRT")], "VB IN", "VB RP"),
    ([(0, 2, "SBAR"), (0, 1, "WHNP"), (1, 2, "S::VP")], "IN VBD", "WDT VBD"),
    ([(0, 2, "SBAR"), (1, 2, "S::VP")], "IN VBD", "IN VBD"),
])  # fmt: skip
def test_a_word_takes_the_tag_that_its_phrase_needs(spans, given, agreed):
    assert agreeing_with([Span(*span, 1) for span in spans], given.split()) == agreed.split()
