"""Write samples to a file, or to a stream, in each audio format."""

import struct
from dataclasses import dataclass
from typing import IO, Any, Protocol

from phrasing.errors import InputError, LimitError
from synth.audio import Samples

PCM_RATE = 24000
_UNKNOWN_SIZE = 0xFFFFFFFF


@dataclass(frozen=True)
class AudioFormat:
    """`sample_rate` is set where the format does not take the voice's own."""

    media_type: str
    container: str
    codec: str
    sample_rate: int | None = None
    bit_rate: int | None = None


FORMATS = {
    "wav": AudioFormat("audio/wav", "wav", "pcm_s16le"),
    "mp3": AudioFormat("audio/mpeg", "mp3", "libmp3lame", bit_rate=64000),
    "opus": AudioFormat("audio/ogg", "ogg", "libopus", 48000, 48000),
    "aac": AudioFormat("audio/aac", "adts", "aac", bit_rate=64000),
    "flac": AudioFormat("audio/flac", "flac", "flac"),
    "pcm": AudioFormat("audio/pcm", "s16le", "pcm_s16le", PCM_RATE),
}


def named_format(name: str) -> AudioFormat:
    if name not in FORMATS:
        message = f"Unknown audio format {name[:40]!r}. Valid: {', '.join(FORMATS)}."
        raise InputError(message, "audio_format", "invalid_value")
    return FORMATS[name]


class Encoder(Protocol):
    def write(self, samples: Samples) -> None: ...

    def close(self) -> None:
        """Write what is held back, and the true length if the file, which stays open, can seek."""


def open_encoder(file: IO[bytes], audio_format: AudioFormat, sample_rate: int) -> Encoder:
    if audio_format.container == "wav":
        return _Wav(file, sample_rate)
    return _Compressed(file, audio_format, sample_rate)


class _Wav:
    def __init__(self, file: IO[bytes], sample_rate: int) -> None:
        self._file, self._sample_rate, self._size = file, sample_rate, 0
        self._start = file.tell() if file.seekable() else None
        file.write(self._header(_UNKNOWN_SIZE, _UNKNOWN_SIZE))

    def _header(self, riff_size: int, data_size: int) -> bytes:
        rate = self._sample_rate
        fields = (b"RIFF", riff_size, b"WAVE", b"fmt ", 16, 1, 1, rate, 2 * rate, 2, 16)
        return struct.pack("<4sI4s4sIHHIIHH4sI", *fields, b"data", data_size)

    def write(self, samples: Samples) -> None:
        self._size += 2 * len(samples)
        if self._start is not None and self._size + 36 >= _UNKNOWN_SIZE:
            raise LimitError("A WAV file holds about 27 hours: use flac or mp3.", "audio_format")
        self._file.write(samples.astype("<i2", copy=False).tobytes())

    def close(self) -> None:
        if self._start is not None:
            self._file.seek(self._start)
            self._file.write(self._header(self._size + 36, self._size))
            self._file.seek(self._size, 1)


class _Compressed:
    """Any other format, through PyAV, which resamples where the codec needs it."""

    def __init__(self, file: IO[bytes], audio_format: AudioFormat, sample_rate: int) -> None:
        import av

        self._frame, self._sample_rate, self._position = av.AudioFrame, sample_rate, 0
        options = {"flush_packets": "1"} if not file.seekable() else {}
        if audio_format.container == "ogg":
            options["page_duration"] = "200000"
        self._container = av.open(file, "w", audio_format.container, container_options=options)
        rate = audio_format.sample_rate or sample_rate
        settings = {"b": str(audio_format.bit_rate)} if audio_format.bit_rate else {}
        codec = audio_format.codec
        self._stream: Any = self._container.add_stream(codec, rate, settings, layout="mono")

    def write(self, samples: Samples) -> None:
        if len(samples):
            frame = self._frame.from_ndarray(samples[None], format="s16", layout="mono")
            frame.sample_rate, frame.pts = self._sample_rate, self._position
            self._position += len(samples)
            self._container.mux(self._stream.encode(frame))

    def close(self) -> None:
        self._container.mux(self._stream.encode(None))
        self._container.close()
