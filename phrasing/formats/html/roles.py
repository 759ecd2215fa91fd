"""What an element is, by its declared role, or else by the class names that publishers use."""

import re

from phrasing.formats.html.tree import Element

LONGEST_LABEL = 16
"""Letters and digits in a page number or a note mark. What has more was left open by mistake."""

_NOTE_ROLES = frozenset({"footnote", "endnote", "rearnote"})
_NOTE_LISTS = frozenset({"footnotes", "endnotes", "rearnotes"})
_NOTE = re.compile(r"(foot|end|rear|side|margin)-?note")
_NOTE_MARK = re.compile(r"(foot|end)?note[-_]?(ref(erence)?|link|anchor)|fn[-_]?(anchor|ref)")
_MARK = re.compile(r"[\[(]?(\d{1,4}|[a-z]|[ivx]{1,5}|[*†‡§¶‖]{1,4})[\])]?\.?")
_NUMBER = re.compile(
    r"(x-ebookmaker-)?(page|pg|line|l)[-_]?(num(ber)?|no)|page[-_]?(break|marker)|folio"
)
_DROP_CAPITAL = re.compile(r".*(drop|big|initial)[-_]?cap.*|initial|first[-_]?letter|lettrine")
_VERSE_ROLES = frozenset({"poem", "verse", "song", "hymn"})
_VERSE = re.compile(r"(.*[-_])?(poem|poetry|verse|stanza|line-?group|lg)([-_].*|\d)?")
_SCENE_BREAK = re.compile(r"(scene|section|space|text)[-_]?break.*|transition|asterism|tb")
_FOR_SCREEN_READERS = re.compile(r"sr-only|visually-?hidden|screen-reader-text")


def _has_class(element: Element, pattern: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(name) for name in element.classes if len(name) < 60)


def is_navigation(element: Element) -> bool:
    if element.name == "nav":
        return True
    return not element.roles.isdisjoint(("navigation", "toc", "toc-brief", "landmarks", "pagelist"))


def is_number(element: Element) -> bool:
    """Whether it is the number of a page, or of a line of verse."""
    named = "pagebreak" in element.roles or _has_class(element, _NUMBER)
    return named and element.size <= LONGEST_LABEL and element.name != "hr"


def is_note(element: Element) -> bool:
    if element.roles & _NOTE_ROLES or ("note" in element.roles and element.name == "aside"):
        return "epub:type" in element.attributes or "note" not in element.roles
    is_named = element.name not in ("a", "sup") and _has_class(element, _NOTE)
    return is_named and not holds_notes(element)


def holds_notes(element: Element) -> bool:
    """Whether each item of the lists in it is a note."""
    if _NOTE_LISTS & (element.roles | element.classes):
        return True
    item = element.find("li") if element.name == "div" and _has_class(element, _NOTE) else None
    return item is not None and "id" in item.attributes


def note_pointed_to(element: Element) -> str | None:
    """If it is a note mark, its link. That is empty for a note's link back to the text."""
    if element.size > LONGEST_LABEL:
        return None
    if element.roles & {"backlink", "referrer"}:
        return ""
    named = "noteref" in element.roles or _has_class(element, _NOTE_MARK)
    if not named and element.name not in ("a", "sup"):
        return None
    link = element.find("a")
    href = link.attributes.get("href", "") if link else ""
    if named:
        return href
    if "#" not in href or "//" in href:
        return None
    text = element.text
    if text.startswith(("↩", "↑", "^")):
        return ""
    is_set_off = element.find("sup") or text[:1] in "[*†‡" or _has_class(element, _NOTE)
    return href if is_set_off and _MARK.fullmatch(text) else None


def is_drop_capital(element: Element) -> bool:
    if element.size > 1:
        return False
    floats = "float:left" in element.attributes.get("style", "").replace(" ", "")
    return floats or _has_class(element, _DROP_CAPITAL)


def is_verse(element: Element) -> bool:
    return bool(element.roles & _VERSE_ROLES) or _has_class(element, _VERSE)


def is_scene_break(element: Element) -> bool:
    return element.name == "hr" or "separator" in element.roles or _has_class(element, _SCENE_BREAK)


def is_for_screen_readers(element: Element) -> bool:
    return _has_class(element, _FOR_SCREEN_READERS)
