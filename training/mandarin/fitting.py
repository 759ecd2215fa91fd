"""Fit `Weights` to choices among rows of features, by regularised maximum likelihood."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import torch

from phrasing.mandarin.weights import Weights, keys_of

SMALLEST_WEIGHT = 0.004


@dataclass(frozen=True)
class Choice:
    """Alternatives, each a row of features. Any of those in `right` is right."""

    rows: Sequence[Sequence[str]]
    right: Sequence[int]
    weight: float = 1.0


def fit(
    choices: Sequence[Choice],
    penalty: float,
    *,
    favoured: Callable[[str], bool] = lambda feature: False,
    steps: int = 150,
) -> Weights:
    """A softmax over each choice's rows, with `penalty` on half the squares of the weights.

    `favoured` features bear a tenth of it, so that they explain what they can before the rest.
    """
    rows = [row for choice in choices for row in choice.rows]
    flat = np.fromiter((key for row in rows for key in keys_of(row)), np.uint32)
    keys, columns = np.unique(flat, return_inverse=True)
    lighter = keys_of(filter(favoured, {feature for row in rows for feature in row}))
    penalties = np.where(np.isin(keys, lighter), penalty / 10, penalty)
    column = torch.from_numpy(columns)
    row_of = torch.from_numpy(np.repeat(np.arange(len(rows)), [len(row) for row in rows]))
    choice_of = torch.tensor([n for n, choice in enumerate(choices) for _ in choice.rows])
    is_right = torch.tensor([n in c.right for c in choices for n in range(len(c.rows))])
    importance = torch.tensor([choice.weight for choice in choices], dtype=torch.float64)
    # Common features are scaled down, so that the optimiser need not learn their curvature.
    scale = torch.from_numpy((penalties + 0.05 * np.bincount(columns)) ** -0.5)
    scaled = torch.zeros(len(keys), dtype=torch.float64, requires_grad=True)
    optimiser = torch.optim.LBFGS(
        [scaled], max_iter=steps, history_size=10, line_search_fn="strong_wolfe"
    )

    def sums(values: torch.Tensor, groups: torch.Tensor, count: int) -> torch.Tensor:
        return torch.zeros(count, dtype=torch.float64).index_add(0, groups, values)

    def loss() -> torch.Tensor:
        optimiser.zero_grad()
        weights = scaled * scale
        odds = sums(weights.index_select(0, column), row_of, len(rows)).clamp(-200, 200).exp()
        chances = sums(odds * is_right, choice_of, len(choices)) / sums(
            odds, choice_of, len(choices)
        )
        total = torch.from_numpy(penalties) @ weights.square() / 2 - importance @ chances.log()
        total.backward()  # type: ignore[no-untyped-call]
        return total

    optimiser.step(loss)  # type: ignore[no-untyped-call]
    values = (scaled * scale).detach().numpy()
    kept = np.abs(values) >= SMALLEST_WEIGHT
    return Weights(keys[kept], values[kept].astype(np.float16))
