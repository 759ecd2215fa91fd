"""Piper's voices: each is `NAME.onnx` beside `NAME.onnx.json` in the voices folder."""

import re
import shutil
from functools import lru_cache
from pathlib import Path

from phrasing.errors import InputError, SetupError
from synth.engine import Engine, Speaker, Voice

REPOSITORY = "rhasspy/piper-voices"
_NAME = re.compile(r"(en_[A-Z]{2})-(\w+)-(x_low|low|medium|high)", re.ASCII)


class PiperEngine(Engine):
    name, title, homepage = "piper", "Piper", "https://github.com/OHF-Voice/piper1-gpl"
    characters_per_task, streams = 1, True

    def installed(self, folder: Path) -> list[Voice]:
        voices = []
        for path in sorted(folder.glob("*.onnx")):
            named = re.match(r"[a-z]{2}_[A-Z]{2}(?=-)", path.stem)
            locale = named[0].replace("_", "-") if named else "en-US"
            if locale.startswith("en") and path.with_suffix(".onnx.json").is_file():
                voice_id, name = f"piper:{path.stem}", f"Piper {path.stem}"
                voices.append(
                    Voice(id=voice_id, name=name, language="en", locale=locale, path=path)
                )
        return voices

    def load(self, voice: Voice) -> Speaker:
        return _loaded(voice.path)

    def can_download(self, name: str) -> bool:
        return _NAME.fullmatch(name) is not None

    def download(self, name: str, folder: Path) -> None:
        from huggingface_hub import hf_hub_download

        if not (parts := _NAME.fullmatch(name)):
            message = f"{name!r} is not an English Piper voice, such as en_US-ljspeech-medium."
            raise InputError(message, "voice", "unknown_voice")
        for file in (f"{name}.onnx.json", f"{name}.onnx"):
            try:
                fetched = hf_hub_download(REPOSITORY, "/".join(["en", *parts.groups(), file]))
            except Exception as error:
                cause = str(error).strip().splitlines()[0]
                raise SetupError(f"Cannot download {file} from {REPOSITORY}: {cause}") from error
            folder.mkdir(parents=True, exist_ok=True)
            Path(shutil.copyfile(fetched, folder / f"{file}.partial")).replace(folder / file)


@lru_cache(maxsize=4)
def _loaded(path: Path) -> Speaker:
    from synth.piper.speaker import Piper

    return Piper(path)
