"""Analyse a Mandarin sentence, in characters or in pinyin: words, readings and parse."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from phrasing.english.orthography import ORTHOGRAPHY
from phrasing.english.readings import said_in_english
from phrasing.language import Aids
from phrasing.mandarin import dictionary, grammar, numerals, romanisation
from phrasing.mandarin.pronunciation import pinyin_of, said_in_mandarin
from phrasing.mandarin.word_classes import CLOSED, FROM_OTHER_TAGSETS, Tags
from phrasing.prosody.analysis import Analysis, Said
from phrasing.syntax import constituents
from phrasing.syntax.tree import Tree
from phrasing.text.lexicon import Lexicon
from phrasing.text.scripts import HAN
from phrasing.text.sentences import Draft
from phrasing.text.words import Written, word_spans, written_words

OPEN_MONOSYLLABLE_COST = 0.6
"""A lone pinyin syllable is more likely a function word than the dictionary's counts say."""


@dataclass(frozen=True)
class _Candidates:
    """What a word may be: its tags, and its reading under each of them."""

    tags: Tags
    said: Said | None = None
    han: str = ""
    by_tag: dict[str, tuple[str, str]] = field(default_factory=dict)


def analyse(draft: Draft, aids: Aids) -> Analysis | None:
    syntax, plain = aids.syntax, dictionary.simplified(draft.text)
    words = written_words(draft, ORTHOGRAPHY, list(_spans(draft, plain, syntax, aids.lexicon)))
    if not words:
        return None
    romanised = not HAN.search(draft.text)
    options = [_candidates(words, i, plain, aids, romanised=romanised) for i in range(len(words))]
    if syntax:
        words_of_leaf, _ = constituents.match_leaves(syntax, [word.form for word in words])
        tree = syntax
    else:
        tree, words_of_leaf = _parse(words, [option.tags for option in options])
    over_words = constituents.over_words(tree, words_of_leaf)
    leaves = [node.label for node in over_words.walk() if not node.children]
    tags = [FROM_OTHER_TAGSETS.get(tag.upper(), tag) for tag in leaves]
    said = [_said(*each) for each in zip(words, options, tags, strict=True)]
    return Analysis(words=words, said=said, tags=tags, tree=over_words, syntax=tree)


def _spans(
    draft: Draft, plain: str, syntax: Tree | None, lexicon: Lexicon
) -> Iterator[tuple[int, int]]:
    """Runs of Han characters are cut at the leaves of a caller's tree, or else by the segmenter."""
    letters = [at for at, character in enumerate(draft.text) if character.isalnum()]
    leaves = [leaf for leaf in syntax.leaves() if leaf.label != "-NONE-"] if syntax else []
    counts = accumulate(sum(map(str.isalnum, leaf.token)) for leaf in leaves)
    leaf_starts = {letters[count] for count in counts if count < len(letters)}
    entries = [key for key in lexicon.entries if HAN.match(key) and key in draft.text]
    known = re.compile("|".join(map(re.escape, sorted(entries, key=len, reverse=True))) or "(?!)")
    for first, last in word_spans(draft, ORTHOGRAPHY):
        cuts = [first]
        if HAN.match(plain, first) and not draft.markup[first].reading:
            if syntax:
                cuts += sorted(at for at in leaf_starts if first < at < last)
            else:
                for start, end in [
                    *(m.span() for m in known.finditer(draft.text, first, last)),
                    (last, last),
                ]:
                    for word in dictionary.segment(plain[cuts[-1] : start]):
                        cuts.append(cuts[-1] + len(word))
                    cuts.append(end)
        yield from pairwise(sorted({*cuts, last}))


def _candidates(
    words: Sequence[Written], index: int, plain: str, aids: Aids, *, romanised: bool
) -> _Candidates:
    word = words[index]
    han = plain[word.first : word.last]
    is_han = HAN.match(han) is not None
    tags = dictionary.tags_of(han) if is_han else {"NN": 0.0, "VV": 2.0}
    reading = word.markup.reading or aids.lexicon.find(word.form)
    alias = (reading and reading.alias) or ""
    if re.fullmatch(r"([a-zü]+[1-5] ?)+", alias) and (respelled := romanisation.syllables(alias)):
        return _Candidates(tags, Said(word.form, pinyin=" ".join(respelled)))
    if reading and reading.say_as in ("digits", "characters", "telephone") and han.isdecimal():
        return _Candidates({"CD": 0}, said_in_mandarin(numerals.digits(han)))
    if reading and (not reading.say_as or is_han):
        return _Candidates(tags, said_in_english(words, index, aids))
    if is_han:
        return _Candidates(tags, han=han)
    if spoken := numerals.in_chinese(han, plain[: word.first], plain[word.last :].lstrip()):
        counted = "CD" if han[-1].isdecimal() and han[0].isdecimal() else "QM"
        tag = "NT" if spoken[-1] in "日分秒点" else "CC" if han in numerals.SIGNS else counted
        return _Candidates({tag: 0}, said_in_mandarin(spoken))
    has_tones = not han.isascii()
    if (romanised or has_tones) and (syllables := romanisation.syllables(han)):
        return _from_pinyin(word.form, syllables)
    return _Candidates(tags, said_in_english(words, index, aids))


def _from_pinyin(form: str, syllables: list[str]) -> _Candidates:
    """Pinyin spells many words. The grammar chooses among them, by choosing a tag."""
    tags: Tags = {}
    by_tag = {}
    for han, toned, rarity in romanisation.spellings(syllables):
        rarity += OPEN_MONOSYLLABLE_COST * (len(han) == 1 and han not in CLOSED)
        for tag, cost in dictionary.tags_of(han).items():
            if rarity + cost < tags.get(tag, 99):
                tags[tag], by_tag[tag] = rarity + cost, (han, " ".join(toned))
    guessed = [
        (romanisation.spellings([s]) or [("", [s.rstrip("12345") + "5"], 0)])[0] for s in syllables
    ]
    unknown = " ".join(
        s if s[-1].isdigit() else g[1][0] for s, g in zip(syllables, guessed, strict=True)
    )
    pinyin = next(iter(by_tag.values()))[1] if by_tag else unknown
    return _Candidates(tags or {"NN": 0, "VV": 1}, Said(form, pinyin=pinyin), by_tag=by_tag)


def _said(word: Written, option: _Candidates, tag: str) -> Said:
    if tag in option.by_tag:
        han, pinyin = option.by_tag[tag]
        return Said(word.form, pinyin=pinyin, han=han)
    return option.said or Said(word.form, pinyin=pinyin_of(option.han, tag), han=option.han)


def _parse(words: Sequence[Written], tags: Sequence[Tags]) -> tuple[Tree, dict[int, list[int]]]:
    """Parse between punctuation marks. Also returns the word of each leaf."""
    trees: list[Tree] = []
    words_of_leaf, start, marks = {}, 0, 0
    for index, word in enumerate(words):
        words_of_leaf[index + marks] = [index]
        if word.pause_mark or index + 1 == len(words):
            forms = [w.form.replace(" ", "_") for w in words[start : index + 1]]
            trees += grammar.parse(forms, tags[start : index + 1])
            if mark := word.pause_mark.replace(" ", "")[:2]:
                trees.append(Tree("PU", token=mark))
                marks += 1
            start = index + 1
    return Tree("TOP", tuple(trees)), words_of_leaf
