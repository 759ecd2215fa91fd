"""Choose each word's spoken form: the first reading that fits it in its context."""

import re

from phrasing.english import word_lists
from phrasing.english.spoken import calendar, letters, measures, numerals, symbols
from phrasing.english.spoken.context import Context

_READINGS = (
    numerals.telephone,
    calendar.numeric_date,
    calendar.time_of_day,
    calendar.named_date,
    numerals.ordinal,
    numerals.label,
    calendar.years,
    measures.money,
    measures.unit,
    numerals.roman,
    letters.abbreviation,
    measures.measure,
    symbols.sign,
    symbols.address,
    letters.capitals,
)
_ORDINARY = re.compile(
    r"(?:Ma?c(?=[A-Z][a-z]))?[A-Za-zÀ-ÖØ-Þ][a-zß-öø-ÿ]{0,30}(?:['’-][A-Z]?[a-zß-öø-ÿ]{1,30}){0,5}"
)
_MAY_BE_SHORT_FOR = frozenset(
    key.lower()
    for table in (
        word_lists.TITLES,
        word_lists.STREETS,
        word_lists.SHORT_MONTHS,
        word_lists.SHORT_DAYS,
    )
    for key in (*table, *word_lists.WITHOUT_STOP)
)


def spoken_form(form: str, context: Context) -> str:
    """`form` in words, with no digit or symbol left. Letters said singly are capitals."""
    if _is_ordinary(form, context):
        return form.replace("’", "'")
    for reading in _READINGS:
        if spoken := reading(form, context):
            return spoken
    return form.replace("’", "'") if _ORDINARY.fullmatch(form) else symbols.compound(form)


def _is_ordinary(form: str, context: Context) -> bool:
    """Most words are said as they are written, and need not meet every pattern."""
    previous = context.at(-1)
    return (
        _ORDINARY.fullmatch(form) is not None
        and (len(form) > 1 or form == "a")
        and form.lower() not in _MAY_BE_SHORT_FOR
        and not context.word.is_abbreviated
        and (previous.isalpha() or not previous)
        and previous != "sq"
    )
