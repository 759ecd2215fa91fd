"""Facts about Mandarin words. The tags follow the Penn Chinese Treebank, with a few additions.

QM is a numeral with its measure word, NEG a negator, MD a modal, SFX a suffix and ID an idiom.
"""

Tags = dict[str, float]
"""The tags that a word may take, each with its cost in the chart."""

_CLOSED: list[tuple[str, Tags]] = [
    ("我 你 您 他 她 它 咱 俺 谁 我们 你们 "
     "他们 她们 它们 咱们 自己 大家 别人 人家 什么 啥", {"PN": 0}),
    ("这里 那里 哪里 这儿 那儿 哪儿", {"PN": 0}),
    ("这 那 哪 此 该 每 各 某 本 其 另", {"DT": 0, "PN": 1.5}),
    ("这个 那个 哪个 这些 那些 这种 那种 每个 "
     "各种 其他 所有 任何 整个 一些 许多 很多 不少", {"QM": 0}),
    ("什么 怎样", {"QM": 0.2}),
    ("不好 不错", {"VA": 0}),
    ("的 之", {"DE": 0}),
    ("地", {"DEV": 0, "NN": 1.5}),
    ("得", {"DER": 0, "MD": 1}),
    ("了", {"AS": 0, "SP": 0.3}),
    ("着", {"AS": 0}),
    ("过", {"AS": 0, "VV": 1}),
    ("吗 吧 呢 啊 呀 啦 嘛 哦 哟 呗 么 而已 的话", {"SP": 0}),
    ("们 者 式 型 性 化", {"SFX": 0}),
    ("等 等等", {"ETC": 0, "VV": 0.5}),
    ("把 被 从 对于 关于 为了 由 以 于 自 向 往 朝 按 按照 根据 据 随着 除了 通过 因 将", {"P": 0}),
    ("在 给 对 用 为 比 替 靠 经过 针对", {"P": 0, "VV": 1}),
    ("到 像 当 让 叫 使 令", {"VV": 0, "P": 0.7}),
    ("和 与 跟 同", {"CC": 0, "P": 0.5}),
    ("及 以及 或 或者 暨", {"CC": 0}),
    ("并 而 且 并且 而且", {"CS": 0, "AD": 0.3}),
    ("但 但是 可是 不过 然而 所以 因此 因为 由于 如果 虽然 尽管 于是 然后 即使 只要", {"CS": 0}),
    ("不 没 未 别 勿", {"NEG": 0, "VV": 2}),
    ("没有", {"VV": 0, "NEG": 0.3}),
    ("会 能 要 想 可 敢 肯 应 须 可以 能够 应该 "
     "必须 可能 不能 不会 不要 不敢 愿意", {"MD": 0, "VV": 1}),
    ("是 有 不是 就是 还是 都是 也是 只是 而是 还有 只有", {"VV": 0, "AD": 1.5}),
    ("很 太 最 更 较 挺 真 也 都 就 才 还 又 "
     "再 却 已 曾 正 仍 只 仅 均 则 便 竟 将 所 先 刚", {"AD": 0}),
    ("正在 非常 十分 特别 一起 怎么 为什么 如何 多么 往往 本来 总是", {"AD": 0}),
    ("这么 那么 这样 那样 如此", {"AD": 0, "VA": 0.7}),
    ("上 下", {"LC": 0, "VV": 0.7}),
    ("时 里 中 内 外 前 后 间 来说 之中 之一 之内 以内", {"LC": 0}),
    ("起来 出来 下来 下去 上来 上去 过来 一下", {"AS": 0, "VV": 0.7}),
    ("好 多 少 快 大 小 高 早 晚", {"VA": 0, "AD": 0.7}),
]  # fmt: skip
CLOSED: dict[str, Tags] = {}
for _words, _tags in _CLOSED:
    for _word in _words.split():
        CLOSED[_word] = CLOSED.get(_word, {}) | _tags

