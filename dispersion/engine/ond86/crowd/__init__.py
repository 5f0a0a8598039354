"""The search for the worst wind among many sources: a sketch of all winds, then a walk over a few exact ones."""
