import subprocess
import sys

import pytest

import phrasing


def test_chinese_is_found_from_the_script():
    utterance = phrasing.phrase("你好。今天天气很好，我们去公园吧！")
    assert (utterance.language, utterance.model, len(utterance.sentences)) == (
        "zh",
        "calibrated",
        2,
    )


def test_an_english_model_is_refused_for_chinese():
    with pytest.raises(phrasing.InputError, match="levow"):
        phrasing.phrase("你好", model="parsody")


def test_nothing_chinese_is_loaded_for_english():
    code = "import phrasing, sys; phrasing.phrase('Hello.'); print({'jieba', 'pypinyin', 'opencc', 'cn2an', 'phrasing.mandarin.weights', 'torch'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
