"""`PauseHead` in torch, over rows of many sentences at once, and how it is fitted."""

from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from phrasing.english.models import gap_features
from phrasing.english.models.pause_head import GAPS_SEEN, WORDS_SEEN
from training.pauses.examples import Arrays

NARROW, HIDDEN, SUMMARY, CONTEXT = 96, 192, 8, 96
EPOCHS, BATCH, DROPOUT = 8, 512, 0.3
LJSPEECH, LIBRITTS, HELSINKI = range(3)
"""The corpora. The first two outputs are the log odds of a pause in each of the first two."""
LENGTH, BOUNDARY, STRENGTH = range(2, 5)
"""The other outputs. Helsinki's real-valued strength is learned only to steady `BOUNDARY`."""


class Rows:
    """The words of some corpora, given in the order of their numbers."""

    def __init__(self, corpora: Sequence[Arrays]) -> None:
        def joined(name: str) -> Tensor:
            return torch.cat([torch.from_numpy(arrays[name]) for arrays in corpora])

        self.states, self.features, self.labels = map(joined, ("states", "features", "labels"))
        self.last = joined("last").bool()
        self.sentence = self.last.cumsum(0) - self.last.long()
        self.corpus = torch.cat([torch.full((len(a["last"]),), i) for i, a in enumerate(corpora)])


class Head(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.narrow = nn.Linear(width, NARROW)
        self.hidden = nn.Linear(len(WORDS_SEEN) * NARROW + gap_features.WIDTH, HIDDEN)
        self.summary = nn.Linear(HIDDEN, SUMMARY)
        self.context = nn.Linear(len(GAPS_SEEN) * SUMMARY, CONTEXT)
        self.output = nn.Linear(HIDDEN + CONTEXT, STRENGTH + 1)

    def forward(self, rows: Rows, batch: Tensor) -> Tensor:
        sentence = rows.sentence[batch]
        words = self.narrow(rows.states[batch].float())
        if self.training:
            words = words * (torch.rand(words.shape) > DROPOUT) / (1 - DROPOUT)
        seen = [windows(words, WORDS_SEEN, sentence), rows.features[batch].to(words.dtype)]
        hidden = self.hidden(torch.cat(seen, 1)).relu()
        summaries = self.summary(hidden) * ~rows.last[batch, None]
        context = self.context(windows(summaries, GAPS_SEEN, sentence)).relu()
        outputs: Tensor = self.output(torch.cat([hidden, context], 1)).float()
        return outputs

    @torch.no_grad()
    def outputs(self, rows: Rows) -> Tensor:
        """For every row, a few hundred whole sentences at a time."""
        sizes = torch.bincount(rows.sentence // 200).tolist()
        batches = torch.split(torch.arange(len(rows.last)), sizes)
        return torch.cat([self(rows, batch) for batch in batches])

    def shipped(self) -> dict[str, NDArray[np.float16]]:
        """The weights that `PauseHead` reads. Its odds of a pause are the two corpora's mean."""
        weights = self.state_dict()
        for name in ("output.weight", "output.bias"):
            kept = weights[name]
            weights[name] = torch.stack([kept[:LENGTH].mean(0), kept[LENGTH], kept[BOUNDARY]])
        return {name: tensor.half().numpy() for name, tensor in weights.items()}


def windows(values: Tensor, offsets: range, sentence: Tensor) -> Tensor:
    """Each row's neighbours side by side, with zeros for those outside its sentence."""
    places = torch.arange(len(values))[:, None] + torch.tensor(offsets)
    clamped = places.clamp(0, len(values) - 1)
    present = (places == clamped) & (sentence[clamped] == sentence[:, None])
    gathered = values.index_select(0, clamped.flatten()) * present.flatten()[:, None]
    return gathered.reshape(len(values), -1)


def loss(outputs: Tensor, labels: Tensor, corpus: Tensor) -> Tensor:
    known = ~labels[:, 0].isnan()
    breaks, pause_ms, strength = labels.float().nan_to_num().T
    is_helsinki = corpus == HELSINKI
    odds = outputs.gather(1, torch.where(is_helsinki, BOUNDARY, corpus)[:, None])[:, 0]
    found = functional.binary_cross_entropy_with_logits(odds, breaks.clamp(max=1), reduction="none")
    length = (outputs[:, LENGTH] - (pause_ms.clamp(100, 800) / 100).log()) ** 2
    strong = (outputs[:, STRENGTH] - strength.clamp(0, 2.5)) ** 2
    total: Tensor = found + length * (pause_ms >= 100) + 0.5 * strong * is_helsinki
    return (total * known).mean()


def distance(outputs: Tensor, taught: Tensor, is_gap: Tensor) -> Tensor:
    """How far the outputs are from a teacher's. A pause's length counts as its chance does."""
    chances, errors = taught.sigmoid(), (outputs - taught) ** 2
    found = functional.binary_cross_entropy_with_logits(outputs, chances, reduction="none")
    total: Tensor = found[:, [LJSPEECH, LIBRITTS, BOUNDARY]].sum(1)
    total += errors[:, LENGTH] * chances[:, LJSPEECH] + 0.5 * errors[:, STRENGTH]
    return (total * is_gap).mean()


def fit(rows: Rows, epochs: int = EPOCHS, taught: Tensor | None = None, seed: int = 0) -> Head:
    """Learn the rows' labels, and also the outputs that a teacher has `taught` for each row."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    head = Head(rows.states.shape[1])
    optimizer = torch.optim.AdamW(head.parameters(), weight_decay=0.2, fused=True)
    steps = len(rows.last) // BATCH
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 3e-3, epochs * steps, pct_start=0.1)
    fast_bfloat16 = torch.cpu._is_avx512_bf16_supported()
    for _ in range(epochs):
        # Sentences are shuffled whole. Batches are of one size, as each new size is compiled anew.
        order = torch.randperm(int(rows.sentence[-1]) + 1)[rows.sentence].argsort(stable=True)
        for batch in order[: steps * BATCH].reshape(steps, BATCH):
            with torch.autocast("cpu", torch.bfloat16, enabled=fast_bfloat16):
                outputs = head(rows, batch)
            error = loss(outputs, rows.labels[batch], rows.corpus[batch])
            if taught is not None:
                error = error + distance(outputs, taught[batch], ~rows.last[batch])
            torch.autograd.backward(error)
            optimizer.step()
            optimizer.zero_grad()
            schedule.step()
    return head.eval()
