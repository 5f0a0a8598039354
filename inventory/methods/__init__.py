"""Emission calculators. `registry` lists them, and `declaration` says what one consists of."""
