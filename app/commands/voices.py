"""`virgule voices`."""

from argparse import Namespace

from synth import voices

from ..settings import load_settings


def run(arguments: Namespace) -> None:
    settings = load_settings()
    if arguments.action == "download":
        voice = voices.download(arguments.name, settings.voices_dir)
        print(f"{voice.id} is in {settings.voices_dir}")
        return
    for voice in voices.installed(settings.voices_dir):
        default = " (default)" * (voice.id == settings.voice)
        print(f"{voice.id:32} {voice.language}  {voice.name}{default}")
