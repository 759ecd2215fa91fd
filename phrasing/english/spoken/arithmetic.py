"""Signs that stand between words, and sums typed as plain text."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.money import CURRENCIES, CURRENCY_SIGNS
from phrasing.english.spoken.units import per_unit
from phrasing.english.word_lists import CALENDAR_NAMES

SIGNS = {
    "&": "and", "+": "plus", "=": "equals", "×": "times", "÷": "divided by", "%": "percent",
    "@": "at", "°": "degrees", "±": "plus or minus", "−": "minus", "≈": "approximately",
    "≠": "is not equal to", "≤": "less than or equal to", "≥": "greater than or equal to",
    "→": "to", "§": "section", "¶": "paragraph", "©": "copyright", "√": "square root of",
    "∞": "infinity", "№": "number", "<": "less than", ">": "greater than", "*": "times",
    "/": "divided by", "^": "to the power of", "~": "about", "♯": "sharp", "♭": "flat",
}  # fmt: skip
_OPERATORS = {"->": "to", "=>": "to", "<=": SIGNS["≤"], ">=": SIGNS["≥"], "!=": SIGNS["≠"]}
_OPERATORS |= {"==": "equals", "+/-": SIGNS["±"]}

_NAMES = "|".join(CALENDAR_NAMES)
_RANGE_START = re.compile(
    rf"(?:\d(?:%|\)|s|st|nd|rd|th|°[CF]?)?|\d ?[apAP]\.?[mM]\.?"
    rf"|\b(?:{_NAMES}|noon|BCE?|AD|CE)\.?) ?\Z"
)
_RANGE_END = re.compile(
    rf" ?(?:[-−{CURRENCY_SIGNS}(]?\d|(?:{_NAMES}|noon|midnight|[pP]resent|AD)\b|c\. ?\d)"
)
_TERM = r"(?:\d*[b-z]|[\d.]*\d)[²³]?"
_LEFT_TERM = re.compile(rf"(?:(?<![\w'’]){_TERM}|\ba|\)) ?\Z")
_RIGHT_TERM = re.compile(rf" ?\(?(?:{_TERM}(?![\w'’])|a\b(?! [a-z]))")
_ALGEBRAIC = re.compile(r"(?<![\w'’])\d*[xyzn][²³]? ?\Z")
_EQUATION = re.compile(r"[=≈≠×÷]| [+*<>≤≥] |\bequals\b")
_SUM = re.compile(rf"[-−]?(?:{_TERM}|a)(?:(?:[-−+*×/]|[=^][-−]?)(?:{_TERM}|a))+")
_SUM_PART = re.compile(rf"{numbers.NUMBER}|\^[23](?![\d.])|.")
_IN_SUMS = SIGNS | {"-": "minus", "/": "over", "²": "squared", "³": "cubed"}
_IN_SUMS |= {"^2": "squared", "^3": "cubed"}
_SCIENTIFIC = re.compile(r"([-−]?)(\d\.\d+|\d(?=e[-+]|e\d\d?\Z))[eE]([-−+]?)0*(\d{1,3})")


def sign_between(sign: str, left: str, right: str) -> str | None:
    """How a free-standing sign is said between these texts. None if it is only punctuation."""
    numeric_right = re.match(r" ?[-$£€(]?\d", right) is not None
    between_numbers = numeric_right and re.search(r"[\d%)] ?\Z", left) is not None
    spaced = left[-1:] == " " == right[:1]
    if sign in ("-", "–"):
        return _dash(left, right) if spaced or (sign == "–" and left[-1:] != " ") else None
    if sign == "~":
        return "to" if between_numbers else SIGNS[sign] if numeric_right else None
    if sign == "/" and re.search(r"\d ?\Z", left) and per_unit(re.split(r"[ .,]", right[1:])[0]):
        return "per" if spaced else None
    if sign in ("*", "/", "^"):
        between_letters = re.search(r"\b\w \Z", left) and re.match(r" \w\b", right)
        return SIGNS[sign] if between_numbers or (between_letters and sign == "*") else None
    if sign in ("<", ">"):
        return SIGNS[sign] if spaced or (numeric_right and left[-1:] in (" ", "(")) else None
    if sign in ("=", "==", "+") and sign[0] in (left[-1:], right[:1]):
        return None
    if sign == "$" and re.match(r"(?![A-Z]{1,3}\d)[A-Za-z_{(]", right):  # a shell's variable
        return None
    return _OPERATORS.get(sign) or SIGNS.get(sign) or CURRENCIES[sign][1]


def _dash(left: str, right: str) -> str | None:
    terms = _LEFT_TERM.search(left) and _RIGHT_TERM.match(right)
    if terms and (_EQUATION.search(left + right) or _ALGEBRAIC.search(left)):
        return "minus"
    return "to" if _RANGE_START.search(left) and _RANGE_END.match(right) else None


def sign(form: str, context: Context) -> str | None:
    if form in ("-", "–", "~", "/"):
        left, right = (
            "".join(word.before + word.form + word.after for word in words)
            for words in (
                context.words[max(context.index - 8, 0) : context.index],
                context.words[context.index + 1 : context.index + 9],
            )
        )
        return sign_between(form, left, context.word.after + right) or SIGNS.get(form, "to")
    if form == "x" and context.following[:1].isdigit() and context.previous[:1].isdigit():
        return "times" if context.at(2) == "=" else "by"
    return _OPERATORS.get(form) or SIGNS.get(form)


def expression(form: str, context: Context) -> str | None:
    """`12-5=7`, `x^2-1`, `1e-5`, and `12-5` where an operator stands beside it."""
    if power := _SCIENTIFIC.fullmatch(form):
        exponent = f"{'minus ' * (power[3] in ('-', '−'))}{numbers.number(power[4])}"
        mantissa = f"{'minus ' * bool(power[1])}{numbers.number(power[2])}"
        return f"{mantissa} times ten to the power of {exponent}"
    if not _SUM.fullmatch(form):
        in_a_sum = any(context.at(side) in ("=", "+", "-", "−", "–") for side in (-1, 1))
        is_term = re.fullmatch(r"[-−]?\d{1,4}[a-fnp-rt-z][²³]?", form)
        return _in_words(form) if is_term and in_a_sum else None
    operators = set(re.findall("[-−+*×/=^]", form[1:]))
    beside_operator = any(_EQUATION.fullmatch(context.at(side)) for side in (-1, 1))
    algebraic = re.fullmatch(r"\d*[nx]-\d", form) is not None
    if operators <= {"-", "/"} and not (algebraic or (beside_operator and "-" in operators)):
        return None
    if operators == {"×"} and not beside_operator:  # dimensions
        return None
    return _in_words(form)


def _in_words(form: str) -> str:
    return " ".join(
        _IN_SUMS.get(part) or (part.upper() if part.isalpha() else numbers.number(part))
        for part in _SUM_PART.findall(form)
        if part != "."
    )
