"""The audit as tables, for the command line, the pages and the dossier alike."""
