"""What the papers share: the prosody tree, junctures, salience and the controls."""
