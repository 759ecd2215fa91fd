import textwrap

import pytest

import phrasing
from phrasing import Level
from tests.measures import LONG_SUBJECT, pauses, sentences, words


@pytest.mark.parametrize(("text", "count"), [
    ("Ana R. Lund (our vet) called.", 1),
    ("Pack pens, ink, etc. Then meet Dr. Shah on Elm St. at noon.", 2),
    ("Pens, ink, etc. are in the drawer.", 1),
    ("It rose 3.5 points in version 2.10.3 at example.com today.", 1),
    ("The U.S. Senate met at 5 p.m. They left.", 2),
    ('"Is it true?" she asked. "Yes!" Ann cried.', 2),
    ('"Is it true?" Ann asked him to explain.', 2),
    ("J. R. R. Tolkien wrote it. So did I. Nobody knew.", 3),
    ("how are you? i am fine. thanks.", 3),
    ("I was sure… perhaps not.", 1),
    ("Wait... The door is open.", 2),
])  # fmt: skip
def test_sentence_ends(text, count):
    assert len(sentences(text)) == count


@pytest.mark.parametrize(("text", "after"), [
    ("Ana R. Lund (our vet) called.", ["Lund", "vet"]),
    ("I was sure… perhaps not.", ["sure"]),
    ("I was sure . . . perhaps not.", ["sure"]),
    *((f"The key{dash}the brass one{dash}is lost.", ["key", "one"]) for dash in ("—", " — ", "--", " - ", " – ")),
    ("He paused-and then a well-known what-if came.", ["paused"]),
    ("Bring these: rope and tape.", ["these"]),
    ("Shopping\nMilk\nBread", ["Shopping", "Milk"]),
    ("milk\nbrown bread\neggs", ["milk", "bread"]),
    ("Buy\n- milk\n• bread\n* eggs", ["Buy", "milk", "bread"]),
    ("1. Heat the oven\n2) Mix it", ["1", "oven", "2"]),
    ("We walked along the river for most of the day until we came to the\nold mill.", []),
    ("We walked along the river for most of the day and at last reached\nLondon Bridge.", []),
])  # fmt: skip
def test_pauses_from_punctuation_and_layout(text, after):
    assert pauses(text, model="punctuation") == after


@pytest.mark.parametrize("width", [40, 55, 72])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_hard_wrapping_changes_nothing(width, line_end):
    text = f"{LONG_SUBJECT} Dr. Shah of New York saw them go, and told Mrs. Green. {LONG_SUBJECT}"
    wrapped = line_end.join(textwrap.wrap(text, width))
    assert phrasing.phrase(wrapped).annotated == phrasing.phrase(text).annotated


def test_a_word_hyphenated_across_lines_is_one_word():
    found = words("It is an exam-\nple of well-\nknown things.")
    assert [(w.text, w.spoken) for w in found if "\n" in w.text] == [
        ("exam-\nple", "example"),
        ("well-\nknown", "well-known"),
    ]


def test_a_paragraph_pauses_longer_than_a_sentence():
    title, sentence, _ = (
        s.words[-1].boundary for s in phrasing.phrase("Title\n\nIt ran. It hid.").sentences
    )
    assert (title.level, sentence.level) == (Level.PARAGRAPH, Level.SENTENCE)
    assert title.pause_ms > sentence.pause_ms


@pytest.mark.parametrize("text", ["", " \n", "...", "😀", "---\n\n***"])
def test_a_text_with_no_words_is_refused(text):
    with pytest.raises(phrasing.InputError, match="no words"):
        phrasing.phrase(text)


def test_marks_are_the_whole_phrasing_between_punctuation():
    text = "The crew ! who had worked | all night || went home, and slept."
    assert phrasing.phrase(text, input_format="marked").annotated == text.replace(",", ", ||")


def test_annotated_text_reads_back_to_the_same_levels():
    first = phrasing.phrase(f"A title\n\nIt was a big, red ball. {LONG_SUBJECT}")
    again = phrasing.phrase(first.annotated, input_format="marked")
    assert again.annotated == first.annotated


@pytest.mark.parametrize(
    "unit", ["a", "1", "1,", "a.", "(", "a-", "$1", "A ", "a@", "\n", "1 ", "word "]
)
def test_long_runs_lose_nothing(unit):
    text = unit * (6000 // len(unit)) + " end"
    assert sum(map(str.isalnum, "".join(word.text for word in words(text)))) == sum(
        map(str.isalnum, text)
    )
