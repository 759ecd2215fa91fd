"""Which constituents English allows.

Spans are scored one by one, so below the best parse they also combine into nonsense.
"""

from collections.abc import Sequence

from phrasing.syntax.patterns import CategoryPattern

_WORD_CLASSES = {
    "VB": "verb", "MD": "verb", "TO": "to", "IN": "preposition", "RP": "preposition",
    "RB": "adverb", "CC": "conjunction", "JJ": "adjective",
}  # fmt: skip
_PHRASE, _WH_PHRASE, _ADVERBS = "<[A-Z]+>", "<WH[A-Z]+>", "<adverb|ADVP>*"
_VERBS = "(<conjunction> <verb>)?"
_DAUGHTERS = {
    "S": f"""<conjunction>? ((?!<PRT>){_PHRASE} | <adverb>)* <VP>
           | <NP> <NP|ADJP>
           | <S> <conjunction|S>+""",
    "SQ": f"<verb> {_ADVERBS} <NP> {_ADVERBS} <VP|NP|ADJP|PP> | <VP>",
    "SBARQ": f"<conjunction>? {_WH_PHRASE} <SQ>",
    "SBAR": f"{_ADVERBS} (<preposition|word> | {_WH_PHRASE})+ <S> | <SBAR> <conjunction|SBAR>+",
    "VP": f"""{_ADVERBS} <verb|to> {_VERBS} {_ADVERBS} <VP>
            | {_ADVERBS} <verb> {_VERBS} (<adverb> | (?!<VP>){_PHRASE})*
            | <VP> (<conjunction> {_ADVERBS} <VP>)+""",
    "PP": f"""{_ADVERBS} <preposition|to|adverb> <preposition|to>? <NP|S|SBAR|PP|ADVP|ADJP>
            | <preposition|to>
            | <PP> (<conjunction> <PP>)+""",
    "NP": """<word|adjective|adverb|verb|conjunction|NP|QP|ADJP>* <word|adjective|QP>
           | <NP> <conjunction|NP|PP|SBAR|VP|S|ADJP|ADVP>+""",
    "PRT": "<preposition|adverb>",
    "ADVP": "<NP>? <adverb>+ <PP|SBAR>?",
    "ADJP": f"{_ADVERBS} <adjective>+ <PP|S|SBAR>*",
}
_PATTERNS = {label: CategoryPattern(daughters) for label, daughters in _DAUGHTERS.items()}


def word_class(tag: str) -> str:
    return _WORD_CLASSES.get(tag[:2], "word")


def is_well_formed(label: str, daughters: Sequence[str]) -> bool:
    """Each daughter is a phrase's label, or a word's `word_class`."""
    return label in _PATTERNS and _PATTERNS[label].matches(daughters)
