"""Which isolines a field gets, and the colour of the band above each."""

from math import ceil, floor, log10

import numpy as np

from dispersion.engine.arrays import Floats

MOST_LEVELS = 7
# Both run from light to dark, so that a map still reads in black and white.
_BELOW_LIMIT = ("#f3f8f0", "#e4f0d9", "#d5e8bd", "#dfe49a", "#efdc7c", "#f3c869", "#f0b35e")
_ABOVE_LIMIT = ("#ec9a7c", "#e5846b", "#dc6e5c", "#d05a50", "#c04847", "#ad3a40", "#98303a")


def levels_of(field: Floats, limit: float) -> list[float]:
    """Round values inside the field's range, the limit among them if it is reached."""
    high = float(np.max(field))
    low = max(float(np.min(field)), min(high, limit) / 50)
    # Ground under the lowest level stays white, which must never be ground above the limit.
    reached = {limit} if limit < high else set()
    if high <= low * 1.001:
        return sorted(reached)
    if high > 6 * low:
        powers = range(floor(log10(low)), ceil(log10(high)) + 1)
        series = (
            [digit * 10.0**power for power in powers for digit in digits]
            for digits in ((1, 2, 3, 5), (1, 2, 5), (1, 3), (1,))
        )
    else:
        unit = 10.0 ** floor(log10(high - low))
        steps = (unit * part for part in (0.1, 0.2, 0.5, 1, 2, 5))
        series = ([step * i for i in range(ceil(low / step), floor(high / step) + 1)] for step in steps)
    for values in series:
        levels = {float(f"{value:.6g}") for value in values if low < value < high and not 0.85 < value / limit < 1.15}
        levels |= reached
        if len(levels) <= MOST_LEVELS:
            break
    return sorted(levels)[:MOST_LEVELS]


def colours_of(levels: list[float], limit: float) -> list[str]:
    below = sum(level < limit for level in levels)
    return [*_BELOW_LIMIT[:below], *_ABOVE_LIMIT[: len(levels) - below]]
