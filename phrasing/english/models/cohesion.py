"""Gaps that a listener would find odd to hear broken, whatever the head makes of them.

The head learned from old books, mostly in lower case. It has seen few names, figures and
stacked nouns, and in text that is full of them it takes length alone for a reason to pause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from phrasing.english.models.adjunction import CLAUSES
from phrasing.prosody.parsed import ParsedSentence
from phrasing.syntax.constituents import Constituent
from phrasing.syntax.main_clause import SUBORDINATORS
from phrasing.utterance import Level

SHORT_CONJUNCT, LONGEST_HEAD = 6, 14
"""Syllables. A conjunct or a modified phrase that is no longer clings to what follows it."""

_NOMINAL_TAGS = ("NN", "JJ", "CD", "FW")
_DEGREE_WORDS = frozenset({"so", "too", "as", "how", "that", "this"})
_RANGES = {"to": "from", "until": "from", "through": "from", "and": "between"}
"""The word in the middle of a range, and the one that opens it."""
_REPORTING_VERBS = frozenset(
    "say says said think thinks thought know knows knew feel feels felt believe believes believed "
    "hope hopes hoped doubt doubts doubted claim claims claimed assume assumes assumed".split()
)


@dataclass(slots=True)
class Gap:
    """The gap after the word `index`, which parts `left` from `right` inside `parent`."""

    parsed: ParsedSentence
    syllables: Sequence[int]
    parent: Constituent
    left: Constituent
    right: Constituent

    @property
    def index(self) -> int:
        return self.left.end - 1

    def word(self, offset: int) -> str:
        """A word in lower case: 0 is the one before the gap, and 1 the one after."""
        words, index = self.parsed.words, self.index + offset
        return words[index].form.lower() if 0 <= index < len(words) else ""

    def tag(self, offset: int) -> str:
        tags, index = self.parsed.tags, self.index + offset
        return tags[index] if 0 <= index < len(tags) else ""

    def is_proper(self, offset: int) -> bool:
        tag = self.tag(offset)
        if not tag.startswith(_NOMINAL_TAGS):
            return False
        return tag.startswith("NNP") or self.parsed.words[self.index + offset].form.istitle()

    @property
    def left_length(self) -> int:
        return sum(self.syllables[self.left.start : self.left.end])


def name(gap: Gap) -> bool:
    """As in "Project Gutenberg", but not "In August Kenya visited Canada"."""
    ends_adjunct = gap.parent.label in CLAUSES and gap.left.label in ("PP", "SBAR", "S")
    return gap.is_proper(0) and gap.is_proper(1) and not ends_adjunct


def degree_phrase(gap: Gap) -> bool:
    """As in "so small a collection"."""
    is_graded = gap.word(-1) in _DEGREE_WORDS and gap.tag(0) == "JJ"
    return is_graded and gap.word(1) in ("a", "an")


def compound(gap: Gap) -> bool:
    """As in "earth parameter values"."""
    return (
        gap.parent.label == "NP" and gap.tag(0).startswith(_NOMINAL_TAGS) and gap.tag(1)[:2] == "NN"
    )


def span_of_values(gap: Gap) -> bool:
    """As in "from $116.32 to $144.57", "between May and June"."""
    is_opened = _RANGES.get(gap.word(1)) in (gap.word(-1), gap.word(-2), gap.word(-3))
    return is_opened and gap.right.label not in CLAUSES | {"VP"}


def of_phrase(gap: Gap) -> bool:
    """As in "a recording of the song"."""
    return gap.word(1) == "of" and gap.word(2) != "course" and gap.right.label == "PP"


def short_conjunct(gap: Gap) -> bool:
    """As in "the face and the voice". Predicates, clauses and a list's items may be parted."""
    if gap.word(1) not in ("and", "or") or gap.left_length > SHORT_CONJUNCT:
        return False
    if any(word.pause_mark for word in gap.parsed.words[gap.parent.start : gap.index]):
        return False
    return gap.parent.label not in CLAUSES | {"VP", "TOP", "FRAG"} or not gap.left.children


def restrictive_modifier(gap: Gap) -> bool:
    """As in "a permit issued by the state", "a delegate to the congress", "the friends we made"."""
    is_bare_relative = gap.right.label == "SBAR" and len(gap.right.children) == 1
    modifies = gap.right.label in ("PP", "VP") or is_bare_relative
    return modifies and gap.parent.label in ("NP", "ADJP") and gap.left_length <= LONGEST_HEAD


def in_doubt(gap: Gap) -> bool:
    """The parser's tree has a boundary here, but a phrase across it is likelier than not."""
    return gap.parsed.certainty(gap.index) < 0.5 or _cuts_off_report(gap)


def _cuts_off_report(gap: Gap) -> bool:
    """The parser has learned to expect a main clause, and so finds one in "Because he said the
    meeting was off". Only after "as" does such a verb go without what is said or thought."""
    if (gap.left.label, gap.right.label) != ("SBAR", "NP") or gap.word(0) not in _REPORTING_VERBS:
        return False
    opener = gap.parsed.words[gap.left.start].form.lower()
    return opener in SUBORDINATORS - {"as"} and gap.tag(0) in ("VBD", "VBP", "VBZ")


CEILINGS = {
    name: Level.NONE,
    degree_phrase: Level.NONE,
    compound: Level.NONE,
    span_of_values: Level.TERTIARY,
    in_doubt: Level.TERTIARY,
    of_phrase: Level.SECONDARY,
    short_conjunct: Level.SECONDARY,
    restrictive_modifier: Level.SECONDARY,
}
"""The strongest boundary that each kind of phrase can bear, the tightest first."""


def ceilings(parsed: ParsedSentence, syllables: Sequence[int], sites: set[int]) -> dict[int, Level]:
    """The sites that are inside a tight phrase, with the strongest boundary that each can bear."""
    found = {}
    for gap in gaps(parsed, syllables, sites):
        for rule, level in CEILINGS.items():
            if rule(gap):
                found[gap.index] = level
                break
    return found


def doubtful_attachments(parsed: ParsedSentence) -> set[int]:
    """The gaps before a PP that could belong to the noun before it, wherever the parser put it."""
    before = (node.start - 1 for node in parsed.tree.walk() if node.label == "PP" and node.start)
    return {
        gap
        for gap in before
        if parsed.tags[gap].startswith(("NN", "CD")) and not parsed.words[gap].pause_mark
    }


def gaps(parsed: ParsedSentence, syllables: Sequence[int], sites: set[int]) -> Iterator[Gap]:
    for parent in parsed.tree.walk():
        for left, right in pairwise(parent.children):
            if left.end - 1 in sites and not parsed.words[left.end - 1].pause_mark:
                yield Gap(parsed, syllables, parent, left, right)
