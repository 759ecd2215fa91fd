"""The IPA that lexicons, SSML and homographs use, cut into the phonemes of English."""

import re
import unicodedata

from phrasing.errors import InputError

VOWELS = (
    "aɪ aʊ eɪ oʊ əʊ ɔɪ ɪə eə ɛə ʊə iː uː ɑː ɔː ɜː ɪ i ɛ e æ a ɑ ɒ ɔ o ʊ u ʌ ə ɐ ɚ ɝ ɜ ᵻ ɨ y ø œ"
).split()
CONSONANTS = "tʃ dʒ p b t d k ɡ f v θ ð s z ʃ ʒ h m n ŋ l ɹ j w ɾ ʔ x ç ɲ ʍ ɬ".split()
STRESSES = ("ˈ", "ˌ")
LONGEST = 200

_VARIANTS = str.maketrans(
    {"'": "ˈ", ",": "ˌ", ":": "ː", "g": "ɡ", "r": "ɹ", "ʁ": "ɹ", "ɻ": "ɹ", "ʧ": "tʃ", "ʤ": "dʒ"}
    | {"ɫ": "l", "ɵ": "ə", "ɘ": "ə", "ʉ": "u", "ʏ": "y", "ɦ": "h", "χ": "x", "\u0303": "n"}
    | dict.fromkeys(".‿ˑʰ()\u0361\u035c\u032f\u031e\u032a\u032c", "")
)
_PHONEME = re.compile("|".join([*CONSONANTS[:2], *VOWELS, *CONSONANTS[2:], *STRESSES, " ", "ː"]))


def normalise(written: str, param: str) -> str:
    """Spell IPA in the one way that the engines take, or name the symbol that they cannot say."""
    text = unicodedata.normalize("NFD", " ".join(written.split())).replace("c\u0327", "ç")
    text = re.sub("(.)\u0329", r"ə\1", text).replace("ə˞", "ɚ").translate(_VARIANTS)
    if unknown := _PHONEME.sub("", text):
        raise InputError(f"{unknown[0]!r} in /{written[:40]}/ is not IPA for English.", param)
    if not text.strip("ˈˌː ") or len(text) > LONGEST:
        raise InputError(f"/{written[:40]}/ must have from 1 to {LONGEST} IPA symbols.", param)
    return text


def phonemes(text: str) -> list[str]:
    """Normalised IPA as a list, with each stress mark moved up to its vowel, as engines want it."""
    result: list[str] = []
    stress = "" if any(mark in text for mark in STRESSES) else "ˈ"
    for symbol in _PHONEME.findall(text):
        if symbol in STRESSES:
            stress = symbol
        elif symbol in VOWELS and stress:
            result += [stress, symbol]
            stress = ""
        elif symbol != "ː":
            result.append(symbol)
    return result


def possessive(text: str) -> str:
    return text + ("ɪz" if text[-1] in "szʃʒ" else "s" if text[-1] in "ptkfθ" else "z")
