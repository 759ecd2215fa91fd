"""Change audio's tempo, for speeds beyond an engine's own range, or its sample rate."""

from dataclasses import replace
from fractions import Fraction

import av
import av.filter
import numpy as np

from synth.audio import NO_SAMPLES, AudioChunk


def change_tempo(chunk: AudioChunk, factor: float) -> AudioChunk:
    """Make the chunk `factor` times as fast, from 0.5 up, at the same pitch."""
    graph = av.filter.Graph()
    rate = chunk.sample_rate
    graph.link_nodes(
        graph.add_abuffer(
            sample_rate=rate, format="s16", layout="mono", time_base=Fraction(1, rate)
        ),
        graph.add("atempo", f"{factor:.4f}"),
        graph.add("abuffersink"),
    ).configure()
    # The filter holds back its last window, so silence pushes the end of the speech through.
    padded = np.concatenate([chunk.samples, np.zeros(rate // 4, np.int16)])
    frame = av.AudioFrame.from_ndarray(padded[None], format="s16", layout="mono")
    frame.sample_rate, frame.pts = rate, 0
    graph.push(frame)
    graph.push(None)
    blocks = [NO_SAMPLES]
    try:
        while isinstance(stretched := graph.pull(), av.AudioFrame):
            blocks.append(stretched.to_ndarray()[0].astype(np.int16))
    except av.EOFError:
        pass
    samples = np.concatenate(blocks)[: int(len(chunk.samples) / factor)]
    spans = [(int(start / factor), int(end / factor)) for start, end in chunk.spans]
    return replace(chunk, samples=samples, spans=spans)


def resample(chunk: AudioChunk, rate: int) -> AudioChunk:
    """The chunk at another sample rate. It should begin and end in silence."""
    blocks = [NO_SAMPLES]
    if len(chunk.samples):
        frame = av.AudioFrame.from_ndarray(chunk.samples[None], format="s16", layout="mono")
        frame.sample_rate = chunk.sample_rate
        resampler = av.AudioResampler("s16", "mono", rate)
        frames = resampler.resample(frame) + resampler.resample(None)
        blocks += [frame.to_ndarray()[0].astype(np.int16) for frame in frames]
    return AudioChunk(np.concatenate(blocks), rate, chunk.silence * rate // chunk.sample_rate)
