"""Analyse an English sentence: words, spoken forms, parse and homographs."""

from collections.abc import Sequence

from phrasing.analysis import Analysis, Said
from phrasing.syntax import constituents
from phrasing.syntax.parser import load_parser
from phrasing.syntax.tokens import parse_tokens, tokenise
from phrasing.syntax.tree import Tree
from phrasing.text import homographs
from phrasing.text.lexicon import Lexicon
from phrasing.text.readings import said_in_english
from phrasing.text.sentences import Draft
from phrasing.text.words import Written, word_spans, written_words


def read_words(draft: Draft, lexicon: Lexicon) -> tuple[list[Written], list[Said]]:
    words = written_words(draft, word_spans(draft))
    return words, [said_in_english(words, index, lexicon) for index in range(len(words))]


def analyse(
    words: Sequence[Written], said: Sequence[Said], syntax: Tree | None, parser: str
) -> Analysis:
    """Parse the words, or match them to the caller's `syntax`."""
    tokens = tokenise(words)
    parse, failed = parse_tokens(load_parser("builtin" if syntax else parser), tokens.texts)
    states = parse.states
    if states is None and parser != "builtin":
        # The small heads were trained on the built-in encoder, whichever parser gives the tree.
        states = parse_tokens(load_parser("builtin"), tokens.texts)[0].states
    if syntax:
        words_of_leaf, traces = constituents.match_leaves(syntax, [word.form for word in words])
    else:
        words_of_leaf = {leaf: [word] for word, leaf in enumerate(tokens.heads)}
        traces = frozenset()
    tree = constituents.over_words(syntax or parse.tree, words_of_leaf)
    tags = [node.label for node in tree.walk() if not node.children]
    states = None if states is None else states[tokens.heads]
    return Analysis(
        words,
        homographs.resolve(words, said, tags, states, trust_tags=syntax is not None),
        tags,
        tree,
        syntax or parse.tree,
        states,
        traces,
        failed,
        syntax is not None,
    )
