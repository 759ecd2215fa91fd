"""`virgule say`."""

import signal
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from phrasing.document import read_document
from phrasing.errors import InputError
from phrasing.utterance import Sentence
from synth import encoders, voices
from synth.captions import Captions
from synth.speech import Clock, WordTiming, replacing, speak_sentence

from .reading import job_of, phrased, with_progress

SENTENCES_AHEAD = 8


def run(arguments: Namespace) -> None:
    output: Path | None = None if arguments.output == Path("-") else arguments.output
    if output is None and sys.stdout.isatty():
        raise InputError("Name the audio file with -o FILE, or pipe the audio to a player.")
    suffix = output.suffix.lower()[1:].replace("ogg", "opus") if output else ""
    audio_format = encoders.named_format(arguments.audio_format or suffix or "wav")
    if arguments.captions and arguments.captions.suffix.lower() not in (".srt", ".vtt"):
        raise InputError("The captions file must end in .srt or .vtt.")
    if arguments.file and output and output.exists() and output.samefile(arguments.file):
        raise InputError("The audio would be written over the text that it is read from.")
    job = job_of(arguments)
    sentences = _ahead(phrased(read_document(job.text, job.options), job))
    speaker = voices.load(job.voice)
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so as to clean up

    with ExitStack() as stack:
        file = stack.enter_context(replacing(output)) if output else sys.stdout.buffer
        caption_file = arguments.captions and stack.enter_context(replacing(arguments.captions))
        captions = Captions(
            webvtt=bool(caption_file) and arguments.captions.suffix.lower() == ".vtt"
        )
        if caption_file:
            caption_file.write(captions.header.encode())
        encoder, clock = encoders.open_encoder(file, audio_format, speaker.sample_rate), Clock()
        for sentence in with_progress(sentences, job, "Speaking"):
            clock.expect(sentence.words)
            timings: list[WordTiming] = []
            for chunk in speak_sentence(sentence, speaker, job.speed):
                timings += clock.advance(chunk)
                for block in chunk.blocks():
                    encoder.write(block)
            if caption_file:
                caption_file.write("".join(captions.cues(sentence.words, timings)).encode())
        encoder.close()


def _ahead(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
    """Phrase the next sentences on a second core while this one is spoken."""
    sys.setswitchinterval(0.0002)  # the native calls would wait 5 ms for the interpreter
    with ThreadPoolExecutor(1) as thread:
        coming = deque(thread.submit(next, sentences, None) for _ in range(SENTENCES_AHEAD))
        while sentence := coming.popleft().result():
            coming.append(thread.submit(next, sentences, None))
            yield sentence
