"""Watching a running server."""

import asyncio
import time
from contextlib import contextmanager

import httpx
from prometheus_client.parser import text_string_to_metric_families
from wyoming.client import AsyncTcpClient
from wyoming.event import Event

from benchmarks.serving import running
from tests.measures import LONG_SUBJECT

BOOK = f"{LONG_SUBJECT} " * 900


def metric(client, name, **labels):
    samples = (
        s
        for family in text_string_to_metric_families(client.get("/metrics").text)
        for s in family.samples
    )
    return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def serving(*flags, **settings):
    """A server of its own, with one worker and no cache unless the settings say otherwise."""
    with (
        running(*flags, **{"workers": 1, "sentence_cache_mb": 0} | settings) as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        yield server, client


def converse(server, *steps):
    """Each step is an event to send, or the type of event to read up to."""

    async def run():
        events = []
        async with asyncio.timeout(60), AsyncTcpClient("127.0.0.1", server.wyoming_port) as wyoming:
            for step in steps:
                if not isinstance(step, str):
                    await wyoming.write_event(step if isinstance(step, Event) else step.event())
                    continue
                while event := await wyoming.read_event():
                    events.append(event)
                    if event.type == step:
                        break
        return events

    return asyncio.run(run())


def heard(events):
    chunks = [event for event in events if event.type == "audio-chunk"]
    return [event.type for event in events if event.type != "audio-chunk"], sum(
        len(c.payload) / 2 / c.data["rate"] for c in chunks
    )
