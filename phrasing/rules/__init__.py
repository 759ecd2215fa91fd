"""The phrasing models for English, and the rules that the papers share."""
