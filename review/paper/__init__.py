"""Permits that were granted on paper, entered so that the register is whole."""
