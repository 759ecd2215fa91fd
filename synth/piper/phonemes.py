"""The phonemes of a clause for Piper, and the word to which each belongs."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from phrasing.utterance import Word
from synth.espeak.library import library
from synth.espeak.text import as_input


def phonemise(words: Sequence[Word], voice: str) -> list[tuple[str, int]]:
    """Each IPA symbol and space of the clause, with the index of its word.

    The clause is transcribed whole, as Piper's training data was, so that words reduce and link.
    That is matched to the words transcribed one by one, to find where each begins.
    """
    texts = [as_input(word) for word in words]
    whole = _ipa(" ".join(texts), voice)
    singly = [_ipa(text, voice) + " " for text in texts]
    owners_singly = [index for index, symbols in enumerate(singly) for _ in symbols]
    owners: list[int] = []
    matcher = SequenceMatcher(None, whole, "".join(singly), autojunk=False)
    for _, start, end, other_start, other_end in matcher.get_opcodes():
        for offset in range(end - start):
            other = other_start + offset * (other_end - other_start) // (end - start)
            owners.append(owners_singly[min(other, len(owners_singly) - 1)])
    return list(zip(whole, owners, strict=True))


def _ipa(text: str, voice: str) -> str:
    without_language_flags = re.sub(r"\([^)]*\)", "", library().to_ipa(voice, text))
    return unicodedata.normalize("NFD", without_language_flags)
