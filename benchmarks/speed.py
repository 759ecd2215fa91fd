"""Speed as ratios to peers in the same run: `python -m benchmarks.speed DATA [--checkpoint FILE]`.

It needs the `espeak-ng` and `festival` commands. With a parser checkpoint it also times benepar.
"""

import argparse
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

import phrasing
from benchmarks import festival
from benchmarks.serving import Server, running
from phrasing.syntax.tree import read_tree
from training.pauses.corpus import records


class Client:
    """As little client as possible, since it shares the cores with the server."""

    def __init__(self, server: Server) -> None:
        self._socket = socket.create_connection(("127.0.0.1", server.port))
        self._replies = self._socket.makefile("rb")

    def speak(self, text: str, **options: object) -> None:
        """Read the whole reply, or of a stream only its first bytes."""
        body = json.dumps({"text": text, **options}).encode()
        head = f"POST /v1/speech HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}\r\n\r\n"
        self._socket.sendall(head.encode() + body)
        if b" 200 " not in (status := self._replies.readline()):
            raise RuntimeError(status)
        length = 100
        while (line := self._replies.readline()) != b"\r\n":
            length = int(line[15:]) if line.startswith(b"content-length:") else length
        self._replies.read(length)

    def close(self) -> None:
        self._replies.close()
        self._socket.close()


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def show(what: str, ours: float, theirs: float, unit: str) -> None:
    print(f"{what}: {ours / theirs:.2f} ({ours:.4g} against {theirs:.4g} {unit})", flush=True)


def compare(what: str, pairs: Sequence[tuple[float, float]], unit: str) -> None:
    scale = 1000 if unit == "ms" else 1
    show(what, scale * median(p[0] for p in pairs), scale * median(p[1] for p in pairs), unit)


def espeak(*arguments: str | Path) -> float:
    command = ["espeak-ng", "-v", "en-us", "--stdout", *arguments]
    return seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))


def first_audio(server: Server, text: str) -> float:
    client = Client(server)
    taken = seconds(lambda: client.speak(text, stream=True))
    client.close()
    time.sleep(0.25)  # for the workers to finish what the client walked away from
    return taken


def requests_per_second(server: Server, sentences: Sequence[str], **options: object) -> float:
    def send(share: Sequence[str]) -> None:
        client = Client(server)
        for sentence in share:
            client.speak(sentence, **options)
        client.close()

    with ThreadPoolExecutor(4) as clients:
        shares = [sentences[i::4] for i in range(4)]
        return len(sentences) / seconds(lambda: list(clients.map(send, shares)))


def served(sentences: Sequence[str], prose: str, file: Path) -> None:
    started = time.perf_counter()
    with running(workers=2) as two:
        print(f"ready in {time.perf_counter() - started:.1f} s")
        client = Client(two)
        pairs = [(seconds(partial(client.speak, s)), espeak("--", s)) for s in sentences[:200]]
        compare("latency / espeak-ng", pairs, "ms")
        text = file.read_text()
        pairs = [(seconds(lambda: client.speak(text)), espeak("-f", file)) for _ in range(3)]
        compare("10,000 words / espeak-ng -f", pairs, "s")
        client.close()
        pairs = [
            (first_audio(two, f"{s} {prose}"[:100_000]), first_audio(two, s))
            for s in sentences[:30]
        ]
        compare("first audio, long / short", pairs, "ms")
        with running(workers=1) as one:
            pairs = [
                (requests_per_second(two, sentences), requests_per_second(one, sentences))
                for _ in range(3)
            ]
        compare("two workers / one", pairs, "requests/s")
        print(f"largest worker: {max(w.memory_info().rss for w in two.workers()) / 1e6:.0f} MB")


def on_one_core(sentences: Sequence[str], voice: str) -> None:
    every_core = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(every_core)})
    with running(workers=1, voice=voice) as server:
        rate = requests_per_second(server, sentences)
        print(
            f"one core, {voice}: {rate:.1f} requests/s,",
            f"{server.workers()[0].memory_info().rss / 1e6:.0f} MB",
        )
    os.sched_setaffinity(0, every_core)


def say(file: Path) -> tuple[float, float]:
    """Seconds, and megabytes at the peak."""
    command = [sys.executable, "-m", "virgule", "say", "-f", str(file), "-o", os.devnull]
    started = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
    if status:
        raise RuntimeError(f"virgule say ended with {status}")
    return time.perf_counter() - started, usage.ru_maxrss / 1000


def phrasing_alone(sentences: Sequence[str], checkpoint: Path | None) -> None:
    words = sum(len(sentence.split()) for sentence in sentences)
    phrasing.phrase("Warming up the USA.")
    pairs = [
        (
            seconds(lambda: list(map(phrasing.phrase, sentences))),
            festival.run(sentences)[1] - festival.run(["Up."])[1],
        )
        for _ in range(3)
    ]
    ours, theirs = (words / median(side) for side in zip(*pairs, strict=True))
    show("phrasing / Festival", ours, theirs, "words/s")
    if checkpoint:
        import torch

        from phrasing.syntax.loading import load_parser

        torch.set_num_threads(1)
        parser = load_parser(f"benepar:{checkpoint}")
        leaves = [phrasing.phrase(sentence).sentences[0].syntax for sentence in sentences]
        tokens = [[leaf.token for leaf in read_tree(tree).leaves()] for tree in leaves]
        show(
            "phrasing / benepar",
            ours,
            words / seconds(lambda: list(map(parser.parse, tokens))),
            "words/s",
        )


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("--checkpoint", type=Path)
    options = arguments.parse_args()
    texts = [
        record.text for record in records(options.data / "phrasing-en" / "ljspeech.train.jsonl")
    ]
    sentences = [
        t for t in texts if 18 <= len(t.split()) <= 23 and t.count(".") == 1 == t[-1].count(".")
    ][:400]
    prose = " ".join(texts).split()
    with tempfile.TemporaryDirectory() as folder:
        short, book = Path(folder) / "short.txt", Path(folder) / "book.txt"
        short.write_text(" ".join(prose[:10_000]))
        book.write_text(" ".join(prose[:100_000]))
        served(sentences, book.read_text(), short)
        (time_short, memory_short), (time_book, memory_book) = say(short), say(book)
        show("virgule say, 10,000 words / espeak-ng -f", time_short, espeak("-f", short), "s")
        show("ten times the text, time", time_book, time_short, "s")
        show("ten times the text, memory", memory_book, memory_short, "MB")
    on_one_core(sentences, "espeak:en-us")
    on_one_core(sentences[:24], "piper:en_US-ljspeech-medium")
    phrasing_alone(sentences, options.checkpoint)


if __name__ == "__main__":
    main()
