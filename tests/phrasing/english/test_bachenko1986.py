"""The paper's examples 1 to 34, on hand-built trees.

‖ is a boundary that the paper hears, which must be a pause, and # a place where it hears none. ~
must not be a pause. ¦ is an opening adjunct, which the paper's own system sets off only weakly.
"""

import re

import pytest

import phrasing
from phrasing import Level
from tests.measures import phrased, tree

NAME = "[NP [NP the/DT name/NN] [PP of/IN [NP the/DT character/NN]]] {} [VP is/VBZ not/RB [VP pronounced/VBN]]"
# fmt: off
EXAMPLES = {
    1: "[S [NP Left-hand/JJ # power/NN unit/NN] [VP is/VBZ [VP connected/VBN]]]",
    2: "[S [NP This/DT procedure/NN] [VP shows/VBZ # [NP you/PRP]]]",
    3: "[NP An/DT [ADJP extremely/RB # narrow/JJ] opening/NN]",
    4: "[VP To/TO [VP spread/VB [NP power/NN load/NN] [ADVP more/RBR # evenly/RB]]]",
    5: "[ADVP next/JJ # [PP to/IN [NP any/DT powered/JJ di-group/NN]]]",
    6: f"[S {NAME.format('‖')}]",
    7: f"[S [SBAR When/WRB [S [NP this/DT switch/NN] [VP is/VBZ [ADJP off/JJ]]]] ‖ {NAME.format('~')}]",
    8: "[S [NP You/PRP] # [VP have/VBP [VP completed/VBN # [NP the/DT task/NN]]]]",
    9: "[S [NP [NP The/DT materials/NNS] [VP required/VBN]] ‖ [VP are/VBP [NP one/CD kite/NN kit/NN]]]",
    10: "[SBARQ [WHADVP How/WRB] [SQ shall/MD [NP we/PRP] [VP judge/VB ‖ [NP [NP the/DT goodness/NN] [PP of/IN [NP an/DT algorithm/NN]]]]]]",
    11: "[S [NP This/DT procedure/NN] [VP shows/VBZ [NP you/PRP] ‖ [SBAR [WHADVP how/WRB] [S [VP to/TO [VP fly/VB [NP your/PRP$ kite/NN]]]]]]]",
    12: "[S [NP [NP Passengers/NNS] [PP from/IN [NP several/JJ countries/NNS]]] ‖ [VP entered/VBD [NP the/DT terminal/NN]]]",
    13: "[S [NP Health/NN services/NNS] [VP cautioned/VBD [NP Western/JJ residents/NNS] ‖ [SBAR that/IN [S [NP they/PRP] [VP should/MD [VP ask/VB [SBAR [WHADVP where/WRB] [S [NP their/PRP$ watermelons/NNS] [VP come/VBP [PP from/IN]]]] [PP before/IN [S [VP buying/VBG]]]]]]]]]",
    14: "[S [NP We/PRP] [VP have/VBP [S [VP to/TO [VP satisfy/VB [NP people/NNS] ‖ [SBAR that/IN [S [NP the/DT crisis/NN] [VP is/VBZ [ADJP past/JJ]]]]]]]]]",
    15: "[S [NP The/DT vendors/NNS] [VP explained/VBD ‖ [SBAR that/IN [S [NP this/DT] [VP is/VBZ [NP [NP the/DT result/NN] [PP of/IN [NP [NP illness/NN] [PP among/IN [NP 281/CD people/NNS]]]]]]]]]]",
    16: "[S [NP Watermelon/NN growers/NNS] [VP wonder/VBP ‖ [SBAR whether/IN [S [NP this/DT] [VP will/MD [VP continue/VB [PP throughout/IN [NP [NP the/DT rest/NN] [PP of/IN [NP the/DT season/NN]]]]]]]]]]",
    17: "[S [NP They/PRP] [VP believe/VBP # [SBAR [S [NP California/NNP sales/NNS] [VP are/VBP [ADVP still/RB off/RB [NP 75/CD percent/NN]]]]]]]",
    18: "[S [NP They/PRP] [VP think/VBP # [SBAR [S [NP the/DT Southeast/NNP] [VP is/VBZ [VP shipping/VBG [NP half/PDT its/PRP$ normal/JJ load/NN]]]]]]]",
    19: "[S [NP Growers/NNS and/CC retailers/NNS] [VP claimed/VBD # [SBAR [S [NP the/DT incident/NN] [VP hurt/VBD [NP sales/NNS] [PP across/IN [NP the/DT USA/NNP]]]]]]]",
    20: "[S [NP We/PRP] [VP had/VBD # [S [NP [NP the/DT ship/NN 's/POS] forces/NNS] [VP make/VB [NP temporary/JJ repairs/NNS]]]]]",
    21: "[S [NP We/PRP] [VP saw/VBD # [S [NP the/DT crew/NN] [VP repairing/VBG [NP the/DT unit/NN]]]]]",
    22: "[S [NP He/PRP] [VP wants/VBZ # [S [NP the/DT units/NNS] [VP repaired/VBN [PP by/IN [NP [NP the/DT ship/NN 's/POS] force/NN]]]]]]",
    23: "[S [NP [NP The/DT construction/NN] [PP of/IN [NP the/DT unit/NN]]] [VP makes/VBZ # [S [NP detailed/JJ investigation/NN] [ADJP impractical/JJ]]]]",
    24: "[S [VP Try/VB # [S [VP to/TO [VP give/VB [NP [NP the/DT names/NNS] [PP of/IN [NP the/DT characters/NNS]]] [PP in/IN [NP advance/NN]]]]]]]",
    25: "[S [NP They/PRP] [VP will/MD [VP help/VB # [S [VP finish/VB [NP the/DT job/NN]]]]]]",
    26: "[S [NP The/DT new/JJ equipment/NN] [VP will/MD [VP facilitate/VB # [S [VP making/VBG [NP repairs/NNS]]]]]]",
    27: "[S [PP In/IN [NP these/DT instances/NNS]] [NP it/PRP] [VP may/MD [VP be/VB [ADJP desirable/JJ] [S [VP to/TO [VP use/VB [NP phoneme/NN characters/NNS] [S [VP to/TO [VP represent/VB [NP a/DT word/NN]]]]]]]]] ‖ [SBAR [NP each/DT time/NN] [S [NP it/PRP] [VP appears/VBZ [PP in/IN [NP the/DT input/NN text/NN]]]]]]",
    28: "[S [NP Phonemic/JJ characters/NNS] [VP can/MD [ADVP also/RB] [VP be/VB [VP used/VBN [S [VP to/TO [VP handle/VB [NP [NP syntactic/JJ data/NNS] [PP such/JJ as/IN [NP [NP boundaries/NNS] ‖ [SBAR [WHNP which/WDT] [S [VP can/MD [VP improve/VB [NP speech/NN quality/NN]]]]]]]]]]]]]]]",
    29: "[S [NP We/PRP] [VP were/VBD [ADJP unable/JJ [S [VP to/TO [VP finish/VB [NP the/DT work/NN]]]]] ‖ [PP due/IN to/IN [NP equipment/NN failure/NN]]]]",
    30: "[S [NP [NP The/DT method/NN] [SBAR [WHPP by/IN [WHNP which/WDT]] [S [NP you/PRP] [VP convert/VBP [NP a/DT word/NN] [PP into/IN [NP phonemes/NNS]]]]]] ‖ [VP is/VBZ [VP provided/VBN ~ [PP in/IN [NP Chapter/NNP 7/CD]]]]]",
    31: "[S [NP The/DT experimenters/NNS] [VP instructed/VBD [NP the/DT informant/NN] [S [VP to/TO [VP speak/VB ~ [ADVP naturally/RB]]]]]]",
    32: "[S [NP We/PRP] [VP discussed/VBD [NP [NP the/DT techniques/NNS] ~ [SBAR [S [NP we/PRP] [VP had/VBD [VP implemented/VBN]]]]]]]",
    33: "[S [PP On/IN [NP a/DT clear/JJ day/NN]] ¦ [NP you/PRP] [VP can/MD [VP see/VB [NP the/DT sun/NN] ‖ [SBAR as/IN [S [NP it/PRP] [VP rises/VBZ [PP over/IN [NP the/DT mountains/NNS]]]]]]]]",
    34: "[S [PP In/IN [NP the/DT morning/NN]] ¦ [NP John/NNP] # [VP left/VBD]]",
}
# fmt: on
ALLOWED = {
    "‖": {Level.PRIMARY},
    "¦": {Level.SECONDARY},
    "#": {Level.NONE, Level.TERTIARY},
    "~": {Level.NONE, Level.TERTIARY, Level.SECONDARY},
}


