"""Money, units and percentages."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.numbers import NUMBER, QUANTITY, SIGN_NAMES

CURRENCIES = {
    "$": ("dollar", "dollars", "cent", "cents"),
    "£": ("pound", "pounds", "penny", "pence"),
    "€": ("euro", "euros", "cent", "cents"),
    "₹": ("rupee", "rupees", "paisa", "paise"),
    "₽": ("ruble", "rubles", "kopek", "kopeks"),
    "¥": ("yen", "yen", "", ""),
    "₩": ("won", "won", "", ""),
    "¢": ("cent", "cents", "", ""),
}
CURRENCY_SIGNS = "".join(CURRENCIES)
_COUNTRIES = {"US": "U S ", "C": "Canadian ", "CA": "Canadian ", "A": "Australian ", "": ""}
_CODES = {"USD": "$", "GBP": "£", "EUR": "€", "JPY": "¥", "INR": "₹"}
_SCALES = ("thousand", "million", "billion", "trillion")
_SHORT_SCALES = {"k": "thousand", "m": "million", "mn": "million", "b": "billion"}
_SHORT_SCALES |= {"bn": "billion", "t": "trillion", "tn": "trillion"}

UNITS = {
    "mm": "millimeter", "cm": "centimeter", "m": "meter", "km": "kilometer", "nm": "nanometer",
    "μm": "micrometer", "in": "inch", "ft": "foot", "yd": "yard", "mi": "mile",
    "mg": "milligram", "μg": "microgram", "mcg": "microgram", "g": "gram", "kg": "kilogram",
    "oz": "ounce", "lb": "pound", "lbs": "pound", "ml": "milliliter", "mL": "milliliter",
    "l": "liter", "L": "liter", "dL": "deciliter", "gal": "gallon", "tsp": "teaspoon",
    "tbsp": "tablespoon", "ns": "nanosecond", "μs": "microsecond", "ms": "millisecond",
    "s": "second", "sec": "second", "secs": "second", "min": "minute", "mins": "minute",
    "h": "hour", "hr": "hour", "hrs": "hour", "wk": "week", "mo": "month", "yr": "year",
    "yrs": "year", "Hz": "hertz", "kHz": "kilohertz", "MHz": "megahertz", "GHz": "gigahertz",
    "kB": "kilobyte", "KB": "kilobyte", "MB": "megabyte", "GB": "gigabyte", "TB": "terabyte",
    "KiB": "kibibyte", "MiB": "mebibyte", "GiB": "gibibyte", "kbps": "kilobit per second",
    "Mbps": "megabit per second", "Gbps": "gigabit per second", "W": "watt", "kW": "kilowatt",
    "MW": "megawatt", "GW": "gigawatt", "kWh": "kilowatt hour", "V": "volt", "kV": "kilovolt",
    "mA": "milliamp", "mAh": "milliamp hour", "Ω": "ohm", "dB": "decibel", "kcal": "kilocalorie",
    "cal": "calorie", "kJ": "kilojoule", "hPa": "hectopascal", "kPa": "kilopascal",
    "psi": "pound per square inch", "mph": "mile per hour", "kph": "kilometer per hour",
    "mpg": "mile per gallon", "rpm": "revolution per minute", "bpm": "beat per minute",
    "fps": "frame per second", "px": "pixel", "°": "degree", "°C": "degree Celsius",
    "°F": "degree Fahrenheit", "%": "percent", "‰": "per mille",
}  # fmt: skip
_POWERS = {"²": "square ", "2": "square ", "³": "cubic ", "3": "cubic "}
_PERIODS = frozenset("second minute hour day night week month year person user".split())

_RANGE = rf"({QUANTITY})(?:%?[-–]({QUANTITY}))?"
_MEASURE = re.compile(rf"([-−+±~]?){_RANGE}(-?)([^\d.,\-–].*)?")
_PRICE = re.compile(
    rf"([-−+~]?)(US|CA|C|A|)([{CURRENCY_SIGNS}])({NUMBER})(?:[-–]\3?({NUMBER}))?"
    r"(?i:(k|mn?|bn?|tn?))?(?:/([a-z]+))?(\+?)"
)
_TRAILING_SIGN = re.compile(rf"({NUMBER})([{CURRENCY_SIGNS}])")
_AMOUNT = re.compile(rf"[-−+±~]?{_RANGE}")
_NOT_MODIFIED = frozenset(
    "a an and are as at away but by each for from if in is last long more of off on or over per "
    "so than that the this to was were when which will with ago".split()
)


def money(form: str, context: Context) -> str | None:
    """`$3.20`, `£5-10`, `€2bn`, `$9/month`, and the two words of `$2.5 million`."""
    if form in _SCALES and (price := _PRICE.fullmatch(context.previous)):
        return f"{form} {_COUNTRIES[price[2]]}{CURRENCIES[price[3]][1]}"
    if form in _CODES and (_AMOUNT.fullmatch(context.previous) or context.previous in _SCALES):
        return CURRENCIES[_CODES[form]][context.previous != "1"]
    if trailing := _TRAILING_SIGN.fullmatch(form):
        form = trailing[2] + trailing[1]
    if not (price := _PRICE.fullmatch(form)):
        return None
    sign, country, symbol, amount, upper, scale, period, more = price.groups()
    names = CURRENCIES[symbol]
    spoken = numbers.number(amount) + (f" to {numbers.number(upper)}" if upper else "")
    if scale:
        spoken += f" {_SHORT_SCALES[scale.lower()]} {_COUNTRIES[country]}{names[1]}"
    elif upper and context.following not in _SCALES:
        spoken += f" {_COUNTRIES[country]}{names[1]}"
    elif context.following not in _SCALES:
        spoken = _price(amount, names, _COUNTRIES[country], _modifies_noun(context))
    per = f"per {UNITS.get(period, period)}" if period else ""
    return " ".join(filter(None, [SIGN_NAMES.get(sign), spoken, more and "plus", per]))


def _price(amount: str, names: tuple[str, ...], country: str, attributive: bool) -> str:
    whole, _, decimals = amount.partition(".")
    if len(decimals) > 2 or (decimals and not names[2]):
        return f"{numbers.number(amount)} {country}{names[1]}"
    cents = int(decimals.ljust(2, "0"))
    parts = []
    if whole.strip("0,") or not cents:
        name = names[whole != "1" and not attributive]
        parts.append(f"{numbers.number(whole or '0')} {country}{name}")
    if cents:
        parts.append(f"{numbers.cardinal(cents)} {names[2 + (cents != 1 and not attributive)]}")
    return " and ".join(parts)


def measure(form: str, context: Context) -> str | None:
    """A quantity or range, with a sign or a unit: `-5°C`, `2-3`, `12.5%`, `10km/h`, `1/2`."""
    if not (match := _MEASURE.fullmatch(form)):
        return None
    sign, amount, upper, hyphen, symbol = match.groups()
    spoken = numbers.quantity(amount, after_whole=context.previous.isdecimal())
    spoken += f" to {numbers.quantity(upper)}" if upper else ""
    if symbol:
        singular = bool(hyphen) or _modifies_noun(context) or (_is_one(amount) and not upper)
        suffixes = {"x": "times", "k": "thousand", "K": "K", "M": "million", "bn": "billion"}
        if not (name := _unit(symbol, singular) or (suffixes | {"+": "plus"}).get(symbol)):
            return None
        spoken += f" {name}"
    return f"{SIGN_NAMES[sign]} {spoken}" if sign else spoken


def unit(form: str, context: Context) -> str | None:
    """A unit that stands apart from its number: `5 kg`."""
    if form in ("C", "F") and context.previous.endswith(("°", "degrees")):
        return "Celsius" if form == "C" else "Fahrenheit"
    if form == "sq" and context.at(1) in UNITS:
        return "square"
    if context.at(-1) != "sq" and not _AMOUNT.fullmatch(context.previous):
        return None
    if form == "in" and not (context.word.is_abbreviated and context.following):
        return None
    attributive = context.at(-2).lower() in ("a", "an") and _noun_follows(context)
    fraction_of_one = _is_one(context.previous) and not context.at(-2).isdecimal()
    return _unit(form, attributive or fraction_of_one)


def _unit(symbol: str, singular: bool) -> str | None:
    symbol, slash, divisor = symbol.partition("/")
    power = _POWERS.get(symbol[-1:], "")
    name = UNITS.get(symbol[:-1] if power else symbol)
    if name is None:
        return None
    if not singular and not name.endswith(("hertz", "percent", "mille")):
        words = name.split()
        counted = -1 if name.endswith(" hour") and "per" not in words else 0
        words[counted] = {"foot": "feet", "inch": "inches"}.get(name, words[counted] + "s")
        name = " ".join(words)
    if not slash:
        return power + name
    per = divisor if divisor in _PERIODS else _unit(divisor.partition("/")[0], singular=True)
    return f"{power}{name} per {per}" if per and "/" not in divisor else None


def _is_one(amount: str) -> bool:
    """Whether a unit after this amount is singular: one, or a fraction of one."""
    return amount.lstrip("-−+") == "1" or "/" in amount or amount in numbers.VULGAR_FRACTIONS


def _noun_follows(context: Context) -> bool:
    return context.following.isalpha() and context.following not in _NOT_MODIFIED


def _modifies_noun(context: Context) -> bool:
    """As in "a $5 bill", where the unit is singular."""
    return context.previous.lower() in ("a", "an") and _noun_follows(context)
