"""How a word is said: as the author marked it, as the lexicon has it, or by the usual rules."""

from collections.abc import Sequence

from phrasing.english.orthography import ORTHOGRAPHY
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.reader import spoken_form
from phrasing.english.spoken.say_as import say_as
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
    if not text.isascii() and (borrowed := aids.loanword(text)):
        return borrowed
    if reading is None:
        return Said(spoken_form(text, Context(words, index)))
    if reading.say_as and (spoken := say_as(text, reading.say_as, reading.format)):
        return Said(spoken)
    if aids.lexicon.find(word.form) is reading and text.isascii():
        # Respellings put the stressed syllable in capitals, which must not be spelled out.
        text = text if text.isupper() and "-" not in text else text.lower()
    return Said(in_words(text))


def in_words(text: str) -> str:
    """The spoken form of a free piece of English, such as an alias."""
    spoken = []
    for draft in drafts(chunks([Run(text, 0)]), text, ORTHOGRAPHY):
        words = written_words(draft, ORTHOGRAPHY)
        spoken += [spoken_form(w.form, Context(words, i)) for i, w in enumerate(words)]
    return " ".join(spoken)
