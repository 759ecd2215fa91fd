"""The trees, drawn as SVG and for a terminal."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import phrasing
from phrasing.prosody import indices
from phrasing.render.drawing import draw
from phrasing.render.svg import prosody_drawing, syntax_drawing, to_svg
from phrasing.utterance import MARKS, ProsodyNode

CREW = "The crew who had worked all night on the old railway bridge went home."


def sentence_of(text, **options):
    return phrasing.phrase(text, **options).sentences[0]


def labels(svg):
    texts = ElementTree.fromstring(svg).findall(".//{*}text")
    for text in texts:
        for title in text.findall("{*}title"):
            title.text = ""
    return ["".join(text.itertext()) for text in texts]


def test_the_terminal_shows_each_branch_over_its_children():
    sentence = sentence_of("One, two, three.", model="punctuation")
    assert draw(sentence).splitlines()[1:] == [
        "5 || punctuation",
        "├─ 3 || punctuation",
        "│  ├─ One",
        "│  └─ two",
        "└─ three",
    ]


def test_a_boundary_shows_the_chance_that_decided_it():
    sentence = sentence_of(CREW)
    bridge = next(word.boundary for word in sentence.words if word.text == "bridge")
    branch = f"{bridge.salience} {MARKS[bridge.level]}"
    chance = f"{bridge.probability:.0%}"
    assert f"{branch} ({chance})" in labels(prosody_drawing(sentence).svg(""))
    assert f"{branch} {bridge.rule} ({chance})" in draw(sentence)


def test_an_authors_boundary_inside_a_phrase_is_drawn():
    sentence = sentence_of("Dogs | bark || at cats.", input_format="marked")
    assert draw(sentence).splitlines()[1:] == [
        "|| (marked)",
        "├─ | (marked)",
        "│  ├─ Dogs",
        "│  └─ bark",
        "└─ at cats",
    ]


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        (", ".join(map(str, range(1, 251))), None),
        ("cat " * 299 + "dog", ["(S " + "(NP (NN cat)) " * 299 + "(NP (NN dog)))"]),
    ],
    ids=["250 commas", "300 sisters"],
)
def test_a_long_list_is_drawn_whole(text, syntax):
    utterance = phrasing.phrase(text, syntax=syntax)
    last = text.split()[-1]
    assert labels(to_svg(utterance)).count(last) >= 1
    assert draw(utterance.sentences[-1]).endswith(f"{last}\n")


def test_a_tree_deeper_than_pythons_stack_is_drawn():
    sentence, depth = sentence_of("Go."), 1500
    deep = replace(
        sentence,
        words=sentence.words * depth,
        prosody_tree=indices.bundle(ProsodyNode(at, at + 1, 1, 1) for at in range(depth)),
        syntax="(S " * depth + "(VB Go)" + ")" * depth,
    )
    assert labels(prosody_drawing(deep).svg("")).count("Go") == depth
    assert labels(syntax_drawing(deep).svg("")).count("S") == depth
    assert len(draw(deep).splitlines()) == 2 * depth
