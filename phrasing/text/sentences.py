"""Find where sentences end."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from phrasing.text import english
from phrasing.text.chunks import Chunk
from phrasing.text.events import Break, Mark, Markup, Notice
from phrasing.text.scripts import HAN
from phrasing.text.spoken.measures import UNITS
from phrasing.utterance import Level

LONGEST_SENTENCE = 1200
"""Characters. A longer sentence goes on in another piece, after a primary boundary."""

_FULL_STOP = Break(Level.SENTENCE, "sentence")
_CARRIED_OVER = Break(Level.PRIMARY, "long-sentence")
_OPENERS = "\"'“‘([«*_¿¡「『（《"
_CLOSERS = "\"'”’)]»*_」』）》"
_INITIALS = re.compile(r"[^\W\d_](\.[^\W\d_])+|[A-Z]|[\d:.]+[ap]\.m")
_LIST_NUMBER = re.compile(r"\d{1,3}|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4}")
_CLAUSE_EDGES = frozenset("and but or because which while when although so if".split())
_KNOWN = english.ABBREVIATIONS.keys() | english.NEVER_FINAL | english.STREETS.keys()
_CAPITALISED = english.TITLES.keys() | english.SHORT_MONTHS.keys() | english.SHORT_DAYS.keys()

Item = Chunk | Break | Mark | Notice


@dataclass(frozen=True, slots=True)
class Draft:
    """One sentence of clean text, not yet cut into words.

    `starts`, `ends` and `markup` run parallel to `text`. `notes` holds the breaks, marks and
    warnings, each with its place in `text`. `source` is the submitted text from `starts[0]`.
    """

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    markup: Sequence[Markup]
    notes: Sequence[tuple[int, Break | Mark | Notice]]
    source: str
    ending: Break


@dataclass
class _Open:
    """The sentence being gathered."""

    items: list[Item] = field(default_factory=list)
    chunks: list[Chunk] = field(default_factory=list)
    length: int = 0
    ending: Break | None = None

    def add(self, item: Item) -> None:
        self.items.append(item)
        if isinstance(item, Chunk):
            self.chunks.append(item)
            # A Han character is about as much speech as a short English word.
            self.length += len(item.text) + 1 + 3 * len(HAN.findall(item.text))


def is_abbreviation(word: str, following: str) -> bool:
    """Whether a full stop after `word` belongs to it, given the word that follows."""
    key = word.lower()
    return (
        key in _KNOWN
        or (key in _CAPITALISED and word[0].isupper())
        or key in ("dr", "capt", "sgt", "mt")
        or (key in english.BEFORE_NUMBERS and following[:1].isdigit())
        or (word in UNITS and following[:1].islower())
        or _INITIALS.fullmatch(word) is not None
    )


def drafts(items: Iterable[Item], source: str) -> Iterator[Draft]:
    """Group chunks into sentences. A break between two sentences goes with the first."""
    sentence = _Open()
    for item, ahead in _with_lookahead(items):
        if isinstance(item, Chunk):
            if sentence.ending:
                yield _draft(sentence.items, source, sentence.ending)
                sentence = _Open()
            sentence.add(item)
            if ahead and _ends_sentence(sentence.chunks, ahead):
                sentence.ending = _FULL_STOP
            elif sentence.length > LONGEST_SENTENCE and ahead:
                cut = _best_cut(sentence.items)
                yield _draft(sentence.items[:cut], source, _CARRIED_OVER)
                rest, sentence = sentence.items[cut:], _Open()
                for kept in rest:
                    sentence.add(kept)
        elif isinstance(item, Break) and item.level >= Level.SENTENCE:
            stronger = sentence.ending is None or item.level > sentence.ending.level
            if sentence.chunks and ahead and stronger:
                sentence.ending = item
        else:
            sentence.add(item)
    if sentence.items:
        yield _draft(sentence.items, source, _FULL_STOP)


def _with_lookahead(items: Iterable[Item]) -> Iterator[tuple[Item, Sequence[str]]]:
    """Each item with the text of the next three chunks."""
    waiting: deque[Item] = deque()
    ahead: deque[str] = deque()

    def release() -> tuple[Item, Sequence[str]]:
        if isinstance(item := waiting.popleft(), Chunk):
            ahead.popleft()
        return item, ahead

    for item in items:
        waiting.append(item)
        if isinstance(item, Chunk):
            ahead.append(item.text)
        while len(ahead) > 3:
            yield release()
    while waiting:
        yield release()


def _ends_sentence(sentence: Sequence[Chunk], ahead: Sequence[str]) -> bool:
    written = sentence[-1].text
    body = written.rstrip(_CLOSERS)
    if not body or body[-1] not in ".!?…。！？":
        return False
    if body[-1] in "。！？":
        return True
    if not ahead[0].strip(_CLOSERS + ".!?") and ahead[0][0] not in _OPENERS:
        return False
    following = ahead[0].lstrip(_OPENERS)
    quoted = body != written
    if quoted and following[:1].islower():
        return False
    if body[-1] in "!?":
        return not (quoted and _is_speech_tag(ahead))
    if body.endswith(("..", "…")) or (body == "." and sentence[-2:][0].text == "."):
        return following[:1].isupper() and re.split("['’]", following)[0] != "I"
    word = re.split(r"--|[—–(/]", body[:-1])[-1].lstrip(_OPENERS)
    if len(sentence) == 1 and _LIST_NUMBER.fullmatch(word):
        return False
    if is_abbreviation(word, following):
        return _ends_after_abbreviation(word, following, first=len(sentence) == 1)
    # In text that capitalises its sentences, this is an abbreviation that we do not know.
    capitalises = sentence[0].text.lstrip(_OPENERS)[:1].isupper()
    return not (capitalises and following.islower() and word.isalpha() and len(word) <= 5)


def _is_speech_tag(ahead: Sequence[str]) -> bool:
    """Whether the words that follow are like "Ann asked." and not "Ann asked him why"."""
    for position, chunk in enumerate(ahead):
        if chunk.rstrip(".,;") in english.SPEECH_VERBS:
            adverb_follows = position + 1 < len(ahead) and ahead[position + 1].endswith("ly.")
            return chunk[-1] in ".,;" or adverb_follows or position + 1 == len(ahead)
        if not chunk[0].isupper():
            break
    return False


def _ends_after_abbreviation(word: str, following: str, first: bool) -> bool:
    if first or word.lower() in english.NEVER_FINAL or not following[:1].isupper():
        return False
    if word.lower() == "etc" or (word == "I" and following[1:2] != "."):
        return True
    return re.split("[,’']", following)[0] in english.SENTENCE_STARTERS or following == "Don't"


def _best_cut(items: Sequence[Item]) -> int:
    """Where to cut an overlong sentence: the last best place in its second half."""

    def merit(index: int) -> tuple[int, int]:
        before, after = items[index - 1], items[index]
        if not isinstance(after, Chunk):
            return -1, index
        mark = before.text.rstrip(_CLOSERS)[-1:] if isinstance(before, Chunk) else ";"
        ranks = (mark in tuple(";:；"), mark in tuple(",—，"), after.text in _CLAUSE_EDGES, True)
        return 3 - ranks.index(True), index

    return max(range(max(len(items) // 2, 1), len(items)), key=merit, default=len(items))


def _draft(items: Sequence[Item], source: str, ending: Break) -> Draft:
    text: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    markup: list[Markup] = []
    notes = []
    for item in items:
        if not isinstance(item, Chunk):
            notes.append((len(starts), item))
            continue
        if starts and item.spaced:
            text.append(" ")
            starts.append(ends[-1])
            ends.append(ends[-1])
            markup.append(markup[-1])
        text.append(item.text)
        starts += item.starts
        ends += item.ends
        markup += item.markup
    covered = source[starts[0] : ends[-1]] if starts else ""
    return Draft("".join(text), starts, ends, markup, notes, covered, ending)
