"""How a word is said: as the author marked it, as the lexicon has it, or by the usual rules."""

from collections.abc import Sequence

from phrasing.english.foreign import in_familiar_letters, said_if_foreign
from phrasing.english.orthography import ORTHOGRAPHY
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.reader import spoken_form
from phrasing.english.spoken.say_as import say_as
from phrasing.errors import InputError
from phrasing.language import Aids
from phrasing.prosody.analysis import Said
from phrasing.text.chunks import chunks
from phrasing.text.events import Run
from phrasing.text.sentences import drafts
from phrasing.text.words import Written, written_words


def said_in_english(words: Sequence[Written], index: int, aids: Aids) -> Said:
    word = words[index]
    reading = word.markup.reading or aids.lexicon.find(word.form)
    if reading and reading.phonemes:
        return Said(word.form, phonemes=reading.phonemes)
    text = word.form if reading is None or reading.alias is None else reading.alias
    context = Context(words, index)
    if not text.isascii():
        if borrowed := _borrowed(text, aids) or said_if_foreign(text, context, in_words):
            return borrowed
        text = in_familiar_letters(text)
    if reading is None:
        spoken = spoken_form(text, context)
        return Said(spoken, warning=None if spoken else f"{text[:30]!r} is passed over.")
    if reading.say_as and (spoken := say_as(text, reading.say_as, reading.format)):
        return Said(spoken)
    if aids.lexicon.find(word.form) is reading and text.isascii():
        # Respellings put the stressed syllable in capitals, which must not be spelled out.
        text = text if text.isupper() and "-" not in text else text.lower()
    return Said(in_words(text))


def _borrowed(text: str, aids: Aids) -> Said | None:
    try:
        return aids.loanword(text)
    except InputError as error:
        return Said("", warning=f"{error} It is passed over.")


def in_words(text: str) -> str:
    """The spoken form of a free piece of English, such as an alias."""
    spoken = []
    for draft in drafts(chunks([Run(text, 0)]), text, ORTHOGRAPHY):
        words = written_words(draft, ORTHOGRAPHY)
        spoken += [spoken_form(w.form, Context(words, i)) for i, w in enumerate(words)]
    return " ".join(spoken)
