"""What the speed benchmarks share: a light client, a choice of cores, and how a ratio is shown."""

import json
import os
import socket
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from statistics import median

from benchmarks.serving import Server

WAV_HEADER = 44


class Client:
    """As little client as possible, since it shares the cores with the server."""

    def __init__(self, server: Server) -> None:
        self._socket = socket.create_connection(("127.0.0.1", server.port), timeout=600)
        self._replies = self._socket.makefile("rb")

    def speak(self, text: str, **options: object) -> bytes:
        """The whole reply, or of a stream only its first bytes, which reach past the header."""
        body = json.dumps({"text": text, **options}).encode()
        head = f"POST /v1/speech HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}\r\n\r\n"
        self._socket.sendall(head.encode() + body)
        if b" 200 " not in (status := self._replies.readline()):
            raise RuntimeError(status)
        length = 200
        while (line := self._replies.readline()) != b"\r\n":
            length = int(line[15:]) if line.startswith(b"content-length:") else length
        return self._replies.read(length)

    def timed(self, text: str, **options: object) -> tuple[float, float]:
        """Seconds taken, and seconds of speech."""
        started = time.perf_counter()
        wav = self.speak(text, **options)
        bytes_per_second = int.from_bytes(wav[28:32], "little")
        return time.perf_counter() - started, (len(wav) - WAV_HEADER) / bytes_per_second

    def close(self) -> None:
        self._replies.close()
        self._socket.close()


def first_audio(server: Server, text: str) -> float:
    with closing(Client(server)) as client:
        taken = seconds(lambda: client.speak(text, stream=True))
    settle(server)
    return taken


def settle(server: Server) -> None:
    """Wait for the workers to finish what a client walked away from."""
    for _ in range(300):
        before = cpu_seconds(server)
        time.sleep(0.2)
        if cpu_seconds(server) - before < 0.015:
            return


def cpu_seconds(server: Server) -> float:
    return sum(sum(worker.cpu_times()[:2]) for worker in server.workers())


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Hold this process, and those that it starts, to so many cores."""
    every_core = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(every_core)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, every_core)


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def show(what: str, ours: float, theirs: float, unit: str) -> None:
    print(f"{what}: {ours / theirs:.3g} ({ours:.4g} against {theirs:.4g} {unit})", flush=True)


def compare(what: str, pairs: Sequence[tuple[float, float]], unit: str) -> None:
    scale = 1000 if unit == "ms" else 1
    show(what, scale * median(p[0] for p in pairs), scale * median(p[1] for p in pairs), unit)
