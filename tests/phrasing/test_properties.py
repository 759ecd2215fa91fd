import json
import unicodedata
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phrasing
import synth
from phrasing.render.svg import to_svg

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)
PIECES = [
    *"the cat of and who sat Dr. I VIII 1985 $3.20 9:05 1/2 kg March 我 的 一 年 ni3 é ½ || ! **".split(),
    *" \n\t.,;:?!-—'\"()[]<>&#*_`|/\\%$@",
]
TEXTS = st.one_of(
    st.text(),
    st.text(st.characters(max_codepoint=0x24F)),
    st.lists(st.sampled_from([*PIECES, *[" "] * 20]), max_size=40).map("".join),
)


def attempt(text, **options):
    try:
        return phrasing.phrase(text, **options)
    except phrasing.InputError:
        return None


@pytest.mark.parametrize("input_format", ["text", "markdown", "marked", "ssml"])
@seeded
@given(text=TEXTS, model=st.sampled_from([None, "bachenko-1986", "parsody"]))
def test_any_string_gives_an_input_error_or_words_that_slice_back(input_format, text, model):
    text = f"<speak>{escape(text)}</speak>" if input_format == "ssml" else text
    if not (utterance := attempt(text, input_format=input_format, model=model)):
        return
    found = [word for sentence in utterance.sentences for word in sentence.words]
    assert found and all(text[word.start : word.end] == word.text != "" for word in found)
    assert all(word.spoken for word in found) or utterance.warnings
    assert [word.start for word in found] == sorted(word.start for word in found)
    json.dumps(phrasing.to_dict(utterance), ensure_ascii=False).encode()
    ElementTree.fromstring(phrasing.to_ssml(utterance))
    ElementTree.fromstring(to_svg(utterance))


@seeded
@given(TEXTS)
def test_no_letter_or_digit_of_plain_text_is_dropped(text):
    if utterance := attempt(text):
        covered = {
            i for s in utterance.sentences for word in s.words for i in range(word.start, word.end)
        }
        letters = {
            i
            for i, c in enumerate(text)
            if any(map(str.isalnum, unicodedata.normalize("NFKC", c)))
            and c.isalnum()
            and c not in "ºℹʼʻ\u0640"
        }
        assert letters <= covered


@settings(seeded, max_examples=150)
@given(TEXTS)
def test_whatever_is_phrased_can_be_spoken(text):
    if utterance := attempt(text):
        speech = synth.speak(utterance)
        assert len(speech.words) == sum(len(sentence.words) for sentence in utterance.sentences)
        assert all(0 <= word.start_ms <= word.end_ms for word in speech.words)
