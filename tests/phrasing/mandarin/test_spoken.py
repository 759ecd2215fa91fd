import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.measures import words


def said(text, **options):
    return "".join(word.spoken for word in words(text, model="punctuation", **options))


@pytest.mark.parametrize(("text", "spoken"), [
    ("共100005人", "共十万零五人"),
    ("第2名有2个", "第二名有两个"),
    ("住2楼，读2年级，买2两", "住二楼读二年级买二两"),
    ("花了¥25.5", "花了二十五点五元"),
    ("花了$2.5万", "花了二点五万美元"),
    ("价格是HKD1,200", "价格是一千二百港元"),
    ("涨了12.5%", "涨了百分之十二点五"),
    ("气温-5℃", "气温零下五摄氏度"),
    ("余额-50元", "余额负五十元"),
    ("歼-20起飞", "歼二十起飞"),
    ("功率1500W，电压220V，面积89m²", "功率一千五百瓦电压二百二十伏面积八十九平方米"),
    ("用了12kWh电", "用了十二千瓦时电"),
    ("限速120km/h", "限速一百二十公里每小时"),
    ("苹果5元/斤", "苹果五元每斤"),
    ("电流5A，是5A级景区", "电流五安是五A级景区"),
    ("总量的1/5", "总量的五分之一"),
])  # fmt: skip
def test_amounts(text, spoken):
    assert said(text) == spoken


@pytest.mark.parametrize(("text", "spoken"), [
    ("需要3~5天", "需要三到五天"),
    ("来2-3个人", "来两到三个人"),
    ("气温-8~-2℃", "气温零下八到零下二摄氏度"),
    ("气温-8--2℃", "气温零下八到零下二摄氏度"),
    ("气温20℃-28℃", "气温二十到二十八摄氏度"),
    ("涨10-20%", "涨百分之十到百分之二十"),
    ("要$5-10万", "要五到十万美元"),
    ("营业9:00~18:00", "营业九点到十八点"),
    ("3月1日-5日", "三月一日到五日"),
    ("周一～周五", "周一到周五"),
    ("2020-2023年", "二零二零到二零二三年"),
    ("请输入1-5", "请输入一到五"),
    ("好的~", "好的"),
])  # fmt: skip
def test_a_range_keeps_its_dao_and_its_signs(text, spoken):
    assert said(text) == spoken


@pytest.mark.parametrize(("text", "spoken"), [
    ("2024年3月7日", "二零二四年三月七日"),
    ("在2024-03-07", "在二零二四年三月七日"),
    ("写于2023/05", "写于二零二三年五月"),
    ("在2004/05赛季", "在二零零四到零五赛季"),
    ("有5000年历史", "有五千年历史"),
    ("2000年前", "两千年前"),
    ("他是90后", "他是九零后"),
    ("下午2:05到", "下午两点零五分到"),
    ("在14：30开始", "在十四点三十分开始"),
    ("会议8:00 a.m.开始", "会议上午八点开始"),
])  # fmt: skip
def test_dates_and_times(text, spoken):
    assert said(text) == spoken


@pytest.mark.parametrize(("text", "spoken"), [
    ("请拨打119", "请拨打幺幺九"),
    ("来了119人", "来了一百一十九人"),
    ("验证码是482913", "验证码是四八二九幺三"),
    ("电话费100元", "电话费一百元"),
    ("找13501234567", "找幺三五零幺二三四五六七"),
    ("人口1400000000", "人口十四亿"),
    ("这款手机2999", "这款手机两千九百九十九"),
    ("住302室", "住三零二室"),
    ("坐K512次列车到B2层", "坐K五幺二次列车到B二层"),
    ("地址是192.168.1.1", "地址是一九二点一六八点一点一"),
    ("请发邮件到li12@mail.com这个地址", "请发邮件到li幺二艾特mail点com这个地址"),
])  # fmt: skip
def test_a_code_is_digits_and_an_amount_is_not(text, spoken):
    assert said(text) == spoken


@pytest.mark.parametrize(("text", "spoken"), [
    ("记住3+4=7", "记住三加四等于七"),
    ("记住10-3=7", "记住十减三等于七"),
    ("票数≥100万", "票数大于等于一百万"),
    ("等于2^10", "等于二的十次方"),
    ("以2-1战胜对手", "以二比一战胜对手"),
    ("比分是21:19", "比分是二十一比十九"),
    ("屏幕是16:9", "屏幕是十六比九"),
    ("β射线", "贝塔射线"),
])  # fmt: skip
def test_sums_and_scores(text, spoken):
    assert said(text) == spoken


def test_a_line_that_is_only_a_number_is_chinese():
    assert said("卧室温度如下：\n\n25°C").endswith("二十五摄氏度")


def test_a_number_in_an_english_phrase_stays_english():
    assert "two" in said("他一边笑一边对大家说I have 2 cats然后就走了")


def test_a_figure_keeps_its_offsets():
    text = "气温 -8～-2℃，电话010-12345678。"
    figures = [text[w.start : w.end] for w in words(text) if w.spoken != w.text]
    assert figures == ["-8～-2℃", "010", "12345678"]


def test_the_lexicon_comes_before_the_rules():
    assert said("我们要买3M的口罩", lexicon={"3M": "三艾姆"}) == "我们要买三艾姆的口罩"


@pytest.mark.parametrize(("kind", "figures", "spoken"), [
    ("digits", "2015", "二零一五"),
    ("telephone", "110", "幺幺零"),
    ("cardinal", "12306", "一万二千三百零六"),
    ("ordinal", "2", "第二"),
    ("date", "3/7", "三月七日"),
])  # fmt: skip
def test_say_as(kind, figures, spoken):
    ssml = f'<speak>这是<say-as interpret-as="{kind}">{figures}</say-as></speak>'
    assert said(ssml, input_format="ssml") == f"这是{spoken}"


PIECES = [*"0129.,:：-~/%+=$¥#^()x ½①万年第儿", "00", "2023", "13501234567", "km", "℃", "No."]


@settings(max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_no_digit_is_lost_or_left_to_english(figures):
    text = f"他说{figures}了"
    found = words(text, language="zh", model="punctuation")
    for at, character in enumerate(text):
        if character.isdecimal():
            assert any(word.start <= at < word.end and word.pinyin for word in found)
