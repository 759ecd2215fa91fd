"""Find voices by what people call them, and choose one for a language."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from phrasing.errors import InputError
from synth import voices
from synth.engine import Voice


@dataclass(frozen=True)
class Catalogue:
    """The voices in a folder, with the operator's other names for them."""

    folder: Path
    aliases: Mapping[str, str] = field(default_factory=dict)

    def installed(self) -> list[Voice]:
        return voices.installed(self.folder)

    def find(self, name: str) -> Voice:
        """The voice with this alias or id. The engine's name may be left off an id."""
        name = self.aliases.get(name, name)
        if ":" not in name:
            for engine in voices.ENGINES.values():
                if voice := engine.find(name, self.folder):
                    return voice
        return voices.find(name, self.folder)

    def get(self, name: str) -> Voice | None:
        with suppress(InputError):
            return self.find(name)
        return None

    def language_of(self, name: str) -> str | None:
        voice = self.get(name)
        return voice.language if voice else None

    def for_language(self, language: str, locale: str, default: Voice) -> Voice | None:
        """The default voice if the language is its own, and otherwise the best that is installed.

        A locale with a region, such as `en-GB`, prefers a voice of the default's engine from there.
        """
        if default.language == language and (locale == language or _is_from(default, locale)):
            return default
        natives = [voice for voice in self.installed() if voice.language == language]
        if default.language != language:
            return best(natives, locale)
        local = [v for v in natives if v.engine == default.engine and _is_from(v, locale)]
        return best(local, locale) or default

    def stand_in(self, voice: Voice, language: str) -> Voice | None:
        """Who says what `voice` cannot: another of its engine, or else one of the built-in's."""
        for name in dict.fromkeys([voice.engine, voices.DEFAULT_VOICE.partition(":")[0]]):
            if found := voices.ENGINES[name].stand_in(voice, language, self.folder):
                return found
        return None


def best(natives: Sequence[Voice], locale: str) -> Voice | None:
    """A neural voice before any other, then one from the locale, then the most natural."""
    return max(natives, key=lambda v: (v.quality > 0, _is_from(v, locale), v.quality), default=None)


def _is_from(voice: Voice, locale: str) -> bool:
    return voice.locale.lower() == locale.lower().replace("_", "-")
