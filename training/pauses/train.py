"""Train the head: `python -m training.pauses.train DATA RUN_FOLDER [--output FILE]`.

Pauses are learned from LJSpeech and LibriTTS, their length from LJSpeech, and boundary strength
from Helsinki. The pause threshold is chosen on the dev sets, and the strength cuts on a tenth of
Helsinki that is held out.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from phrasing.english.models import gap_features, pause_head
from training.pauses import examples

NARROW, HIDDEN, EPOCHS, BATCH = 96, 256, 8, 512
NEGLIGIBLE_F1 = 0.002
LJSPEECH, LIBRITTS, HELSINKI = range(3)


class Gaps:
    """The labelled gaps of some corpora, each with the states of two words on each side."""

    def __init__(self, corpora: Sequence[tuple[int, examples.Arrays]], grammar: bool) -> None:
        def joined(name: str) -> Tensor:
            return torch.cat([torch.from_numpy(arrays[name]) for _, arrays in corpora])

        self.states, self.features, self.labels = map(joined, ("states", "features", "labels"))
        if not grammar:
            self.features[:, gap_features.SURFACE :] = 0
        self.last = joined("last").bool()
        self.corpus = torch.cat([torch.full((len(a["last"]),), kind) for kind, a in corpora])
        self.rows = torch.nonzero(~self.labels[:, 0].isnan())[:, 0]

    def inputs(self, rows: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        window = (rows[:, None] + torch.arange(-1, 3)) % len(self.last)
        present = torch.ones(window.shape)
        present[:, 0], present[:, 3] = ~self.last[window[:, 0]], ~self.last[window[:, 2]]
        return self.states[window].float(), present, self.features[rows].float()


class Head(nn.Module):
    """`PauseHead`, with a pause output for each corpus. Shipped, it has the mean of the two."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.narrow = nn.Linear(width, NARROW)
        self.hidden = nn.Linear(4 * NARROW + gap_features.WIDTH, HIDDEN)
        self.output = nn.Linear(HIDDEN, 4)

    def forward(self, states: Tensor, present: Tensor, features: Tensor) -> Tensor:
        words = functional.dropout(self.narrow(states), 0.3, self.training) * present[..., None]
        hidden = self.hidden(torch.cat([words.flatten(1), features], 1)).relu()
        outputs: Tensor = self.output(functional.dropout(hidden, 0.3, self.training))
        return outputs


def loss(outputs: Tensor, labels: Tensor, corpus: Tensor) -> Tensor:
    breaks, pause_ms, strength = labels.float().nan_to_num().T
    odds = torch.where(corpus == LJSPEECH, outputs[:, 0], outputs[:, 1])
    paused = functional.binary_cross_entropy_with_logits(
        odds, breaks.clamp(max=1), reduction="none"
    )
    length = (outputs[:, 2] - (pause_ms.clamp(100, 800) / 100).log()) ** 2
    strong = (outputs[:, 3] - strength.clamp(0, 2.5)) ** 2
    is_helsinki = corpus == HELSINKI
    total: Tensor = paused * ~is_helsinki + length * (pause_ms >= 100) + 0.5 * strong * is_helsinki
    return total.mean()


def fit(gaps: Gaps, rows: Tensor) -> Head:
    torch.manual_seed(0)
    head = Head(gaps.states.shape[1])
    optimizer = torch.optim.AdamW(head.parameters(), weight_decay=0.2)
    steps = EPOCHS * -(-len(rows) // BATCH)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 2e-3, steps, pct_start=0.1)
    for _ in range(EPOCHS):
        for batch in rows[torch.randperm(len(rows))].tensor_split(steps // EPOCHS):
            outputs = head(*gaps.inputs(batch))
            torch.autograd.backward(loss(outputs, gaps.labels[batch], gaps.corpus[batch]))
            optimizer.step()
            optimizer.zero_grad()
            schedule.step()
    return head.eval()


def f_score(predicted: Tensor, actual: Tensor, beta: float = 1) -> float:
    hits = (predicted & actual).sum()
    return float((1 + beta**2) * hits / (beta**2 * actual.sum() + predicted.sum()))


@torch.no_grad()
def choose_cuts(head: Head, dev: Gaps, gaps: Gaps, held_out: Tensor) -> list[float]:
    """The pause threshold by F1. A secondary boundary is to find Helsinki's strong boundaries,
    and a tertiary one its weak ones; since neither makes a silence, both favour recall."""
    chance = head(*dev.inputs(dev.rows))[:, :2].mean(1).sigmoid()
    paused, corpus = dev.labels[dev.rows, 0] > 0, dev.corpus[dev.rows]
    scores = {
        cut: [f_score(chance[corpus == c] > cut, paused[corpus == c]) for c in (LJSPEECH, LIBRITTS)]
        for cut in (step / 100 for step in range(20, 61))
    }
    # F1 is flat over a wide range of cuts, and its peak is noise, so take the middle of the range.
    best = max(map(sum, scores.values()))
    good = [cut for cut in scores if sum(scores[cut]) >= best - 2 * NEGLIGIBLE_F1]
    pause_cut = round((min(good) + max(good)) / 2, 2)
    print(
        f"dev F1 inside sentences at {pause_cut}: LJSpeech, LibriTTS",
        np.round(scores[pause_cut], 4),
    )
    outputs = head(*gaps.inputs(held_out))
    unpaused = outputs[:, :2].mean(1).sigmoid() <= pause_cut
    strength, label = outputs[unpaused, 3], gaps.labels[held_out, 0][unpaused]
    cuts = [step / 50 for step in range(10, 70)]
    secondary = max(cuts, key=lambda cut: f_score(strength >= cut, label >= 2, beta=1.5))
    tertiary = max(cuts, key=lambda cut: f_score(strength >= cut, label >= 1, beta=1.5))
    return [pause_cut, secondary, min(tertiary, secondary)]


def train(data: Path, run: Path, output: Path, grammar: bool = True) -> None:
    def load(name: str) -> examples.Arrays:
        return examples.load(data / "phrasing-en" / f"{name}.jsonl", run)

    names = ("ljspeech", "libritts", "helsinki")
    gaps = Gaps([(kind, load(f"{name}.train")) for kind, name in enumerate(names)], grammar)
    dev = Gaps([(kind, load(f"{name}.dev")) for kind, name in enumerate(names[:2])], grammar)
    kept = len(gaps.rows) - int((gaps.corpus[gaps.rows] == HELSINKI).sum()) // 10
    head = fit(gaps, gaps.rows[:kept])
    cuts = choose_cuts(head, dev, gaps, gaps.rows[kept:])
    print(f"cuts for a pause, a secondary and a tertiary boundary: {cuts}")
    weights = {name: tensor.numpy() for name, tensor in head.state_dict().items()}
    for name in ("output.weight", "output.bias"):
        weights[name] = np.concatenate(
            [weights[name][:2].mean(0, keepdims=True), weights[name][2:]]
        )
    if not grammar:
        weights["hidden.weight"][:, 4 * NARROW + gap_features.SURFACE :] = 0
    stored = {name: array.astype(np.float16) for name, array in weights.items()}
    np.savez_compressed(output, allow_pickle=False, cuts=cuts, **stored)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("run", type=Path, help="where the parsed corpora are cached")
    arguments.add_argument("--output", type=Path, default=pause_head.WEIGHTS)
    arguments.add_argument("--no-grammar", action="store_true", help="to measure what it adds")
    options = arguments.parse_args()
    train(options.data, options.run, options.output, not options.no_grammar)


if __name__ == "__main__":
    main()