@pytest.mark.parametrize("source", ["tree", "text"])
@pytest.mark.parametrize("number", EXAMPLES)
def test_example(number, source):
    sketch = EXAMPLES[number]
    brackets, text = tree(re.sub("[‖¦#~]", "", sketch))
    syntax = [brackets] if source == "tree" else None
    [sentence] = phrasing.phrase(text, model="bachenko-1986", syntax=syntax).sentences
    for mark in re.finditer("[‖¦#~]", sketch):
        word = sentence.words[len(re.findall(r"(?<!'s)/", sketch[: mark.start()])) - 1]
        assert word.boundary.level in ALLOWED[mark[0]], sentence.annotated


def test_an_index_counts_nodes_and_not_words():
    """Figure 2, less its relative clause. Footnote 8: "left-hand power unit" is one node."""
    subject = "[NP [NP Left-hand/JJ power/NN unit/NN] [PP on/IN [NP each/DT shelf/NN]] [PP in/IN [NP 48-channel/JJ module/NN]]]"
    sentence = phrased(
        f"[S {subject} [VP can/MD [VP power/VB [NP only/RB the/DT echo/NN cancelers/NNS]]]]",
        "bachenko-1986",
    )
    assert [(w.text, w.boundary.salience) for w in sentence.words if w.boundary.rule][:-1] == [
        ("unit", 3), ("shelf", 5), ("module", 9), ("power", 3),
    ]  # fmt: skip


