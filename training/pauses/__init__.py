"""Train the head of the calibrated model on how people read aloud."""
