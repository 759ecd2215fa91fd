"""PDF with a text layer. It has only characters and their places, so all else is inferred."""
