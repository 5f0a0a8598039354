"""How wide and how deep a plume has grown. Stability classes A to F are 0 to 5."""

from functools import cache
from math import sqrt

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.compiling import loop

_RURAL_Y = ((24.1667, 2.5334), (18.333, 1.8096), (12.5, 1.0857), (8.333, 0.72382), (6.25, 0.54287), (4.1667, 0.36191))
# For each class: up to so many km, σz = a·X^b.
_RURAL_Z = (
    (
        (0.10, 122.8, 0.94470),
        (0.15, 158.08, 1.05420),
        (0.20, 170.22, 1.09320),
        (0.25, 179.52, 1.12620),
        (0.30, 217.41, 1.26440),
        (0.40, 258.89, 1.40940),
        (0.50, 346.75, 1.72830),
        (np.inf, 453.85, 2.11660),
    ),
    (
        (0.20, 90.673, 0.93198),
        (0.40, 98.483, 0.98332),
        (np.inf, 109.3, 1.09710),
    ),
    ((np.inf, 61.141, 0.91465),),
    (
        (0.30, 34.459, 0.86974),
        (1, 32.093, 0.81066),
        (3, 32.093, 0.64403),
        (10, 33.504, 0.60486),
        (30, 36.650, 0.56589),
        (np.inf, 44.053, 0.51179),
    ),
    (
        (0.10, 24.260, 0.83660),
        (0.30, 23.331, 0.81956),
        (1, 21.628, 0.75660),
        (2, 21.628, 0.63077),
        (4, 22.534, 0.57154),
        (10, 24.703, 0.50527),
        (20, 26.970, 0.46713),
        (40, 35.420, 0.37615),
        (np.inf, 47.618, 0.29592),
    ),
    (
        (0.20, 15.209, 0.81558),
        (0.70, 14.457, 0.78407),
        (1, 13.953, 0.68465),
        (2, 13.953, 0.63227),
        (3, 14.823, 0.54503),
        (7, 16.187, 0.46490),
        (15, 17.836, 0.41507),
        (30, 22.651, 0.32681),
        (60, 27.074, 0.27436),
        (np.inf, 34.219, 0.21716),
    ),
)
_URBAN = (
    (0.32, 0.24, 0.001, 0.5),
    (0.32, 0.24, 0.001, 0.5),
    (0.22, 0.20, 0, 0),
    (0.16, 0.14, 0.0003, -0.5),
    (0.11, 0.08, 0.0015, -0.5),
    (0.11, 0.08, 0.0015, -0.5),
)
# The compiled loops read the spread from a table whose row i stands for √x = i / ROWS_IN_ROOT.
ROWS_IN_ROOT = 32
FARTHEST_M = 400_000


def sigmas_m(downwind_m: Floats, stability: int, is_urban: bool) -> tuple[Floats, Floats]:
    """σy and σz before buoyancy widens them: Pasquill and Gifford's in the country, Briggs's in a town."""
    if is_urban:
        ky, kz, m, n = _URBAN[stability]
        return ky * downwind_m / np.sqrt(1 + 0.0004 * downwind_m), kz * downwind_m * (1 + m * downwind_m) ** n
    km, (c, d) = downwind_m / 1000, _RURAL_Y[stability]
    limits, a, b = np.array(_RURAL_Z[stability]).T
    row = np.searchsorted(limits, km)
    return 465.11628 * km * np.tan(0.017453293 * (c - d * np.log(km))), a[row] * km ** b[row]


@cache
def spread_table(is_urban: bool) -> Floats:
    """[class, row] of σy, σz and x^(2/3), which gradual rise needs."""
    x = (np.arange(int(ROWS_IN_ROOT * FARTHEST_M**0.5) + 2).clip(1) / ROWS_IN_ROOT) ** 2
    return np.array([np.column_stack([*sigmas_m(x, stability, is_urban), x ** (2 / 3)]) for stability in range(6)])


@loop
def _spread(table: Floats, stability: int, x: float) -> tuple[float, float, float]:
    place = sqrt(min(x, FARTHEST_M)) * ROWS_IN_ROOT
    i = np.uint64(place)
    j, part = i + np.uint64(1), place - i
    return (
        table[stability, i, 0] + part * (table[stability, j, 0] - table[stability, i, 0]),
        table[stability, i, 1] + part * (table[stability, j, 1] - table[stability, i, 1]),
        table[stability, i, 2] + part * (table[stability, j, 2] - table[stability, i, 2]),
    )
