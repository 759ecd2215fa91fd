"""benepar's `ChartParser` over MiniLM, and a cheaper route to the same scores."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import nltk
import torch
from benepar import InputSentence, nkutil
from benepar.decode_chart import get_labeled_spans
from benepar.parse_chart import ChartParser

from phrasing.syntax.subwords import space_after
from phrasing.syntax.tree import Tree

ENCODER = "sentence-transformers/all-MiniLM-L6-v2"


def new_parser(trees: Sequence[Tree], encoder: str, min_count: int) -> Any:
    """An untrained parser for the labels and tags seen at least `min_count` times."""
    labels = Counter(label for tree in trees for _, _, label in get_labeled_spans(to_nltk(tree)))
    tags = Counter(leaf.label for tree in trees for leaf in tree.leaves())

    def frequent(counts: Counter[str]) -> list[str]:
        return sorted(name for name, count in counts.items() if name and count >= min_count)

    return ChartParser(
        tag_vocab={tag: i for i, tag in enumerate(frequent(tags))},
        label_vocab={label: i for i, label in enumerate(["", *frequent(labels)])},
        char_vocab=None,
        hparams=nkutil.HParams(
            use_pretrained=True,
            pretrained_model=encoder,
            use_chars_lstm=False,
            use_encoder=False,
            d_model=512,
            d_label_hidden=256,
            predict_tags=True,
            d_tag_hidden=256,
            tag_loss_scale=1.0,
            force_root_constituent=False,
        ),
    )


def to_nltk(tree: Tree) -> Any:
    return nltk.Tree(tree.label, [to_nltk(child) for child in tree.children] or [tree.token])


def input_sentence(tree: Tree) -> Any:
    tokens = [leaf.token for leaf in tree.leaves()]
    return InputSentence(words=tokens, escaped_words=tokens, space_after=space_after(tokens))


def fenceposts(parser: Any, annotations: torch.Tensor) -> torch.Tensor:
    """The gaps between tokens, already through the label layer's first linear map.

    A span is the difference of two fenceposts and the map is linear, so mapping n fenceposts
    gives what benepar gets from mapping n squared spans.
    """
    half = parser.d_model // 2
    posts = torch.cat([annotations[..., :-1, :half], annotations[..., 1:, half:]], -1)
    return torch.nn.functional.linear(posts, parser.f_label[0].weight)


def label_scores(parser: Any, differences: torch.Tensor) -> torch.Tensor:
    """Score each label for spans given as differences of `fenceposts`. "No label" scores 0."""
    scores = parser.f_label[1:](differences + parser.f_label[0].bias)
    return torch.nn.functional.pad(scores, (1, 0))
