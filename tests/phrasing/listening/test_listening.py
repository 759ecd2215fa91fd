import io
import sys

import av
import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

import phrasing
import synth
from phrasing.listening import breaks, hearing, notation
from phrasing.listening.aligner import Aligner, Phone
from phrasing.listening.hearing import listen
from phrasing.listening.parses import readings
from phrasing.options import Options
from synth.espeak.text import transcribe
from tests.measures import LONG_SUBJECT, tree


def speak(marked, **options):
    return synth.speak(phrasing.phrase(marked, input_format="marked"), **options)


def hear(audio, text, max_seconds=None):
    *_, heard = listen(audio, text, Options(), transcribe, max_seconds)
    return heard


def parse(notated):
    return readings(notated.split()[::2], [int(index) for index in notated.split()[1::2]])


def test_the_papers_formula():
    table = {"AE": [100, 40], "N": [60, 20], "D": [50, 10], "IY": [80, 20]}
    band = [Phone("AE", 0, 300), Phone("N", 300, 400), Phone("D", 400, 450)]
    assert breaks.raw_score(band, 140, table) == (2 + 0) / 2 + 140 / 70
    assert breaks.raw_score(band, 2000, table) == 1 + 4
    assert breaks.raw_score([Phone("N", 0, 500), Phone("IY", 500, 600)], 0, table) == 1


def test_the_table_is_stretched_to_the_speakers_rate():
    slow = [[Phone("N", 0, 120)]] * 90
    assert breaks.at_speakers_rate({"N": [60, 20]}, slow) == {"N": pytest.approx([114, 38])}


def test_a_sentence_with_no_break_gets_no_5():
    assert max(breaks.scale([-0.4, 0.1, 0.9], [0, 0, 0])) <= 2
    assert (
        max(
            word.break_index
            for word in hear(
                speak("The old men ran home.").encode(), "The old men ran home."
            ).words[:-1]
        )
        < 4
    )


@pytest.mark.parametrize("speed", [0.7, 1.3])
def test_the_pause_is_found_at_any_rate(speed):
    heard = hear(
        speak(LONG_SUBJECT.replace("bridge", "bridge ||"), speed=speed).encode(), LONG_SUBJECT
    )
    assert [word.text for word in heard.words[:-1] if word.break_index == 5] == ["bridge"]
    assert "bridge || went" in notation.marked(heard)


@pytest.mark.parametrize(("container", "codec", "rate"), [
    ("wav", "pcm_s24le", 44100), ("wav", "pcm_s16le", 8000), ("flac", "flac", 96000), ("mp3", "libmp3lame", 44100),
    ("ogg", "libopus", 48000), ("ipod", "aac", 44100), ("webm", "libopus", 48000),
])  # fmt: skip
def test_any_format_in_stereo(container, codec, rate):
    speech = speak("Andrea moved the bottle || under the bridge.")
    with av.open(data := io.BytesIO(), "w", container) as file:
        stream = file.add_stream(codec, rate, layout="stereo")
        frame = av.AudioFrame.from_ndarray(speech.samples[None], format="s16", layout="mono")
        frame.sample_rate = speech.sample_rate
        file.mux(stream.encode(frame) + stream.encode(None))
    bottle = hear(data.getvalue(), "Andrea moved the bottle under the bridge.").words[3]
    assert bottle.break_index >= 4
    assert bottle.end_ms == pytest.approx(speech.words[3].end_ms, abs=80)


def test_a_long_recording_with_unknown_words_stays_aligned():
    text = " ".join(f"{LONG_SUBJECT} Zorblax paid ${n}.50 for it." for n in range(1, 8))
    speech = synth.speak(phrasing.phrase(text))
    assert len(speech.samples) > 60 * speech.sample_rate
    pairs = zip(speech.words, hear(speech.encode(), text).words, strict=True)
    assert max(abs(spoken.end_ms - heard.end_ms) for spoken, heard in pairs) < 300


def test_praat_reads_the_textgrid(tmp_path):
    heard = hear(speak("Dogs || bark.").encode(), "Dogs bark.")
    (path := tmp_path / "heard.TextGrid").write_text(notation.textgrid(heard))
    grid = parselmouth.read(str(path))
    labels = [
        call(grid, "Get label of interval", 1, i + 1)
        for i in range(call(grid, "Get number of intervals", 1))
    ]
    assert [label for label in labels if label] == ["Dogs", "bark"]
    dogs = heard.words[0]
    assert dogs.break_index >= 4
    assert call(grid, "Get label of point", 3, 1) == str(dogs.break_index)
    assert call(grid, "Get time of point", 3, 1) == pytest.approx(dogs.end_ms / 1000)


