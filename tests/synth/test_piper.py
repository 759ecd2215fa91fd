import numpy as np
import pytest

import phrasing
import synth
from synth import voices
from synth.piper.phonemes import phonemise
from synth.speech import speak_sentence
from tests.measures import LONG_SUBJECT, silence_after, words


@pytest.fixture
def engine(piper):
    return voices.load(voices.find(piper, voices.default_folder()))


@pytest.mark.parametrize("speed", [0.5, 1, 2])
@pytest.mark.parametrize("pause", [60, 400])
def test_a_pause_is_brought_to_its_length(piper, speed, pause):
    text = f'<speak>The characters on the lawn<break time="{pause}ms"/> mark the salient features.</speak>'
    speech = synth.speak(phrasing.phrase(text, input_format="ssml"), voice=piper, speed=speed)
    assert silence_after(speech, 4) == pytest.approx(pause, abs=30)


def test_a_weaker_boundary_lengthens_the_syllable_before_it(piper, engine, monkeypatch):
    monkeypatch.setattr(engine._config, "noise_w_scale", 0)  # the voice's random durations

    def lengths(mark):
        utterance = phrasing.phrase(
            f"The man on the lawn {mark} ran all morning.", input_format="marked"
        )
        return [word.end_ms - word.start_ms for word in synth.speak(utterance, voice=piper).words]

    plain, tertiary, secondary = map(lengths, ["", "!", "|"])
    assert plain[4] < tertiary[4] < secondary[4] > 1.08 * plain[4]
    assert secondary[1:4] == pytest.approx(plain[1:4], abs=1)


def test_windows_leave_the_samples_as_they_were(engine):
    ids = np.random.default_rng(0).integers(14, 40, 80).tolist()
    _, latents = engine.graph.plan(
        ids, np.ones(80, np.float32), np.full(80, 2, np.float32), [0.6, 1, 0.3]
    )
    frames = latents.shape[-1]
    joined = np.concatenate(
        [
            engine.graph.decode(latents, start, min(start + 37, frames))
            for start in range(0, frames, 37)
        ]
    )
    assert np.abs(joined - engine.graph.decode(latents, 0, frames)).max() < 1 / 32768


def test_the_first_chunk_is_a_small_part_of_a_long_sentence(engine):
    lengths = [
        len(chunk)
        for chunk in speak_sentence(
            phrasing.phrase(LONG_SUBJECT).sentences[0], engine, 1, eager=True
        )
    ]
    assert lengths[0] < sum(lengths) / 6


def test_a_quiet_sentence_is_not_scaled_up_to_its_own_peak(piper):
    peaks = [
        np.abs(synth.speak(phrasing.phrase(text), voice=piper).samples).max()
        for text in ("If.", LONG_SUBJECT)
    ]
    assert 2000 < min(peaks) < max(peaks) < 32767


def test_spoken_forms_and_the_lexicon_reach_the_phonemes():
    found = phonemise(words("Pay $3 on the Zzyzx", lexicon={"Zzyzx": "/ˈzaɪzɪks/"}), "en-us")
    by_word = [
        "".join(symbol for symbol, owner in found if owner == index).strip() for index in range(5)
    ]
    assert (by_word[1], by_word[3], by_word[4]) == ("θɹˈiː dˈɑːlɚz", "ðə", "zˈaɪzɪks")


def test_mandarin_is_refused(piper):
    with pytest.raises(phrasing.InputError, match="eSpeak"):
        synth.speak(phrasing.phrase("你好"), voice=piper)


def test_a_missing_voice_says_how_to_get_it(tmp_path):
    with pytest.raises(phrasing.InputError, match="virgule voices download en_GB-cori-high"):
        synth.speak(phrasing.phrase("Hi"), voice="piper:en_GB-cori-high", voices_dir=tmp_path)


def test_a_broken_voice_file_is_named(tmp_path):
    (tmp_path / "mine.onnx").write_bytes(b"not a model")
    (tmp_path / "mine.onnx.json").write_text("{}")
    with pytest.raises(phrasing.SetupError, match=r"mine\.onnx"):
        synth.speak(phrasing.phrase("Hi"), voice="piper:mine", voices_dir=tmp_path)
