"""Kokoro: a natural neural voice whose durations and pitch can be set."""
