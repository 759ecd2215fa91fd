"""Mandarin: words, parse, phrasing and tones."""
