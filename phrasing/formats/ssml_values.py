"""The values of SSML's `break`, `emphasis` and `prosody` attributes."""

import re
from collections.abc import Mapping
from dataclasses import replace

from phrasing.errors import InputError, LimitError
from phrasing.text.events import Break
from phrasing.utterance import Level, Style

_STRENGTHS = {
    "none": (Level.NONE, 0),
    "x-weak": (Level.TERTIARY, 0),
    "weak": (Level.SECONDARY, 0),
    "medium": (Level.PRIMARY, 300),
    "strong": (Level.PRIMARY, 550),
    "x-strong": (Level.PRIMARY, 900),
}
_EMPHASES = ("strong", "moderate", "none", "reduced")
_HEIGHTS = {"x-low": 0.7, "low": 0.85, "medium": 1.0, "high": 1.15, "x-high": 1.3}
_NAMED = {
    "rate": {"x-slow": 0.5, "slow": 0.75, "medium": 1.0, "fast": 1.3, "x-fast": 1.7},
    "pitch": _HEIGHTS,
    "range": _HEIGHTS,
    "volume": {
        "silent": 0.0,
        "x-soft": 0.3,
        "soft": 0.6,
        "medium": 1.0,
        "loud": 1.4,
        "x-loud": 1.8,
    },
}
_BOUNDS = {"rate": (0.25, 4.0), "pitch": (0.5, 2.0), "range": (0.0, 2.0), "volume": (0.0, 2.0)}
_UNITS = {"rate": ("%", ""), "volume": ("%", "dB", ""), "pitch": ("%", "st", "Hz")}
_UNITS["range"] = _UNITS["pitch"]
_AMOUNT = re.compile(r"([-+]?)([0-9]{1,9}(?:\.[0-9]{0,9})?|\.[0-9]{1,9}) ?(%|st|Hz|dB|ms|s|)")
_NOMINAL_HZ = 110
_LEAST_PERCENTAGE = {"rate": 20, "pitch": 50, "range": 0, "volume": 1}


def pause(attributes: Mapping[str, str], longest_ms: int | None) -> Break:
    strength = attributes.get("strength", "medium")
    if strength not in _STRENGTHS:
        raise InputError(f"strength {strength[:40]!r} is not one of {', '.join(_STRENGTHS)}")
    level, pause_ms = _STRENGTHS[strength]
    if "time" in attributes:
        amount = _AMOUNT.fullmatch(attributes["time"].strip().lower())
        if not amount or amount[1] == "-" or amount[3] not in ("ms", "s", ""):  # Azure omits "ms"
            raise InputError(f"time {attributes['time'][:40]!r} is not like 700ms or 1.5s")
        pause_ms = round(float(amount[2]) * (1000 if amount[3] == "s" else 1))
        if longest_ms is not None and pause_ms > longest_ms:
            raise LimitError(f"a break may last at most {longest_ms / 1000:g} s")
        if pause_ms or "strength" not in attributes:
            level = Level.PRIMARY if pause_ms else Level.NONE
    return Break(level, "ssml-break", pause_ms)


def emphasis(attributes: Mapping[str, str], style: Style) -> Style:
    level = attributes.get("level", "moderate")
    if level not in _EMPHASES:
        raise InputError(f"level {level[:40]!r} is not one of {', '.join(_EMPHASES)}")
    return replace(style, emphasis=None if level == "none" else level)


def prosody(attributes: Mapping[str, str], style: Style, *, azure: bool) -> tuple[Style, list[str]]:
    """The style inside the element, and warnings. To `azure`, any percentage is a change."""
    values = {name: getattr(style, name) for name in _BOUNDS}
    warnings = []
    for name, (lowest, highest) in _BOUNDS.items():
        if (written := attributes.get(name)) is None:
            continue
        value = written.strip()
        if _is_a_change(name, value, azure=azure):
            value = f"+{value}"
            if not azure and value.strip("+0.%Hz "):
                warnings.append(f'The {name} "{written}" is read as "{value}".')
        wanted = _multiplier(name, value, values[name])
        values[name] = min(max(wanted, lowest), highest)
        if values[name] != wanted:
            warnings.append(f'The {name} "{written}" is kept within {lowest:.0%} to {highest:.0%}.')
    return Style(emphasis=style.emphasis, **values), warnings


def _is_a_change(name: str, value: str, *, azure: bool) -> bool:
    """Whether an amount with no sign is relative, as it must be if no voice could go so low."""
    match = _AMOUNT.fullmatch(value)
    if not match or match[1]:
        return False
    amount = float(match[2])
    if match[3] == "%":
        return azure or amount < _LEAST_PERCENTAGE[name]
    return amount == 0 and name in ("rate", "pitch")


def _multiplier(name: str, value: str, current: float) -> float:
    if value == "default" or value in _NAMED[name]:
        return _NAMED[name].get(value, 1.0)
    match = _AMOUNT.fullmatch(value)
    if not match or match[3] not in _UNITS[name]:
        names = ", ".join(_NAMED[name])
        raise InputError(f"{name} {value[:40]!r} is not an amount such as +10%, or one of {names}")
    signed, amount, unit = bool(match[1]), float(match[1] + match[2]), match[3]
    if unit in ("st", "dB"):
        octaves = max(min(amount, 99), -99) / (12 if unit == "st" else 6.02)
        return float(current * 2**octaves)
    scale = {"%": 100, "Hz": _NOMINAL_HZ, "": 100 if name == "volume" else 1}[unit]
    return current * (1 + amount / scale) if signed else amount / scale
