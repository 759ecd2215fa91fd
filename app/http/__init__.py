"""The HTTP service: its guard, its errors and its own routes."""
