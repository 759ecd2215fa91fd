"""Ways to look at phrasing and audio, shared by the tests."""

import io
import re

import av
import numpy as np
import parselmouth

import phrasing

LONG_SUBJECT = "The crew who had worked all night on the old railway bridge went home before the first bus left the depot."


def words(text, **options):
    return [
        word for sentence in phrasing.phrase(text, **options).sentences for word in sentence.words
    ]


def says(text, **options):
    return (
        " ".join(word.spoken for word in words(text, model="punctuation", **options))
        .lower()
        .replace("-", " ")
    )


def pauses(text, **options):
    return [
        word.form
        for word in words(text, **options)[:-1]
        if word.boundary.level >= phrasing.Level.PRIMARY
    ]


def sentences(text, **options):
    return [
        " ".join(word.form for word in s.words) for s in phrasing.phrase(text, **options).sentences
    ]


def tree(sketch):
    """A Penn tree from `[NP the/DT cat/NN]`, and its text."""
    brackets = (
        re.sub(r"([^\s\[\]]+)/([^\s\[\]]+)", r"(\2 \1)", sketch).replace("[", "(").replace("]", ")")
    )
    tokens = [
        token for token, tag in re.findall(r"([^\s\[\]]+)/([^\s\[\]]+)", sketch) if tag != "-NONE-"
    ]
    return brackets, re.sub(r" (?=[,.?]|'s)", "", " ".join(tokens))


def phrased(sketch, model, **options):
    brackets, text = tree(sketch)
    return phrasing.phrase(text, model=model, syntax=[brackets], **options).sentences[0]


def decoded(data, **options):
    """The samples and the rate of an audio file."""
    with av.open(io.BytesIO(data), **options) as file:
        stream = file.streams.audio[0]
        resampler = av.AudioResampler("s16", "mono", stream.rate)
        frames = [out for frame in file.decode(stream) for out in resampler.resample(frame)]
        return np.concatenate([frame.to_ndarray()[0] for frame in frames]), stream.rate


def seconds(data):
    samples, rate = decoded(data)
    return len(samples) / rate


def sound(speech):
    return parselmouth.Sound(speech.samples / 32768, speech.sample_rate)


def pitch(speech, first, last=None):
    """Praat's F0 over the voiced frames of some words."""
    track = sound(speech).to_pitch_cc(0.005, 55, voicing_threshold=0.3, pitch_ceiling=300)
    start, end = speech.words[first].start_ms, speech.words[first if last is None else last].end_ms
    hertz, times = track.selected_array["frequency"], 1000 * track.xs()
    return hertz[(times >= start) & (times <= end) & (hertz > 0)]


def silence_after(speech, index):
    """The length in ms of the silence between a word and the next, by Praat's intensity."""
    intensity = sound(speech).to_intensity(400, 0.001)
    quiet = intensity.values[0] < intensity.values[0].max() - 45
    middle = (speech.words[index].end_ms + speech.words[index + 1].start_ms) / 2000
    start = end = int(np.searchsorted(intensity.xs(), middle))
    while quiet[start - 1]:
        start -= 1
    while quiet[end]:
        end += 1
    return end - start
