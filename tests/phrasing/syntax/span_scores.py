"""A parser's scores for one sentence, set by hand."""

import numpy as np

from phrasing.syntax.scores import Scores

TOKENS = "When we played songs helped .".split()
LABELS = ["", "S", "SBAR", "NP", "VP"]


def scored(spans):
    starts, ends = np.triu_indices(len(TOKENS) + 1, k=1)
    table = np.full((len(starts), len(LABELS)), -40, np.float32)
    table[:, 0] = 0
    for (label, start, end), score in spans.items():
        table[(starts == start) & (ends == end), LABELS.index(label)] = score
    per_token = np.zeros((len(TOKENS), 1), np.float32)
    return Scores(per_token, per_token, table, starts, ends, LABELS)
