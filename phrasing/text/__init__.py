"""For any language: from runs of text to sentences and words, and the lexicon."""
