"""Every error as `{"error": {"message", "type", "param", "code"}}`."""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.responses import Response

from phrasing.errors import InputError, LimitError, VirguleError

from ..service import BusyError


class ErrorDetail(BaseModel):
    message: str
    type: str
    param: str | None
    code: str


class ErrorReply(BaseModel):
    error: ErrorDetail


DOCUMENTED: dict[int | str, dict[str, Any]] = {
    400: {"model": ErrorReply, "description": "The request cannot be used; the message says why."},
    401: {"model": ErrorReply, "description": "The server has an API key, and it was not given."},
    413: {"model": ErrorReply, "description": "Past a size limit."},
    503: {"model": ErrorReply, "description": "Busy: try again after `Retry-After` seconds."},
}
_CODES = {401: "invalid_api_key", 404: "not_found", 405: "method_not_allowed", 408: "timeout"}


def reply_to(error: Exception) -> Response:
    if isinstance(error, InputError):
        return _reply(
            413 if isinstance(error, LimitError) else 400, str(error), error.code, error.param
        )
    if isinstance(error, BusyError):
        return _reply(503, str(error), "overloaded", headers={"Retry-After": "1"})
    if isinstance(error, VirguleError):
        return _reply(500, str(error), "engine_failure")
    if isinstance(error, HTTPException):
        code = _CODES.get(error.status_code, "invalid_request")
        return _reply(error.status_code, error.detail, code, headers=error.headers)
    return _reply(500, "The server failed. Its log has the request's id.", "internal_error")


def _reply(
    status: int,
    message: str,
    code: str,
    param: str | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    kind = "server_error" if status >= 500 else "invalid_request_error"
    error = {"message": message, "type": kind, "param": param, "code": code}
    return Response(json.dumps({"error": error}), status, headers, "application/json")
