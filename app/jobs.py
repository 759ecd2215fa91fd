"""A request as the pipeline takes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from phrasing.errors import InputError, SetupError
from phrasing.languages import LANGUAGES
from phrasing.options import Options, check_range
from phrasing.text.lexicon import Lexicon
from synth import voices
from synth.engine import Voice

from .settings import Settings


@dataclass(frozen=True)
class Job:
    text: str
    options: Options
    voice: Voice
    speed: float = 1.0


class JobMaker:
    """Fills in what a request leaves to the settings."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._lexicon = Lexicon.load(settings.lexicon) if settings.lexicon else Lexicon()
        try:
            self.default_voice = voices.find(settings.voice, settings.voices_dir)
        except InputError as error:
            raise SetupError(f"VIRGULE_VOICE: {error}") from error

    def __call__(
        self,
        text: str,
        voice: str | None = None,
        speed: float = 1.0,
        lexicon: Mapping[str, str] | Lexicon | None = None,
        **phrasing: Any,
    ) -> Job:
        settings = self._settings
        check_range("speed", speed, 0.25, 4)
        own = lexicon if isinstance(lexicon, Lexicon) else Lexicon.of(lexicon or {})
        options = Options(
            lexicon=self._lexicon | own if own.entries else self._lexicon,
            parser=settings.parser,
            max_ssml_depth=settings.max_ssml_depth,
            max_break_seconds=settings.max_break_seconds,
            **phrasing,
        )
        return Job(text, options, self._voice(voice, text, options), speed)

    def _voice(self, name: str | None, text: str, options: Options) -> Voice:
        """A default voice that lacks one of the text's languages gives way to the built-in one."""
        settings = self._settings
        voice = self.default_voice
        if name is not None:
            voice = voices.find(settings.voice_aliases.get(name, name), settings.voices_dir)
        for code, language in LANGUAGES.items():
            if not voice.speaks(code) and (options.language == code or language.weight_in(text)):
                if name is not None:
                    message = (
                        f"The voice {voice.id} cannot speak {language.name}: use an eSpeak voice."
                    )
                    raise InputError(message, "voice", "unsupported_script")
                return voices.find(voices.DEFAULT_VOICE, settings.voices_dir)
        return voice
