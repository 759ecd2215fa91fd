import numpy as np
import parselmouth
import pytest
from pypinyin.contrib.tone_convert import to_normal
from pypinyin.pinyin_dict import pinyin_dict

from synth.espeak.library import library
from synth.espeak.pinyin import as_espeak

VOICE = "cmn-latn-pinyin"


def spoken(pinyin):
    """The first syllable's sound, cut off where a second word starts."""
    synthesis = library().synthesize(VOICE, f"{as_espeak(pinyin)} ba1,", 175)
    return parselmouth.Sound(synthesis.samples[: synthesis.words[-1][1]] / 32768, 22050)


def test_no_syllable_is_read_as_english():
    readings = {reading for listed in pinyin_dict.values() for reading in listed.split(",")}
    syllables = set(map(to_normal, readings)) - {"m", "n", "ng", "hm", "hng", "ê", "wong"}
    assert {"xiong", "qiong", "lve"} < syllables
    for syllable in [*syllables, *(f"{plain}r" for plain in syllables - {"er"})]:
        assert "(en)" not in library().to_ipa(VOICE, as_espeak(f"{syllable}2")), syllable


@pytest.mark.parametrize("plain", ["na", "wan", "dian", "hui", "shi"])
def test_erhua_is_one_syllable_that_ends_in_r(plain):
    def third_formant(sound):
        return sound.to_formant_burg(0.005, 5, 5000).get_value_at_time(3, 0.85 * sound.duration)

    erhua = spoken(f"{plain}r4")
    assert erhua.duration < spoken(f"{plain}4 er5").duration - 0.03
    assert third_formant(erhua) < third_formant(spoken("na4")) - 200


def test_erhua_keeps_its_tone():
    def rise(pinyin):
        hertz = spoken(pinyin).to_pitch_cc(0.005, 55).selected_array["frequency"]
        _, middle, end = np.array_split(hertz[hertz > 0], 3)
        return end.mean() - middle.mean()

    assert rise("wanr2") > 0 > rise("wanr4")


def test_only_syllables_get_through():
    assert as_espeak("ni3 <break/> [[h@]] er2") == "ni3 er2"
