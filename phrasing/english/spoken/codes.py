"""Telephone numbers, addresses and codes, whose digits are no quantity."""

import re

from phrasing.english.spoken import numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.units import UNITS

_TELEPHONE = re.compile(
    r"(?:\+?\d{1,3}[-. ]?)?(?:\(\d{2,4}\) ?\d{3,4}[- ]|\d{3}[-.]\d{3}[-.])\d{4}"
    r"|\+\d{1,3}(?:[- ]\d{1,6}){2,5}|\+\d{8,15}|\d{3}-\d\d-\d{4}|\d{3}-(?!\d\d00)\d{4}"
)
_GROUPED = re.compile(r"\d{1,6}(?:-\d{1,9}){3,7}|\d{5}-\d{4}")
_OCTET = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)"
_IPV4 = re.compile(rf"((?=\d{{2,3}}\.){_OCTET}(?:\.{_OCTET}){{3}})(?::(\d{{2,5}}))?")
_DIGITS = re.compile(r"#?(\d{3,}(?:-\d+)*)")
_YEAR = re.compile(r"(?:1[89]|20)\d\d")
_SERIAL = re.compile(r"(?=.{6})[A-Za-z]*(?:\d+[A-Za-z]{1,4}){2,}\d*|0x[\dA-Fa-f]+")
_DIALLED = frozenset("call dial text phone zip code pin extension ext".split())
_SECRETS = frozenset("code pin otp passcode password postcode zip cvv isbn issn pmid".split())
_NUMBERED = frozenset(
    "account booking card case confirmation id invoice member order phone policy reference ref "
    "reservation serial ticket tracking transaction".split()
)
_HAVE_ENDINGS = frozenset("card account number phone visa mastercard amex checking savings".split())
_ENDINGS = frozenset("ending ends end four".split())
_FILLERS = frozenset("is was are in with number no num".split())


def network_address(form: str, context: Context) -> str | None:
    """`192.168.1.10`, with or without a port."""
    if not (match := _IPV4.fullmatch(form)):
        return None
    parts = [numbers.digits(n) if len(n) > 2 else numbers.number(n) for n in match[1].split(".")]
    return " dot ".join(parts) + (f" port {numbers.digits(match[2])}" if match[2] else "")


def flight(form: str, context: Context) -> str | None:
    """The number of "flight 1549" and "flight UA 1549" goes in pairs."""
    airline = re.fullmatch(r"[A-Z]{2,3}", context.previous) is not None
    announced = context.at(-2 if airline else -1).lower() == "flight"
    if announced and re.fullmatch(r"[1-9]\d{2,3}", form) and not context.plural_follows:
        return numbers.in_pairs(form)
    return None


def telephone(form: str, context: Context) -> str | None:
    if _TELEPHONE.fullmatch(form) or _GROUPED.fullmatch(form):
        return "plus " * form.startswith("+") + numbers.digits(form)
    return None


def code(form: str, context: Context) -> str | None:
    """ "Your code is 483921", "the card ending in 4417", `****4417` and `1Z99AA10`."""
    if _SERIAL.fullmatch(form):
        return " ".join(numbers.digits(each) or each.upper() for each in form)
    match = _DIGITS.fullmatch(form)
    if not match or context.following in UNITS.keys() - {"in"}:
        return None
    is_code = _is_masked(context) or _is_announced(match[1], context) or _in_groups(context)
    return "number " * (form[0] == "#") + numbers.digits(form) if is_code else None


def _is_masked(context: Context) -> bool:
    lead = (context.words[context.index - 1].after if context.index else "") + context.word.before
    starred = re.search(r"[*•]{3} ?\Z", lead) is not None and "**" not in context.word.after
    return starred or context.previous.lower() == "xxxx"


def _is_announced(digits: str, context: Context) -> bool:
    """Whether a word such as "code" introduces the number, or follows it after "is"."""
    distance = -1
    while distance > -5 and (
        context.at(distance).lower() in _FILLERS or _DIGITS.fullmatch(context.at(distance))
    ):
        distance -= 1
    cue, direct = context.at(distance).lower(), distance == -1
    has_ending = not context.nearby(before=7, after=0).isdisjoint(_HAVE_ENDINGS)
    if cue == "digits" or (cue in _ENDINGS and has_ending):
        return len(digits) < 6
    if context.plural_follows or (_YEAR.fullmatch(digits) and context.previous == "in"):
        return False
    if cue in _SECRETS or (direct and cue in _DIALLED):
        return True
    if cue in _NUMBERED:
        named = direct or "number" in context.nearby(before=3, after=0) or cue == "id"
        return named and len(digits) > 3 and not _YEAR.fullmatch(digits) and digits[-3:] != "000"
    announced_after = not context.nearby(before=0, after=6).isdisjoint(_SECRETS)
    return context.following in ("is", "as") and len(digits) > 3 and announced_after


def _in_groups(context: Context) -> bool:
    """As a card's number is written: four groups of four digits."""
    row = "".join(
        "x" if len(word) == 4 and word.isdecimal() and not _YEAR.fullmatch(word) else " "
        for word in map(context.at, range(-3, 4))
    )
    return "xxxx" in row and not (context.previous == "" == context.following)
