"""The first half of the pipeline: from a text to its sentences, with no model loaded."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from phrasing.errors import InputError
from phrasing.options import MODELS, Options
from phrasing.syntax.tree import Tree, read_tree
from phrasing.text import marked, plain, scripts, ssml
from phrasing.text.chunks import chunks
from phrasing.text.events import Break, Event
from phrasing.text.readings import said_in_english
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
    if options.syntax is not None or _may_be_unspeakable(text, options):
        found = iter(_checked(list(found), options))
    opening = []
    for draft in found:
        opening.append(draft)
        if text.isascii() or (draft.ends[-1:] and draft.ends[-1] > _SAMPLE):
            break
    if not opening:
        raise InputError("The text has no words to speak.", "text", "empty_text")
    language = options.language or scripts.language_of(" ".join(d.text for d in opening))
    language = language or (MODELS[options.model][0] if options.model else "en")
    if options.model and language not in MODELS[options.model]:
        valid = ", ".join(model for model, languages in MODELS.items() if language in languages)
        message = f"The model {options.model} is not for {language!r} text. Valid: {valid}."
        raise InputError(message, "model", "invalid_value")
    trees = iter([read_tree(tree) for tree in options.syntax or ()])
    sentences = (
        Pending(
            draft,
            options.language or scripts.language_of(draft.text) or language,
            next(trees, None) if draft.text else None,
        )
        for draft in chain(opening, found)
    )
    return Document(language, options.model_for(language), sentences)


def _events(text: str, options: Options) -> Iterator[Event]:
    if options.input_format == "ssml":
        return ssml.read(text, options.max_ssml_depth, round(1000 * options.max_break_seconds))
    if options.input_format == "markdown":
        from phrasing.text import markdown

        return markdown.read(text)
    return marked.read(text) if options.input_format == "marked" else plain.read(text)


def _sentences(text: str, options: Options) -> Iterator[Draft]:
    """The sentences that have a word or a timed break. Punctuation alone is dropped."""
    for draft in drafts(chunks(_events(text, options)), text):
        if any(map(str.isalnum, draft.text)) or word_spans(draft):
            yield draft
        elif any(isinstance(note, Break) and note.pause_ms for _, note in draft.notes):
            yield Draft("", (), (), (), [(0, note) for _, note in draft.notes], "", draft.ending)


def _may_be_unspeakable(text: str, options: Options) -> bool:
    if options.input_format in ("ssml", "markdown") and "&#" in text:
        return True
    return not text.isascii() and scripts.FOREIGN_LETTER.search(text) is not None


def _checked(found: list[Draft], options: Options) -> list[Draft]:
    """Raise now the errors that would otherwise come after some audio had been sent."""
    for draft in found:
        if scripts.FOREIGN_LETTER.search(draft.text):
            words = written_words(draft, word_spans(draft))
            for index, word in enumerate(words):
                if scripts.FOREIGN_LETTER.search(word.form):
                    said_in_english(words, index, options.lexicon)
    count = sum(bool(draft.text) for draft in found)
    if options.syntax is not None and count and len(options.syntax) != count:
        message = f"syntax has {len(options.syntax)} trees, but the text has {count} sentences."
        raise InputError(message, "syntax", "tree_mismatch")
    return found
