"""Watching a running server."""

import time

from prometheus_client.parser import text_string_to_metric_families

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
