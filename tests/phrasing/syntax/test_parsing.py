import random
from functools import cache

import pytest

import phrasing
from phrasing.english.tokens import parse_tokens
from phrasing.syntax.chart import Span, best_spans
from phrasing.syntax.loading import builtin_parser
from phrasing.syntax.tree import read_tree
from tests.measures import words


@pytest.mark.parametrize("change", [str, str.lower, str.upper, lambda text: text.rstrip(".")])
def test_the_parser_finds_the_verb_in_any_case(change):
    sentence = phrasing.phrase(change("The pictures on the wall show the old harbour.")).sentences[
        0
    ]
    [clause] = read_tree(sentence.syntax).children
    subject, predicate = clause.children[:2]
    assert (subject.label, len(list(subject.leaves())), predicate.label) == ("NP", 5, "VP")


def test_tokens_are_split_as_in_the_treebanks():
    syntax = (
        phrasing.phrase("Dr. Lee's well-known dog didn't cost $5 (really).").sentences[0].syntax
    )
    assert (
        " ".join(leaf.token for leaf in read_tree(syntax).leaves())
        == "Dr. Lee 's well - known dog did n't cost $ 5 ( really ) ."
    )


def test_a_sentence_too_long_for_the_model_is_split_at_its_punctuation():
    [sentence] = phrasing.phrase(
        "; ".join(["we saw an owl in a tree by the old mill"] * 14)
    ).sentences
    parts = read_tree(sentence.syntax).children
    assert not sentence.parse_failed and len(parts) > 1
    assert all(len(list(part.leaves())) % 12 in (0, 11) for part in parts if part.children)


def test_a_failed_parse_is_flat_and_says_so():
    parse, failed = parse_tokens(_Refusing(), ["It", "fails"])
    assert failed and str(parse.tree) == "(TOP (X It) (X fails))"
    assert not parse_tokens(builtin_parser(), ["It", "works"])[1]


class _Refusing:
    def parse(self, tokens):
        raise StopIteration  # as benepar does for a word with no subword


@pytest.mark.parametrize("seed", range(20))
def test_the_sparse_search_finds_what_cky_does(seed):
    rng = random.Random(seed)
    scores = {(i, j): rng.uniform(-2, 1) for i in range(9) for j in range(i + 1, 10)}

    @cache
    def cky(i, j):
        return max(scores[i, j], 0) + max(
            (cky(i, k) + cky(k, j) for k in range(i + 1, j)), default=0
        )

    found = best_spans([Span(i, j, "X", score) for (i, j), score in scores.items() if score > 0], 9)
    assert sum(span.score for span in found) == pytest.approx(cky(0, 9))


def test_a_reply_s_syntax_can_be_sent_back():
    text = "Dr. Lee's well-known dog (a pug) didn't cost $5 & tax. Why not?"
    first = phrasing.phrase(text, model="bachenko-1990")
    assert (
        phrasing.phrase(
            text, model="bachenko-1990", syntax=[s.syntax for s in first.sentences]
        ).annotated
        == first.annotated
    )


def test_a_callers_tree_may_have_function_tags_and_leave_out_punctuation():
    found = words(
        "Dogs bark!", syntax=["( (S (NP-SBJ-1 (NNS dogs)) (VP (VBP bark) (NP (-NONE- *)))) )"]
    )
    assert [word.tag for word in found] == ["NNS", "VBP"]


@pytest.mark.parametrize(("syntax", "cause"), [
    (["(S (NP (NNS Dogs)) (VP (VBP bark))"], "bracket is missing"),
    (["(S Dogs bark)"], "its own tag"),
    (["(S (NP (NNS Cats)) (VP (VBP bark)))"], "'Dogs' where the tree has 'Cats'"),
    (["(S (NNS Dogs) (VBP bark) (RB now))"], "goes on with 'now'"),
    (["(S (NNS Dogs) (VBP bark))"] * 2, "2 trees, but the text has 1"),
    (["(S " * 5000], "deeper"),
    (["(S (NNS Dogs) (VB\ud800 bark))"], "surrogate pair at character 17"),
], ids=range(7))  # fmt: skip
def test_a_bad_tree_is_refused_with_the_cause(syntax, cause):
    with pytest.raises(phrasing.InputError, match=cause) as refusal:
        phrasing.phrase("Dogs bark.", syntax=syntax)
    assert refusal.value.param == "syntax"
