"""Virgule's audio beside the bare engines': `python -m benchmarks.voices DATA [--sentences 100]`.

It needs the Piper voice, the `espeak-ng` command, and torch and transformers for Whisper.
"""

import argparse
import io
import re
import subprocess
import time
import wave
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from piper import PiperVoice

import phrasing
import synth
from benchmarks.listening import hear
from benchmarks.scores import score
from phrasing.english.readings import in_words
from phrasing.listening import recording
from synth import voices
from synth.speech import speak_sentence
from training.pauses.corpus import Record, records

VOICE = "piper:en_US-ljspeech-medium"
PAUSE_MS = 100


def found_pauses(wav: bytes, record: Record) -> set[int] | None:
    if not (heard := hear(wav, record.text)):
        return None
    ends, position = set(), 0
    for word, following in pairwise(heard.words):
        position = record.text.index(word.text, position) + len(word.text)
        if following.start_ms - word.end_ms >= PAUSE_MS and position in record.gaps:
            ends.add(position)
    return ends


def word_error_rate(wavs: Sequence[bytes], texts: Sequence[str]) -> float:
    errors = total = 0
    for pair in zip(texts, recognised(wavs), strict=True):
        said, heard = (re.findall(r"[a-z']+", in_words(t).lower()) for t in pair)
        row = list(range(len(heard) + 1))
        for i, word in enumerate(said, 1):
            previous, row = row, [i]
            for j, other in enumerate(heard, 1):
                row.append(min(previous[j] + 1, row[-1] + 1, previous[j - 1] + (word != other)))
        # When Whisper repeats itself, one sentence would outweigh all the others.
        errors, total = errors + min(row[-1], len(said)), total + len(said)
    return errors / total


def recognised(wavs: Sequence[bytes]) -> Iterator[str]:
    import torch
    import transformers

    name = "openai/whisper-base"
    precision = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32
    processor: Any = transformers.WhisperProcessor.from_pretrained(name)
    model: Any = transformers.WhisperForConditionalGeneration.from_pretrained(name, dtype=precision)
    for start in range(0, len(wavs), 10):
        sounds = [recording.decode(wav, None) / 32768 for wav in wavs[start : start + 10]]
        features = processor(sounds, sampling_rate=16000, return_tensors="pt").input_features
        tokens = model.generate(features.to(precision), language="en", max_new_tokens=90)
        yield from processor.batch_decode(tokens, skip_special_tokens=True)


def timing_errors(speeches: Sequence[synth.Speech], texts: Sequence[str]) -> Iterator[int]:
    for speech, text in zip(speeches, texts, strict=True):
        if (heard := hear(speech.encode(), text)) and len(heard.words) == len(speech.words):
            for ours, aligned in zip(speech.words, heard.words, strict=True):
                yield abs(ours.start_ms - aligned.start_ms)


def first_audio(bare: PiperVoice, texts: Sequence[str]) -> float:
    """The median ratio of our time to first audio, parsing included, to Piper's."""
    engine, ratios = voices.load(voices.find(VOICE, voices.default_folder())), []
    for text in texts:
        started = time.perf_counter()
        next(iter(bare.synthesize(text)))
        middle = time.perf_counter()
        next(speak_sentence(phrasing.phrase(text).sentences[0], engine, 1, eager=True))
        ratios.append((time.perf_counter() - middle) / (middle - started))
    return median(ratios)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("data", type=Path)
    arguments.add_argument("--sentences", type=int, default=100)
    arguments.add_argument("--split", default="test")
    arguments.add_argument("--no-whisper", action="store_true")
    options = arguments.parse_args()
    corpus = records(options.data / "phrasing-en" / f"libritts.{options.split}.jsonl")
    corpus = [record for record in corpus if 8 <= len(record.fields["words"]) <= 45]
    corpus = corpus[:: len(corpus) // options.sentences][: options.sentences]
    texts = [record.text for record in corpus]
    bare = PiperVoice.load(str(voices.find(VOICE, voices.default_folder()).path))
    synth.speak(phrasing.phrase("Warming up."), voice=VOICE)

    bare_wavs, spoken, seconds = [], [], [0.0, 0.0]
    for text in texts:
        started = time.perf_counter()
        with wave.open(file := io.BytesIO(), "wb") as wav:
            bare.synthesize_wav(text, wav)
        middle = time.perf_counter()
        spoken.append(synth.speak(phrasing.phrase(text), voice=VOICE))
        seconds = [seconds[0] + middle - started, seconds[1] + time.perf_counter() - middle]
        bare_wavs.append(file.getvalue())
    print(f"total time: {seconds[1] / seconds[0]:.2f} of Piper's")
    long_texts = [text for text in texts if len(text.split()) >= 20]
    print(
        f"first audio, {len(long_texts)} sentences: {first_audio(bare, long_texts):.2f} of Piper's"
    )

    by_espeak = [synth.speak(phrasing.phrase(text)) for text in texts]
    command = ["espeak-ng", "-v", "en-us", "--stdout", "--stdin"]
    wavs = {
        "Piper": bare_wavs,
        "Virgule with Piper": [speech.encode() for speech in spoken],
        "espeak-ng": [subprocess.check_output(command, input=text.encode()) for text in texts],
        "Virgule with eSpeak": [speech.encode() for speech in by_espeak],
    }
    found = [
        [found_pauses(w, r) for w, r in zip(each, corpus, strict=True)]
        for each in list(wavs.values())[:2]
    ]
    both = [i for i in range(len(corpus)) if all(each[i] is not None for each in found)]
    actual = [{end for end in corpus[i].gaps if corpus[i].label("breaks", end)} for i in both]
    for name, each in zip(wavs, found, strict=False):
        print(
            f"{name}, pauses in {len(both)} sentences:",
            score([each[i] or set() for i in both], actual),
        )
    for name, speeches in (("Piper", spoken), ("eSpeak", by_espeak)):
        errors = np.array(list(timing_errors(speeches, texts)))
        print(
            f"{name}: {(errors <= 50).mean():.1%} of {len(errors)} word starts within 50 ms",
            flush=True,
        )
    if not options.no_whisper:
        for name, files in wavs.items():
            print(
                f"{name}: word error rate {word_error_rate(files, texts):.1%}",
                flush=True,
            )


if __name__ == "__main__":
    main()
