"""Measure Mandarin: `readings`, `phrasing` and `heard` are each run as a module."""
