from itertools import pairwise

import pytest

import phrasing
from phrasing import Level
from tests.measures import LONG_SUBJECT, pauses, phrased, words


def test_it_is_the_english_default():
    assert phrasing.phrase("Hello.").model == "calibrated"


def test_a_long_subject_is_followed_by_a_pause():
    found = pauses(LONG_SUBJECT)
    assert "bridge" in found
    assert not {"the", "old", "on"} & set(found)


def test_a_short_sentence_has_none():
    assert pauses("The cat sat on the mat.") == []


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
