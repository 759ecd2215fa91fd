"""A sound device that keeps what is played on it: a private PulseAudio server with no card."""

import os
import subprocess
import tempfile
import time
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

RATE = 24_000
"""That of hibari and Kokoro, so that their samples are not changed on the way."""


@contextmanager
def loudspeaker() -> Iterator[Callable[[], Sequence[int]]]:
    """Programs started in the block play on it. The function gives the samples played so far."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        socket, recording = Path(folder, "socket"), Path(folder, "heard.raw")

        def start(*command: str) -> None:
            environment = os.environ | {"HOME": folder, "XDG_RUNTIME_DIR": folder}
            process = subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.terminate)

        def heard() -> Sequence[int]:
            time.sleep(1)  # for the recorder to catch up
            return array("h", recording.read_bytes())

        os.environ["PULSE_SERVER"] = f"unix:{socket}"
        stack.callback(os.environ.pop, "PULSE_SERVER")
        start(
            "pulseaudio", "-n", "--exit-idle-time=-1",
            f"--load=module-null-sink rate={RATE} channels=1 format=s16le norewinds=1",
            f"--load=module-native-protocol-unix socket={socket} auth-anonymous=1",
        )  # fmt: skip
        _wait_for(socket)
        start(
            "parec", "--device=null.monitor", "--raw", "--format=s16le", "--channels=1",
            f"--rate={RATE}", "--latency-msec=50", str(recording),
        )  # fmt: skip
        _wait_for(recording)
        yield heard


def _wait_for(path: Path) -> None:
    deadline = time.monotonic() + 30
    while not path.exists():
        assert time.monotonic() < deadline, f"PulseAudio did not make {path.name}."
        time.sleep(0.1)
