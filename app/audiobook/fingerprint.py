"""One value that changes with anything that changes the audio."""

import hashlib
from dataclasses import fields
from pathlib import Path

import phrasing
import synth

from .script import Script
from .target import Target

_MODELS = (".onnx", ".npz", ".json", ".gz")


def fingerprint(script: Script, target: Target) -> str:
    options, company = script.job.options, script.job.delivery.company
    chosen = [company.voice, *filter(None, [company.quote_voice])]
    facts = [
        [
            getattr(options, f.name)
            for f in fields(options)
            if not callable(getattr(options, f.name))
        ],
        script.job.delivery,
        [_stamps(voice.path) for voice in chosen if voice.path],
        # A language that the chosen voices lack goes to the best voice that is installed.
        [
            voice.id
            for voice in company.catalogue.installed()
            if voice.language != company.voice.language
        ],
        (script.numbers, script.is_audiobook),
        (target.audio_format, target.is_folder, bool(target.caption_format)),
    ]
    digest = hashlib.sha256(repr(facts).encode("utf-8", "surrogatepass"))
    for number in script.numbers:
        source = script.chapter(number).source.encode("utf-8", "surrogatepass")
        digest.update(hashlib.sha256(source).digest())
    digest.update(_program())
    return f"virgule {digest.hexdigest()}"


def _stamps(path: Path) -> list[tuple[str, int, int]]:
    """Of a voice's file, and of those beside it that share its name."""
    files = sorted(file for file in path.parent.iterdir() if file.name.startswith(path.name))
    return [(file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in files]


def _program() -> bytes:
    """Virgule's code and the sizes of its models. Its version number does not change as often."""
    digest = hashlib.sha256()
    for package in (phrasing.__file__, synth.__file__, __file__):
        for file in sorted(Path(package).parent.rglob("*")):
            if file.suffix == ".py":
                digest.update(file.read_bytes())
            elif file.suffix in _MODELS:
                digest.update(b"%d" % file.stat().st_size)
    return digest.digest()
