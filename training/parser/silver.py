"""Have the teacher parse text for the student: `python -m training.parser.silver DATA RUN FILE...`.

A file is a book, a text, or a corpus with `text` in each line's JSON. The parses are added to
`RUN/silver/`. A sentence that is there already is passed over, so a run can resume. So is any
sentence of a dev or test set in `DATA`.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import torch

import phrasing
from phrasing.document import read_document
from phrasing.english.orthography import ORTHOGRAPHY
from phrasing.english.tokens import tokenise
from phrasing.errors import InputError
from phrasing.options import Options
from phrasing.syntax.tree import Tree, read_tree
from phrasing.text.words import WrittenWord, written_words
from training.parser import treebank
from training.parser.network import Lesson
from training.parser.teacher import Teacher
from training.pauses.corpus import helsinki

FOLDER = "silver"
FEWEST_TOKENS, MOST_TOKENS = 3, 60
SENTENCES_AT_A_TIME = 2000

Tokens = tuple[str, ...]


def sentences(path: Path) -> Iterator[Tokens]:
    """The English sentences of a file, tokenised as they are at run time."""
    for text, input_format in _texts(path):
        for tokens in tokenised(text, input_format):
            if FEWEST_TOKENS <= len(tokens) <= MOST_TOKENS:
                yield tokens


def tokenised(text: str, input_format: str = "text") -> Iterator[Tokens]:
    for words in english_sentences(text, Options(input_format=input_format)):
        yield tuple(tokenise(words).texts)


def english_sentences(text: str, options: Options) -> Iterator[list[WrittenWord]]:
    try:
        for sentence in read_document(text, options).sentences:
            if sentence.language == "en":
                yield written_words(sentence.written, ORTHOGRAPHY)
    except InputError:  # it has no words
        return


def _texts(path: Path) -> Iterator[tuple[str, str]]:
    if path.suffix == ".jsonl":
        for record in map(json.loads, path.read_bytes().splitlines()):
            yield record["text"], "text"
    else:
        for chapter in phrasing.read_book(path).chapters:
            yield chapter.source, chapter.input_format


def load(run: Path) -> list[Lesson]:
    """All that the teacher has parsed. Its states stay on the disk until they are used."""
    lessons: list[Lesson] = []
    for path in sorted((run / FOLDER).glob("*.pt")):
        part = torch.load(path, mmap=True)
        lessons += map(Lesson, map(read_tree, part["trees"]), part["states"].split(part["rows"]))
    return lessons


def add(run: Path, lessons: Sequence[Lesson]) -> None:
    folder = run / FOLDER
    folder.mkdir(exist_ok=True)
    states = [lesson.states for lesson in lessons if lesson.states is not None]
    trees = [str(lesson.tree) for lesson in lessons]
    part = {"trees": trees, "states": torch.cat(states), "rows": list(map(len, states))}
    torch.save(part, folder / "partial")
    (folder / "partial").replace(folder / f"{len(list(folder.glob('*.pt'))):05}.pt")


def held_out(data: Path) -> set[str]:
    """The letters of each sentence that something is chosen or scored on."""
    texts = [record.text for record in helsinki(data)[1]]
    for path in (*data.glob("phrasing-en/*.dev.jsonl"), *data.glob("phrasing-en/*.test.jsonl")):
        texts += [text for text, _ in _texts(path)]
    texts += [text for text, _ in _texts(data / "homographs-en" / "eval.jsonl")]
    found = {_letters(tokens) for text in texts for tokens in tokenised(text)}
    for path in (*data.glob("treebank-en/*.dev.trees"), *data.glob("treebank-en/*.test.trees")):
        corpus, split, _ = path.name.split(".")
        found |= {_letters(tokens_of(tree)) for tree in treebank.load(path.parent, corpus, split)}
    return found


def tokens_of(tree: Tree) -> Tokens:
    return tuple(leaf.token for leaf in tree.leaves())


def _letters(tokens: Tokens) -> str:
    return "".join(filter(str.isalnum, "".join(tokens).lower()))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("run", type=Path, help="the teacher's folder")
    arguments.add_argument("files", type=Path, nargs="+")
    options = arguments.parse_args()
    teacher = Teacher.open(options.run)
    seen = held_out(options.data) | {_letters(tokens_of(each.tree)) for each in load(options.run)}
    for path in options.files:
        distinct = {_letters(tokens): tokens for tokens in sentences(path)}
        waiting = [tokens for letters, tokens in distinct.items() if letters not in seen]
        for start in range(0, len(waiting), SENTENCES_AT_A_TIME):
            add(options.run, teacher.parse_all(waiting[start : start + SENTENCES_AT_A_TIME]))
        seen.update(distinct)
        print(f"{path.name}: {len(waiting)} trees, {sum(map(len, waiting))} tokens", flush=True)


if __name__ == "__main__":
    main()
