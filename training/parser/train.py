"""Train the parser: `python -m training.parser.train DATA/treebank-en RUN_FOLDER`.

Run the same command again to resume. `RUN_FOLDER/parser.pt` is a checkpoint that benepar opens.
"""

import argparse
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from benepar.decode_chart import get_labeled_spans
from torch.nn.functional import cross_entropy
from torch.nn.utils.rnn import pad_sequence

from phrasing.syntax.tree import Tree
from training.parser import network, treebank

BATCH_SUBWORDS = 600
MAX_SUBWORDS = 128
WARMUP = 0.04
CHECKPOINT_STEPS = 250
IGNORED = -100


@dataclass(frozen=True)
class Example:
    subwords: torch.Tensor
    last_subwords: torch.Tensor
    tags: torch.Tensor
    spans: list[tuple[int, int, int]]


def vary_punctuation(tree: Tree, rng: random.Random) -> Tree:
    """Now and then lose all the punctuation, or the commas, or the full stop, as writers do."""
    draw = rng.random()
    if draw < 0.10:
        lost = treebank.PUNCTUATION_TAGS - {"HYPH"}
    elif draw < 0.18:
        lost = frozenset(",")
    elif draw < 0.26:
        lost = frozenset(".")
    else:
        return tree
    return treebank.without(tree, lambda node: node.label in lost) or tree


def encode(parser: Any, tree: Tree) -> Example | None:
    """Tensors for one tree, or None if it is too long or has a token with no subword."""
    sentence = network.input_sentence(tree)
    try:
        encoded = parser.retokenizer(sentence.words, sentence.space_after)
    except (StopIteration, AssertionError, ValueError):
        return None
    if len(encoded["input_ids"]) > MAX_SUBWORDS or IGNORED in encoded["words_from_tokens"]:
        return None
    return Example(
        torch.tensor(encoded["input_ids"]),
        torch.tensor(encoded["words_from_tokens"]),
        torch.tensor([parser.tag_vocab.get(leaf.label, IGNORED) for leaf in tree.leaves()]),
        [
            (first, last, parser.label_vocab.get(label, IGNORED))
            for first, last, label in get_labeled_spans(network.to_nltk(tree))
        ],
    )


def batches(parser: Any, trees: Sequence[Tree], epoch: int) -> list[list[Example]]:
    """One epoch's batches, each of like lengths. The epoch is the seed, so a run can resume."""
    rng = random.Random(epoch)
    examples = [e for tree in trees if (e := encode(parser, vary_punctuation(tree, rng)))]
    examples.sort(key=lambda example: len(example.subwords) + rng.random())
    groups: list[list[Example]] = [[]]
    for example in examples:
        if (len(groups[-1]) + 1) * len(example.subwords) > BATCH_SUBWORDS:
            groups.append([])
        groups[-1].append(example)
    rng.shuffle(groups)
    return groups


def loss(parser: Any, batch: Sequence[Example]) -> torch.Tensor:
    """Cross-entropy of every span's label and every token's tag."""
    subwords = pad_sequence([example.subwords for example in batch], batch_first=True)
    positions = pad_sequence([example.last_subwords for example in batch], batch_first=True)
    tags = pad_sequence([e.tags for e in batch], batch_first=True, padding_value=IGNORED)
    states = parser.pretrained_model(subwords, attention_mask=subwords != 0).last_hidden_state
    annotations = parser.project_pretrained(states[torch.arange(len(batch))[:, None], positions])

    width = tags.shape[1]
    chart = torch.full((len(batch), width, width), IGNORED)
    for row, example in enumerate(batch):
        chart[row, :, : len(example.tags)] = 0
        for first, last, label in example.spans:
            chart[row, first, last] = label
    firsts, lasts = torch.triu_indices(width, width)
    posts = network.fenceposts(parser, annotations)
    spans = network.label_scores(
        parser, posts.index_select(1, lasts + 1) - posts.index_select(1, firsts)
    )
    span_loss = cross_entropy(
        spans.flatten(0, 1), chart[:, firsts, lasts].flatten(), reduction="sum"
    )
    tag_scores = parser.f_tag(annotations[:, 1:-1])
    tag_loss = cross_entropy(tag_scores.flatten(0, 1), tags.flatten(), reduction="sum")
    return (span_loss + tag_loss) / BATCH_SUBWORDS


