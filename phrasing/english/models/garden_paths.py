"""Gaps where a listener needs a pause, though the writer has left out the comma.

The words on the two sides seem to belong together, as "played the song" does in "When the band
played the song pleased everyone". The head learned from edited books, which have few such gaps.
"""

from collections.abc import Sequence

from phrasing.english.models.adjunction import NOMINATIVES
from phrasing.english.models.cohesion import Gap, gaps, in_doubt
from phrasing.prosody.parsed import ParsedSentence
from phrasing.syntax.constituents import Constituent
from phrasing.syntax.main_clause import MAIN_CLAUSES, SUBORDINATORS


def opening_clause(gap: Gap) -> bool:
    """As in "While the crew rested | the anchor dragged" and "After eating | the lions sleep".

    The subordinator may be the second word, as in "even though" and "just as".
    """
    is_clause = gap.left.label == "SBAR" or (
        gap.left.label in ("PP", "ADVP") and _last_part(gap.left).label in ("S", "SBAR")
    )
    openers = gap.parsed.words[gap.left.start : gap.left.start + 2]
    is_adverbial = is_clause and any(word.form.lower() in SUBORDINATORS for word in openers)
    return is_adverbial and _precedes_subject(gap)


def opening_phrase(gap: Gap) -> bool:
    """As in "In the morning | papers covered the desk", where two nouns seem to be a compound."""
    is_compound = gap.tag(0) in ("NN", "DT", "JJ") and gap.tag(1) in ("NN", "NNS")
    return gap.left.label == "PP" and is_compound and _precedes_subject(gap)


def reduced_relative(gap: Gap) -> bool:
    """As in "The logs floated down the river | jammed", where "floated" seems the main verb."""
    if gap.parent.label != "S" or (gap.left.label, gap.right.label) != ("NP", "VP"):
        return False
    modifier = _last_part(gap.left)
    if modifier.label != "VP" or gap.parsed.tags[modifier.start] not in ("VBN", "VBD"):
        return False
    # "Given", "drawn" and "done" cannot be past tenses.
    return not gap.parsed.words[modifier.start].form.lower().endswith(("en", "wn", "ne"))


def run_together(gap: Gap) -> bool:
    """As in "I checked the oven | the chicken is nearly done"."""
    is_whole = gap.parent.label in ("S", "TOP")
    return is_whole and gap.left.label in MAIN_CLAUSES and gap.right.label in MAIN_CLAUSES


def joined_clauses(gap: Gap) -> bool:
    """As in "I washed the cups | and the saucers stayed in the sink"."""
    after = [child for child in gap.parent.children if child.start > gap.right.start]
    if gap.word(1) not in ("and", "or") or gap.left.label != "S" or not after:
        return False
    subject = after[0].children[0] if after[0].children else after[0]
    is_noun = subject.label == "NP" and gap.tag(2) not in ("PRP", "EX")
    return after[0].label == "S" and is_noun and gap.tag(0).startswith("NN")


KINDS = (opening_clause, opening_phrase, reduced_relative, run_together, joined_clauses)


def misleading_gaps(parsed: ParsedSentence, syllables: Sequence[int], sites: set[int]) -> set[int]:
    found = (gap for gap in gaps(parsed, syllables, sites) for kind in KINDS if kind(gap))
    return {gap.index for gap in found if not in_doubt(gap)}


def _precedes_subject(gap: Gap) -> bool:
    """Whether the main clause begins after the gap, with a word that could have gone on from it."""
    if gap.parent.label not in MAIN_CLAUSES or gap.word(1) in NOMINATIVES:
        return False
    before = {child.label for child in gap.parent.children if child.end <= gap.left.start}
    return not before & {"NP", "VP"} and gap.right.label != "CC"


def _last_part(phrase: Constituent) -> Constituent:
    """In a caller's tree a phrase may be a bare word, as in (NP John)."""
    return phrase.children[-1] if phrase.children else phrase
