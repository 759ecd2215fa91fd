"""Figures and symbols in a Chinese text, as they are read in Chinese."""
