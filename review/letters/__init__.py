"""A decision as a letter: its words, frozen on its day, and its PDF and Word files."""
