"""MaryTTS's `/process` and `/voices`."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse

from phrasing.languages import LANGUAGES
from phrasing.options import check_choice
from synth import voices
from synth.encoders import FORMATS, AudioFormat

from .. import recording
from ..http import bodies, errors, replies
from ..http.routes import service_of

STOCK_VOICE = "cmu-slt-hsmm"
"""What Home Assistant sends until a voice is chosen. It means the default voice."""
_INPUT_TYPES = {"TEXT": "text", "SSML": "ssml"}
_AUDIO = {
    "WAVE": FORMATS["wav"],
    "AU": AudioFormat("audio/basic", "au", "pcm_s16be"),
    "AIFF": AudioFormat("audio/x-aiff", "aiff", "pcm_s16be"),
}
_FILES = {name + ending: kind for name, kind in _AUDIO.items() for ending in ("_FILE", "")}
_TEXT = {"name": "INPUT_TEXT", "in": "query", "schema": {"type": "string"}, "example": "Hello."}
_RESPONSES = {
    200: {"content": {kind.media_type: {} for kind in _AUDIO.values()}},
    **errors.DOCUMENTED,
}

router = APIRouter(tags=["MaryTTS"])


async def process(request: Request) -> Response:
    """Speak `INPUT_TEXT`. The fields are in the query or a form; effects are ignored."""
    service = service_of(request)
    fields = dict(bodies.form_fields(request.scope["query_string"] + b"&" + await request.body()))
    input_type, audio = fields.get("INPUT_TYPE", "TEXT"), fields.get("AUDIO", "WAVE_FILE")
    language = fields.get("LOCALE", "en")[:2].lower()
    check_choice("INPUT_TYPE", input_type, _INPUT_TYPES)
    check_choice("OUTPUT_TYPE", fields.get("OUTPUT_TYPE", "AUDIO"), ["AUDIO"])
    check_choice("AUDIO", audio, _FILES)
    check_choice("LOCALE", language, LANGUAGES)
    voice = fields.get("VOICE") or None
    if voice == STOCK_VOICE and voice not in service.settings.voice_aliases:
        voice = None
    job = service.job(fields.get("INPUT_TEXT", ""), voice, input_format=_INPUT_TYPES[input_type])
    made = await recording.record(recording.speak_or_rest(service, job, eager=False), _FILES[audio])
    return replies.audio_file(made, _FILES[audio].media_type)


for _method in ("GET", "POST"):
    router.add_api_route(
        "/process",
        process,
        methods=[_method],
        response_class=Response,
        responses=_RESPONSES,
        openapi_extra={"parameters": [_TEXT]},
    )


@router.get("/voices", response_class=PlainTextResponse)
async def mary_voices(request: Request) -> str:
    """A line for each voice: name, locale, gender and type."""
    return "".join(
        f"{voice.id} {voice.locale.replace('-', '_')} {voice.gender} {voice.engine}\n"
        for voice in voices.installed(service_of(request).settings.voices_dir)
    )
