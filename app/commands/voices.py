"""`virgule voices`."""

from argparse import Namespace

from phrasing.languages import LANGUAGES, code_of
from phrasing.options import check_choice
from synth import voices
from synth.engine import Voice

from ..settings import load_settings


def run(arguments: Namespace) -> None:
    settings = load_settings()
    if arguments.action == "download":
        voice = voices.download(arguments.name, settings.voices_dir)
        print(f"{voice.id} is in {settings.voices_dir}")
        return
    if arguments.engine:
        check_choice("engine", arguments.engine, voices.ENGINES)
    if arguments.language and not code_of(arguments.language):
        check_choice("language", arguments.language, LANGUAGES)
    for name in [arguments.engine] if arguments.engine else voices.ENGINES:
        engine = voices.ENGINES[name]
        installed = {voice.id: voice for voice in engine.installed(settings.voices_dir)}
        for voice in engine.downloadable() if arguments.available else installed.values():
            if arguments.language and not _is_for(voice, arguments.language):
                continue
            notes = f", {len(voice.speakers)} speakers" * (len(voice.speakers) > 1)
            notes += " (default)" * (voice.id == settings.voice)
            notes += " (installed)" * (arguments.available and voice.id in installed)
            print(f"{voice.id:40} {voice.locale:7} {voice.name}{notes}")


def _is_for(voice: Voice, tag: str) -> bool:
    """A tag with a region, such as `pt-BR`, asks for that region alone."""
    region = tag.replace("_", "-").partition("-")[2].lower()
    return voice.language == code_of(tag) and region in ("", voice.locale.partition("-")[2].lower())
