"""Choose a sentence's breaks together, since each changes the length of its neighbours' phrases."""

from collections.abc import Callable, Mapping


def best_breaks(
    words: range,
    gains: Mapping[int, float],
    cost: Callable[[range], float],
    reach: int | None = None,
) -> set[int]:
    """The gaps with the greatest total gain, less the `cost` of each phrase that they leave.

    A gap has the number of the word before it. A phrase spans at most `reach` of those in `gains`.
    """
    last = words[-1]
    best: list[tuple[int, float, tuple[int, ...]]] = [(words.start - 1, 0, ())]
    for gap in [*sorted(gains), last]:
        total, chosen = max(
            (total - cost(range(previous + 1, gap + 1)), chosen)
            for previous, total, chosen in (best[-reach:] if reach else best)
        )
        best.append((gap, total + gains.get(gap, 0), (*chosen, gap)))
    return set(best[-1][2][:-1])
