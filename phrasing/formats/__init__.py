"""The input formats: from markup to runs of text, with their offsets, and breaks."""
