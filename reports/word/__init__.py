"""The dossier as a Word file."""
