"""eSpeak's voices."""

import re
from dataclasses import replace
from pathlib import Path

from synth.engine import Engine, Speaker, Voice

_VOICES = {
    "en-us": ("US English", "en-US"),
    "en-gb": ("UK English", "en-GB"),
    "en-gb-x-rp": ("Received Pronunciation", "en-GB"),
    "en-gb-scotland": ("Scottish English", "en-GB"),
    "en-029": ("Caribbean English", "en-029"),
    "cmn-latn-pinyin": ("Mandarin", "zh-CN"),
}
_VARIANT = re.compile(r"\+(?:m[1-7]|f[1-5])\Z")


class EspeakEngine(Engine):
    name, title, homepage = "espeak", "eSpeak NG", "https://github.com/espeak-ng/espeak-ng"
    characters_per_task, streams = 500, False

    def installed(self, folder: Path) -> list[Voice]:
        return [_voice(code) for code in _VOICES]

    def find(self, name: str, folder: Path) -> Voice | None:
        """A name may end in a variant, +m1 to +m7 or +f1 to +f5."""
        code = _VARIANT.sub("", name)
        if code not in _VOICES:
            return None
        return replace(_voice(code), id=f"espeak:{name}", has_variants=code == name)

    def load(self, voice: Voice) -> Speaker:
        from synth.espeak.speaker import Espeak

        return Espeak(voice.id.partition(":")[2])


def _voice(code: str) -> Voice:
    name, locale = _VOICES[code]
    return Voice(
        id=f"espeak:{code}",
        name=f"eSpeak {name}",
        language=locale[:2],
        locale=locale,
        also_speaks=("en", "zh"),
        gender="male",
        has_variants=True,
    )
