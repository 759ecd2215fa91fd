"""The first half of the pipeline: from a text to its sentences, with no model loaded."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from phrasing import languages
from phrasing.english.readings import said_in_english
from phrasing.errors import InputError
from phrasing.formats.seam import Rules
from phrasing.formats.table import INPUT_FORMATS
from phrasing.languages import DEFAULT_LANGUAGE, LANGUAGES, models_of
from phrasing.options import Options
from phrasing.syntax.tree import Tree, read_tree
from phrasing.text import scripts
from phrasing.text.chunks import chunks
from phrasing.text.events import Break
from phrasing.text.sentences import Draft, drafts
from phrasing.text.words import word_spans, written_words

_SAMPLE = 5000
"""The language of a text is that of its first characters, so that a long text starts at once."""


@dataclass(frozen=True, slots=True)
class Pending:
    """A sentence that is ready to be parsed and phrased, here or in another process."""

    draft: Draft
    language: str
    syntax: Tree | None = None


@dataclass(frozen=True)
class Document:
    language: str
    model: str
    sentences: Iterator[Pending]


def read_document(text: str, options: Options) -> Document:
    """Check the text, and return its sentences, which are found only as they are asked for."""
    found = _sentences(text, options)
    if options.syntax is not None or _may_be_unspeakable(text):
        found = iter(_checked(list(found), options))
    opening = []
    for draft in found:
        opening.append(draft)
        if text.isascii() or (draft.ends[-1:] and draft.ends[-1] > _SAMPLE):
            break
    if not opening:
        raise InputError("The text has no words to speak.", "text", "empty_text")
    language = _language(" ".join(draft.text for draft in opening), options)
    trees = iter([read_tree(tree) for tree in options.syntax or ()])
    sentences = (
        Pending(
            draft,
            options.language or languages.by_script(draft.text) or language,
            next(trees, None) if draft.text else None,
        )
        for draft in chain(opening, found)
    )
    return Document(language, options.model_for(language), sentences)


def _language(sample: str, options: Options) -> str:
    """The language of the text as a whole, which the chosen model must know."""
    known = [code for code in LANGUAGES if not options.model or options.model in models_of(code)]
    language = options.language or languages.by_script(sample) or known[0]
    if language not in known:
        valid = ", ".join(models_of(language))
        message = f"The model {options.model} is not for {language!r} text. Valid: {valid}."
        raise InputError(message, "model", "invalid_value")
    return language


def _sentences(text: str, options: Options) -> Iterator[Draft]:
    """The sentences that have a word or a timed break. Punctuation alone is dropped."""
    orthography = LANGUAGES.get(options.language or "", DEFAULT_LANGUAGE).orthography
    rules = Rules(
        orthography=orthography,
        max_depth=options.max_ssml_depth,
        max_break_ms=round(1000 * options.max_break_seconds),
    )
    events = INPUT_FORMATS[options.input_format].read(text, rules)
    for draft in drafts(chunks(events), text, orthography):
        if any(map(str.isalnum, draft.text)) or word_spans(draft, orthography):
            yield draft
        elif any(isinstance(note, Break) and note.pause_ms for _, note in draft.notes):
            yield Draft(notes=[(0, note) for _, note in draft.notes], ending=draft.ending)


def _may_be_unspeakable(text: str) -> bool:
    if "&#" in text:  # in markup, any letter may be written so
        return True
    return not text.isascii() and scripts.FOREIGN_LETTER.search(text) is not None


def _checked(found: list[Draft], options: Options) -> list[Draft]:
    """Raise now the errors that would otherwise come after some audio had been sent."""
    for draft in found:
        if scripts.FOREIGN_LETTER.search(draft.text):
            words = written_words(draft, DEFAULT_LANGUAGE.orthography)
            for index, word in enumerate(words):
                if scripts.FOREIGN_LETTER.search(word.form):
                    said_in_english(words, index, options.aids())
    count = sum(bool(draft.text) for draft in found)
    if options.syntax is not None and count and len(options.syntax) != count:
        message = f"syntax has {len(options.syntax)} trees, but the text has {count} sentences."
        raise InputError(message, "syntax", "tree_mismatch")
    return found
