"""The one table from a boundary's level and salience to how it sounds."""

from dataclasses import dataclass
from functools import lru_cache

from phrasing.prosody.model import Juncture
from phrasing.utterance import Boundary, Level, Tune


@dataclass(frozen=True)
class Controls:
    break_index: int
    shortest_pause_ms: int = 0
    longest_pause_ms: int = 0
    pitch_range: float = 1.0
    phrase_accent: bool = False


CONTROLS = {
    Level.NONE: Controls(1),
    Level.TERTIARY: Controls(2, phrase_accent=True),
    Level.SECONDARY: Controls(3, pitch_range=0.7),
    Level.PRIMARY: Controls(4, 140, 440, phrase_accent=True),
    Level.SENTENCE: Controls(5, 520, 520, phrase_accent=True),
    Level.PARAGRAPH: Controls(6, 900, 2500, phrase_accent=True),
}
PAUSE_MS_PER_SALIENCE = 12
MARKED_PAUSE_MS = 300
"""For a || in marked text and the end of a table's cell, which have no salience."""


@lru_cache(maxsize=256)  # most gaps are alike
def boundary(juncture: Juncture, tune: Tune, pause_scale: float) -> Boundary:
    """Give a juncture its controls. A pause that the author timed is kept as it is."""
    controls = CONTROLS[juncture.level]
    pause = juncture.pause_ms
    if pause is None:
        pause = controls.shortest_pause_ms + PAUSE_MS_PER_SALIENCE * juncture.salience
    if not juncture.timed_by_author:
        pause = min(max(pause, controls.shortest_pause_ms), controls.longest_pause_ms)
        pause = round(pause * pause_scale)
    clitic = juncture.adjoined and juncture.level is Level.NONE
    return Boundary(
        level=juncture.level,
        salience=juncture.salience,
        rule=juncture.rule,
        break_index=0 if clitic else controls.break_index,
        pause_ms=pause,
        pitch_range=controls.pitch_range,
        phrase_accent=controls.phrase_accent,
        probability=juncture.probability,
        tune=tune,
    )
