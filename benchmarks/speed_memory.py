"""The most memory that a worker holds with each engine, at its first start and at a later one."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter

from benchmarks.serving import Server, running
from benchmarks.speed_neural import ESPEAK, HIBARI, KOKORO, PIPER, ask

ROUNDS = 3
WORDS = 150


def report(prose: Sequence[str]) -> None:
    for voice in (KOKORO, PIPER, HIBARI, ESPEAK):
        with tempfile.TemporaryDirectory() as cache:
            for start in ("first start", "later start"):
                started = perf_counter()
                with running(workers=1, voice=voice, cache_dir=cache) as server:
                    ask(server, "Ready.")
                    print(f"{voice}, {start}: speaks after {perf_counter() - started:.1f} s")
                    _work_hard(server, prose)
                    print(f"{voice}, {start}: a worker's peak is {_peak_megabytes(server):.0f} MB")


def _work_hard(server: Server, prose: Sequence[str]) -> None:
    """Say paragraphs as written, and then as the hardest text: one endless sentence, said slowly.

    A worker keeps some of the memory that earlier texts took, so one text alone shows too little.
    """
    for first in range(0, ROUNDS * WORDS, WORDS):
        words = prose[first : first + WORDS]
        ask(server, " ".join(words))
        ask(server, " ".join(word.strip(".,;:!?\"'()").lower() for word in words), speed=0.5)


def _peak_megabytes(server: Server) -> float:
    """The most that any worker has held, with all of the files that it shares counted."""
    statuses = (Path(f"/proc/{worker.pid}/status").read_text() for worker in server.workers())
    return max(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) * 1024 / 1e6
