"""The second half of the pipeline: parse one sentence, phrase it and give it its controls."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from phrasing import controls, english
from phrasing.analysis import Analysis
from phrasing.document import Pending
from phrasing.options import Options
from phrasing.rules import bachenko1986, bachenko1990, calibrated, parsody, punctuation
from phrasing.rules.model import Juncture, PhrasingModel
from phrasing.text.events import Break, Mark, Notice
from phrasing.text.sentences import Draft
from phrasing.text.words import Written
from phrasing.utterance import Level, Sentence, Tune, Word

_MODELS: dict[str, PhrasingModel] = {
    "bachenko-1990": bachenko1990.phrase,
    "bachenko-1986": bachenko1986.phrase,
    "parsody": parsody.phrase,
    "punctuation": punctuation.phrase,
}


def phrase_sentence(pending: Pending, options: Options) -> Sentence:
    draft = pending.draft
    warnings = tuple(note.message for _, note in draft.notes if isinstance(note, Notice))
    analysis = analyse(pending, options)
    breaks, marks = _notes_by_word(draft, analysis.words if analysis else ())
    leading_pause = sum(note.pause_ms or 0 for note in breaks.get(0, ()))
    if analysis is None:
        return Sentence(
            0, 0, (), pending.language, "", None, leading_pause, marks.get(0, ()), warnings
        )

    model = (
        "punctuation" if options.input_format == "marked" else options.model_for(pending.language)
    )
    phrasing = _model(model, options)(analysis)
    ending = Juncture(draft.ending.level, 0, draft.ending.rule)
    origin, words = draft.starts[0], []
    for index, juncture in enumerate([*phrasing.junctures, ending]):
        written, said = analysis.words[index], analysis.said[index]
        final = index == len(phrasing.junctures)
        if index + 1 in breaks:
            juncture = _as_the_author_says(juncture, breaks[index + 1], final)
        start, end = draft.starts[written.first], draft.ends[written.last - 1]
        tune = _tune(written, juncture.level)
        words.append(
            Word(
                draft.source[start - origin : end - origin],
                start,
                end,
                said.spoken,
                analysis.tags[index],
                controls.boundary(juncture, tune, options.pause_scale),
                written.form,
                written.before,
                written.after,
                said.phonemes,
                said.pinyin,
                written.markup.style,
                marks.get(index, ()),
            )
        )
    if any(word.pinyin for word in words):
        from phrasing.mandarin.pronunciation import with_sandhi

        words = with_sandhi(words)
    return Sentence(
        origin,
        draft.ends[-1],
        tuple(words),
        pending.language,
        str(analysis.syntax),
        phrasing.tree,
        leading_pause,
        marks.get(len(words), ()),
        warnings,
        analysis.parse_failed,
    )


def analyse(pending: Pending, options: Options) -> Analysis | None:
    """The sentence's words and syntax, or None if it has no words."""
    if pending.language == "zh":
        from phrasing.mandarin import analyser

        return analyser.analyse(pending.draft, pending.syntax, options.lexicon)
    words, said = english.read_words(pending.draft, options.lexicon)
    return english.analyse(words, said, pending.syntax, options.parser) if words else None


def _model(name: str, options: Options) -> PhrasingModel:
    if name == "calibrated":
        return partial(calibrated.phrase, threshold=options.pause_threshold)
    if name == "levow":
        from phrasing.mandarin import levow

        return levow.phrase
    return _MODELS[name]


def _notes_by_word(
    draft: Draft, words: Sequence[Written]
) -> tuple[dict[int, list[Break]], dict[int, tuple[str, ...]]]:
    """The author's breaks and marks, under the index of the word that each precedes."""
    breaks: dict[int, list[Break]] = {}
    marks: dict[int, list[str]] = {}
    firsts = [word.first for word in words] if draft.notes else []
    for position, note in draft.notes:
        index = bisect_left(firsts, position)
        if isinstance(note, Break):
            breaks.setdefault(index, []).append(note)
        elif isinstance(note, Mark):
            marks.setdefault(index, []).append(note.name)
    return breaks, {index: tuple(names) for index, names in marks.items()}


def _as_the_author_says(juncture: Juncture, breaks: Sequence[Break], final: bool) -> Juncture:
    """The author's breaks replace the model's boundary. Several in a row add up."""
    strongest = max(breaks, key=lambda note: note.level)
    timed = [note.pause_ms for note in breaks if note.pause_ms is not None]
    if final and not any(timed):
        return juncture
    return replace(
        juncture,
        level=juncture.level if final else strongest.level,
        rule=strongest.rule,
        probability=None,
        pause_ms=sum(timed) if timed else controls.MARKED_PAUSE_MS,
        timed_by_author=bool(timed),
    )


def _tune(word: Written, level: Level) -> Tune:
    if level < Level.PRIMARY:
        return Tune.CONTINUATION
    if "?" in word.pause_mark or "？" in word.pause_mark:
        return Tune.QUESTION
    if "!" in word.pause_mark or "！" in word.pause_mark:
        return Tune.EXCLAMATION
    leads_on = word.pause_mark[-1:] in (",", "，", "、")
    return Tune.STATEMENT if level > Level.PRIMARY and not leads_on else Tune.CONTINUATION
