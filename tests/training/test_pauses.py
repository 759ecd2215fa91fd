import numpy as np
import pytest

from phrasing import Level
from phrasing.english.models.pause_head import Cuts, PauseHead
from tests.measures import LONG_SUBJECT
from training.pauses import examples
from training.pauses.corpus import Record


def record(text, pause_after):
    words = text.rstrip(".").split()
    ends = np.cumsum([len(word) + 1 for word in words]) - 1
    breaks = [int(word == pause_after) for word in words]
    return Record(text, {end: i for i, end in enumerate(ends[:-1].tolist())}, {"breaks": breaks})


@pytest.mark.long
def test_the_shipped_head_gives_what_the_trained_one_does(benepar):
    from training.pauses import network, train

    texts = [(LONG_SUBJECT, "bridge"), ("Dogs bark.", ""), ("We left after dark.", "left")]
    parts = [part for each in texts for part in examples.sentences(record(*each))]
    corpus = examples.joined(parts)
    head = network.fit(network.Rows([examples.joined(parts * 40)]), epochs=12)
    outputs = head.outputs(network.Rows([corpus]))[corpus["last"] == 0]
    found = train.predict(PauseHead(head.shipped() | {"cuts": np.zeros(3)}), corpus)
    assert found["probability"] == pytest.approx(outputs[:, :2].mean(1).sigmoid().numpy(), abs=0.01)
    assert found["boundary"] == pytest.approx(outputs[:, 3].sigmoid().numpy(), abs=0.01)
    assert ((outputs[:, network.LJSPEECH] > 0).numpy() == found["marked"]).all()


@pytest.mark.long
def test_a_head_learns_unlabelled_text_from_heads_that_read_other_states(benepar):
    from training.pauses import network, teacher

    labelled = examples.joined(examples.sentences(record(LONG_SUBJECT, "bridge")) * 600)
    unlabelled = examples.joined(examples.sentences(Record(LONG_SUBJECT, {}, {"breaks": []})) * 200)
    corpora = [labelled, unlabelled]
    taught = teacher.teach(corpora, [corpus["states"][:, ::2].copy() for corpus in corpora])
    rows = network.Rows([unlabelled])
    head = network.fit(rows, taught=taught[len(labelled["last"]) :])
    words = LONG_SUBJECT.split()[:-1]
    pauses = head.outputs(rows)[: len(words), network.LJSPEECH] > 0
    assert pauses.tolist() == [word == "bridge" for word in words]


@pytest.mark.long
def test_tokens_are_written_out_as_the_text_that_they_came_from(benepar):
    from training.parser.silver import tokenised
    from training.parser.treebank import written

    text = "He said, \"It isn't well-known (yet) that Ann's share is $5, or 3%.\""
    assert written(next(tokenised(text))) == text


@pytest.mark.long
def test_the_cuts_are_the_lowest_that_are_precise_enough(benepar):
    from training.pauses.train import choose_weaker_cuts

    boundary, marked = np.array([0.255, 0.355, 0.455, 0.555]), np.array([0.1, 0.38, 0.45, 0.8])
    ones = np.ones(4)
    gaps = {"boundary": boundary, "marked": marked, "probability": 0 * ones}
    gaps |= {"bare": ones, "ceiling": Level.PRIMARY * ones}
    assert choose_weaker_cuts([gaps], pause=0.34) == Cuts(0.34, secondary=0.26, tertiary=0.26)
    gaps["ceiling"][3] = Level.TERTIARY
    gaps["marked"][2] = 0.55
    assert choose_weaker_cuts([gaps], pause=0.34) == Cuts(0.34, secondary=0.36, tertiary=0.26)
    gaps |= {"boundary": 0.9 * ones, "marked": 0 * ones}
    assert choose_weaker_cuts([gaps], pause=0.34) == Cuts(0.34, secondary=0.7, tertiary=0.7)
