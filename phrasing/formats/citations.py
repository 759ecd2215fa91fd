"""Citation and footnote marks.

A mark that is read aloud is a blemish, but a quantity that is dropped is a lie. So each rule
leaves alone whatever may be a power, a decimal, an index or a list of numbers.
"""

import re
from collections.abc import Iterator

from phrasing.formats.edits import Edit, Finder, warning
from phrasing.text.events import SPACE
from phrasing.text.orthography import Orthography

PASSED_OVER = "Citation and footnote marks are passed over."

_NUMBERS = r"[1-9]\d{0,2}(?: ?[,;–-] ?[1-9]\d{0,2}){0,12}"
_REMARKS = (
    r"(?:\w+ ){1,3}needed|(?:who|whom|when|where|which|why|how|by whom|according to whom)\?"
    r"|edit(?: source)?|update|dead link|permanent dead link|failed verification|vague"
    r"|(?:unreliable source|original research|self-published source)\??|dubious ?[–-] ?discuss"
).replace(" ", r"\ ")
_SOURCES = r"note|nb|n|fn|cite|citation|source|sources|src|ref|doc|web|page|oaicite"
UNMISTAKABLE = re.compile(
    rf"""
      \[(?i:{_REMARKS}|cite_start|(?:{_SOURCES})[: _]{{0,2}}\d[\d, –-]{{0,30}})\]
    | \[\^(?:\d{{1,4}}\^?|(?![a-z]-[a-z]\])[a-z][\w-]{{0,30}})\] | \^\[\d{{1,3}}\]\^
    | \[-?@[\w:-]{{2,40}}(?:[,;][^\[\]]{{1,80}})?\]
    | 【(?:\d{{1,3}}|[^【】]{{0,20}}†[^【】]{{0,120}})】
    | :?contentReference\[oaicite:\d{{1,3}}\](?:\{{index=\d{{1,3}}\}})?
    | \ue200(?:file)?cite\ue202[^\ue200\ue201]{{0,200}}\ue201
    | (?:file)?cite(?:turn\d{{1,3}}[a-z]{{2,10}}\d{{1,3}})+
    """,
    re.VERBOSE,
)
_MARK = rf"\[\[?(?:{_NUMBERS}|[a-z])\]\]?"
_PAGES = r"(?::\s?\d{1,4}(?:[–-]\d{1,4})?(?= [A-Z\[]|\Z))?"
BRACKETED = re.compile(rf"(\()?({_MARK}{_PAGES}(?:,? ?{_MARK}{_PAGES}){{0,20}})(?(1)\))")
_AFTER_PUNCTUATION = re.compile(r"(?:[.!?。！？，；]|\w,|\w;)[\"'”’)]{0,2} ?\Z|\w[\"”]\Z")
_NAME = re.compile(r"[\w.]{1,40}\Z")
_BEFORE_VALUES = frozenset(
    "a an the is are was were be of in to as at by on from with like and or see get gets gives "
    "return returns becomes equals yields prints outputs press choose select enter type option "
    "step item reference ref equation figure table number contains into than example".split()
)
"""After one of these, the brackets are a word of the sentence."""
_ABOUT_DATA = re.compile(
    r"=|\b(?:arr(?:ay)?s?|lists?|vectors?|tuples?|matrix|intervals?|ranges?|index|indices|elements?|"
    r"items?|values?|args?|argv|rows?|cols?|sort\w*|print\w*|return\w*|assign\w*|access|shape|"
    r"input|output|variable|coordinates?)\b",
    re.IGNORECASE,
)

_RAISED = re.compile(r"⁽?[⁰¹²³⁴-⁹]{1,3}(?:[,˒⁻–⁾⁽ ]{1,2}[⁰¹²³⁴-⁹]{1,3}){0,8}⁾?|[†‡]+")
_HAVE_POWERS = frozenset(
    "sin cos tan log sec min meter meters metre metres kilometer kilometers kilometre kilometres "
    "centimeter centimeters mile miles foot feet inch inches yard yards second seconds unit units "
    "radius length width height side base distance speed velocity time mass chi sigma".split()
)
_AFTER_STOP = re.compile(
    r"[.!?][\"”’)]?(\d{1,3}(?:[,–-]\d{1,3}){0,6})(?= [\"“]?[A-Z](?:[a-z]| [a-z])|\s*\Z)"
)
_LATIN_EITHER_SIDE = re.compile("[.!?][A-Z]|[A-Za-z,][A-Za-z]")
_AUTHOR = r"(?:(?:van|von|de|der) )*[A-Z][\w'’-]{1,30}"
_WORK = rf"{_AUTHOR}(?:,? et al\.?|(?:, {_AUTHOR}){{0,4}},? & {_AUTHOR}| and {_AUTHOR})?,? "
_WORK += r"(?:1[89]|20)\d\d[a-z]?(?:, (?:19|20)\d\d[a-z]?)*(?:, pp?\. ?\d{1,4}(?:[–-]\d{1,4})?)?"
_AUTHOR_YEAR = re.compile(rf"\((?:see |e\.g\.,? |cf\. )?{_WORK}(?:; {_WORK}){{0,12}}\)")


