"""Labelled bracket F1 and tag accuracy, in the manner of evalb."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from phrasing.syntax.tree import Tree
from training.parser.treebank import PUNCTUATION_TAGS, has_label

MAX_TOKENS = 60


@dataclass(frozen=True)
class Score:
    bracket_f1: float
    tag_accuracy: float

    def __str__(self) -> str:
        return f"bracket F1 {self.bracket_f1:.2f}, tags {self.tag_accuracy:.2f}%"


def scorable(trees: Iterable[Tree]) -> list[Tree]:
    """The trees of at most 60 tokens that hold no disfluency."""
    return [t for t in trees if len(list(t.leaves())) <= MAX_TOKENS and not has_label(t, "EDITED")]


def score(gold: Sequence[Tree], predicted: Sequence[Tree]) -> Score:
    """Compare trees over the same tokens. What the gold tree tags as punctuation is ignored."""
    matched = brackets = right_tags = tags = 0
    for truth, guess in zip(gold, predicted, strict=True):
        counted = [leaf.label not in PUNCTUATION_TAGS for leaf in truth.leaves()]
        expected, found = _brackets(truth, counted), _brackets(guess, counted)
        matched += (expected & found).total()
        brackets += expected.total() + found.total()
        pairs = zip(counted, truth.leaves(), guess.leaves(), strict=True)
        right_tags += sum(count and a.label == b.label for count, a, b in pairs)
        tags += sum(counted)
    return Score(200 * matched / brackets, 100 * right_tags / tags)


def _brackets(tree: Tree, counted: Sequence[bool]) -> Counter[tuple[str, int, int]]:
    found: Counter[tuple[str, int, int]] = Counter()
    counts = iter(counted)

    def walk(node: Tree, start: int) -> int:
        if node.is_leaf:
            return start + next(counts)
        end = start
        for child in node.children:
            end = walk(child, end)
        if end > start and node.label != "TOP":
            found[node.label, start, end] += 1
        return end

    walk(tree, 0)
    return found
