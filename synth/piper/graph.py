"""A Piper voice's network, opened up: its durations can be set, and its decoder run in windows."""

import copy
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnx import TensorProto, helper

from phrasing.errors import SetupError

Floats = NDArray[np.float32]


class PiperGraph:
    """`plan` gives each phoneme its frames and makes the latents; `decode` makes the samples."""

    def __init__(self, path: Path, threads: int = 0) -> None:
        self._speaker = 0
        try:
            model = onnx.load(path)
            nodes = list(model.graph.node)
            [ceiling] = [node for node in nodes if node.op_type == "Ceil"]
            [entry] = [node for node in nodes if "dec.conv_pre.weight" in node.input]
        except Exception as error:
            raise SetupError(
                f"{path.name} is not a Piper voice that can be used: {error}"
            ) from error
        at = nodes.index(ceiling)
        nodes[at:at] = [
            helper.make_node("Mul", [ceiling.input[0], "stretch"], ["stretched"]),
            helper.make_node("Max", ["stretched", "least"], ["at_least"]),
        ]
        ceiling.input[0] = "at_least"
        self._latents, self._threads = entry.input[0], threads
        plan_outputs = [ceiling.output[0], self._latents]
        self._planner = self._session(model, nodes, ["stretch", "least"], plan_outputs)
        self._decoder = self._session(model, nodes, [self._latents], [model.graph.output[0].name])
        channels = next(t for t in model.graph.initializer if t.name == entry.input[1]).dims[1]
        self.hop, self.context = self._measure_decoder(channels)

    def speaking(self, speaker: int) -> "PiperGraph":
        """The same network as another of its speakers. Nothing is loaded again."""
        other = copy.copy(self)
        other._speaker = speaker
        return other

    def plan(
        self, ids: Sequence[int], stretch: Floats, least: Floats, scales: Sequence[float]
    ) -> tuple[NDArray[np.int64], Floats]:
        """Each id lasts `stretch` times what the voice would give it, and at least `least`."""
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array(scales, np.float32),
            "stretch": stretch[None, None],
            "least": least[None, None],
        }
        frames, latents = self._run(self._planner, inputs)
        return frames.ravel().astype(np.int64), latents

    def decode(self, latents: Floats, start: int, end: int) -> Floats:
        """The samples of frames `start` to `end`, the same as in a decoding of all the frames."""
        first = max(start - self.context, 0)
        window = np.ascontiguousarray(latents[..., first : end + self.context])
        samples: Floats = self._run(self._decoder, {self._latents: window})[0].ravel()
        return samples[(start - first) * self.hop : (end - first) * self.hop]

    def _run(self, session: Any, inputs: dict[str, Any]) -> Any:
        if any(given.name == "sid" for given in session.get_inputs()):
            inputs = {**inputs, "sid": np.array([self._speaker], np.int64)}
        return session.run(None, inputs)

    def _measure_decoder(self, channels: int) -> tuple[int, int]:
        """Samples in a frame, and how many frames to each side a change in one frame reaches."""
        frames = 48
        latents = np.zeros((1, channels, frames), np.float32)
        [still] = self._run(self._decoder, {self._latents: latents})
        latents[..., 0] = 10
        [moved] = self._run(self._decoder, {self._latents: latents})
        hop = still.size // frames
        return hop, int(np.flatnonzero(still != moved).max()) // hop + 1

    def _session(
        self, model: Any, nodes: Sequence[Any], inputs: list[str], outputs: list[str]
    ) -> Any:
        """The part of the network that computes `outputs`, taking `inputs` as given."""
        needed, kept = set(outputs), []
        for node in reversed(nodes):
            if any(name in needed and name not in inputs for name in node.output):
                kept.append(node)
                needed.update(node.input)

        def tensors(names: Sequence[str]) -> list[Any]:
            return [helper.make_tensor_value_info(n, TensorProto.FLOAT, None) for n in names]

        graph = helper.make_graph(
            kept[::-1],
            "piper",
            [*tensors(inputs), *(given for given in model.graph.input if given.name in needed)],
            tensors(outputs),
            [tensor for tensor in model.graph.initializer if tensor.name in needed],
        )
        part = helper.make_model(
            graph, opset_imports=model.opset_import, ir_version=model.ir_version
        )
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = self._threads
        options.log_severity_level = 3
        # Two sessions take turns, so an idle one must not spin on the other's cores.
        options.add_session_config_entry("session.force_spinning_stop", "1")
        options.enable_mem_pattern = False  # each new length would be planned for, and kept
        return onnxruntime.InferenceSession(
            part.SerializeToString(), options, providers=["CPUExecutionProvider"]
        )


class Decoding:
    """A sentence's samples in order. Each window costs its context, so they grow fast."""

    GROWTH, LARGEST = 12, 1200

    def __init__(self, graph: PiperGraph, latents: Floats, eager: bool) -> None:
        self._graph, self._latents, self._eager = graph, latents, eager
        self._taken = self._decoded = 0
        self._held: Floats = np.zeros(0, np.float32)

    def take(self, end: int) -> Floats:
        """The samples from where the last call stopped up to frame `end`."""
        if end > self._decoded:
            size = min(self.GROWTH * self._decoded, self.LARGEST) if self._eager else self.LARGEST
            ahead = min(max(end, self._decoded + size), self._latents.shape[-1])
            fresh = self._graph.decode(self._latents, self._decoded, ahead)
            self._held, self._decoded = np.concatenate([self._held, fresh]), ahead
        samples, self._held = np.split(self._held, [(end - self._taken) * self._graph.hop])
        self._taken = end
        return samples
