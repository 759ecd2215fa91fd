import re
from itertools import pairwise

import pytest

import phrasing
from phrasing import Level
from phrasing.english.models import bachenko1990
from phrasing.english.models.calibrated import calibrate, weaker_level
from phrasing.english.models.cohesion import ceilings
from phrasing.english.models.pause_head import Cuts, Prediction
from phrasing.english.models.syllables import syllables
from tests.measures import LONG_SUBJECT, analysed, pauses, phrased, words


def test_it_is_the_english_default():
    assert phrasing.phrase("Hello.").model == "calibrated"


def test_a_long_subject_is_followed_by_a_pause():
    found = pauses(LONG_SUBJECT)
    assert "bridge" in found
    assert not {"the", "old", "on"} & set(found)


@pytest.mark.parametrize(
    "text",
    [
        "The cat sat on the mat.",
        "Dogs chase small cats.",
        "Farmers grow wheat.",
        "It was the best of times.",
        "Turn off the kitchen light.",
    ],
)
def test_a_short_plain_clause_has_no_boundary(text):
    assert phrasing.phrase(text).annotated == text


def test_a_weaker_level_follows_the_chance_of_a_boundary():
    cuts = Cuts(pause=0.9, secondary=0.5, tertiary=0.3)
    levels = [weaker_level(chance, "", cuts) for chance in (0.29, 0.3, 0.49, 0.5)]
    assert levels == [Level.NONE, Level.TERTIARY, Level.TERTIARY, Level.SECONDARY]
    assert weaker_level(0, ",", cuts) is Level.TERTIARY


def test_a_long_sentence_has_boundaries_weaker_than_a_pause():
    levels = [word.boundary.level for word in words(LONG_SUBJECT, pause_threshold=0.95)]
    assert 1 <= levels.count(Level.SECONDARY) <= 3


@pytest.mark.parametrize(("sketch", "is_tight"), [
    ("[NP The/DT Project/NN] ^ [NP Gutenberg/NNP]", True),
    ("[NP the/DT lund/NNP] ^ [NP foundation/NNP]", True),
    ("[PP In/IN [NP August/NNP]] ^ [NP Kenya/NNP]", False),
    ("[NP the/DT project/NN] ^ [NP Gutenberg/NNP]", False),
    ("[VP left/VBD [ADJP so/RB small/JJ] ^ [NP a/DT collection/NN]]", True),
    ("[VP made/VBD [ADJP quite/RB clear/JJ] ^ [NP a/DT difference/NN]]", False),
    ("[NP [NP the/DT earth/NN] ^ [NP parameter/NN values/NNS]]", True),
    ("[VP gave/VBD [NP the/DT class/NN] ^ [NP parameter/NN values/NNS]]", False),
    ("[VP rose/VBD [PP from/IN [NP 116/CD]] ^ [PP to/IN [NP 144/CD]]]", True),
    ("[VP ran/VBD [PP from/IN [NP home/NN]] ^ [S [VP to/TO [VP join/VB]]]]", False),
    ("[NP [NP an/DT unnecessarily/RB elaborate/JJ studio/NN recording/NN] ^ [PP of/IN [NP the/DT song/NN]]]", True),
    ("[NP [NP an/DT unnecessarily/RB elaborate/JJ studio/NN recording/NN] ^ [PP with/IN [NP strings/NNS]]]", False),
    ("[NP [NP a/DT recording/NN] ^ [PP with/IN [NP strings/NNS]]]", True),
    ("[NP [NP the/DT friends/NNS] ^ [SBAR [S [NP we/PRP] [VP made/VBD]]]]", True),
    ("[NP [NP the/DT friends/NNS] ^ [SBAR [WHNP whom/WP] [S [NP we/PRP] [VP made/VBD]]]]", False),
    ("[NP [NP charges/NNS] ^ [VP ranging/VBG [ADVP widely/RB]]]", True),
    ("[NP [NP the/DT face/NN] ^ and/CC [NP the/DT voice/NN]]", True),
    ("[NP [NP the/DT unforgettable/JJ expression/NN] ^ and/CC [NP the/DT voice/NN]]", False),
    ("[NP [NP hair/NN] ,/, [NP the/DT face/NN] ^ and/CC [NP the/DT voice/NN]]", False),
    ("[VP wrote/VBD ^ and/CC directed/VBD [NP it/PRP]]", True),
    ("[VP [VP wrote/VBD [NP plays/NNS]] ^ and/CC [VP directed/VBD [NP films/NNS]]]", False),
])  # fmt: skip
def test_which_gaps_are_inside_a_tight_phrase(sketch, is_tight):
    parsed = analysed(f"[S {sketch.replace('^', '')}]")
    gap = len(re.findall(r"\w/", sketch.split("^")[0])) - 1
    assert (gap in ceilings(parsed, syllables(parsed), {gap})) == is_tight


