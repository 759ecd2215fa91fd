"""Mandarin: words, parse, phrasing and tones. It is imported only when Chinese is asked for."""
