"""`virgule phrase`."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import aclosing

from phrasing.render import drawing, reply, ssml, svg
from phrasing.utterance import Sentence, Utterance, separator

from ..audiobook.performer import engaged, performance, workers_for
from ..audiobook.script import Script
from ..settings import Settings
from .console import progress, watched
from .reading import script_of, settings_of
from .stopping import Stopping

_RENDERERS: dict[str, Callable[[Utterance], str]] = {
    "json": lambda utterance: json.dumps(reply.to_dict(utterance), ensure_ascii=False),
    "ssml": ssml.to_ssml,
    "svg": svg.to_svg,
}
"""The formats that need every sentence first. The others are printed as they come."""


def run(arguments: Namespace) -> None:
    settings = settings_of(arguments)
    script = script_of(arguments, settings)
    with Stopping() as stopping:
        stopping.run(_phrase(script, settings, arguments.format))


async def _phrase(script: Script, settings: Settings, form: str) -> None:
    _, opening = next(script.documents())
    sentences, between = [], ""
    with progress(script, "Phrasing", wanted=form in _RENDERERS or not sys.stdout.isatty()) as move:
        async with (
            engaged(
                script, settings, workers_for(script, settings, script.characters)
            ) as performer,
            aclosing(performance(performer, script, speak=False)) as results,
        ):
            async for sentence, _ in watched(results, move):
                assert isinstance(sentence, Sentence)
                if form == "text":
                    print(between + sentence.annotated, end="")
                    between = separator(sentence)
                elif form == "tree":
                    print(drawing.draw(sentence))
                else:
                    sentences.append(sentence)
    if form == "text":
        print()
    elif form in _RENDERERS:
        print(_RENDERERS[form](Utterance(opening.language, opening.model, tuple(sentences))))
