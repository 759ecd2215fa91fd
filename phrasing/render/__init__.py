"""A phrased utterance as JSON, SSML, a drawing in the terminal or SVG."""
