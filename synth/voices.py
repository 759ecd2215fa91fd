"""Which voices there are, and the engine for each."""

import os
import re
import shutil
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from phrasing.errors import InputError, SetupError
from synth.audio import SpeechEngine

DEFAULT_VOICE = "espeak:en-us"
PIPER_REPOSITORY = "rhasspy/piper-voices"

_ESPEAK = {
    "en-us": ("en", "US English", "en-US"),
    "en-gb": ("en", "UK English", "en-GB"),
    "en-gb-x-rp": ("en", "Received Pronunciation", "en-GB"),
    "en-gb-scotland": ("en", "Scottish English", "en-GB"),
    "en-029": ("en", "Caribbean English", "en-029"),
    "cmn-latn-pinyin": ("zh", "Mandarin", "zh-CN"),
}
_VARIANT = re.compile(r"\+(?:m[1-7]|f[1-5])\Z")
_PIPER_NAME = re.compile(r"(en_[A-Z]{2})-(\w+)-(x_low|low|medium|high)", re.ASCII)


@dataclass(frozen=True)
class Voice:
    """`path` is a Piper voice's model file."""

    id: str
    name: str
    language: str
    locale: str
    path: Path | None = None

    @property
    def engine(self) -> str:
        return self.id.partition(":")[0]


def default_folder() -> Path:
    """Where Piper voices are kept."""
    data = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(os.environ.get("VIRGULE_VOICES_DIR") or Path(data) / "virgule" / "voices")


def installed(folder: Path) -> list[Voice]:
    """eSpeak's voices, and the English Piper voices in `folder`."""
    voices = [
        Voice(f"espeak:{code}", f"eSpeak {name}", language, locale)
        for code, (language, name, locale) in _ESPEAK.items()
    ]
    for path in sorted(folder.glob("*.onnx")):
        locale = re.match(r"[a-z]{2}_[A-Z]{2}(?=-)|", path.stem)
        code = (locale and locale[0].replace("_", "-")) or "en-US"
        if code.startswith("en") and path.with_suffix(".onnx.json").is_file():
            voices.append(Voice(f"piper:{path.stem}", f"Piper {path.stem}", "en", code, path))
    return voices


def find(voice_id: str, folder: Path) -> Voice:
    """An installed voice. An eSpeak voice may end in a variant, +m1 to +m7 or +f1 to +f5."""
    engine, _, code = _VARIANT.sub("", voice_id).partition(":")
    if engine == "espeak" and code in _ESPEAK:
        language, name, locale = _ESPEAK[code]
        return Voice(voice_id, f"eSpeak {name}", language, locale)
    voices = {voice.id: voice for voice in installed(folder)}
    if voice_id in voices:
        return voices[voice_id]
    message = f"Unknown voice {voice_id[:80]!r}. Valid: {', '.join(voices)}."
    if engine == "piper" and _PIPER_NAME.fullmatch(code):
        message += f" To install it, run: virgule voices download {code}"
    raise InputError(message, "voice", "unknown_voice")


@lru_cache(maxsize=4)
def _piper(path: Path, threads: int) -> SpeechEngine:
    from synth.piper import Piper

    return Piper(path, threads)


def engine_for(voice: Voice, threads: int = 0) -> SpeechEngine:
    """`threads` is for Piper; 0 is every core."""
    if voice.path:
        return _piper(voice.path, threads)
    from synth.espeak import Espeak

    return Espeak(voice.id.partition(":")[2])


def download(name: str, folder: Path) -> Voice:
    """Fetch a Piper voice from Hugging Face. It is listed only once both its files are whole."""
    from huggingface_hub import hf_hub_download

    name = name.removeprefix("piper:")
    if not (parts := _PIPER_NAME.fullmatch(name)):
        message = (
            f"{name!r} is not an English Piper voice. They are named like en_US-ljspeech-medium."
        )
        raise InputError(message, "voice", "unknown_voice")
    for file in (f"{name}.onnx.json", f"{name}.onnx"):
        try:
            fetched = hf_hub_download(PIPER_REPOSITORY, "/".join(["en", *parts.groups(), file]))
        except Exception as error:
            cause = str(error).strip().splitlines()[0]
            raise SetupError(f"Cannot download {file} from {PIPER_REPOSITORY}: {cause}") from error
        folder.mkdir(parents=True, exist_ok=True)
        Path(shutil.copyfile(fetched, folder / f"{file}.partial")).replace(folder / file)
    return find(f"piper:{name}", folder)
