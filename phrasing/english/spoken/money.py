"""Sums of money, and prices for a unit."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.numbers import AMOUNT, NUMBER, SIGN_NAMES
from phrasing.english.spoken.units import per_unit, unit_name

CURRENCIES = {
    "$": ("dollar", "dollars", "cent", "cents"),
    "£": ("pound", "pounds", "penny", "pence"),
    "€": ("euro", "euros", "cent", "cents"),
    "₹": ("rupee", "rupees", "paisa", "paise"),
    "₽": ("ruble", "rubles", "kopek", "kopeks"),
    "¥": ("yen", "yen", "", ""),
    "₩": ("won", "won", "", ""),
    "₱": ("peso", "pesos", "", ""),
    "₺": ("lira", "lira", "", ""),
    "₪": ("shekel", "shekels", "", ""),
    "₦": ("naira", "naira", "", ""),
    "₿": ("bitcoin", "bitcoin", "", ""),
    "¢": ("cent", "cents", "", ""),
}
CURRENCY_SIGNS = "".join(CURRENCIES)
_COUNTRIES = {
    "US": "U S ", "CA": "Canadian ", "C": "Canadian ", "AU": "Australian ", "A": "Australian ",
    "NZ": "New Zealand ", "HK": "Hong Kong ", "S": "Singapore ", "": "",
}  # fmt: skip
_CODES = {"USD": "$", "GBP": "£", "EUR": "€", "JPY": "¥", "INR": "₹"}
_SCALES = ("thousand", "million", "billion", "trillion")
_SHORT_SCALES = {"k": "thousand", "m": "million", "mn": "million", "b": "billion"}
_SHORT_SCALES |= {"bn": "billion", "t": "trillion", "tn": "trillion"}

_PRICE = re.compile(
    rf"([-−+~]?)({'|'.join(_COUNTRIES)})([{CURRENCY_SIGNS}])({NUMBER})(?:[-–]\3?({NUMBER}))?"
    r"(?i:(k|mn?|bn?|tn?))?(?:/(\w[\w/]*))?(\+?)"
)
_TRAILING_SIGN = re.compile(rf"({NUMBER})([{CURRENCY_SIGNS}])(/.+)?")
_SIGN_AFTER_CURRENCY = re.compile(rf"([{CURRENCY_SIGNS}])([-−])")
_SMALL_CHANGE = re.compile(rf"({NUMBER})?(p|c|ct)/(.+)")
_COUNTED_DIVISOR = re.compile(r"(\d{1,9})([A-Za-z]*)")


def price(form: str, context: Context) -> str | None:
    """`$3.20`, `£5-10`, `€2bn`, `$0.28/kWh`, and the two words of `$2.5 million`."""
    if form in _SCALES and (match := _PRICE.fullmatch(context.previous)):
        return f"{form} {_COUNTRIES[match[2]]}{CURRENCIES[match[3]][1]}"
    if trailing := _TRAILING_SIGN.fullmatch(form):
        form = trailing[2] + trailing[1] + (trailing[3] or "")
    elif swapped := _SIGN_AFTER_CURRENCY.match(form):
        form = swapped[2] + swapped[1] + form[2:]
    if not (match := _PRICE.fullmatch(form)):
        return None
    sign, country, symbol, amount, upper, scale, divisors, more = match.groups()
    names = CURRENCIES[symbol]
    spoken = numbers.number(amount) + (f" to {numbers.number(upper)}" if upper else "")
    if scale:
        spoken += f" {_SHORT_SCALES[scale.lower()]} {_COUNTRIES[country]}{names[1]}"
    elif upper and context.following not in _SCALES:
        spoken += f" {_COUNTRIES[country]}{names[1]}"
    elif context.following not in _SCALES:
        attributive = context.previous.lower() in ("a", "an") and context.noun_follows
        spoken = _sum(amount, names, _COUNTRIES[country], attributive=attributive)
    per = _per(divisors) if divisors else ""
    if per is None:
        return None
    return " ".join(filter(None, [SIGN_NAMES.get(sign), spoken, more and "plus", per]))


def currency(form: str, context: Context) -> str | None:
    """A currency that stands after its number, as in `5 USD` and `0.28 €/kWh`, and `28p/kWh`."""
    if (change := _SMALL_CHANGE.fullmatch(form)) and (per := per_unit(change[3])):
        coins = "pence" if change[2] == "p" else "cents"
        if change[1] or AMOUNT.fullmatch(context.previous):
            return f"{numbers.number(change[1]) if change[1] else ''} {coins} {per}".strip()
    code, _, divisors = form.partition("/")
    counted = AMOUNT.fullmatch(context.previous) or context.previous in _SCALES
    if code not in CURRENCIES and not (code in _CODES and counted):
        return None
    name = CURRENCIES[_CODES.get(code, code)][context.previous != "1"]
    per = _per(divisors) if divisors else ""
    return None if per is None else f"{name} {per}".strip()


def _per(divisors: str) -> str | None:
    """Anything may be priced: `kWh`, `seat/month`, `100g`, `1M`."""
    spoken = []
    for divisor in divisors.split("/"):
        if counted := _COUNTED_DIVISOR.fullmatch(divisor):
            name = unit_name(counted[2], singular=counted[1] == "1")
            name = name or _SHORT_SCALES.get(counted[2].lower(), counted[2])
            spoken.append(f"per {numbers.number(counted[1])} {name}".strip())
        elif per := per_unit(divisor) or (divisor.isalpha() and f"per {divisor}"):
            spoken.append(per)
        else:
            return None
    return " ".join(spoken)


def _sum(amount: str, names: tuple[str, ...], country: str, *, attributive: bool) -> str:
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
