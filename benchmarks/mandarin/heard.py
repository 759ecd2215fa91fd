"""What Whisper hears in a Mandarin voice: `python -m benchmarks.mandarin.heard [VOICE]`."""

import argparse
from collections.abc import Sequence

import phrasing
import synth
from benchmarks.voices import judges
from phrasing.mandarin.spoken.reader import in_characters
from phrasing.utterance import Utterance

WHISPER = "openai/whisper-small"
SENTENCES = {
    "polyphones": """
        我下午去银行还钱。 这棵树长得很高。 请看第五行。 把声音调小一点。 昨晚我没睡着。
        她教我们英语。 毛巾已经干了。 妈妈背着孩子。 曾先生在开会。 时间不早了，我得走了。
        请系好安全带。 奶奶在种菜。
    """,
    "erhua": """
        你的车停在哪儿？ 请等一会儿。 孩子们在外面玩儿。 今天有点儿冷。 我女儿在那儿。
        这件事儿不难。
    """,
    "figures": """
        大约要等2~3周。=大约要等两到三周 明天气温-6~-1℃。=明天气温零下六到零下一摄氏度
        这盏灯是60W。=这盏灯是六十瓦 房子有95m²。=房子有九十五平方米
        5+8=13，对吗？=五加八等于十三对吗
        上班时间8:00~17:00。=上班时间八点到十七点 昨天用了9kWh电。=昨天用了九千瓦时电
        他存了$3万。=他存了三万美元
    """,
    "ordinary": """
        今天的天气非常好。 我们明天早上去公园散步。 他的哥哥是一名医生。 请帮我打开客厅的灯。
    """,
}
"""Model-written. After a last = comes how a sentence is to be said."""


def cases() -> list[tuple[str, str, str]]:
    """Each sentence's kind, its text and its reading."""
    return [
        (kind, line.rpartition("=")[0] or line, line.rpartition("=")[2])
        for kind, lines in SENTENCES.items()
        for line in lines.split()
    ]


def report(utterances: Sequence[Utterance], voice: str) -> None:
    wavs = [synth.speak(utterance, voice=voice).encode() for utterance in utterances]
    heard = [
        in_characters(text.replace("℃", "°C")) for text in judges.recognised(wavs, "zh", WHISPER)
    ]
    for kind in SENTENCES:
        pairs = [
            (case[2], got) for case, got in zip(cases(), heard, strict=True) if case[0] == kind
        ]
        said, got = zip(*pairs, strict=True)
        print(f"{kind}: {judges.error_rate(said, got, 'zh')} of the characters are wrong")
        for pair in pairs:
            if judges.errors(*pair, "zh")[0]:
                print("    {} was heard as {}".format(*pair))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("voice", nargs="?", default="kokoro:zf_xiaobei")
    report([phrasing.phrase(text) for _, text, _ in cases()], arguments.parse_args().voice)


if __name__ == "__main__":
    main()
