"""Play speech on the loudspeaker as it is made.

PortAudio does it on macOS and Windows, where the `sounddevice` wheel includes that library. Most
Linux systems lack it, but have a program that plays samples from a pipe.
"""

import shutil
import subprocess
import tempfile
import threading
from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol, Self

from phrasing import system
from phrasing.errors import SetupError
from synth.audio import Samples

PROGRAMS = {
    "pacat": "--playback --raw --format=s16le --channels=1 --rate={rate} --client-name=Virgule",
    "aplay": "--quiet --file-type=raw --format=S16_LE --channels=1 --rate={rate}",
    "ffplay": "-loglevel error -nodisp -autoexit -probesize 32 -f s16le -ar {rate} -i -",
}
"""Players and their arguments, in the order that they are tried. `pacat` serves PipeWire too."""
_FFPLAY_HAS_NO_DEVICE = "Failed to open file"
"""Only these words tell, since its exit status is 0 even so."""
_TRIAL_RATE, _TRIAL_SECONDS = 24_000, 10
_BLOCKS_A_SECOND = 10
"""On Windows, Ctrl-C is noticed only between blocks."""
_SECONDS_AHEAD = 30
"""How much speech may wait to be played. A device holds too little to last while more is made."""


class _Output(Protocol):
    """An open way to the loudspeaker, at one sample rate."""

    def write(self, samples: Samples) -> None: ...

    def finish(self) -> None:
        """Wait until all that was written has been heard."""

    def stop(self) -> None:
        """Fall silent at once, and let go of the device. Another thread may be writing."""


class Player:
    """The default loudspeaker. To make one is to check that it can be played on.

    Leaving the `with` block waits for the sound to end, or after an exception cuts it off:

        with Player() as player:
            player.write(speech.samples, speech.sample_rate)
    """

    def __init__(self) -> None:
        self._name = _working_player()
        self._output: _Output | None = None
        self._feeder = ThreadPoolExecutor(1, "player")
        self._queued: deque[Future[None]] = deque()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        if self._output is None:
            return
        try:
            if failure is None:
                self._wait_until_queued(0)
                self._output.finish()
        finally:
            self._feeder.shutdown(wait=False, cancel_futures=True)
            self._output.stop()

    def write(self, samples: Samples, sample_rate: int) -> None:
        """Queue some samples, and wait if the queue is full. The rate must not change."""
        if self._output is None:
            self._output = _open(self._name, sample_rate)
        size = sample_rate // _BLOCKS_A_SECOND
        for start in range(0, len(samples), size):
            block = samples[start : start + size]
            self._queued.append(self._feeder.submit(self._output.write, block))
            self._wait_until_queued(_SECONDS_AHEAD * _BLOCKS_A_SECOND)

    def _wait_until_queued(self, at_most: int) -> None:
        """It also raises the error of any block that could not be played."""
        while self._queued and (len(self._queued) > at_most or self._queued[0].done()):
            self._queued.popleft().result()


def _working_player() -> str:
    """The first player that can open a device, found by playing a moment of silence."""
    programs = [name for name in PROGRAMS if shutil.which(name)]
    # On Linux PortAudio fills the terminal with ALSA's complaints, so it is the last resort.
    names = ["PortAudio", *programs] if system.COMES_WITH_PORTAUDIO else [*programs, "PortAudio"]
    faults = []
    for name in names:
        try:
            if name in PROGRAMS:
                _Program(name, _TRIAL_RATE).try_out()
            elif _portaudio():
                _PortAudio(_TRIAL_RATE).stop()
            else:
                continue
        except SetupError as error:
            faults.append(str(error))
        else:
            return name
    raise SetupError(_advice(faults))


def _advice(faults: Sequence[str]) -> str:
    if system.COMES_WITH_PORTAUDIO:
        for_player = "run `pip install sounddevice`"
        for_device = "choose it as the output in the system's sound settings"
    else:
        for_player = "install pulseaudio-utils (for PulseAudio or PipeWire) or alsa-utils"
        for_device = for_player
    otherwise = "Or write the sound to a file, with -o FILE."
    if not faults:
        return f"There is no audio player. To get one, {for_player}. {otherwise}"
    return (
        f"No sound device could be opened. {' '.join(faults)} "
        f"If this machine has one, {for_device}. {otherwise}"
    )


def _open(name: str, sample_rate: int) -> _Output:
    return _Program(name, sample_rate) if name in PROGRAMS else _PortAudio(sample_rate)


class _Program:
    """A player that reads raw samples from its standard input."""

    def __init__(self, name: str, sample_rate: int) -> None:
        self._name, self._sample_rate = name, sample_rate
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115  (`stop` closes it)
        try:
            self._process = subprocess.Popen(
                [name, *PROGRAMS[name].format(rate=sample_rate).split()],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=self._complaints,
            )
        except OSError as error:
            self._complaints.close()
            raise SetupError(f"{name} cannot be run: {error.strerror}.") from error
        assert self._process.stdin is not None
        self._pipe = self._process.stdin

    def try_out(self) -> None:
        try:
            self._send(bytes(_TRIAL_RATE // 50))
            self._wait(_TRIAL_SECONDS)
            if self._complaint().startswith(_FFPLAY_HAS_NO_DEVICE):
                raise SetupError(f"{self._name} found none.")
        except subprocess.TimeoutExpired as error:
            raise SetupError(f"{self._name} does not answer.") from error
        finally:
            self.stop()

    def write(self, samples: Samples) -> None:
        self._send(samples.astype("<i2").tobytes())

    def finish(self) -> None:
        # ffplay ends without playing its last buffer, so that must be silence.
        self._send(bytes(2 * (self._sample_rate // 5)))
        self._wait()

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._pipe.close()
        self._complaints.close()

    def _wait(self, timeout: float | None = None) -> None:
        with suppress(OSError):
            self._pipe.close()
        if self._process.wait(timeout):
            raise self._failure()

    def _send(self, data: bytes) -> None:
        try:
            self._pipe.write(data)
            self._pipe.flush()
        except OSError as error:
            raise self._failure() from error

    def _complaint(self) -> str:
        self._complaints.seek(0)
        lines = self._complaints.read().decode(errors="replace").strip().splitlines()
        return lines[-1].strip().rstrip(".") if lines else ""

    def _failure(self) -> SetupError:
        return SetupError(f"{self._name} failed: {self._complaint() or 'it gave no reason'}.")


def _portaudio() -> Any:
    """The `sounddevice` module, or None if it or its library is not installed."""
    try:
        import sounddevice  # type: ignore[import-untyped]
    except (ImportError, OSError):
        return None
    return sounddevice


class _PortAudio:
    def __init__(self, sample_rate: int) -> None:
        sounddevice = _portaudio()
        self._error = sounddevice.PortAudioError
        self._writing = threading.Lock()  # closing frees the buffer that a write is filling
        try:
            self._stream = sounddevice.RawOutputStream(sample_rate, channels=1, dtype="int16")
            self._stream.start()
        except self._error as error:
            raise SetupError(f"PortAudio failed: {error}.") from error

    def write(self, samples: Samples) -> None:
        try:
            with self._writing:
                self._stream.write(samples.tobytes())
        except self._error as error:
            raise SetupError(f"PortAudio failed: {error}.") from error

    def finish(self) -> None:
        self._stream.stop()

    def stop(self) -> None:
        with self._writing:
            self._stream.close()
