"""From bytes to sentences of words, each with its offsets and its spoken form."""
