import pytest

import phrasing
from phrasing import Level
from phrasing.english.models.parsody import balance_all
from phrasing.english.models.partial_parse import partial_parse
from phrasing.utterance import ProsodyNode
from tests.measures import phrased

FIGURE_1 = "since/IN she/PRP felt/VBD ill/JJ that/DT day/NN her/PRP$ friend/NN called/VBD round/RP"


def test_a_partition_falls_between_adjacent_noun_phrases():
    top = phrased(f"[X {FIGURE_1}]", "parsody").prosody_tree
    assert (top.rule, top.children[0].end) == ("partition", 6)


def test_the_longest_noun_phrase_takes_in_its_of_phrase():
    words, tags = zip(
        *(
            pair.split("/")
            for pair in "the/DT name/NN of/IN the/DT ship/NN sank/VBD in/IN ink/NN".split()
        ),
        strict=True,
    )
    [partition] = partial_parse(words, tags, 0, 8).children
    assert [(chunk.label, chunk.end) for chunk in partition.children] == [
        ("NP", 5),
        ("VP", 6),
        ("PP", 8),
    ]


def test_pps_join_leftward_and_the_final_one_stays_apart():
    sentence = phrased("[X men/NNS in/IN hats/NNS ate/VBD pies/NNS at/IN noon/NN]", "parsody")
    rules = {word.text: word.boundary.rule for word in sentence.words}
    assert (rules["men"], rules["pies"], sentence.prosody_tree.rule) == (
        "pp-leftward",
        "final-pp",
        "final-pp",
    )


@pytest.mark.parametrize(
    ("lengths", "top_after"), [((1, 1, 3), 2), ((3, 1, 1), 1), ((1, 1, 1, 1), 3)]
)
def test_balancing_covers_every_node(lengths, top_after):
    nodes = [ProsodyNode(i, i + 1, length, length) for i, length in enumerate(lengths)]
    assert balance_all(nodes).children[0].end == top_after


def test_strength_is_relative_to_the_sentence():
    def after_subject(rest):
        sketch = f"[X alligators/NNS terrify/VBP visitors/NNS {rest}]"
        return phrased(sketch, "parsody").words[0].boundary

    short, long = (
        after_subject(""),
        after_subject("because/IN old/JJ grey/JJ cats/NNS in/IN dark/JJ alleys/NNS run/VBP"),
    )
    assert short.salience == long.salience
    assert short.level is Level.PRIMARY > long.level


def test_ill_formed_input_gets_a_result():
    text = "of the the and ran quickly of to green, if"
    assert phrasing.phrase(text, model="parsody").sentences[0].prosody_tree.end == 10