@pytest.mark.parametrize(("rest", "annotated"), [
    ("[ADVP however/RB]", "The plan ! failed || however"),
    ("[PP of/IN [NP course/NN]]", "The plan ! failed || of course"),
    ("[PP in/IN [NP principle/NN]]", "The plan ! failed || in principle"),
    ("[ADVP apparently/RB]", "The plan ! failed || apparently"),
    ("[ADVP more/RBR generally/RB]", "The plan | failed ! more generally"),
    ("[ADVP badly/RB]", "The plan | failed ! badly"),
])  # fmt: skip
def test_a_final_interjection_is_set_off_and_a_modifier_is_not(rest, annotated):
    sketch = f"[S [NP The/DT plan/NN] [VP failed/VBD {rest}]]"
    assert phrased(sketch, "bachenko-1986").annotated == annotated


def test_due_to_opens_no_adjunct_where_it_is_the_predicate():
    sketch = "[S [NP The/DT delay/NN] [VP was/VBD [ADVP partly/RB] [PP due/IN to/IN [NP equipment/NN failure/NN]]]]"
    assert phrased(sketch, "bachenko-1986").annotated.startswith("The delay || was")


def test_an_adjunct_outranks_the_subject():
    sentence = phrased(
        "[S [PP In/IN [NP the/DT end/NN]] [NP the/DT strange/JJ young/JJ man/NN] [VP left/VBD]]",
        "bachenko-1986",
    )
    assert (sentence.prosody_tree.rule, sentence.prosody_tree.children[0].end) == (
        "sentence-adjunct",
        3,
    )


@pytest.mark.parametrize(
    ("preposition", "level"), [("in", Level.SECONDARY), ("during", Level.PRIMARY)]
)
def test_only_a_monosyllabic_preposition_lowers_a_final_pp(preposition, level):
    sketch = f"[S [NP The/DT crew/NN] [VP mended/VBD [NP the/DT bridge/NN] [PP {preposition}/IN [NP the/DT night/NN]]]]"
    assert phrased(sketch, "bachenko-1986").words[4].boundary.level is level
