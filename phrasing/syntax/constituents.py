"""The syntax tree over whole words, with no punctuation or traces: what the rules read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from phrasing.errors import InputError
from phrasing.syntax.tree import Tree, category

_WORD_TAGS = frozenset({"CC", "SYM", "NN", "IN", "TO", "$"})


@dataclass(frozen=True, slots=True)
class Constituent:
    """The words from `start` up to `end`. A leaf is one word, labelled with its tag."""

    label: str
    start: int
    end: int
    children: tuple[Constituent, ...] = ()

    def walk(self) -> Iterator[Constituent]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            if node.children:
                stack += node.children[::-1]

    def within(self, start: int, end: int) -> Constituent:
        """This constituent less the words outside `start` and `end`."""
        if start <= self.start and self.end <= end:
            return self
        kept = [c.within(start, end) for c in self.children if c.start < end and c.end > start]
        return Constituent(self.label, kept[0].start, kept[-1].end, tuple(kept))


def over_words(tree: Tree, words_of_leaf: Mapping[int, Sequence[int]]) -> Constituent:
    """Keep each leaf once for each word that it stands for, which is usually one or none."""
    position = -1

    def convert(node: Tree) -> list[Constituent]:
        nonlocal position
        label = node.label if node.label.isalpha() else category(node.label)
        if not node.children:
            position += 1
            return [Constituent(label, word, word + 1) for word in words_of_leaf.get(position, ())]
        children: list[Constituent] = []
        for child in node.children:
            children += convert(child)
        if not children:
            return []
        if label in ("NML", "NX"):
            return children
        return [Constituent(label, children[0].start, children[-1].end, tuple(children))]

    top = convert(tree)
    return Constituent(
        "TOP", 0, top[-1].end, top[0].children if tree.label == "TOP" else tuple(top)
    )


def match_leaves(tree: Tree, forms: Sequence[str]) -> tuple[dict[int, list[int]], frozenset[int]]:
    """Match a caller's tree to the words by their letters, however it is tokenised.

    Returns the words of each leaf, and the words that a wh-trace follows.
    """
    leaves = list(tree.leaves())
    spelled = ["" if leaf.label == "-NONE-" else _letters(leaf.token) for leaf in leaves]
    owners = [index for index, letters in enumerate(spelled) for _ in letters]
    in_tree = "".join(spelled)
    words_of_leaf: dict[int, list[int]] = {}
    position, leaf = 0, -1
    for word, form in enumerate(forms):
        letters = _letters(form)
        if not in_tree.startswith(letters, position):
            found = leaves[owners[position]].token[:40] if position < len(owners) else None
            raise _mismatch(f"the text has {form[:40]!r} where the tree has {found or 'ended'!r}")
        if letters:
            # A compound is headed by its last part, and a contraction by its first.
            head = len(_letters(form[: form.rfind("-") + 1]))
            leaf = owners[position + min(head, len(letters) - 1)]
        else:
            limit = owners[position] if position < len(owners) else len(leaves)
            signs = (i for i in range(leaf + 1, limit) if leaves[i].label in _WORD_TAGS)
            leaf = next(signs, max(leaf, 0))
        words_of_leaf.setdefault(leaf, []).append(word)
        position += len(letters)
    if position < len(in_tree):
        raise _mismatch(f"the tree goes on with {leaves[owners[position]].token[:40]!r}")
    traces = [i for i, n in enumerate(leaves) if n.label == "-NONE-" and n.token.startswith("*T*")]
    before_traces = (max((i for i in words_of_leaf if i < t), default=None) for t in traces)
    return words_of_leaf, frozenset(words_of_leaf[i][-1] for i in before_traces if i is not None)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def _mismatch(detail: str) -> InputError:
    return InputError(f"A tree does not match its sentence: {detail}.", "syntax", "tree_mismatch")
