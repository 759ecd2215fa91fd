"""Dates, years and times of day."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.measures import UNITS
from phrasing.english.word_lists import MONTHS, SHORT_DAYS, SHORT_MONTHS

_ISO_DATE = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:T(\d\d:\d\d(?::\d\d)?)(Z?))?")
_NUMERIC_DATE = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_DAY = re.compile(r"(\d\d?)(?:st|nd|rd|th)?(?:[-–](\d\d?)(?:st|nd|rd|th)?)?")
_YEARS = re.compile(r"(1[0-9]\d\d|20\d\d)(?:[-–/](\d\d|\d{4}))?")
_DECADE = re.compile(r"['’]?(\d0|\d{3}0)['’]?s")
_TIME = re.compile(r"([012]?\d)(?:[:.]([0-5]\d)(?::([0-5]\d))?)?(?:([ap])\.?m)?", re.IGNORECASE)
_HALF_DAY = re.compile(r"([ap])\.?m", re.IGNORECASE)
_BEFORE_YEARS = frozenset(
    "in since until till by from before after during circa year of early late mid spring summer "
    "autumn fall winter ad".split()
)
_ERAS = frozenset({"BC", "BCE", "AD", "CE", "B.C", "A.D"})
_COUNTED = frozenset("people men women children feet percent".split())
_NOT_PLURALS = frozenset("was is has as his its this thus perhaps".split())


def _month(word: str) -> str | None:
    if word.title() in MONTHS and word not in ("may", "march"):
        return word.title()
    return SHORT_MONTHS.get(word.lower()) if word[:1].isupper() else None


def date(year: str, month: int, day: int) -> str | None:
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return None
    spoken = f"{MONTHS[month - 1]} {numbers.ordinal(day)}"
    return f"{spoken} {_year(year)}" if year else spoken


def _year(written: str) -> str:
    return (
        f"oh {numbers.digits(written[1])}"
        if re.fullmatch(r"0\d", written)
        else numbers.year(int(written))
    )


def numeric_date(form: str, context: Context) -> str | None:
    """`2024-03-07` and `3/7/2024`. The month is first unless it cannot be, or dots are used."""
    if iso := _ISO_DATE.fullmatch(form):
        spoken = date(iso[1], int(iso[3]), int(iso[4]))
        if spoken and iso[5]:
            return f"{spoken} at {clock(iso[5]) or numbers.digits(iso[5])}{' U T C' * len(iso[6])}"
        return spoken
    match = _NUMERIC_DATE.fullmatch(form)
    if not match or (match[2] != "/" and len(match[4]) == 2):
        return None
    month, day = int(match[1]), int(match[3])
    if month > 12 or (match[2] == "." and day <= 12):
        month, day = day, month
    return date(match[4], month, day)


def named_date(form: str, context: Context) -> str | None:
    """The words of `Mar. 7`, `7 March` and `Tue`."""
    beside_number = context.at(1)[:1].isdigit() or context.previous[:1].isdigit()
    if form[0].isupper() and form.lower() in SHORT_MONTHS and beside_number:
        return SHORT_MONTHS[form.lower()]
    if form.istitle() and form.lower() in SHORT_DAYS:
        dated = context.at(1)[:1].isdigit() or _month(context.at(1))
        unmistakable = context.word.is_abbreviated and form not in ("Sun", "Sat", "Wed")
        return SHORT_DAYS[form.lower()] if dated or unmistakable else None
    days = _DAY.fullmatch(form)
    if not days or not all(1 <= int(day) <= 31 for day in days.groups() if day):
        return None
    spoken = " to ".join(numbers.ordinal(int(day)) for day in days.groups() if day)
    if _month(context.previous):
        return spoken
    if _month(context.following):
        return f"{'' if context.previous.lower() == 'the' else 'the '}{spoken} of"
    return None


def years(form: str, context: Context) -> str | None:
    """`1985`, `1914-18` and `1990s`, but not the count in "1500 people"."""
    if decade := _DECADE.fullmatch(form):
        return numbers.plural(numbers.year(int(decade[1])))
    if form.isdecimal() and len(form) in (3, 4) and context.following in _ERAS:
        return numbers.year(int(form))
    if not (match := _YEARS.fullmatch(form)):
        return None
    following = context.following
    plural = following.islower() and following.endswith("s") and following not in _NOT_PLURALS
    measured = following in _COUNTED or (following in UNITS and following != "in")
    cued = context.previous.lower() in _BEFORE_YEARS | {"the"} or _month(context.previous)
    if (measured and context.previous.lower() != "in") or (plural and not cued):
        return None
    return " to ".join(_year(part) for part in match.groups() if part)


def clock(written: str, half_day_follows: bool = False) -> str | None:
    match = _TIME.fullmatch(written)
    if not match or int(match[1]) > 24:
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    words = [numbers.cardinal(hour)]
    if minute:
        words.append("oh " * (minute < 10) + numbers.cardinal(minute))
    elif match[2] and not match[4] and not half_day_follows:
        words.append("o'clock" if 1 <= hour <= 12 else "hundred")
    if second:
        words.append(f"and {numbers.cardinal(second)} second{'s' * (second > 1)}")
    if match[4]:
        words.append(f"{match[4].upper()} M")
    return " ".join(words)


def time_of_day(form: str, context: Context) -> str | None:
    """`6:00`, `9:05am`, `9am-5pm`, and both words of `7 p.m.`."""
    if half_day := _HALF_DAY.fullmatch(form):
        timed = "." in form or _TIME.fullmatch(re.split("[-–]", context.previous)[-1])
        return f"{half_day[1].upper()} M" if timed else None
    half_day_follows = _HALF_DAY.fullmatch(context.following) is not None
    if not (":" in form or form[-1] in "mM" or half_day_follows):
        return None
    times = [clock(part, half_day_follows) for part in re.split("[-–]", form)]
    return " to ".join(filter(None, times)) if len(times) < 3 and all(times) else None