def test_listening_says_what_it_lacks_without_pocketsphinx(monkeypatch):
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    monkeypatch.setattr(hearing, "aligner", Aligner)  # past the one that other tests have cached
    with pytest.raises(phrasing.SetupError, match="pip install pocketsphinx"):
        hear(speak("Hello.").encode(), "Hello.")


def test_break_indices_do_not_change_with_the_speakers_rate():
    """A slow speaker's phones are all long, which is no sign of a break."""
    text = LONG_SUBJECT

    def mean_index(speed):
        heard = hear(speak(text, speed=speed).encode(), text)
        return np.mean([word.break_index for s in heard.sentences for word in s[:-1]])

    assert mean_index(0.55) == pytest.approx(mean_index(1), abs=0.45)


@pytest.mark.parametrize(
    "text",
    [
        "Bring seven purple chairs to the kitchen.",
        "The crew who had worked all night.",
        f"{LONG_SUBJECT} {LONG_SUBJECT}",
    ],
)
def test_a_wrong_transcript_is_refused(text):
    with pytest.raises(phrasing.InputError, match="transcript does not match"):
        hear(speak(LONG_SUBJECT).encode(), text)


def test_what_is_not_speech_is_refused_with_the_cause():
    silence = synth.Speech(np.zeros(16000, np.int16), 16000, ()).encode()
    for audio, cause in (
        (silence, "silent"),
        (b"just text" * 99, "not audio"),
        (b"", "not audio"),
        (b"#EXTM3U\n#EXTINF:1,\nx.wav\n", "not audio"),
    ):
        with pytest.raises(phrasing.InputError, match=cause):
            hear(audio, "Hello.")
    with pytest.raises(phrasing.LimitError, match="longer than 1 s"):
        hear(speak(LONG_SUBJECT).encode(), LONG_SUBJECT, max_seconds=1)


@pytest.mark.parametrize(("large", "small", "attachment"), [
    ("Raoul 2 murdered 1 the 0 man 3 with 0 a 1 gun", "Raoul 1 murdered 3 the 0 man 2 with 0 a 0 gun", "(NP (NP (DT the) (NN man)) (PP"),
    ("The 0 men 1 won 2 over 0 their 0 enemies", "The 0 men 2 won 1 over 1 their 0 enemies", "(PRT"),
])  # fmt: skip
def test_a_large_break_rules_out_its_attachment_and_a_small_one_nothing(large, small, attachment):
    survivors, rejected = parse(large)
    assert survivors and not any(attachment in str(reading.tree) for reading in survivors)
    assert any(
        attachment in str(reading.tree) and "index" in reading.reason for reading in rejected
    )
    survivors, rejected = parse(small)
    assert any(attachment in str(reading.tree) for reading in survivors) and not rejected


@pytest.mark.parametrize(("close", "apart", "attachment"), [
    ("Andrea moved || the bottle under the bridge", "Andrea moved the bottle || under the bridge", "(NP (NP (DT the) (NN bottle)) (PP"),
    ("She watched || the boy with the glasses", "She watched the boy || with the glasses", "(NP (NP (DT the) (NN boy)) (PP"),
    ("They looked up || the street", "They looked || up the street", "(PRT"),
    ("The men won over || their enemies", "The men won || over their enemies", "(PRT"),
])  # fmt: skip
def test_a_spoken_reading_is_recovered(close, apart, attachment):
    def is_possible(marked):
        survivors, _ = parse(
            notation.indices(hear(speak(marked).encode(), marked.replace("|| ", "")))
        )
        return any(attachment in str(reading.tree) for reading in survivors)

    assert (is_possible(close), is_possible(apart)) == (True, False)


def test_a_reading_spoken_from_its_tree_is_recovered():
    noun, tool = "[NP the/DT intruder/NN]", "[PP with/IN [NP a/DT heavy/JJ umbrella/NN]]"
    for rest, attaches_low in ((f"{noun} {tool}", False), (f"[NP {noun} {tool}]", True)):
        brackets, text = tree(f"[S [NP She/PRP] [VP hit/VBD {rest}]]")
        speech = synth.speak(phrasing.phrase(text, model="bachenko-1990", syntax=[brackets]))
        survivors, _ = parse(notation.indices(hear(speech.encode(), text)))
        assert (
            any("(NP (NP (DT the) (NN intruder)) (PP" in str(r.tree) for r in survivors)
            == attaches_low
        )
