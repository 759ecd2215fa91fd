"""The web page, and the two routes that only it uses. They are not public API."""

import asyncio
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse, JSONResponse

from phrasing.render import reply, svg
from phrasing.utterance import Sentence, Utterance, separator
from synth.captions import Captions
from synth.encoders import FORMATS
from synth.speech import WordTiming

from .. import recording
from . import bodies, replies, schemas
from .routes import service_of, timed_words

STATIC = Path(__file__).parent.parent / "static"

router = APIRouter(include_in_schema=False)


@router.get("/")
async def page() -> Response:
    return FileResponse(STATIC / "index.html")


@router.get("/docs")
async def docs() -> Response:
    return FileResponse(STATIC / "docs.html")


@router.post("/page/phrasing")
async def phrasing(request: Request) -> Response:
    """The public reply, with the punctuation round each word and the drawings of each sentence."""
    service = service_of(request)
    job = (await bodies.json_body(request, schemas.TextRequest)).job(service.job)
    utterance = await service.phrase(job)
    return await asyncio.to_thread(lambda: JSONResponse(_for_display(utterance)))


def _for_display(utterance: Utterance) -> dict[str, Any]:
    fields = reply.to_dict(utterance)
    sentences = [sentence for sentence in utterance.sentences if sentence.words]
    for shown, sentence in zip(fields["sentences"], sentences, strict=True):
        shown["separator"] = separator(sentence)
        shown["syntax_svg"] = svg.syntax_drawing(sentence).svg("Syntax tree")
        shown["prosody_svg"] = svg.prosody_drawing(sentence).svg("Prosody tree")
        for shown_word, word in zip(shown["words"], sentence.words, strict=True):
            shown_word |= {"before": word.before, "form": word.form, "after": word.after}
    return fields


@router.post("/page/speech")
async def speech(request: Request) -> Response:
    """A WAV file with its timings and its captions."""
    service = service_of(request)
    job = (await bodies.json_body(request, schemas.TextRequest)).job(service.job)
    sentences: list[Sentence] = []
    made = await recording.record(
        service.speak(job, eager=False), FORMATS["wav"], timed=True, on_sentence=sentences.append
    )
    captions = await asyncio.to_thread(_captions, sentences, made.timings)
    return replies.audio_in_json(made, {"words": timed_words(made.timings), "captions": captions})


def _captions(sentences: list[Sentence], timings: list[WordTiming]) -> str:
    captions, remaining = Captions(webvtt=True), iter(timings)
    cues = (captions.cues(s.words, [next(remaining) for _ in s.words]) for s in sentences)
    return captions.header + "".join(cue for sentence in cues for cue in sentence)
