"""Many plants together: a town on one map. It is advisory, and only the authorities see it."""
