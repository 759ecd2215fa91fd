"""Numbers in Chinese characters."""

import re

from cn2an import an2cn

NUMBER = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+|(?<![\w.…])(?=\.\d))(?:\.\d+)?"
LONGEST_NUMBER = 16
"""Digits. Chinese has no everyday word for anything larger."""


def digits(written: str) -> str:
    return "".join("零一二三四五六七八九"[int(digit)] for digit in written if digit.isdecimal())


def dialled(written: str) -> str:
    """The digits of a code, where 一 is 幺 so that it is not heard as 七."""
    return digits(written).replace("一", "幺")


def number(written: str) -> str:
    whole, _, decimals = written.replace(",", "").partition(".")
    if len(whole) > LONGEST_NUMBER or re.match(r"0\d", whole):
        spoken = digits(whole)
    else:
        spoken = re.sub("^二(?=[千万亿])", "两", an2cn(whole or "0"))
    return f"{spoken}点{digits(decimals)}" if decimals else spoken


def counting(written: str) -> str:
    """A number that counts things, where 2 is 两."""
    return "两" if written == "2" else number(written)
