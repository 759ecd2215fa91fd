"""From a recording to break indices, and to the parses that obey them (Bear & Price 1990)."""
