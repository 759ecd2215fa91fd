import pytest

import phrasing
from tests.measures import phrased, words


def pinyin(text, **options):
    return " ".join(word.pinyin for word in words(text, **options) if word.pinyin)


@pytest.mark.parametrize(("text", "expected"), [
    ("我明天去图书馆还书。", "huan2 shu1"),
    ("你怎么还不起床？", "hai2 bu4"),
    ("孩子长得很快。", "zhang3 de5"),
    ("这条河很长。", "hen3 chang2"),
    ("第三行有个错字。", "san1 hang2"),
    ("第3行有个错字。", "san1 hang2"),
    ("把灯调亮一点，音量调高。", "tiao2 liang4 yi4 dian3 yin1 liang4 tiao2 gao1"),
    ("我睡不着觉。", "zhao2 jiao4"),
    ("他教数学。", "jiao1 shu4"),
    ("这件衣服还没干。", "mei2 gan1"),
    ("他背着包。", "bei1 zhe5"),
    ("我们得出发了。", "dei3 chu1"),
    ("曾老师来了。", "zeng1 lao3"),
    ("他曾住在这里。", "ceng2 zhu4"),
    ("朋友喜欢洗衣服。", "peng2 you5 xi3 huan5 xi3 yi1 fu5"),
])  # fmt: skip
def test_a_character_is_read_by_its_context(text, expected):
    assert expected in pinyin(text)


@pytest.mark.parametrize(("traditional", "simplified"), [
    ("我明天去圖書館還書。", "我明天去图书馆还书。"),
    ("孩子長得很快。", "孩子长得很快。"),
    ("他背著包。", "他背着包。"),
    ("你去哪兒接女兒？", "你去哪儿接女儿？"),
    ("氣溫是2~5度，約1萬元。", "气温是2~5度，约1万元。"),
])  # fmt: skip
def test_traditional_script_is_read_the_same(traditional, simplified):
    assert pinyin(traditional) == pinyin(simplified)


def test_a_traditional_character_keeps_what_its_simplified_one_loses():
    assert [pinyin(f"他們{verb}了").split()[2] for verb in "乾幹"] == ["gan1", "gan4"]


@pytest.mark.parametrize(("text", "expected"), [
    ("你去哪儿接女儿", "ni3 qu4 nar3 jie1 nv3 er2"),
    ("小孩儿在玩儿", "xiao3 hair2 zai4 wanr2"),
    ("转一圈儿", "yi4 quanr1"),
    ("他儿子在幼儿园", "ta1 er2 zi5 zai4 you4 er2 yuan2"),
    ("新生儿和婴儿", "xin1 sheng1 er2 he2 ying1 er2"),
    ("这儿不是", "zher4 bu2 shi4"),
])  # fmt: skip
def test_erhua_is_one_syllable_but_a_child_is_not_erhua(text, expected):
    assert pinyin(text).endswith(expected)


@pytest.mark.parametrize("text", ["qu4 nar3", "qù nǎr", "qu nar"])
def test_erhua_may_be_written_in_pinyin(text):
    assert pinyin(text, language="zh")[:-1] == "qu4 nar"


@pytest.mark.parametrize(("text", "pinyin"), [
    ("你好", "ni2 hao3"),
    ("一个", "yi2 ge4"),
    ("一天", "yi4 tian1"),
    ("第一天", "di4 yi1 tian1"),
    ("不是", "bu2 shi4"),
    ("不好", "bu4 hao3"),
    ("银行", "yin2 hang2"),
    ("慢慢地走", "man4 man4 de5 zou3"),
    ("一会儿", "yi2 huir4"),
    ("1.5元", "yi1 dian2 wu3 yuan2"),
    ("1加1", "yi1 jia1 yi1"),
    ("1楼", "yi1 lou2"),
    ("100个", "yi4 bai3 ge4"),
    ("小姐", "xiao2 jie3"),
    ("姐姐", "jie3 jie5"),
    ("我 ! 很 | 好", "wo2 hen3 hao3"),
    ("不 | 去", "bu4 qu4"),
])  # fmt: skip
def test_tone_sandhi_stops_at_phrase_boundaries(text, pinyin):
    assert " ".join(word.pinyin for word in words(text, input_format="marked")) == pinyin


def test_a_callers_tag_settles_a_reading():
    def read(tag):
        return phrased(f"[IP [NP 他/PN] [VP 得/{tag} [VP 去/VV]]]", "levow").words[1].pinyin

    assert [read("MD"), read("VV")] == ["dei3", "de2"]


def test_an_english_word_stays_english():
    assert [(word.spoken, word.pinyin) for word in words("我用Python")][-1] == ("Python", None)


@pytest.mark.parametrize(("word", "entry"), [("单", "shan4"), ("片", "pianr1")])
def test_a_lexicon_entry_may_be_pinyin(word, entry):
    assert words(f"他说{word}", lexicon={word: entry})[-1].pinyin == entry


def test_a_character_with_no_reading_is_passed_over_with_a_warning():
    utterance = phrasing.phrase("我去𠮷野家。")
    assert "𠮷" in utterance.warnings[0]
    assert pinyin("我去𠮷野家。") == "wo3 qu4 ye3 jia1"
