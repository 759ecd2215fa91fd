"""Read a Wyoming event.

The library's reader takes data of any length, and returns a malformed event as the end of the
stream, so that the client could not be told what was wrong.
"""

import asyncio
import json
from typing import Any

from wyoming.event import Event

from phrasing.errors import InputError, LimitError


async def read_event(reader: asyncio.StreamReader, limit: int) -> Event | None:
    """None at the end of the stream. The reader's own limit must be `limit` too."""
    too_large = LimitError(f"The event is over the limit of {limit:,} bytes.")
    try:
        line = await reader.readline()
    except ValueError as error:
        raise too_large from error
    if not line:
        return None
    header = _json_object(line)
    kind, data = header.get("type"), header.get("data") or {}
    lengths = [header.get(name) or 0 for name in ("data_length", "payload_length")]
    sized = all(isinstance(length, int) and length >= 0 for length in lengths)
    if not (sized and isinstance(kind, str) and isinstance(data, dict)):
        raise InputError("An event needs a type, an object for data, and whole lengths.")
    if sum(lengths) > limit:
        raise too_large
    if lengths[0]:
        data |= _json_object(await reader.readexactly(lengths[0]))
    return Event(kind, data, await reader.readexactly(lengths[1]) or None)


def _json_object(data: bytes) -> dict[str, Any]:
    try:
        value = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError("The event is not valid JSON.", code="bad_json") from error
    if not isinstance(value, dict):
        raise InputError("The event must be a JSON object.", code="bad_json")
    return value
