"""Number words in other languages, respelled where eSpeak's rules would say them wrongly.

eSpeak has a checked pronunciation for each number in digits, but reads the same number in words
by its spelling rules. These are the words to which those rules give a wrong sound or stress.
Phoneme codes would be simpler, but Piper's copy of eSpeak does not take them.
"""

import re

_GERMAN_TENS = "(?:zwanz|dreiß|vierz|fünfz|sechz|siebz|achtz|neunz)ig"
_GERMAN_UNITS = "ein|zw[eaö]|dr[ei]|vier|fünf|sech|sieb|acht|neun|zehn|elf|erst"


def _as_digits(numbers: dict[int, str]) -> dict[str, str]:
    """Only numbers under 100, since eSpeak reads "3 100" as one number."""
    return {rf"(?<!\S){word}(?!\S)": str(number) for number, word in numbers.items()}


_RESPELLINGS = {
    "bg": _as_digits({1: "едно", 4: "четири", 50: "петдесет", 70: "седемдесет"})
    | _as_digits({80: "осемдесет", 90: "деветдесет"}),
    "de": {
        # A long number is misread and misstressed, unless it is given in parts. Case counts here,
        # since a noun such as "Tausenderstelle" is no number.
        rf"(?-i:(?<=hundert|tausend)(?={_GERMAN_UNITS})|(?<=und)(?={_GERMAN_TENS}))": " ",
        r"\bvier(?=zehn|zig)": "fir",  # the vowel is short
    },
    "fr": {
        r"\bquatre-vingt(?!i)": "quatrevain",  # the t is silent
        r"(?<!pour )\bcent$": "100",  # for the liaison in "cent ans"
    },
    "id": _as_digits({4: "empat", 6: "enam", 11: "sebelas"}) | {r"\bbelas\b": "blas"},
    # The s stays voiceless, as at the start of a word.
    "it": {r"(?<=anta|enta|ento|mila|ille)(?=se(?:i\b|tte|dici|ssant|ttant|icent))": "-"},
    "ms": _as_digits({11: "sebelas"}) | {r"\bbelas\b": "blas"},
    "ru": _as_digits({40: "сорок"}),
    "tr": _as_digits({8: "sekiz", 30: "otuz", 80: "seksen", 90: "doksan"}),
    "uk": _as_digits({1: "один", 40: "сорок", 80: "вісімдесят", 90: "девʼяносто"}),
}


def respelled(spoken: str, language: str) -> str:
    for pattern, replacement in _RESPELLINGS.get(language, {}).items():
        spoken = re.sub(pattern, replacement, spoken, flags=re.IGNORECASE)
    return spoken
