"""A sentence's syntax tree and prosody tree as SVG, for the command line and the web page."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

from phrasing.render.reply import phonological_phrase
from phrasing.syntax.tree import Tree, read_tree
from phrasing.utterance import MARKS, ProsodyNode, Sentence, Utterance, Word

ROW, GAP, MARGIN, LETTER = 36, 12, 12, 7.6
ACCENT = "#c2492b"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class _Node:
    label: str
    children: Sequence["_Node"] = ()
    title: str = ""
    accented: bool = False


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    body: str

    def svg(self, title: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width:.0f}" '
            f'height="{self.height:.0f}" viewBox="0 0 {self.width:.0f} {self.height:.0f}" '
            'role="img" '
            f'aria-label={quoteattr(_NOT_XML.sub("", title))} font-family="system-ui, sans-serif" '
            f'font-size="13" text-anchor="middle" fill="currentColor">{self.body}</svg>'
        )


def syntax_drawing(sentence: Sentence) -> Drawing:
    def convert(tree: Tree) -> _Node:
        children = []
        for child in tree.children:
            children.append(convert(child))
        return _Node(tree.label, children or [_Node(tree.token)])

    return _draw(convert(read_tree(sentence.syntax, max_depth=400)))


def prosody_drawing(sentence: Sentence) -> Drawing:
    return _draw(
        _prosody(sentence.prosody_tree, sentence.words) if sentence.prosody_tree else _Node("")
    )


def _prosody(node: ProsodyNode, words: Sequence[Word]) -> _Node:
    if not node.children:
        return _Node(phonological_phrase(node, words))
    left, right = node.children
    mark = MARKS.get(words[left.end - 1].boundary.level, "")
    children = [_prosody(left, words), _prosody(right, words)]
    return _Node(
        f"{node.salience} {mark}".strip(), children, title=node.rule, accented=mark == "||"
    )


def to_svg(utterance: Utterance) -> str:
    """One picture of every sentence's two trees."""
    width, top, groups = 0.0, 0.0, ['<rect width="100%" height="100%" fill="#fff"/>']
    for sentence in utterance.sentences:
        for drawing in (
            (syntax_drawing(sentence), prosody_drawing(sentence)) if sentence.words else ()
        ):
            groups.append(f'<g transform="translate(0 {top:.0f})">{drawing.body}</g>')
            width, top = max(width, drawing.width), top + drawing.height + ROW / 2
    return Drawing(width, top, "".join(groups)).svg("Syntax and prosody trees")


def _draw(root: _Node) -> Drawing:
    """Leaves stand on one line in reading order, and each branch sits just above its children."""
    edges: list[str] = []
    labels: list[str] = []
    right = float(MARGIN)

    def place(node: _Node, least_width: float) -> tuple[float, float]:
        nonlocal right
        own_width = max(least_width, _width(node.label))
        points = []
        for child in node.children:
            points.append(place(child, own_width if len(node.children) == 1 else 0))
        if points:
            x, y = (points[0][0] + points[-1][0]) / 2, min(y for _, y in points) - ROW
        else:
            x, y, right = right + own_width / 2, 0, right + own_width + GAP
        edges.extend(f"M{x:.0f} {y + 5:.0f}v7H{cx:.0f}V{cy - 14:.0f}" for cx, cy in points)
        paint = f' fill="{ACCENT}"' if node.accented else ""
        weight = ' font-weight="600"' if points else ""
        title = f"<title>{escape(node.title)}</title>" if node.title else ""
        text = escape(_NOT_XML.sub("", node.label))
        labels.append(f'<text x="{x:.0f}" y="{y:.0f}"{paint}{weight}>{title}{text}</text>')
        return x, y

    baseline = 2 * MARGIN - place(root, 0)[1]
    lines = f'<path d="{"".join(edges)}" fill="none" stroke="currentColor" stroke-opacity=".4"/>'
    body = f'<g transform="translate(0 {baseline:.0f})">{lines}{"".join(labels)}</g>'
    return Drawing(right - GAP + MARGIN, baseline + MARGIN, body)


def _width(text: str) -> float:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return LETTER * (
        len(text) + 0.8 * wide + 0.25 * sum(map(str.isupper, text)) + 0.5 * text.count("+")
    )
