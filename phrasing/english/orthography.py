"""Written English: what a reader sees as one word, be it a price, a date or an address."""

import re
from collections.abc import Iterator, Sequence

from phrasing.english import dictionary, sentence_ends, word_lists
from phrasing.english.spoken.measures import CURRENCY_SIGNS
from phrasing.english.spoken.symbols import SIGNS, sign_between
from phrasing.text.chunks import Chunk
from phrasing.text.orthography import Orthography
from phrasing.text.scripts import COMBINING_MARKS, HAN_RANGES

_LETTER = f"[^\\W_{HAN_RANGES}]"
_LETTERS = f"{_LETTER}++(?:[{COMBINING_MARKS}]++{_LETTER}*+)*+"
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


class EnglishOrthography(Orthography):
    clause_openers = frozenset("and but or because which while when although so if".split())
    phrase_openers = word_lists.PHRASE_OPENERS

    def ends_sentence(self, sentence: Sequence[Chunk], ahead: Sequence[str]) -> bool:
        return sentence_ends.ends_sentence(sentence, ahead)

    def word_spans(self, text: str, first: int, last: int) -> Iterator[tuple[int, int]]:
        for match in _WORD.finditer(text, first, last):
            start, end = match.span()
            if "-" in match[0] and self.hyphen_is_dash(match[0]):
                yield from ((start, text.index("-", start)), (text.index("-", start) + 1, end))
            elif not match["sign"] or sign_between(
                match[0], text[:start][-20:], text[end : end + 20]
            ):
                yield start, end

    def owns_stop(self, previous: str, word: str, following: str) -> bool:
        if word == "al" and previous not in ("", "et"):
            return False
        return sentence_ends.is_abbreviation(word, following)

    def hyphen_is_dash(self, form: str) -> bool:
        """As in "he paused-and then". No compound ends in such a word."""
        left, _, right = form.partition("-")
        is_word = left.replace("'", "").isalpha() and len(left) > 1
        opens_phrase = re.split("['’]", right)[0] in word_lists.AFTER_DASHES
        return (
            is_word
            and opens_phrase
            and "-" not in right
            and form.lower() not in word_lists.NOT_DASHED
        )

    def is_word(self, letters: str) -> bool:
        return dictionary.is_word(letters)


ORTHOGRAPHY = EnglishOrthography()
