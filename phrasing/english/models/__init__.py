"""The phrasing models for English."""
