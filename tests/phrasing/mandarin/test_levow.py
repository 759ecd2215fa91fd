import subprocess
import sys

import pytest

import phrasing
from phrasing import Level
from phrasing.document import read_document
from phrasing.mandarin import levow
from phrasing.mandarin.location import Version
from phrasing.options import Options
from phrasing.pipeline import analyse
from tests.measures import phrased, tree, words

FOR_YOU = "[IP [PP wei/P le/AS [NP ni/PN]] [NP baba/NN] [VP zuo/VV [NP shi/NN]]]"
FOR_YOUR_FATHER = "[IP [PP wei/P le/AS [NP ni/PN baba/NN]] [VP zuo/VV [NP shi/NN]]]"


@pytest.mark.parametrize("printed", [
    "Wo gei ni | na shoujuan || ca yanlei",
    "Wǒ gěi nǐ | ná shǒujuàn || cā yǎnlèi",
    "wo3 gei3 ni3 | na2 shou3juan4 || ca1 yan3lei4",
    "我给你 | 拿手绢 || 擦眼泪",
    "我給你 | 拿手絹 || 擦眼淚",
])  # fmt: skip
def test_figure_2(printed):
    text = printed.replace(" || ", " ").replace(" | ", " ")
    text = text if text[0].isascii() else text.replace(" ", "")
    assert phrasing.phrase(text, language="zh").annotated == printed
    assert (
        " ".join(word.pinyin for word in words(text, language="zh"))
        == "wo2 gei2 ni3 na2 shou3 juan4 ca1 yan3 lei4"
    )


@pytest.mark.parametrize(
    ("sketch", "annotated"),
    [(FOR_YOU, "wei le ni | baba zuo shi"), (FOR_YOUR_FATHER, "wei le ni baba ! zuo shi")],
)
def test_a_pronoun_adjoins_by_its_role(sketch, annotated):
    assert phrased(sketch, "levow", language="zh").annotated == annotated


def test_the_original_flattened_version_misadjoins_the_pronoun():
    brackets, text = tree(FOR_YOU)
    options = Options(language="zh", syntax=[brackets])
    analysis = analyse(next(read_document(text, options).sentences), options)
    assert [levow.phrase(analysis, version).junctures[2].adjoined for version in Version] == [
        True,
        False,
        False,
    ]


def test_chinese_is_found_from_the_script():
    utterance = phrasing.phrase("你好。今天天气很好，我们去公园吧！")
    assert (utterance.language, utterance.model, len(utterance.sentences)) == ("zh", "levow", 2)


def test_a_long_noun_phrase_breaks_after_de_and_never_before():
    found = words("那位穿着红色衣服的年轻女孩是我们学校的老师")
    levels = [
        (found[i - 1].boundary.level, word.boundary.level)
        for i, word in enumerate(found)
        if word.text == "的"
    ]
    assert all(before is Level.NONE for before, _ in levels)
    assert levels[0][1] >= Level.SECONDARY


@pytest.mark.parametrize(
    ("text", "word"),
    [("我们昨天看的这部电影没有意思", "没有"), ("他们学校的老师明天不参加会议", "不")],
)
def test_an_idiom_and_a_negation_are_not_split(text, word):
    assert next(w for w in words(text) if w.text == word).boundary.break_index == 0


@pytest.mark.parametrize(("text", "spoken"), [
    ("2024年3月7日", "二零二四年三月七日"),
    ("在2024-03-07", "在二零二四年三月七日"),
    ("花了¥25.5", "花了二十五点五元"),
    ("涨了12.5%", "涨了百分之十二点五"),
    ("第2名有2个", "第二名有两个"),
    ("下午2:05到", "下午两点零五分到"),
    ("气温-5℃", "气温零下五摄氏度"),
    ("共100005人", "共十万零五人"),
])  # fmt: skip
def test_numbers_are_read_in_chinese(text, spoken):
    assert "".join(word.spoken for word in words(text)) == spoken


@pytest.mark.parametrize(("text", "pinyin"), [
    ("你好", "ni2 hao3"),
    ("一个", "yi2 ge4"),
    ("一天", "yi4 tian1"),
    ("第一天", "di4 yi1 tian1"),
    ("不是", "bu2 shi4"),
    ("不好", "bu4 hao3"),
    ("银行", "yin2 hang2"),
    ("慢慢地走", "man4 man4 de5 zou3"),
    ("我 ! 很 | 好", "wo2 hen3 hao3"),
    ("不 | 去", "bu4 qu4"),
])  # fmt: skip
def test_tone_sandhi_stops_at_phrase_boundaries(text, pinyin):
    assert " ".join(word.pinyin for word in words(text, input_format="marked")) == pinyin


def test_an_english_word_stays_english():
    assert [(word.spoken, word.pinyin) for word in words("我用Python")][-1] == ("Python", None)


def test_a_lexicon_entry_may_be_pinyin():
    assert words("他姓单", lexicon={"单": "shan4"})[-1].pinyin == "shan4"


def test_an_english_model_is_refused_for_chinese():
    with pytest.raises(phrasing.InputError, match="levow"):
        phrasing.phrase("你好", model="parsody")


def test_nothing_chinese_is_loaded_for_english():
    code = "import phrasing, sys; phrasing.phrase('Hello.'); print({'jieba', 'pypinyin', 'opencc', 'cn2an', 'torch'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
