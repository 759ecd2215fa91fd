"""The parser's teacher as the head's teacher too.

A head places boundaries better if it reads the teacher's states, which are too slow to compute at
run time. So such heads label all the text that the teacher has parsed, for ours to learn from.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

from phrasing.english.tokens import Tokens, tokenise
from phrasing.options import Options
from training.parser import silver
from training.parser.teacher import Teacher
from training.parser.treebank import written
from training.pauses import network
from training.pauses.corpus import Record
from training.pauses.examples import Arrays

HEADS, EPOCHS = 3, 4
"""The mean of several heads, each stopped early, is steadier than one."""


class TeachersStates:
    """Those that are stored in the parser's run folder, and any others on demand."""

    def __init__(self, run: Path) -> None:
        self._run = run
        self._known = {silver.tokens_of(lesson.tree): lesson.states for lesson in silver.load(run)}

    def unlabelled(self, labelled: Sequence[Record]) -> list[Record]:
        """A record for each other stored sentence, if writing it out gives the same tokens."""
        seen = {tuple(each.texts) for record in labelled for each in _sentences(record)}
        records = {tokens: Record(written(tokens), {}, {"breaks": []}) for tokens in self._known}
        return [
            record
            for tokens, record in records.items()
            if tokens not in seen and [tuple(each.texts) for each in _sentences(record)] == [tokens]
        ]

    def of(self, corpus: Sequence[Record]) -> NDArray[np.float16]:
        """A row for each word, as `examples.load` has."""
        sentences = [each for record in corpus for each in _sentences(record)]
        if missing := sorted({tuple(each.texts) for each in sentences} - self._known.keys()):
            lessons = Teacher.open(self._run).parse_all(missing)
            self._known.update(zip(missing, (each.states for each in lessons), strict=True))
        rows = []
        for sentence in sentences:
            states = self._known[tuple(sentence.texts)]
            assert states is not None
            rows.append(states.numpy()[1:][sentence.heads])
        return np.concatenate(rows)


def teach(corpora: Sequence[Arrays], states: Sequence[NDArray[np.float16]]) -> torch.Tensor:
    """The outputs for the head to learn, given the teacher's `states` for each of the corpora.

    The last corpus has no labels.
    """
    sample = torch.from_numpy(states[0]).float()
    mean, scale = sample.mean(0), 2 * sample.std(0)  # to make them about as large as the student's
    for each in states:
        torch.from_numpy(each).sub_(mean).div_(scale)
    theirs = [corpus | {"states": each} for corpus, each in zip(corpora, states, strict=True)]
    labelled = network.Rows(theirs[:-1])
    heads = [network.fit(labelled, EPOCHS, seed=seed) for seed in range(HEADS)]
    everything = network.Rows(theirs)
    return torch.stack([head.outputs(everything) for head in heads]).mean(0)


def _sentences(record: Record) -> Iterator[Tokens]:
    """Those with a gap in them."""
    sentences = silver.english_sentences(record.text, Options(language="en"))
    return (tokenise(words) for words in sentences if len(words) > 1)
