"""Cut a sentence into the words that a reader sees, and the punctuation between them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from phrasing.text import english
from phrasing.text.events import Markup
from phrasing.text.scripts import HAN_RANGES
from phrasing.text.sentences import Draft, is_abbreviation
from phrasing.text.spoken.measures import CURRENCY_SIGNS
from phrasing.text.spoken.symbols import SIGNS, sign_between

_LETTERS = f"[^\\W_{HAN_RANGES}]++"
_WORD = re.compile(
    rf"""
      (?:(?:https?|ftp)://|www\.)[!#-&*-;=?-Z_a-z~]{{0,300}}[\w/]
    | (?<!\w)(?:\+\d{{1,3}}[ ]?)?\(\d{{2,4}}\)[ ]?\d{{3,4}}[- ]\d{{4}}(?!\w)   # (555) 123-4567
    | (?<!\w)\+\d{{1,3}}(?:[ ]\d{{2,6}}){{2,5}}(?!\w)                           # +44 20 7946 0958
    | [{HAN_RANGES}]++
    | (?:(?<![^\s(\[=:"“{HAN_RANGES}])[-−+±~](?=[{CURRENCY_SIGNS}.]?\d))?      # a sign
      (?:[{CURRENCY_SIGNS}](?=\.?\d)|[#@](?=[^\W_{HAN_RANGES}]))?
      (?:(?<![\w.…)])\.(?=\d)|(?<!\w)['’](?=\d0s))?                            # .5, '90s
      {_LETTERS}
      (?:
        (?: [-'’./&@+=^\\] | _{{1,2}}
          | (?<=\d)(?:,(?=\d{{3}}(?!\d))|[:*×](?=\d)|%?[-–][{CURRENCY_SIGNS}]?(?=\d)|°)
          | (?<=[ap]m)–(?=\d) | (?<=[A-Z])\$(?=\d) | \.(?=['’]s\b)['’]
        )
        {_LETTERS}
      )*+
      (?:(?<=\d)[%‰°+{CURRENCY_SIGNS}]|(?<=\b[A-Z])(?:\+\+|\#)|(?<=\bw)/(?=\s))?
    | °[CF]\b
    | (?P<sign>->|=>|[<>!=]=|[-–{re.escape("".join(SIGNS))}{CURRENCY_SIGNS}])
    """,
    re.VERBOSE,
)
_PAUSING = re.compile(r"[,;:()\[\]{}—―…!?.，、；：（）！？。•·|]|--|–|\s-|-\s")
_OPENING = re.compile(r"[\"'“‘(\[{«*_<「『（《【]*\Z")
_FULL_WIDTH_OPENING = re.compile(r"[“‘(\[「『（《【]*\Z")


@dataclass(frozen=True, slots=True)
class Written:
    """A word and its place in the draft, from `first` up to `last`.

    `pause_mark` is the punctuation after it that calls for a break, if any: quotes and the full
    stop of an abbreviation do not.
    """

    form: str
    first: int
    last: int
    before: str
    after: str
    pause_mark: str
    markup: Markup

    @property
    def is_abbreviated(self) -> bool:
        return self.after[:1] == "." and self.after[:2] != ".."


def word_spans(draft: Draft) -> list[tuple[int, int]]:
    """Where the words are. A stretch with the author's own reading is one word."""
    if not any(markup.reading for markup in draft.markup):
        return list(_scan(draft.text, 0, len(draft.text)))
    spans: list[tuple[int, int]] = []
    first = 0
    for reading, characters in groupby(markup.reading for markup in draft.markup):
        last = first + len(list(characters))
        if reading is None:
            spans += _scan(draft.text, first, last)
        else:
            spans.append((first, first + len(draft.text[first:last].rstrip())))
        first = last
    return spans


def _scan(text: str, first: int, last: int) -> Iterator[tuple[int, int]]:
    for match in _WORD.finditer(text, first, last):
        start, end = match.span()
        if "-" in match[0] and _hyphen_is_dash(match[0]):
            yield from ((start, text.index("-", start)), (text.index("-", start) + 1, end))
        elif not match["sign"] or sign_between(match[0], text[:start][-20:], text[end : end + 20]):
            yield start, end


def _hyphen_is_dash(form: str) -> bool:
    """As in "he paused-and then", typed with no dash to hand. No compound ends in such a word."""
    left, _, right = form.partition("-")
    is_word = left.replace("'", "").isalpha() and len(left) > 1
    opens_phrase = re.split("['’]", right)[0] in english.AFTER_DASHES
    return is_word and opens_phrase and "-" not in right and form.lower() not in english.NOT_DASHED


def written_words(draft: Draft, spans: Sequence[tuple[int, int]]) -> list[Written]:
    text = draft.text
    words: list[Written] = []
    before = text[: spans[0][0]] if spans else ""
    for index, (first, last) in enumerate(spans):
        final = index + 1 == len(spans)
        following = "" if final else text[slice(*spans[index + 1])]
        gap = text[last:] if final else text[last : spans[index + 1][0]]
        form, pause_mark, opening = text[first:last], "", ""
        if gap != " ":
            owns_stop = gap[:1] == "." and gap[:2] != ".." and is_abbreviation(form, following)
            if form == "al" and index and words[-1].form != "et":
                owns_stop = False
            pause_mark = "".join(_PAUSING.findall(gap[owns_stop and not final :]))
            if gap == "-":
                pause_mark = "-" if _hyphen_is_dash(f"{form}-{following}") else ""
            if gap == "- " or (gap == "·" and not form.isascii()):  # "pre- and post-", 卡尔·马克思
                pause_mark = ""
            opener = (_OPENING if " " in gap else _FULL_WIDTH_OPENING).search(gap[-8:])
            opening = opener[0] if opener and not final else ""
        after = gap[: len(gap) - len(opening)]
        words.append(Written(form, first, last, before, after, pause_mark, draft.markup[first]))
        before = opening
    return words
