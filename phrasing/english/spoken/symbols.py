"""Symbols, web and mail addresses, and words that mix letters with other things."""

import re
import unicodedata

from phrasing.english import dictionary
from phrasing.english.spoken import letters, numbers
from phrasing.english.spoken.context import Context
from phrasing.english.spoken.measures import CURRENCIES
from phrasing.text.scripts import FOREIGN_LETTER

SIGNS = {
    "&": "and", "+": "plus", "=": "equals", "×": "times", "÷": "divided by", "%": "percent",
    "@": "at", "°": "degrees", "±": "plus or minus", "−": "minus", "≈": "approximately",
    "≠": "is not equal to", "≤": "less than or equal to", "≥": "greater than or equal to",
    "→": "to", "§": "section", "¶": "paragraph", "©": "copyright", "√": "square root of",
    "∞": "infinity", "№": "number", "<": "less than", ">": "greater than", "*": "times",
    "/": "divided by", "^": "to the power of",
}  # fmt: skip
_OPERATORS = {"->": "to", "=>": "to", "<=": SIGNS["≤"], ">=": SIGNS["≥"], "!=": SIGNS["≠"]}
_OPERATORS |= {"==": "equals"}
_IN_ADDRESSES = {
    ".": "dot", "/": "slash", "\\": "backslash", "@": "at", "-": "dash", "_": "underscore",
    ":": "colon", "?": "question mark", "=": "equals", "&": "and", "#": "hash", "~": "tilde",
    "%": "percent", "+": "plus",
}  # fmt: skip
_IN_WORDS = SIGNS | {"/": "", "\\": "backslash", "#": "hashtag", "–": "to", "~": "about"}
_IN_WORDS |= {sign: names[1] for sign, names in CURRENCIES.items()}
_POWERS = {"²": "squared", "³": "cubed"}
_ADDRESS = re.compile(r"(?:https?|ftp)://|www\.|[^@]+@[^@.]+\.|[\w/\\.-]*\w\.[a-z][a-z\d]+(?:/|$)")
_PART = re.compile(
    rf"(?P<ordinal>\d{{1,9}})(?:st|nd|rd|th)\b|(?P<number>{numbers.NUMBER})"
    r"|(?P<letters>[A-Z]+(?![a-zß-ÿ])(?:['’]s\b)?|[A-Z]?[^\W\d_A-Z]+(?:['’][^\W\d_]+)*)|."
)
_GREEK = re.compile(r"GREEK (?:SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")
LONGEST_WORD = 40
"""Engines cut off longer strings of letters, so those are said in pieces."""


def sign_between(sign: str, left: str, right: str) -> str | None:
    """How a free-standing sign is said between these texts. None if it is only punctuation."""
    numeric_right = re.match(r" ?[-$£€(]?\d", right) is not None
    between_numbers = numeric_right and re.search(r"[\d%)] ?\Z", left) is not None
    spaced = left[-1:] == " " == right[:1]
    if sign in ("-", "–"):
        if not (between_numbers and spaced):
            return None
        return "minus" if "=" in left + right else "to"
    if sign in ("*", "/", "^"):
        between_letters = re.search(r"\b\w \Z", left) and re.match(r" \w\b", right)
        return SIGNS[sign] if between_numbers or (between_letters and sign == "*") else None
    if sign in ("<", ">"):
        return SIGNS[sign] if spaced or (numeric_right and left[-1:] == " ") else None
    if sign in ("=", "==", "+") and sign[0] in (left[-1:], right[:1]):
        return None
    return _OPERATORS.get(sign) or SIGNS.get(sign) or CURRENCIES[sign][1]


def sign(form: str, context: Context) -> str | None:
    if form in ("-", "–"):
        return "minus" if "=" in (context.at(-2), context.at(2)) else "to"
    if form == "x" and context.previous[-1:].isdigit() and context.following[:1].isdigit():
        return "times" if context.at(2) == "=" else "by"
    if form in CURRENCIES:
        return CURRENCIES[form][1]
    return _OPERATORS.get(form) or SIGNS.get(form)


def address(form: str, context: Context) -> str | None:
    """Web and mail addresses and file names. Nobody says the `https://`."""
    if not _ADDRESS.match(form):
        return None
    words = []
    for part in re.findall(r"[^\W\d_]+|\d+|.", form.rstrip("/").replace("://", " ", 1)):
        if part.isdecimal():
            words.append(numbers.number(part) if len(part) < 3 else numbers.digits(part))
        elif part.isalnum():
            unsayable = len(part) < 6 and not re.search("[aeiouy]", part.lower())
            short = len(part) == 2 and (part in ("io", "uk", "ai") or not dictionary.is_word(part))
            spelled = part.isascii() and (unsayable or short)
            words.append(letters.spell(part) if spelled else _letters(part.lower()))
        else:
            words.append(_IN_ADDRESSES.get(part, ""))
    return " ".join(filter(None, words[1:] if re.match("https?://.", form) else words))


def compound(form: str) -> str:
    """Anything else, a part at a time: `COVID-19`, `R&D`, `H2O`, `snake_case`, `#1`."""
    words = []
    form = re.sub(r"(?<=\d)x(?=\d)", " by ", re.sub(r"^#(?=\d)", "№", form))
    form = re.sub(r"/(?=(second|minute|hour|day|week|month|year|person|user)$)", " per ", form)
    for part in _PART.finditer(form):
        text = part[0]
        if part["ordinal"]:
            words.append(numbers.ordinal(int(part["ordinal"])))
        elif part["number"]:
            is_year = re.fullmatch(r"(1[5-9]|20)\d\d", text)
            words.append(numbers.year(int(text)) if is_year else numbers.number(text))
        elif part["letters"]:
            stem = re.split("['’]", text)[0]
            short = len(stem) <= (2 if "&" in form else 1)
            spelled = stem.isupper() and (short or letters.is_initialism(stem))
            words.append(
                letters.spell(stem) + "'s" * (stem != text)
                if spelled and stem.isascii()
                else _letters(text.lower() if stem.isupper() else text)
            )
        else:
            words.append(_IN_WORDS.get(text, ""))
    return " ".join(filter(None, words))


def _letters(text: str) -> str:
    if not text.isascii():
        text = FOREIGN_LETTER.sub(lambda match: f" {_named(match[0])} ", text)
    words = text.replace("’", "'").split()
    return " ".join(w[i : i + LONGEST_WORD] for w in words for i in range(0, len(w), LONGEST_WORD))


def _named(character: str) -> str:
    """A Greek letter or a numeral such as ² has a name in English; other scripts have none."""
    if character in _POWERS:
        return _POWERS[character]
    if character in numbers.VULGAR_FRACTIONS:
        return numbers.quantity(character)
    if (value := unicodedata.numeric(character, None)) is not None and value >= 0:
        return numbers.number(f"{value:.2f}".removesuffix(".00"))
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return greek[1].lower().replace("lamda", "lambda")
    return ""
