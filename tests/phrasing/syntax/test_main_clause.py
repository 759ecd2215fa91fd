import pytest

from phrasing.syntax import chart
from phrasing.syntax.loading import builtin_parser
from phrasing.syntax.main_clause import MARGIN, is_fragment, with_main_clause
from phrasing.syntax.tree import read_tree
from tests.measures import tree
from tests.phrasing.syntax.span_scores import TOKENS, scored

OPENING = "[SBAR When/WRB [S [NP we/PRP] [VP played/VBD]]]"


@pytest.mark.parametrize(("sketch", "expected"), [
    (OPENING, True),
    (f"[FRAG {OPENING} ./.]", True),
    (f"[S {OPENING} [VP pleased/VBD [NP everyone/NN]]]", True),
    ("[S While/IN [NP we/PRP] [VP played/VBD [NP songs/NNS]] [VP helped/VBD]]", True),
    ("[S [ADVP Once/RB] [NP ice/NN] [VP melts/VBZ] [VP floods/VBZ]]", True),
    (f"[S {OPENING} [NP songs/NNS] [VP helped/VBD]]", False),
    (f"[S {OPENING} [VP sing/VB]]", False),
    (f"[S {OPENING} [S [NP songs/NNS] [VP helped/VBD]]]", False),
    (f"[FRAG {OPENING} ?/.]", False),
    ("[SBAR That/IN [S [NP we/PRP] [VP played/VBD]]]", False),
])  # fmt: skip
def test_which_trees_lack_their_main_clause(sketch, expected):
    assert is_fragment(read_tree(f"(TOP {tree(sketch)[0]})")) == expected


@pytest.mark.parametrize(("shortfall", "top"), [(MARGIN - 1, "S"), (MARGIN + 1, "SBAR")])
def test_a_whole_sentence_is_preferred_only_if_it_scores_nearly_as_well(shortfall, top):
    shared = {("NP", 1, 2): 5, ("NP", 3, 4): 5, ("VP", 4, 5): 5}
    fragment = {("SBAR", 0, 6): 1, ("S", 1, 4): 1, ("VP", 2, 4): 1}
    whole = {("S", 0, 6): 3 - shortfall, ("SBAR", 0, 3): 0, ("S", 1, 3): 0, ("VP", 2, 3): 0}
    scores = scored(shared | fragment | whole)
    best = chart.best_spans(scores.likely_spans(), len(TOKENS))
    assert best[0].label == "SBAR"
    assert with_main_clause(scores, TOKENS, best)[0].label == top


@pytest.mark.parametrize("tokens", [["If"], ["If", "only", "."], ["When", ",", ",", ",", ",", "."]])
def test_too_few_words_for_two_clauses_stay_as_they_are(tokens):
    scores = builtin_parser().score(tokens)
    best = chart.best_spans(scores.likely_spans(), len(tokens))
    assert with_main_clause(scores, tokens, best) == best
