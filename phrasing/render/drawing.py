"""The prosody tree, drawn for a terminal."""

from phrasing.render.reply import phonological_phrase
from phrasing.utterance import MARKS, Sentence


def draw(sentence: Sentence) -> str:
    """The annotated sentence over its tree. A branch shows its index, its mark and its rule."""
    lines = [sentence.annotated]
    stack = [(sentence.prosody_tree, "", "")] if sentence.prosody_tree else []
    while stack:
        node, first, rest = stack.pop()
        if not node.children:
            lines.append(first + phonological_phrase(node, sentence.words))
            continue
        left, right = node.children
        mark = MARKS.get(sentence.words[left.end - 1].boundary.level)
        lines.append(first + " ".join(filter(None, [str(node.salience), mark, node.rule])))
        stack += [(right, rest + "└─ ", rest + "   "), (left, rest + "├─ ", rest + "│  ")]
    return "\n".join(lines) + "\n"
