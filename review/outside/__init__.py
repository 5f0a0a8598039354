"""A dossier that another program made: reading its annexes, rebuilding its project, and checking its claims."""
