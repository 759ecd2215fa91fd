"""Count how Mandarin's open-class words are used: `python -m training.mandarin.tags DATA`.

jieba's dictionary gives a word one tag, though most verbs are also nouns. These counts from
the training part of the UD Chinese GSD treebank give the grammar the other uses.
"""

import argparse
import gzip
import json
from collections import Counter, defaultdict
from pathlib import Path

from phrasing.mandarin import dictionary
from phrasing.mandarin.word_classes import CLOSED
from phrasing.text.scripts import HAN

TAGS = {"NOUN": "NN", "PROPN": "NR", "VERB": "VV", "ADJ": "VA", "ADV": "AD"}


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    path = arguments.parse_args().data / "treebank-zh" / "zh_gsd-udv1-2016-train.conllu"
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for line in path.read_text(encoding="utf-8").splitlines():
        fields = line.split("\t")
        if len(fields) == 10 and fields[3] in TAGS and HAN.match(fields[1]):
            word = dictionary.simplified(fields[1])
            if word not in CLOSED and word in dictionary.dictionary().tag:
                counts[word][TAGS[fields[3]]] += 1
    listing = json.dumps(counts, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    dictionary.USES.write_bytes(gzip.compress(listing.encode(), mtime=0))
    print(f"{len(counts)} words")


if __name__ == "__main__":
    main()
