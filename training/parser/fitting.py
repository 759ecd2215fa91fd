"""The training loop, which can be stopped at any time and goes on from its last checkpoint."""

import random
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch.nn.functional import cross_entropy
from torch.nn.utils.rnn import pad_sequence

from phrasing.syntax.tree import Tree
from training.parser import network
from training.parser.network import Lesson, SpanNetwork, Subwords, Vocabulary

MAX_SUBWORDS = 128
WARMUP = 0.04
REPORT_STEPS = 25
CHECKPOINT_SECONDS = 240
IGNORED = -100

Lessons = Callable[[random.Random], Sequence[Lesson]]
"""The lessons of one epoch."""


class Example(NamedTuple):
    subwords: Subwords
    lesson: Lesson


class Tutor(torch.nn.Module):
    """A teacher, and a map from the student's states to the teacher's, which is learned too.

    A student that matches those states keeps more of what the teacher knows of each word than its
    trees show. The homograph and pause models have a use for that.
    """

    def __init__(self, teacher: SpanNetwork, student: SpanNetwork) -> None:
        super().__init__()
        self.odds = torch.no_grad()(teacher.heads)
        ours, theirs = (each.encoder.config.hidden_size for each in (student, teacher))
        self.map = torch.nn.Linear(ours, theirs)
        torch.nn.init.zeros_(self.map.weight)

    def errors(self, ours: torch.Tensor, theirs: torch.Tensor) -> torch.Tensor:
        """For each token, the share of the variance of the teacher's states that is missed."""
        standard = (theirs - theirs.mean(0)) / (theirs.std(0) + 1e-3)
        errors: torch.Tensor = (self.map(ours) - standard).square().mean(1)
        return errors


def fit(
    model: SpanNetwork,
    lessons: Lessons,
    epochs: int,
    checkpoint: Path,
    teacher: SpanNetwork | None = None,
) -> None:
    torch.set_flush_denormal(True)
    tutor = Tutor(teacher, model) if teacher else None
    in_encoder = set(model.encoder.parameters())
    pretrained = [weight for weight in model.encoder.parameters() if weight.requires_grad]
    fresh = [weight for weight in model.parameters() if weight not in in_encoder]
    fresh += tutor.parameters() if tutor else ()
    optimizer = torch.optim.AdamW([{"params": pretrained}, {"params": fresh}], fused=True)
    first_epoch = first_step = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        model.restore(saved)
        optimizer.load_state_dict(saved["optimizer"])
        if tutor:
            tutor.load_state_dict(saved["tutor"])
        first_epoch, first_step = saved["position"]
        del saved

    def save(epoch: int, step: int) -> None:
        state = {"optimizer": optimizer.state_dict(), "position": (epoch, step)}
        state["tutor"] = tutor.state_dict() if tutor else {}
        checkpoint.parent.mkdir(parents=True, exist_ok=True)
        torch.save(model.checkpoint() | state, checkpoint.with_suffix(".partial"))
        checkpoint.with_suffix(".partial").replace(checkpoint)

    model.train()
    started = saved_at = time.monotonic()
    for epoch in range(first_epoch, epochs):
        rng = random.Random(epoch)  # so that a run that resumes has the same batches
        batches = _batches(model, lessons(rng), rng)
        losses = []
        for step in range(first_step if epoch == first_epoch else 0, len(batches)):
            progress = (epoch + (step + 0.5) / len(batches)) / epochs
            for group, rate in zip(optimizer.param_groups, model.rates, strict=True):
                group["lr"] = rate * min(progress / WARMUP, (1 - progress) / (1 - WARMUP))
            with network.mixed_precision():
                loss = _loss(model, batches[step], tutor)
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(pretrained + fresh, 1.0, foreach=True)
            optimizer.step()
            optimizer.zero_grad()
            losses.append(loss.item())
            if len(losses) == REPORT_STEPS:
                mean, seconds = sum(losses) / len(losses), time.monotonic() - started
                where = f"epoch {epoch + 1}, step {step + 1}/{len(batches)}"
                print(f"{where}: loss {mean:.3f}, {seconds:.0f} s", flush=True)
                losses.clear()
            if time.monotonic() - saved_at > CHECKPOINT_SECONDS:
                save(epoch, step + 1)
                saved_at = time.monotonic()
        save(epoch + 1, 0)


def _batches(
    model: SpanNetwork, lessons: Sequence[Lesson], rng: random.Random
) -> list[list[Example]]:
    """A batch is learned either from its trees or from the teacher's odds, and never from both."""
    kinds: dict[bool, list[Example]] = {False: [], True: []}
    for lesson in lessons:
        subwords = model.subwords([leaf.token for leaf in lesson.tree.leaves()])
        if len(subwords.ids) <= MAX_SUBWORDS:
            kinds[lesson.states is None].append(Example(subwords, lesson))
    batches = []
    for examples in kinds.values():
        lengths = [len(example.subwords.ids) + rng.random() for example in examples]
        for batch in network.like_lengths(lengths, model.batch_subwords):
            batches.append([examples[index] for index in batch])
    rng.shuffle(batches)
    return batches


def _loss(model: SpanNetwork, batch: Sequence[Example], tutor: Tutor | None) -> torch.Tensor:
    """Cross-entropy of every span's label and every token's tag, and the tutor's errors."""
    ours = model.encode([example.subwords for example in batch])
    scores = model.heads(ours)
    lengths = torch.tensor([len(example.subwords.positions) - 2 for example in batch])[:, None]
    width = int(lengths.max())
    are_real = torch.triu_indices(width, width)[1] < lengths, torch.arange(width) < lengths
    states = [example.lesson.states for example in batch if example.lesson.states is not None]
    if tutor and states:
        theirs = pad_sequence(states, batch_first=True).float()
        odds = tutor.odds(theirs)
        targets = odds[0].softmax(-1), odds[1].softmax(-1)
        state_loss = tutor.errors(ours[:, 1:-1][are_real[1]], theirs[:, 1:-1][are_real[1]]).sum()
    else:
        state_loss = torch.zeros(())
        targets = _labels(model.vocabulary, [example.lesson.tree for example in batch])
    span_loss, tag_loss = (
        cross_entropy(ours.flatten(0, 1), wanted.flatten(0, 1), reduction="none")[real.flatten()]
        for ours, wanted, real in zip(scores, targets, are_real, strict=True)
    )
    return (span_loss.sum() + tag_loss.sum() + state_loss) / model.batch_subwords


def _labels(vocabulary: Vocabulary, trees: Sequence[Tree]) -> tuple[torch.Tensor, torch.Tensor]:
    """The number of each span's label and each token's tag. Rare ones are not learned."""
    labels, tags = ({name: i for i, name in enumerate(names)} for names in vocabulary)
    tag_rows = [[tags.get(leaf.label, IGNORED) for leaf in tree.leaves()] for tree in trees]
    width = max(map(len, tag_rows))
    chart = np.zeros((len(trees), width, width), np.int64)
    for row, tree in enumerate(trees):
        for first, last, label in network.labelled_spans(tree):
            chart[row, first, last] = labels.get(label, IGNORED)
    firsts, lasts = np.triu_indices(width)
    return torch.from_numpy(chart[:, firsts, lasts]), network.padded(tag_rows, IGNORED)
