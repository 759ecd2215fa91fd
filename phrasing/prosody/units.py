"""What the location rules of any language work on: words in their tree, and prosodic units."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum

from phrasing.prosody.parsed import ParsedSentence
from phrasing.syntax.constituents import Constituent
from phrasing.utterance import ProsodyNode


class Side(Enum):
    LEFT = -1
    RIGHT = 1


@dataclass(slots=True)
class Place:
    """A word in its tree. `ancestors` runs from its parent up."""

    index: int
    word: str
    tag: str
    ancestors: tuple[Constituent, ...]

    @property
    def parent(self) -> Constituent:
        return self.ancestors[0]

    @property
    def is_last(self) -> bool:
        return self.parent.end == self.index + 1

    def later_sisters(self, height: int = 0) -> list[Constituent]:
        """What follows inside its parent, or inside a higher ancestor."""
        if height >= len(self.ancestors):
            return []
        return [c for c in self.ancestors[height].children if c.start > self.index]


def places(parsed: ParsedSentence, tree: Constituent) -> list[Place]:
    found = []

    def descend(node: Constituent, ancestors: tuple[Constituent, ...]) -> None:
        for child in node.children:
            if child.children:
                descend(child, (child, *ancestors[:3]))
            else:
                word = parsed.words[child.start].form.lower().replace("’", "'")
                found.append(Place(child.start, word, child.label, ancestors))

    descend(tree, (tree,))
    return found


@dataclass(slots=True)
class Unit:
    """A prosodic constituent, with what the salience rules need to know of it."""

    node: ProsodyNode
    head: int
    """The word that places it in the syntax tree."""
    _: KW_ONLY
    is_verb: bool = False
    conjunct: bool = False
    """It begins with and, or or nor."""
    takes_no_complement: bool = False
    """As a verb it does not reach for what follows: a wh-gap comes next, or its clause ends."""
    loose: bool = False
    """It is a modifier that is left out of the phrase that it modifies."""


@dataclass(frozen=True)
class Located:
    """The phonological words and phrases of one stretch between punctuation."""

    tree: Constituent
    phrases: Sequence[Unit]
    adjoined: Sequence[bool]

    def headed_in(self, constituent: Constituent) -> list[Unit]:
        return [unit for unit in self.phrases if constituent.start <= unit.head < constituent.end]


def adjoined_gaps(stretches: Sequence[Located]) -> list[bool]:
    """Adjunction over the whole sentence, which never crosses punctuation."""
    return [joined for stretch in stretches for joined in (*stretch.adjoined, False)][:-1]
