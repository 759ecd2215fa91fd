"""English: its orthography, spoken forms, homographs and phrasing models."""
