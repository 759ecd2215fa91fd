import re
from dataclasses import replace

import pytest

import phrasing
from phrasing import Level
from phrasing.english.models import calibrated
from phrasing.english.models.garden_paths import misleading_gaps
from phrasing.english.models.syllables import syllables
from tests.measures import analysed

CREWS = "[S [NP crews/NNS] [VP rested/VBD]]"
RESTED = f"[SBAR While/IN {CREWS}]"
CUPS = "[S [NP I/PRP] [VP washed/VBD [NP cups/NNS]]]"


@pytest.mark.parametrize("sketch", [
    f"{RESTED} ^ [NP anchors/NNS] [VP dragged/VBD]",
    f"{RESTED} ^ [NP it/PRP] [VP dragged/VBD]",
    f"{RESTED} ^ [VP raise/VB [NP anchors/NNS]]",
    f"{RESTED} [NP they/PRP] [VP sang/VBD]",
    f"{RESTED} ,/, [NP anchors/NNS] [VP dragged/VBD]",
    f"[SBAR Just/RB as/IN {CREWS}] ^ [NP anchors/NNS] [VP dragged/VBD]",
    f"[ADVP [ADVP As/RB soon/RB] [SBAR as/IN {CREWS}]] ^ [NP anchors/NNS] [VP dragged/VBD]",
    "[SBAR As/IN [S [NP I/PRP] [VP said/VBD]]] ^ [NP anchors/NNS] [VP drag/VBP]",
    "[SBAR Because/IN [S [NP I/PRP] [VP said/VBD]]] [NP anchors/NNS] [VP drag/VBP]",
    f"[SBAR That/IN {CREWS}] [VP helped/VBD]",
    "[PP After/IN [S [VP eating/VBG]]] ^ [NP lions/NNS] [VP sleep/VBP]",
    "[PP In/IN [NP winter/NN]] ^ [NP storms/NNS] [VP come/VBP]",
    "[PP In/IN [NP winter/NN]] [NP the/DT storms/NNS] [VP come/VBP]",
    "[NP [NP Logs/NNS] [VP floated/VBN [ADVP downstream/RB]]] ^ [VP jammed/VBD]",
    "[NP [NP Logs/NNS] [VP taken/VBN [ADVP downstream/RB]]] [VP jammed/VBD]",
    f"{CUPS} ^ [S [NP they/PRP] [VP shone/VBD]]",
    f"{CUPS} ^ and/CC [S [NP saucers/NNS] [VP waited/VBD]]",
    f"{CUPS} and/CC [S [NP they/PRP] [VP shone/VBD]]",
    "John/NP runs/VP",
    "Then/PP John/NP runs/VP",
    f"{CUPS} and/CC so/S",
])  # fmt: skip
def test_which_gaps_mislead_without_a_pause(sketch):
    parsed = analysed(f"[S {sketch.replace('^', '')}]")
    expected = {len(re.findall(r"\w/", before)) - 1 for before in sketch.split("^")[:-1]}
    assert misleading_gaps(parsed, syllables(parsed), set(range(len(parsed.words)))) == expected


@pytest.mark.parametrize("marked", [
    "When the band played || the song pleased all the customers.",
    "When the band played the song || the customers were pleased.",
    "If you can't sleep || counting sheep sometimes helps.",
    "While the crew rested || the anchor dragged.",
    "Because he said the meeting was cancelled.",
    "Because she thought the film was boring.",
])  # fmt: skip
def test_the_only_pause_is_where_the_comma_would_be(marked):
    annotated = phrasing.phrase(marked.replace(" ||", "")).annotated
    assert re.sub(r" [!|](?= )", "", annotated) == marked


def test_a_boundary_is_no_stronger_than_the_parsers_doubt_allows():
    parsed = analysed(f"[S {RESTED} [NP anchors/NNS] [VP dragged/VBD]]")

    def level(certainty):
        doubted = replace(parsed, certainties=[certainty] * 4, parsed_by_caller=False)
        return calibrated.phrase(doubted).junctures[2].level

    assert level(1) is Level.PRIMARY and level(0.1) <= Level.TERTIARY
