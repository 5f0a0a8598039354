"""Proving that a dossier was read correctly, before any of its figures is called false."""