def train(
    trees: Sequence[Tree],
    folder: Path,
    epochs: int,
    encoder: str = network.ENCODER,
    min_count: int = 10,
) -> Path:
    """Train on `trees`, or go on from the checkpoint in `folder`. Returns the checkpoint."""
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    parser = network.new_parser(trees, encoder, min_count).train()
    parser.pretrained_model.embeddings.word_embeddings.requires_grad_(requires_grad=False)
    for layer in parser.pretrained_model.encoder.layer:
        layer.attention.self.dropout_prob = 0.0  # with dropout, attention takes a slow path
    pretrained = [p for p in parser.pretrained_model.parameters() if p.requires_grad]
    fresh = [p for name, p in parser.named_parameters() if not name.startswith("pretrained")]
    rates = (3e-4, 2e-3)
    optimizer = torch.optim.AdamW([{"params": pretrained}, {"params": fresh}], fused=True)

    fast_bfloat16 = torch.cpu._is_avx512_bf16_supported()

    checkpoint = folder / "parser.pt"
    folder.mkdir(parents=True, exist_ok=True)
    first_epoch = first_step = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        parser.load_state_dict(saved["state_dict"])
        optimizer.load_state_dict(saved["optimizer"])
        first_epoch, first_step = saved["position"]

    def save(epoch: int, step: int) -> None:
        state = {"config": parser.config, "state_dict": parser.state_dict()}
        state |= {"optimizer": optimizer.state_dict(), "position": (epoch, step)}
        torch.save(state, folder / "parser.partial")
        (folder / "parser.partial").replace(checkpoint)

    for epoch in range(first_epoch, epochs):
        groups = batches(parser, trees, epoch)
        started, losses = time.monotonic(), []
        for step in range(first_step if epoch == first_epoch else 0, len(groups)):
            progress = (epoch + (step + 0.5) / len(groups)) / epochs
            for group, rate in zip(optimizer.param_groups, rates, strict=True):
                group["lr"] = rate * min(progress / WARMUP, (1 - progress) / (1 - WARMUP))
            with torch.autocast("cpu", torch.bfloat16, enabled=fast_bfloat16):
                batch_loss = loss(parser, groups[step])
            torch.autograd.backward(batch_loss)
            torch.nn.utils.clip_grad_norm_(pretrained + fresh, 1.0, foreach=True)
            optimizer.step()
            optimizer.zero_grad()
            losses.append(batch_loss.item())
            if (step + 1) % 50 == 0:
                mean, seconds = sum(losses[-50:]) / 50, time.monotonic() - started
                where = f"epoch {epoch + 1}, step {step + 1}/{len(groups)}"
                print(f"{where}: loss {mean:.3f}, {seconds:.0f} s", flush=True)
            if (step + 1) % CHECKPOINT_STEPS == 0:
                save(epoch, step + 1)
        save(epoch + 1, 0)
    return checkpoint


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebanks", type=Path, help="the folder of *.train.trees")
    arguments.add_argument("run", type=Path, help="where the checkpoint is kept")
    arguments.add_argument("--epochs", type=int, default=7)
    options = arguments.parse_args()
    trees = [
        fluent
        for corpus in treebank.CORPORA
        for tree in treebank.load(options.treebanks, corpus, "train")
        if (fluent := treebank.without(tree, lambda node: node.label == "EDITED"))
    ]
    train(trees, options.run, options.epochs)


if __name__ == "__main__":
    main()
