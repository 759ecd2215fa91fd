"""Every language that has no parser here: phrased by punctuation, and read by its voice."""
