"""Sentences whose trees would be hundreds of nodes deep."""

import pytest

import phrasing
from phrasing.languages import models_of
from phrasing.prosody.indices import branches, bundle, gap_of, shallow
from phrasing.syntax.tree import MAX_DEPTH, read_tree
from phrasing.utterance import ProsodyNode

SHAPES = {
    "commas": (", ".join(map(str, range(1, 151))), None),
    "flat": ("go " * 300, ["(S" + " (VB go)" * 300 + ")"]),
    "nested": ("go " * 300, ["(VP (VB go) " * 300 + ")" * 300]),
}


def height(node):
    return 1 + max(map(height, node.children), default=0)


@pytest.mark.parametrize("model", models_of("en"))
@pytest.mark.parametrize("shape", SHAPES)
def test_the_prosody_tree_stays_shallow_and_matches_the_words(shape, model):
    text, syntax = SHAPES[shape]
    [sentence] = phrasing.phrase(text, model=model, syntax=syntax).sentences
    tree = sentence.prosody_tree
    assert height(tree) < 45
    assert (tree.start, tree.end) == (0, len(text.split()))
    assert {gap_of(node): node.salience for node in branches(tree)} == {
        gap: word.boundary.salience
        for gap, word in enumerate(sentence.words[:-1])
        if word.boundary.rule
    }


def test_a_tree_of_ordinary_height_is_left_as_the_rules_built_it():
    tree = bundle(ProsodyNode(i, i + 1, 1, 1) for i in range(30))
    assert shallow(tree) is tree


def test_syntax_nested_too_deep_keeps_its_words():
    tree = read_tree("".join(f"(NP (CD {n}) " for n in range(300)) + ")" * 300)
    assert height(tree) == MAX_DEPTH
    assert [leaf.token for leaf in tree.leaves()] == [str(n) for n in range(300)]
