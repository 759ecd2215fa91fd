"""Kokoro's network in three stages, so that its durations and its pitch can be set.

    encoding = graph.encode(ids, style)
    frames = whole_frames(encoding.durations)        # edit these
    contour = graph.contour(encoding, frames)        # and this
    decoding = graph.decode(encoding, frames, contour, eager=False)
    samples = decoding.samples(0, frames.sum())

With no edits, those are the samples of the stock graph.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnx import TensorProto, helper

from phrasing.errors import SetupError
from synth.networks.providers import providers

Floats = NDArray[np.float32]
Frames = NDArray[np.int64]

SAMPLE_RATE = 24_000
HOP = 600
"""Samples in a frame, which is 25 ms."""
MOST_SYMBOLS = 510


@dataclass(frozen=True, kw_only=True)
class Encoding:
    """What the network makes of some symbols, before they are laid out in time."""

    durations: Floats
    """Frames for each id, the two pads included, at speed 1 and not yet rounded."""
    style: Floats
    prosody: Floats
    """For each id, the features from which pitch and energy are predicted."""
    text: Floats
    """For each id, the features from which its sound is made."""


@dataclass(frozen=True, kw_only=True)
class Contour:
    """Two values for each frame, so one every 12.5 ms."""

    f0: Floats
    """In Hz. The source is silent at 10 or under, and voiceless sounds have values near 0."""
    energy: Floats
    """On the network's own logarithmic scale."""


def whole_frames(durations: Floats) -> Frames:
    """Durations as the stock graph rounds them."""
    return np.maximum(np.round(durations), 1).astype(np.int64)


class Decoding:
    """A sentence's samples, made as they are asked for."""

    def __init__(self, session: Any, inputs: dict[str, Floats]) -> None:
        self._session, self._inputs = session, inputs
        self._samples: Floats | None = None

    def samples(self, start: int, end: int) -> Floats:
        """The samples of frames `start` to `end`. Ask in order; frames may be passed over.

        Ranges that meet join with no click and no jump in loudness.
        """
        if self._samples is None:
            self._samples = self._session.run(None, self._inputs)[0].ravel()
        return self._samples[start * HOP : end * HOP]


_DURATIONS, _STYLE = "/encoder/predictor/ReduceSum_output_0", "style"
_PROSODY, _TEXT = "/encoder/Transpose_output_0", "/encoder/text_encoder/Transpose_2_output_0"
_TIMED_PROSODY, _TIMED_TEXT = "/encoder/MatMul_output_0", "/encoder/MatMul_1_output_0"
_F0, _ENERGY = "/encoder/Reshape_output_0", "/encoder/Reshape_1_output_0"


class KokoroGraph:
    """One model file, which serves every voice. It is large, so keep one for each process."""

    def __init__(self, path: Path) -> None:
        mend = "To fetch it, run: virgule voices download kokoro:af_heart"
        if not path.is_file():
            raise SetupError(f"Kokoro's model is missing: there is no {path}. {mend}")
        chosen = providers()
        try:
            model = onnx.load(path)
            self._encoder = _part(model, [], [_DURATIONS, _PROSODY, _TEXT], chosen)
            self._contour = _part(model, [_TIMED_PROSODY], [_F0, _ENERGY], chosen)
            self._decoder = _part(model, [_TIMED_TEXT, _F0, _ENERGY], ["waveform"], chosen)
        except Exception as error:
            raise SetupError(
                f"{path} is cut short, or is not onnx/model.onnx of "
                f"onnx-community/Kokoro-82M-v1.0-ONNX. Delete it. {mend}"
            ) from error

    def encode(self, ids: Sequence[int], style: Floats) -> Encoding:
        """`ids` has the pad, 0, at each end. `style` is one row of a voice: 256 values."""
        style = np.asarray(style, np.float32).reshape(1, -1)
        inputs = {"input_ids": np.array([ids], np.int64), _STYLE: style}
        durations, prosody, text = self._encoder.run(None, inputs)
        return Encoding(durations=durations[0], style=style, prosody=prosody, text=text)

    def contour(self, encoding: Encoding, frames: Frames) -> Contour:
        """The pitch and energy that the voice gives ids of these lengths. A length may be 0."""
        inputs = {_TIMED_PROSODY: np.repeat(encoding.prosody, frames, -1), _STYLE: encoding.style}
        f0, energy = self._contour.run(None, inputs)
        return Contour(f0=f0[0], energy=energy[0])

    def decode(
        self, encoding: Encoding, frames: Frames, contour: Contour, *, eager: bool
    ) -> Decoding:
        """`eager` makes the first range that is asked for come early, at a cost in total time."""
        inputs = {
            _TIMED_TEXT: np.repeat(encoding.text, frames, -1),
            _F0: np.asarray(contour.f0, np.float32)[None],
            _ENERGY: np.asarray(contour.energy, np.float32)[None],
            _STYLE: encoding.style,
        }
        return Decoding(self._decoder, inputs)


def _part(model: Any, inputs: list[str], outputs: list[str], chosen: list[str]) -> Any:
    needed, kept = set(outputs), []
    for node in reversed(model.graph.node):
        if any(name in needed and name not in inputs for name in node.output):
            kept.append(node)
            needed.update(node.input)

    def tensors(names: Sequence[str]) -> list[Any]:
        return [helper.make_tensor_value_info(n, TensorProto.FLOAT, None) for n in names]

    graph = helper.make_graph(
        kept[::-1],
        "kokoro",
        [*tensors(inputs), *(given for given in model.graph.input if given.name in needed)],
        tensors(outputs),
        [tensor for tensor in model.graph.initializer if tensor.name in needed],
    )
    part = helper.make_model(graph, opset_imports=model.opset_import, ir_version=model.ir_version)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    options.log_severity_level = 4
    options.enable_mem_pattern = False
    return onnxruntime.InferenceSession(part.SerializeToString(), options, providers=chosen)
