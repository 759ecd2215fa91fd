"""Numbers, dates and money as they are read in Chinese."""

import re

from cn2an import an2cn

from phrasing.mandarin.word_classes import MEASURES

_NUMBER = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?"
_AMOUNT = re.compile(rf"([-−+]?)([¥$€£]?)({_NUMBER})(?:%?[-–]({_NUMBER}))?(.*)")
_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_TIME = re.compile(r"([012]?\d):([0-5]\d)(?::([0-5]\d))?")
_FRACTION = re.compile(r"(\d{1,4})/(\d{1,4})")
_CURRENCIES = {"¥": "元", "$": "美元", "€": "欧元", "£": "英镑", "": ""}
UNITS = {
    "": "", "°": "度", "°C": "摄氏度", "°F": "华氏度", "km": "公里", "m": "米", "cm": "厘米",
    "mm": "毫米", "kg": "公斤", "g": "克", "ml": "毫升", "L": "升", "km/h": "公里每小时",
}  # fmt: skip
SIGNS = {"+": "加", "-": "到", "–": "到", "=": "等于", "×": "乘", "*": "乘", "÷": "除以", "&": "和"}
SIGNS |= {"<": "小于", ">": "大于", "%": "百分号", "°": "度", **_CURRENCIES}


def digits(written: str) -> str:
    return "".join("零一二三四五六七八九"[int(digit)] for digit in written if digit.isdecimal())


def number(written: str) -> str:
    whole, _, decimals = written.replace(",", "").partition(".")
    is_code = len(whole) > (15 if "," in written else 10) or re.match(r"0\d", whole)
    spoken = digits(whole) if is_code else re.sub("^二(?=[千万亿])", "两", an2cn(whole))
    return f"{spoken}点{digits(decimals)}" if decimals else spoken


def in_chinese(form: str, previous: str, following: str) -> str | None:
    """The reading of a word that is written in figures, or None if it is not a number."""
    if form in SIGNS:
        return SIGNS[form]
    if date := _DATE.fullmatch(form):
        return f"{digits(date[1])}年{number(str(int(date[2])))}月{number(str(int(date[3])))}日"
    if time := _TIME.fullmatch(form):
        hour = _counting(str(int(time[1])))
        minute = f"{number(time[2])}分" if int(time[2]) else ""
        return f"{hour}点{minute}" + (f"{number(time[3])}秒" if int(time[3] or 0) else "")
    if fraction := _FRACTION.fullmatch(form):
        return f"{number(fraction[2])}分之{number(fraction[1])}"
    if re.fullmatch(r"\d+:\d+", form):
        return "比".join(map(number, form.split(":")))
    if re.fullmatch(r"\d+(\.\d+){2,}", form):
        return "点".join(map(number, form.split(".")))
    if re.fullmatch(r"\d{4}([-–]\d{4})?", form) and following.startswith("年"):
        return "到".join(map(digits, re.split("[-–]", form)))
    if re.fullmatch(r"[+(\d][-\d ()]{9,}", form) and (len(form) == 11 or not form.isdecimal()):
        return digits(form).replace("一", "幺")  # a telephone number
    amount = _AMOUNT.fullmatch(form)
    if not amount or (amount[5] not in UNITS and amount[5] != "%"):
        return None
    sign, currency, value, upper, unit = amount.groups()
    counts = bool(currency or unit in ("km", "m", "kg", "g")) or (
        (following[:1] in MEASURES or following[:2] in MEASURES or following[:1] in tuple("千万亿"))
        and following[:1] not in "月日号"
        and not previous.endswith("第")
    )
    if following[:1] in ("月", "日", "号") and len(value) == 2:
        value = value.removeprefix("0")
    spoken = (_counting(value) if counts else number(value)) + (
        f"到{number(upper)}" if upper else ""
    )
    minus = "零下" if unit.startswith("°") else "负"
    prefix = {"": "", "+": "正"}.get(sign, minus) + "百分之" * (unit == "%")
    return prefix + spoken + UNITS.get(unit, "") + _CURRENCIES[currency]


def _counting(written: str) -> str:
    return "两" if written == "2" else number(written)