BY_READING: dict[str, dict[str, Tags]] = {
    "地": {"de5": {"DEV": 0}, "di4": {"NN": 0}},
    "得": {"de5": {"DER": 0}, "dei3": {"MD": 0}, "de2": {"VV": 0}},
    "过": {"guo5": {"AS": 0}, "guo4": {"VV": 0}},
    "还": {"hai2": {"AD": 0}, "huan2": {"VV": 0}},
    "长": {"chang2": {"VA": 0}, "zhang3": {"VV": 0}},
    "只": {"zhi1": {"M": 0}, "zhi3": {"AD": 0}},
    "行": {"hang2": {"M": 0, "NN": 0.5}, "xing2": {"VV": 0}},
    "种": {"zhong3": {"M": 0, "NN": 1}, "zhong4": {"VV": 0}},
    "为": {"wei4": {"P": 0}, "wei2": {"VV": 0}},
}
"""Characters whose part of speech goes with their reading, when they are words by themselves."""

FROM_JIEBA: dict[str, Tags] = {
    "n": {"NN": 0, "VV": 2.5}, "nr": {"NR": 0}, "ns": {"NR": 0}, "nt": {"NR": 0},
    "nz": {"NN": 0, "VV": 2}, "s": {"NN": 0}, "j": {"NN": 0}, "t": {"NT": 0},
    "f": {"LC": 0, "NT": 1},
    "v": {"VV": 0, "NN": 1.6}, "vn": {"NN": 0.2, "VV": 0.3}, "vd": {"VV": 0, "AD": 0.2},
    "a": {"VA": 0, "AD": 1, "NN": 2}, "ad": {"AD": 0, "VA": 0}, "an": {"VA": 0, "NN": 0},
    "b": {"JJ": 0, "VA": 1, "NN": 1.5}, "z": {"VA": 0, "AD": 0.5}, "d": {"AD": 0, "VA": 1.5},
    "m": {"QM": 0}, "q": {"M": 0, "NN": 1}, "r": {"PN": 0.3, "QM": 0.3}, "p": {"P": 0, "VV": 1},
    "c": {"CS": 0, "AD": 0.5}, "u": {"SFX": 0}, "k": {"SFX": 0}, "y": {"SP": 0}, "e": {"IJ": 0},
    "o": {"IJ": 0, "AD": 0.5}, "i": {"ID": 0}, "l": {"ID": 0.2, "NN": 0.2},
    "zg": {"NN": 0.5, "VV": 0.5, "AD": 1},
}  # fmt: skip
"""By the tag in jieba's dictionary, or else by its first letter."""

FROM_OTHER_TAGSETS = {
    "DEG": "DE", "DEC": "DE", "VC": "VV", "VE": "VV", "V": "VV", "N": "NN", "BA": "P", "LB": "P",
    "SB": "P", "OD": "CD", "IN": "P", "PREP": "P", "ADP": "P", "PRP": "PN", "PRP$": "PN",
    "PRO": "PN", "PRON": "PN", "VB": "VV", "VBP": "VV", "VBZ": "VV", "VBD": "VV", "VERB": "VV",
    "NOUN": "NN", "NNS": "NN", "NNP": "NR", "RB": "AD", "ADV": "AD", "ADJ": "VA", "RP": "AS",
}  # fmt: skip
"""For callers' own trees."""

NUMERALS = frozenset("〇零一二两三四五六七八九十百千万亿几半")
MEASURES = frozenset(
    "个 位 名 只 条 张 本 件 次 种 家 辆 "
    "台 块 元 角 岁 天 年 月 日 号 点 分 秒 米 斤 吨 层 间 座 份 场 "
    "部 篇 首 句 杯 瓶 碗 双 套 把 支 根 头 "
    "匹 架 艘 所 项 批 周 倍 人 小时 分钟 公里 公斤 千克 美元".split()
)
CALENDAR = frozenset("年月日号点")

IDIOMS = frozenset(
    "没有意思 没意思 有意思 没有关系 没关系 没有办法 没办法 没有问题 没问题 有道理 没有道理 开玩笑 "
    "不好意思 打交道 打招呼 拍马屁 碰钉子 走后门 "
    "吃醋 出洋相 伤脑筋 发脾气 感兴趣 炒鱿鱼 泼冷水".split()
)
"""Verbs and objects with one meaning between them, which no boundary should part."""

TITLES = tuple(
    "先生 女士 小姐 太太 夫人 老师 教授 医生 大夫 律师 经理 老板 主任 同学 同志 师傅 阿姨 叔叔 "
    "爷爷 奶奶 大爷 大妈 大哥 大姐 校长 局长 院长 书记 警官 博士 教练 某 氏".split()
)
"""What follows a surname."""
