"""The table of languages, and what follows from it."""

from phrasing.english.language import English
from phrasing.language import Language
from phrasing.mandarin.language import Mandarin
from phrasing.prosody import punctuation
from phrasing.prosody.analysis import Said
from phrasing.prosody.model import PhrasingModel

LANGUAGES: dict[str, Language] = {language.code: language for language in (English(), Mandarin())}
DEFAULT_LANGUAGE = LANGUAGES["en"]

PUNCTUATION = "punctuation"
MODELS = (*dict.fromkeys(name for each in LANGUAGES.values() for name in each.models), PUNCTUATION)


def models_of(language: str) -> dict[str, PhrasingModel]:
    """A language's models by name, the default first."""
    return {**LANGUAGES[language].models, PUNCTUATION: PhrasingModel(punctuation.phrase)}


def by_script(text: str) -> str | None:
    """The language with the most words in the text; on a tie, the later in the table."""
    weights = {code: language.weight_in(text) for code, language in reversed(LANGUAGES.items())}
    heaviest = max(weights, key=weights.__getitem__)
    return heaviest if weights[heaviest] else None


def loanword(text: str) -> Said | None:
    return next(filter(None, (language.loanword(text) for language in LANGUAGES.values())), None)