def _passing_over(text: str, start: int, end: int) -> Iterator[Edit]:
    """With the space before it, so that the punctuation after it closes up."""
    if text[start - 1 : start] == " " and not text[end : end + 1].isalnum():
        start -= 1
    yield warning(text, start, PASSED_OVER)
    glued = _LATIN_EITHER_SIDE.fullmatch(text[start - 1 : start] + text[end : end + 1])
    yield Edit(start, end, (SPACE,) if glued else ())


def unmistakable(text: str, orthography: Orthography) -> Iterator[Edit]:
    """`[citation needed]`, `[^1]`, `【4†source】`, and the marks of chat models' search tools."""
    if "[" in text or "cite" in text or "【" in text:
        for match in UNMISTAKABLE.finditer(text):
            yield from _passing_over(text, *match.span())


def bracketed(text: str, orthography: Orthography) -> Iterator[Edit]:
    """`[1]`, `[2][3]` and `[3-5]`, but not `item[2]`, "the list [1, 2]" or "as shown in [3]"."""
    if "[" not in text:
        return
    cites = False
    for match in BRACKETED.finditer(text):
        before = UNMISTAKABLE.sub("", text[max(match.start() - 80, 0) : match.start()])
        if _is_citation(match, before, orthography, text_cites=cites):
            cites = True
            yield from _passing_over(text, *match.span())


def _is_citation(
    match: re.Match[str], before: str, orthography: Orthography, *, text_cites: bool
) -> bool:
    after = match.string[match.end() : match.end() + 2]
    numbers = [int(number) for number in re.findall(r"\d+", match[2].partition("]")[0])]
    if numbers != sorted(set(numbers)) or not before.strip() or "=" in after:
        return False
    if _AFTER_PUNCTUATION.search(before):
        is_list = before.endswith(", ") and (len(numbers) > 1 or "]" in before[-4:])
        return not is_list and (bool(numbers) or (before[-1] != " " and not after[:1].isalpha()))
    if match[1] or not numbers:
        return bool(numbers) and before[-1] == " "
    about_data = _ABOUT_DATA.search(re.split(r"[.!?] ", before)[-1]) is not None
    name = _NAME.search(before.rstrip().rstrip("%)"))
    if name is None or (before[-1] == " " and name[0].lower() in _BEFORE_VALUES):
        return False
    if before[-1] == " ":
        names_data = _ABOUT_DATA.fullmatch(name[0]) is not None
        return not (about_data and len(numbers) > 1) and (text_cites or not names_data)
    word = name[0]
    if word[0].isdigit() or (word.isalpha() and not word.isascii()):
        return True
    is_prose = word.isalpha() and len(word) > 2 and (word.istitle() or orthography.is_word(word))
    closes_clause = after[:1] in ("", ".", ",", ";", ":", "!", "?")
    return is_prose and (text_cites or (not about_data and (closes_clause or word.istitle())))


def raised(text: str, orthography: Orthography) -> Iterator[Edit]:
    """`winter.¹²` and `mayor²`, but not `m²`, `10⁶`, `(a+b)²` or `¹⁴C`."""
    if text.isascii():
        return
    for match in _RAISED.finditer(text):
        before = text[max(match.start() - 40, 0) : match.start()]
        word = found[0] if (found := re.search(r"\w+\Z", before)) else ""
        in_a_sum = re.search(r"[=+×÷−]", before[-20:] + text[match.end() : match.end() + 4])
        if word.isdecimal():
            is_mark = re.fullmatch(r"(?:1[5-9]|20)\d\d", word) is not None and not in_a_sum
        elif word:
            may_be_power = match[0] in "²³" and (
                word.lower() in _HAVE_POWERS or not (word.istitle() or orthography.is_word(word))
            )
            is_mark = len(word) > 2 and word.isalpha() and not in_a_sum and not may_be_power
        else:
            closes_words = re.search(r"[a-z]{4}\)\Z|\d{4}\)\Z", before) and not in_a_sum
            is_mark = before[-1:] in tuple(".,;:!?\"”’'。，") or bool(closes_words)
        if is_mark:
            yield from _passing_over(text, *match.span())


def after_full_stop(text: str, orthography: Orthography) -> Iterator[Edit]:
    """ "winter.12 Nobody", which is how a raised number is pasted. Not `3.12`, nor `Fig.12`."""
    for match in _AFTER_STOP.finditer(text):
        found = re.search(
            r" ([A-Za-z][a-z]+)\)?\Z", text[max(match.start() - 30, 0) : match.start()]
        )
        word = found[1] if found else ""
        is_last = not text[match.end() :].strip()
        long_enough = len(word) > 3 or (word.islower() and not is_last)
        if long_enough and orthography.is_word(word) and not orthography.owns_stop("", word, "1"):
            yield from _passing_over(text, *match.span(1))


def author_and_year(text: str, orthography: Orthography) -> Iterator[Edit]:
    """`(Lund et al., 2020)`. One name and a year may be a place and a date, and is read."""
    for match in _AUTHOR_YEAR.finditer(text):
        if match.start() and re.search(r"et al|&|;|, pp?\.", match[0]):
            yield from _passing_over(text, *match.span())


FINDERS: tuple[Finder, ...] = (unmistakable, bracketed, raised, after_full_stop, author_and_year)
