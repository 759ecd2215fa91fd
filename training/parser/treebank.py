"""Read MASC, GUM and CRAFT into one annotation scheme."""

import random
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from phrasing.syntax.subwords import plain_token
from phrasing.syntax.tree import Tree, category, read_tree

CORPORA = ("masc", "gum", "craft")
PUNCTUATION_TAGS = frozenset({",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "NFP"})

_PHRASES = frozenset(
    "TOP S SBAR SBARQ SINV SQ ADJP ADVP CONJP FRAG INTJ LST NAC NP PP PRN PRT QP RRC UCP VP "
    "WHADJP WHADVP WHNP WHPP X EDITED".split()
)
_MARKUP_TAGS = frozenset({"-NONE-", "CODE", "SU"})
_BRACKET_TAGS = dict.fromkeys("([", "-LRB-") | dict.fromkeys(")]", "-RRB-")
_RETAGGED = {"PRO$": "PRP$", "HVS": "VBZ", "BES": "VBZ", "-LSB-": "-LRB-", "-RSB-": "-RRB-"}
_QUOTE_TAGS = frozenset({'"', "'", "``", "''"})
_CLOSED_UP = re.compile(r" (?=[,.;:?!)%]|n't\b|'(?:s|re|ve|ll|d|m)\b|- )|(?<=[($£]) |(?<= -) ")


def load(folder: Path, corpus: str, split: str) -> list[Tree]:
    """The cleaned trees of one file, such as `masc.train.trees`."""
    lines = (folder / f"{corpus}.{split}.trees").read_text(encoding="utf-8").splitlines()
    return [Tree("TOP", top) for line in lines if (top := _clean_children(read_tree(line)))]


def training_trees(folder: Path) -> list[Tree]:
    """The train splits of all the corpora, less their disfluencies."""
    return [
        fluent
        for corpus in CORPORA
        for tree in load(folder, corpus, "train")
        if (fluent := without(tree, lambda node: node.label == "EDITED"))
    ]


def without(tree: Tree, unwanted: Callable[[Tree], bool]) -> Tree | None:
    """The tree less its unwanted nodes and the constituents that they leave empty."""
    if unwanted(tree):
        return None
    if tree.is_leaf:
        return tree
    children = tuple(kept for child in tree.children if (kept := without(child, unwanted)))
    return _constituent(tree.label, children) if children else None


def written(tokens: Sequence[str]) -> str:
    """The tokens as a writer would space them."""
    text = re.sub(r'" ([^"]*) "', r'"\1"', " ".join(tokens))
    return _CLOSED_UP.sub("", text)


def vary_punctuation(tree: Tree, rng: random.Random) -> Tree:
    """Now and then lose all the punctuation, or the commas, or the full stop, as writers do."""
    draw = rng.random()
    if draw < 0.08:
        lost = PUNCTUATION_TAGS - {"HYPH"}
    elif draw < 0.22:
        lost = frozenset(",")
    elif draw < 0.28:
        lost = frozenset(".")
    else:
        return tree
    return without(tree, lambda node: node.label in lost) or tree


def has_label(tree: Tree, label: str) -> bool:
    return tree.label == label or any(has_label(child, label) for child in tree.children)


def _constituent(label: str, children: tuple[Tree, ...]) -> Tree:
    """Removing a trace can leave an NP over nothing but an NP: keep one."""
    if len(children) == 1 and children[0].label == label and not children[0].is_leaf:
        return children[0]
    return Tree(label, children)


def _clean_children(tree: Tree) -> tuple[Tree, ...]:
    return tuple(node for child in tree.children for node in _clean(child))


def _clean(tree: Tree) -> tuple[Tree, ...]:
    """Drop traces, markup and function tags, and splice out NML, NX and one-corpus labels."""
    label = category(tree.label)
    if tree.is_leaf:
        tag = _BRACKET_TAGS.get(tree.token, _RETAGGED.get(label, label))
        if tag in _MARKUP_TAGS:
            return ()
        # MASC seldom tells an opening quote from a closing one, so one tag serves for both.
        tag = "''" if tag in _QUOTE_TAGS else tag
        return (Tree(tag, token=plain_token(tree.token.replace("$$", "/"))),)
    children = _clean_children(tree)
    return (_constituent(label, children),) if children and label in _PHRASES else children
