"""What the neural engines share: from words to a network's symbols, and from samples to chunks."""