def test_no_threshold_puts_a_pause_inside_a_tight_phrase():
    text = "The shares of the company rose yesterday from $116.32 to $144.57 in heavy trading."
    found = pauses(text, pause_threshold=0)
    assert {"yesterday", "$144.57"} <= set(found)
    assert not {"shares", "$116.32"} & set(found)


@pytest.mark.parametrize(("tag", "chance", "is_pause"), [("IN", 0.4, False), ("IN", 0.5, True), ("RB", 0.4, True)])  # fmt: skip
def test_a_pause_between_a_noun_and_a_pp_needs_a_greater_chance(tag, chance, is_pause):
    last = {"IN": "[PP under/IN [NP bridges/NNS]]", "RB": "[ADVP very/RB slowly/RB]"}[tag]
    parsed = analysed(f"[S [NP Andrea/NNP] [VP moved/VBD [NP bottles/NNS] {last}]]")
    prediction = Prediction([0, 0, chance, 0], [200] * 4, [0] * 4)
    found = calibrate(parsed, bachenko1990.phrase(parsed), prediction, Cuts(0.34, 1, 1))
    assert (found.junctures[2].level is Level.PRIMARY) == is_pause


def test_a_name_has_no_weaker_boundary_inside_it_either():
    text = "The Project Gutenberg eBook of the novel was released by the Royal Society Press."
    assert re.search("Project Gutenberg .* Royal Society Press", phrasing.phrase(text).annotated)


def test_a_comma_may_be_weaker_than_a_pause():
    assert Level.NONE < words("She threw a big, red ball.")[3].boundary.level < Level.PRIMARY


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ("Bring these: rope and tape.", {"these"}),
        ("Ana R. Lund (our vet) called.", {"Lund", "vet"}),
    ],
)
def test_stronger_punctuation_always_pauses(text, after):
    assert after == set(pauses(text))


def test_boundaries_keep_the_grammars_salience_and_rule_and_gain_a_probability():
    for ours, theirs in zip(
        words(LONG_SUBJECT)[:-1], words(LONG_SUBJECT, model="bachenko-1990"), strict=False
    ):
        if theirs.boundary.rule:
            assert (ours.boundary.salience, ours.boundary.rule) == (
                theirs.boundary.salience,
                theirs.boundary.rule,
            )
            assert 0 <= ours.boundary.probability <= 1


def test_a_lower_threshold_gives_more_pauses_but_none_inside_a_phonological_word():
    few, usual, many = (
        pauses(LONG_SUBJECT, pause_threshold=threshold) for threshold in (0.95, None, 0)
    )
    assert len(few) < len(usual) < len(many)
    adjoined = {
        w.end for w in words(LONG_SUBJECT, model="bachenko-1990") if w.boundary.break_index == 0
    }
    assert all(
        w.boundary.level is Level.NONE
        for w in words(LONG_SUBJECT, pause_threshold=0)
        if w.end in adjoined
    )


def test_no_stretch_is_too_long_for_a_breath():
    text = "we walked " + " ".join(["along the quiet river past the old stone mill"] * 8)
    ends = [
        0,
        *(i for i, w in enumerate(words(text)) if w.boundary.level >= Level.PRIMARY),
    ]
    assert max(b - a for a, b in pairwise(ends)) < 40


def test_a_callers_tree_changes_the_phrasing():
    man, gun = "[NP the/DT man/NN]", "[PP with/IN [NP a/DT gun/NN]]"
    high, low = (
        phrased(f"[S [NP Raoul/NNP] [VP murdered/VBD {rest}]]", "calibrated")
        for rest in (f"{man} {gun}", f"[NP {man} {gun}]")
    )
    assert high.words[3].boundary.level > low.words[3].boundary.level


def test_pause_scale_multiplies_every_pause():
    usual, doubled = (
        [w.boundary.pause_ms for w in words(LONG_SUBJECT, pause_scale=scale)] for scale in (1, 2)
    )
    assert doubled == [2 * pause for pause in usual]
