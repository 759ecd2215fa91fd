"""Find the article in a web page."""

import re

from phrasing.formats.html.tree import Element

_FURNITURE_TAGS = frozenset({"aside", "footer", "menu", "search"})
_FURNITURE_ROLES = frozenset(
    "banner contentinfo complementary search menu menubar toolbar dialog alertdialog".split()
)
_FURNITURE_NAME = re.compile(
    r"((site|main|top|page|global|primary)[-_]?)?"
    r"(nav(bar|igation|box|header|footer)?|menu|sidebar|footer|masthead|breadcrumbs?|toc)"
    r"|site[-_]?header|(cookie|consent|share|social|newsletter|related|skip)[-_][\w-]{1,20}"
    r"|ads?|advert(isement)?|comments|pagination|headerlink|mw-editsection|noprint"
)
_QUOTING = frozenset({"blockquote", "figure"})
_HOLDERS = {"main": 0.0, "article": 0.25}
"""With the share of the text that each must hold. A smaller `<article>` is a teaser."""


def article_of(page: Element) -> Element:
    """The part of the page that is to be read, with what surrounds an article hidden in it."""
    body = page.find("body") or page
    root = body
    for kind, least_share in _HOLDERS.items():
        candidates = _shown(root, kind)
        sizes = sum(candidate.size for candidate in candidates)
        largest = max(candidates, key=lambda candidate: candidate.size, default=None)
        if largest and largest.size > max(0.7 * sizes, least_share * root.size):
            root = largest
    _hide_furniture(root, root.size, in_article=root is not body)
    if root is body:
        return page
    heading = None if root.find("h1") else _heading_outside(page)
    language = next(
        (e for e in reversed(_ancestors(page, root)) if {"lang", "xml:lang"} & set(e.attributes)),
        page,
    )
    spoken = {k: v for k, v in language.attributes.items() if k in ("lang", "xml:lang")}
    return Element(name="body", attributes=spoken, children=[heading, root] if heading else [root])


def _shown(element: Element, kind: str) -> list[Element]:
    """The outermost elements of a name or role."""
    found = []
    for child in element.children:
        if isinstance(child, Element) and not child.hidden and child.name not in _FURNITURE_TAGS:
            found += [child] if kind == child.name or kind in child.roles else _shown(child, kind)
    return found


def _ancestors(element: Element, inner: Element) -> list[Element]:
    for child in element.children:
        if child is inner:
            return [element]
        if isinstance(child, Element) and (below := _ancestors(child, inner)):
            return [element, *below]
    return []


def _heading_outside(page: Element) -> Element | None:
    """The page's own heading, which its title begins with. Any other names the site."""
    title, heading = page.find("title"), page.find("h1")
    if title and heading and heading.size and title.text.startswith(heading.text):
        return heading
    return None


def _hide_furniture(element: Element, total: int, *, in_article: bool) -> None:
    for child in element.children:
        if not isinstance(child, Element) or child.name in _QUOTING:
            continue
        # What holds most of the text is the article, whatever it is called.
        if child.size <= total / 2 and _is_furniture(child, in_article=in_article):
            child.hidden = True
        else:
            inside = in_article or child.name in ("article", "section", "main")
            _hide_furniture(child, total, in_article=inside)


def _is_furniture(element: Element, *, in_article: bool) -> bool:
    if element.name in _FURNITURE_TAGS or element.roles & _FURNITURE_ROLES:
        return True
    if element.name == "header":
        return not in_article and not element.find("h1")
    if element.name == "form":
        return element.find("input") is not None
    # The id of a heading or a section is made from its words, which may be anything.
    names = [*element.classes, element.attributes.get("id", "") if element.name == "div" else ""]
    return any(_FURNITURE_NAME.fullmatch(name.lower()) for name in names)
