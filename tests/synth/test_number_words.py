"""Figures in other languages, as eSpeak says the words that they are written out in."""

import pytest

from synth.espeak.library import library
from synth.espeak.text import as_input, as_spelled
from tests.measures import words


def heard(text, language):
    spoken = " ".join(map(as_input, words(text, language=language)))
    return library().to_ipa(language, spoken).replace("ˌ", "")


def sounds(ipa):
    return ipa.translate(str.maketrans("", "", "ˈˌ "))


@pytest.mark.parametrize(("language", "text", "part"), [
    ("bg", "84", "osemdesˈet"), ("bg", "84", "tʃˈetiri"),
    ("de", "2045", "aʊzənt"), ("de", "2045", "fˈɪɾtsɪç"), ("de", "am 14. Mai", "fˈɪɾtseːntən"),
    ("de", "4", "fˈiːɾ"),
    ("fr", "100 ans", "sˈɑ̃t ˈɑ̃"), ("fr", "101", "sˈɑ̃ ˈœ̃"), ("fr", "5 % en plus", "sˈɑ̃ ɑ̃"),
    ("fr", "80 ans", "vˈɛ̃z ˈɑ̃"), ("fr", "le 80e", "vɛ̃tjˈɛm"),
    ("id", "16", "ˈənam blˈas"), ("ms", "13", "blˈas"),
    ("it", "47", "antasˈɛt"), ("it", "160", "ntosess"),
    ("ru", "42", "sˈorɔk"), ("tr", "38", "otˈuz secˈɪz"), ("uk", "91", "devjanˈosto odˈen"),
])  # fmt: skip
def test_a_number_has_its_own_sounds_and_stress(language, text, part):
    assert part in heard(text, language)


@pytest.mark.parametrize("number", range(80, 100))
def test_french_eighty_has_no_t(number):
    assert sounds(heard(str(number), "fr")) == sounds(library().to_ipa("fr", str(number)))


@pytest.mark.parametrize(("language", "text"), [
    ("de", "Viertel Reviere"), ("fr", "récent accent"), ("ru", "сорока"), ("tr", "otuzuncu"),
    ("it", "presentasse"), ("en", "cent enam"), ("de", "Tausenderstelle Hunderterstelle"),
])  # fmt: skip
def test_other_words_are_left_alone(language, text):
    assert " ".join(map(as_input, words(text, language=language))) == text


def test_a_voice_that_reads_letters_gets_the_word():
    assert [as_spelled(word) for word in words("40", language="uk")] == ["сорок"]
