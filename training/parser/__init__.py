"""Train, score and export the English parser."""
