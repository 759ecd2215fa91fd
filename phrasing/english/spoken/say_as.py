"""SSML's `say-as`."""

import re

from phrasing.english.spoken import calendar, numbers, symbols
from phrasing.english.word_lists import MONTHS


def say_as(form: str, kind: str, order: str) -> str | None:
    """The reading that `interpret-as` asks for, or None to read the text in the usual way."""
    if kind in ("characters", "spell-out", "verbatim", "digits", "telephone"):
        names = {".": "dot", "-": "dash"} if kind not in ("digits", "telephone") else {}
        parts = (names.get(c) or symbols.compound(c.upper()) for c in form)
        return " ".join(filter(None, parts))
    if kind in ("cardinal", "number", "ordinal"):
        whole = re.fullmatch(r"\d{1,15}", form.replace(",", ""))
        value = int(whole[0]) if whole else numbers.roman(form.upper())
        if value is not None:
            return numbers.ordinal(value) if kind == "ordinal" else numbers.cardinal(value)
    if kind == "time":
        return calendar.clock(form.replace(" ", ""))
    fields = re.split(r"[-/. ]", form)
    if (
        kind == "date"
        and len(fields) == len(order)
        and re.fullmatch(r"(\d{1,4}[-/. ]?){1,3}", form)
    ):
        return _date(dict(zip(order, fields, strict=True)))
    return None


def _date(fields: dict[str, str]) -> str | None:
    year, month, day = (fields.get(name, "") for name in "ymd")
    if month and day:
        return calendar.date(year, int(month), int(day))
    if month and not 1 <= int(month) <= 12:
        return None
    parts = (
        month and MONTHS[int(month) - 1],
        day and numbers.ordinal(int(day)),
        year and numbers.year(int(year)),
    )
    return " ".join(filter(None, parts))
