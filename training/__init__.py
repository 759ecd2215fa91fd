"""Rebuild every shipped model from public data."""
