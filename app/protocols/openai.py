"""OpenAI's speech API, with the listing routes that Open WebUI adds."""

import base64
import json
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Any, Literal

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, ConfigDict, Field

from phrasing.errors import InputError
from phrasing.languages import MODELS
from synth import voices
from synth.encoders import FORMATS

from .. import recording
from ..http import bodies, errors, replies
from ..http.routes import AUDIO_CONTENT, service_of
from ..http.schemas import AudioFormatName
from ..jobs import Job
from ..service import Service

VOICE_VARIANTS = {
    "alloy": "", "ash": "+m2", "ballad": "+m4", "cedar": "+m6", "coral": "+f1", "echo": "+m3",
    "fable": "+m5", "marin": "+f5", "nova": "+f3", "onyx": "+m1", "sage": "+f2", "shimmer": "+f4",
    "verse": "+m7",
}  # fmt: skip
"""OpenAI's names all mean the default voice; if that is eSpeak's, each is a variant of it."""
_MODEL_NAMES = ("tts-1", "tts-1-hd", "gpt-4o-mini-tts", *MODELS)

router = APIRouter(tags=["OpenAI"])


class SpeechRequest(BaseModel):
    model_config = ConfigDict(
        extra="ignore",
        allow_inf_nan=False,
        json_schema_extra={"examples": [{"model": "tts-1", "input": "Hello.", "voice": "alloy"}]},
    )

    input: str = Field(description="Markdown.")
    model: str = Field("tts-1", description="Any name. A phrasing model's name chooses that model.")
    voice: str | dict[str, str] | None = None
    speed: float | None = Field(None, ge=0.25, le=4)
    response_format: AudioFormatName | None = None
    stream_format: Literal["audio", "sse"] | None = None


@router.post(
    "/v1/audio/speech",
    openapi_extra=bodies.documented(SpeechRequest),
    response_class=Response,
    responses={200: {"content": {**AUDIO_CONTENT, "text/event-stream": {}}}, **errors.DOCUMENTED},
)
async def openai_speech(request: Request) -> Response:
    """Speak Markdown. The audio is always streamed, as OpenAI's is."""
    service, asked = service_of(request), await bodies.json_body(request, SpeechRequest)
    audio_format = FORMATS[asked.response_format or "mp3"]
    results = recording.speak_or_rest(service, _job(service, asked), eager=True)
    parts = _blaming_input(recording.stream(results, audio_format))
    if asked.stream_format == "sse":
        return replies.Streamed(_events(parts, len(asked.input.split())), "text/event-stream")
    return replies.Streamed(parts, audio_format.media_type)


def _job(service: Service, asked: SpeechRequest) -> Job:
    name = asked.voice.get("id", "") if isinstance(asked.voice, dict) else asked.voice
    if name in VOICE_VARIANTS and name not in service.settings.voice_aliases:
        default = service.job.default_voice
        name = default.id + VOICE_VARIANTS[name] if default.has_variants else None
    speed = asked.speed or 1
    model = asked.model if asked.model in MODELS else None
    return service.job(
        asked.input, name, speed, input_format="markdown", model=model, pause_scale=1 / speed
    )


async def _blaming_input(parts: AsyncGenerator[bytes, None]) -> AsyncGenerator[bytes, None]:
    """Here the text's field is called `input`."""
    try:
        async with aclosing(parts):
            async for part in parts:
                yield part
    except InputError as error:
        error.param = "input" if error.param == "text" else error.param
        raise


async def _events(parts: AsyncGenerator[bytes, None], words: int) -> AsyncGenerator[bytes, None]:
    """Usage counts words in and audio events out, since there are no tokens."""

    def event(**fields: Any) -> bytes:
        return f"data: {json.dumps(fields)}\n\n".encode()

    sent = 0
    async with aclosing(parts):
        async for part in parts:
            sent += 1
            yield event(type="speech.audio.delta", audio=base64.b64encode(part).decode())
    usage = {"input_tokens": words, "output_tokens": sent, "total_tokens": words + sent}
    yield event(type="speech.audio.done", usage=usage)


@router.get("/v1/models")
async def openai_models() -> dict[str, Any]:
    listed = [
        {"id": n, "object": "model", "created": 0, "owned_by": "virgule"} for n in _MODEL_NAMES
    ]
    return {"object": "list", "data": listed}


@router.get("/v1/audio/models")
async def open_webui_models() -> dict[str, Any]:
    return {"models": [{"id": name} for name in _MODEL_NAMES]}


@router.get("/v1/audio/voices")
async def open_webui_voices(request: Request) -> dict[str, Any]:
    settings = service_of(request).settings
    names = {voice.id: voice.name for voice in voices.installed(settings.voices_dir)}
    names |= {name: name for name in (*settings.voice_aliases, *VOICE_VARIANTS)}
    return {"voices": [{"id": voice_id, "name": name} for voice_id, name in names.items()]}
