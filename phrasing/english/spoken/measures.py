"""Quantities with their units."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.numbers import AMOUNT, RANGE, SIGN_NAMES
from phrasing.english.spoken.units import UNITS, per_unit, unit_name
from phrasing.english.word_lists import LABELS

_MEASURE = re.compile(rf"([-−–+±~]?){RANGE}(-?)([^\d.,\-–].*)?")
_SUFFIXES = {"x": "times", "×": "times", "k": "thousand", "K": "K", "M": "million"}
_SUFFIXES |= {"bn": "billion", "+": "plus"}
_BEFORE_UNITS = {"sq": "square", "cu": "cubic", "fl": "fluid"}
_ELECTRICAL = re.compile(
    r"\b(?:current|dr[ae]w|fuse|breaker|circuit|charg|rated|rating|load|suppl|output|socket|outlet|"
    r"plug|volt|watt|power|motor|batter|amp|[\d.]*[kv]?[vw]\b)"
)
_HEIGHT = re.compile(r"(\d{1,3})['’′](\d\d?(?:\.\d+)?)([\"”″]?)")
_ANGLE = re.compile(
    r"(\d{1,3}(?:\.\d+)?)°(?:(\d\d?(?:\.\d+)?)['’′](?:(\d\d?(?:\.\d+)?)[\"”″])?)?([NSEW]?)"
)
_COMPASS = {"N": "north", "S": "south", "E": "east", "W": "west"}
_COUNT_PER_UNIT = re.compile(r"([A-Za-z]{3,})/(.+)")


def measure(form: str, context: Context) -> str | None:
    """A quantity or range, with a sign or a unit: `-5°C`, `2-3`, `12.5%`, `10km/h`, `1/2`."""
    if not (match := _MEASURE.fullmatch(form)):
        return None
    sign, amount, upper, hyphen, symbol = match.groups()
    spoken = numbers.quantity(amount, after_whole=context.previous.isdecimal())
    spoken += f" to {numbers.quantity(upper)}" if upper else ""
    if symbol:
        if amount.isdecimal() and _is_a_label(symbol, context.previous, context):
            return None
        attributive = context.previous.lower() in ("a", "an") or symbol in ('"', "”", "″")
        singular = (attributive and context.noun_follows) or (_is_one(amount) and not upper)
        name = unit_name(symbol, singular=singular or bool(hyphen)) or _SUFFIXES.get(symbol)
        if symbol[0] == "/":
            name = per_unit(symbol[1:])
        elif symbol == "m" and context.plural_follows and not attributive:
            name = "million"
        if not name:
            return None
        spoken += f" {name}"
    return f"{SIGN_NAMES[sign]} {spoken}" if sign else spoken


def unit(form: str, context: Context) -> str | None:
    """A unit that stands apart from its number: `5 kg`, `3 sq ft`, `120 people/km²`."""
    if form in ("C", "F") and context.previous.endswith(("°", "degrees")):
        return "Celsius" if form == "C" else "Fahrenheit"
    if form in ("°C", "°F") and not AMOUNT.fullmatch(context.previous):
        return unit_name(form, singular=False)
    if form in _BEFORE_UNITS and context.at(1) in UNITS:
        return _BEFORE_UNITS[form]
    qualified = context.at(-1).rpartition("/")[2] in _BEFORE_UNITS
    scaled = context.previous in ("thousand", "million", "billion") and len(form) > 1
    if context.previous == "per" and len(form) > 1 and form not in ("in", "ha"):
        return unit_name(form, singular=True)
    if not (qualified or scaled or AMOUNT.fullmatch(context.previous)):
        return None
    if form == "in" and not qualified:
        converted = context.word.after[:1] == ")" or context.word.after[:2] == " ("
        converted = converted or context.at(-2) in ("ft", "feet")
        year = re.fullmatch(r"\d{4}", context.previous)
        if year or not (converted or (context.word.is_abbreviated and context.following)):
            return None
    if _is_a_label(form, context.at(-2), context) or _is_a_name(form, context):
        return None
    number_at = -2 if qualified else -1
    attributive = context.at(number_at - 1).lower() in ("a", "an") and context.noun_follows
    one = _is_one(context.at(number_at)) and not context.at(number_at - 1).isdecimal()
    if name := unit_name(form, singular=attributive or one):
        return name
    counted = _COUNT_PER_UNIT.fullmatch(form)
    per = counted and per_unit(counted[2])
    return f"{counted[1]} {per}" if counted and per else None


def height_or_angle(form: str, context: Context) -> str | None:
    """`5'10"` and `40°26′46″N`."""
    if height := _HEIGHT.fullmatch(form):
        return f"{numbers.number(height[1])} foot {numbers.number(height[2])}"
    if form in _COMPASS and _ANGLE.fullmatch(context.previous):
        return _COMPASS[form]
    angle = _ANGLE.fullmatch(form)
    if not angle or not (angle[2] or angle[4]):
        return None
    parts = zip(angle.groups(), ("degree", "minute", "second"), strict=False)
    spoken = [numbers.counted(amount, name) for amount, name in parts if amount]
    return " ".join([*spoken, _COMPASS.get(angle[4], "")]).strip()


def _is_a_label(symbol: str, before_number: str, context: Context) -> bool:
    """Whether a letter after a number is part of a name, as in "seat 12A" and "Figure 2g"."""
    if len(symbol) > 1 or not symbol.isalpha():
        return False
    if before_number.lower() in LABELS:
        return True
    if symbol != "A" or _ELECTRICAL.search(" ".join(context.nearby())):
        return False
    attached = context.word.form != symbol
    return attached or context.noun_follows or re.fullmatch(r"\d{4}", context.previous) is not None


def _is_a_name(symbol: str, context: Context) -> bool:
    """As "W" is in "350 W Main St", and "MP" in "the 1997 MP for Leeds"."""
    is_named = context.following.istitle() and context.following.isalpha()
    is_initial = len(symbol) == 1 and symbol.isupper() and is_named
    after_year = re.fullmatch(r"(?:1[89]|20)\d\d", context.previous) is not None
    return is_initial or (after_year and symbol in ("MP", "VA", "Pa", "Ah", "IU", "GB"))


def _is_one(amount: str) -> bool:
    """Whether a unit after this amount is singular: one, or a fraction of one."""
    return amount.lstrip("-−+") == "1" or "/" in amount or amount in numbers.VULGAR_FRACTIONS
