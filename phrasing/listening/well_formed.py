"""Which constituents English allows.

Spans are scored one by one, so below the best parse they also combine into nonsense.
"""

import re
from collections.abc import Sequence

_WORD_CLASSES = {"VB": "v", "MD": "v", "TO": "t", "IN": "p", "RP": "p", "RB": "r", "CC": "c"}
_WORD_CLASSES["JJ"] = "j"
_PHRASE = r"(?:[A-Z]+ )"
_ADVERBS = r"(?:r |ADVP )*"
# Over the daughters, each a label or a word class followed by a space.
_SHAPES = {
    "S": rf"(?:c )?(?:(?!PRT){_PHRASE}|r )*VP |NP (?:NP|ADJP) |S (?:c |S )+",
    "SQ": rf"v {_ADVERBS}NP {_ADVERBS}(?:VP|NP|ADJP|PP) |VP ",
    "SBARQ": rf"(?:c )?WH{_PHRASE}SQ ",
    "SBAR": rf"{_ADVERBS}(?:[pw] |WH{_PHRASE})+S |SBAR (?:c |SBAR )+",
    "VP": (
        rf"{_ADVERBS}(?:[vt] (?:c v )?{_ADVERBS}VP |v (?:c v )?(?:r |(?!VP){_PHRASE})*)"
        rf"|VP (?:c {_ADVERBS}VP )+"
    ),
    "PP": rf"{_ADVERBS}[ptr] (?:[pt] )?(?:NP|S|SBAR|PP|ADVP|ADJP) |[pt] |PP (?:c PP )+",
    "NP": r"(?:[wjrvc] |NP |QP |ADJP )*(?:[wj] |QP )|NP (?:c |NP |PP |SBAR |VP |S |ADJP |ADVP )+",
    "PRT": "[pr] ",
    "ADVP": r"(?:NP )?(?:r )+(?:PP |SBAR )?",
    "ADJP": rf"{_ADVERBS}(?:j )+(?:PP |S |SBAR )*",
}
_PATTERNS = {label: re.compile(shape) for label, shape in _SHAPES.items()}


def word_class(tag: str) -> str:
    return _WORD_CLASSES.get(tag[:2], "w")


def is_well_formed(label: str, daughters: Sequence[str]) -> bool:
    """Each daughter is a phrase's label, or a word's `word_class`."""
    pattern = _PATTERNS.get(label)
    return pattern is not None and pattern.fullmatch(" ".join([*daughters, ""])) is not None
