import pytest

import phrasing
from phrasing import Level
from tests.measures import pauses, words

LONG = "参加这次会议的各国代表昨天下午在北京讨论了全球气候变化带来的问题"


def phrase_ends(text, **options):
    return [w.form for w in words(text, **options)[:-1] if w.boundary.level >= Level.SECONDARY]


@pytest.mark.parametrize("text", ["请打开客厅的灯。", "今天天气很好。", "我想喝一杯咖啡。"])
def test_a_short_sentence_has_no_pause(text):
    assert pauses(text) == []


def test_a_long_subject_is_set_off():
    assert "代表" in pauses(LONG)


def test_a_boundary_of_levows_that_readers_seldom_make_is_only_an_accent():
    text = "这家公司生产的新型电动汽车在欧洲市场上很受年轻人的欢迎"
    ours, levows = (set(phrase_ends(text, model=model)) for model in ("calibrated", "levow"))
    dropped = [word for word in words(text) if word.form in levows - ours]
    assert ours and {word.boundary.level for word in dropped} == {Level.TERTIARY}


def test_a_lower_threshold_gives_more_pauses():
    counts = [len(pauses(LONG, pause_threshold=threshold)) for threshold in (0.05, 0.3, 0.5)]
    assert counts[0] > counts[1] > counts[2]


def test_punctuation_is_a_pause_at_any_threshold():
    assert pauses("他来了，我走了。", pause_threshold=1) == ["了"]


def test_a_site_has_its_probability():
    chance = {word.form: word.boundary.probability for word in words(LONG)}
    assert 1 > chance["代表"] > chance["气候变化"] > 0


def test_each_group_of_a_telephone_number_is_a_phrase():
    assert {"138", "0013"} <= set(phrase_ends("请拨138 0013 8000"))


def test_levow_has_no_threshold():
    with pytest.raises(phrasing.InputError, match="threshold"):
        phrasing.phrase(LONG, model="levow", pause_threshold=0.5)


@pytest.mark.parametrize("date", ["2026年12月21日", "1997年7月1号", "二〇二四年十一月二十八日"])
def test_a_date_has_no_pause_in_it(date):
    assert pauses(f"{date}，我们到了。", pause_threshold=0.05) == [words(date)[-1].form]
