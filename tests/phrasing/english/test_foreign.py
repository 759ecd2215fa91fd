import pytest

import phrasing
from phrasing.text.scripts import language_of_script
from tests.measures import says, sentences, words


@pytest.mark.parametrize(("word", "language"), [
    ("λόγος", "el"), ("Дмитрий", "ru"), ("Київ", "uk"), ("봄날", "ko"), ("こんにちは", "ja"),
    ("नमस्ते", "hi"), ("น้ำ", "th"), ("مَرْحَبًا", "ar"), ("می\u200cخواهم", "fa"), ("שָׁלוֹם", "he"),
])  # fmt: skip
def test_a_word_in_another_script_is_kept_whole_for_that_scripts_voice(word, language):
    utterance = phrasing.phrase(f"Then he said {word} to all of us.")
    found = utterance.sentences[0].words[3]
    assert (found.text, found.spoken, found.language) == (word, word, language)
    assert language in utterance.warnings[0]


@pytest.mark.parametrize(("text", "spoken"), [
    ("the ᏣᎳᎩ word", "the tsalagi word"),
    ("an anti-Москва march", "an anti moskva march"),
    ("your p\u0430ssword", "your password"),
    ("Nguyễn met Dvořák", "nguyen met dvorák"),
    ("a 2π turn in Δt", "a two pi turn in delta t"),
    ("s\u0336t\u0336r\u0336u\u0336c\u0336k\u0336 out\u02c7", "struck out"),
    ("half \ud83d an emoji", "half an emoji"),
    ("I´m sure it`s fine", "i'm sure it's fine"),
])  # fmt: skip
def test_what_no_voice_reads_is_put_in_english_letters(text, spoken):
    assert says(text) == spoken


def test_phonetic_symbols_are_said_or_passed_over():
    utterance = phrasing.phrase("It is /ˈθiːtə/ here and [ˈǃxóːʘ] there.")
    found = utterance.sentences[0].words
    assert (found[2].phonemes, found[5].spoken) == ("ˈθiːtə", "")
    assert "passed over" in utterance.warnings[1]


@pytest.mark.parametrize(("text", "language"), [
    ("Hello", None), ("Grüße aus Köln", None), ("We met Дмитрий at the station", None),
    ("Привет, мир! OK", "ru"), ("今天很好", "zh"), ("今日は天気がいい", "ja"), ("123", None),
])  # fmt: skip
def test_language_of_script(text, language):
    assert language_of_script(text) == language


def test_other_scripts_punctuation_ends_sentences_and_pauses():
    assert len(sentences("He wrote नमस्ते। Then he wrote كيف؟ That was all.")) == 3
    found = words("He said مرحبا، and „Hallo“ and ¿qué?", model="punctuation")
    assert found[2].boundary.level is phrasing.Level.PRIMARY
    assert [word.before for word in found[4:]] == ["„", "", "¿"]
