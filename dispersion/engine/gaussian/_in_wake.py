"""The kernel's stages for a stack in a wake. They give the sigmas and the rise at the places that it reaches."""

from math import ceil, exp, inf, log
from typing import Any

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.compiling import loop
from dispersion.engine.gaussian import _wake
from dispersion.engine.gaussian.plume import gradual_rise_m
from dispersion.engine.gaussian.spread import _RURAL_Z, FARTHEST_M, ROWS_IN_ROOT, _spread

# The rural σz's ln a and 1/b by class and row, and the row for each stretch of distance. Every row ends with a stretch.
MOST_ROWS, _STRETCH_M, _STRETCHES = 10, 50.0, 1202
_RURAL_Z_INVERSES = np.array([[(log(a), 1 / b) for _km, a, b in (rows * MOST_ROWS)[:MOST_ROWS]] for rows in _RURAL_Z])
_RURAL_Z_ROWS = np.array(
    [
        np.searchsorted([round(1000 * row[0]) for row in rows[:-1]], _STRETCH_M * np.arange(_STRETCHES))
        for rows in _RURAL_Z
    ],
    dtype=np.uint8,
)


@loop
def _distance_at(table: Floats, stability: int, column: int, sigma: float) -> float:
    """Where σy or σz, which are the table's first two columns, reaches a value."""
    low, high = 1, table.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[stability, middle, column] < sigma else (low, middle)
    below, above = table[stability, low, column], table[stability, high, column]
    return float(((low + min(max((sigma - below) / (above - below), 0.0), 1.0)) / ROWS_IN_ROOT) ** 2)


@loop
def _row(stability: int, x: float) -> int:
    """Of the rural σz's table."""
    return int(_RURAL_Z_ROWS[stability, min(ceil(x / _STRETCH_M), _STRETCHES - 1)])


@loop
def _fill_virtual_z(table: Floats, stability: int, is_urban: bool, sigma_z: float, by_row: Floats) -> float:
    """Where each row's curve reaches σz. Returns the farthest. In a town all rows are one curve."""
    in_town = _distance_at(table, stability, 1, sigma_z) if is_urban else 0.0
    logarithm, farthest = log(sigma_z) if sigma_z > 0 else -inf, 0.0
    for row in range(_row(stability, FARTHEST_M) + 1):
        log_a, per_b = _RURAL_Z_INVERSES[stability, row, 0], _RURAL_Z_INVERSES[stability, row, 1]
        by_row[row] = in_town if is_urban else 1000 * exp((logarithm - log_a) * per_b)
        farthest = max(farthest, by_row[row])
    return farthest


@loop
def _virtual_z(by_row: Floats, stability: int, beyond_m: float) -> float:
    """It depends on the row of the rural table, and that row depends on it."""
    before, virtual, row = 10.0, 10.0, _row(stability, beyond_m + 10.0)
    for _ in range(5):
        before, virtual, last = virtual, by_row[row], row
        row = _row(stability, beyond_m + virtual)
        if row == last:
            return float(virtual)
    return min(before, virtual)


@loop
def spread(
    table: Floats, stability: int, is_urban: bool, wake: _wake.Wake, count: int, work: Any, by_row: Floats
) -> None:
    """Past 10L the plain curves go on from the wake's size, as if the stack stood farther back."""
    far_m, (far_y, far_z) = _wake.FAR * wake.length_m, _wake.far_sigmas_m(wake)
    virtual_y = _distance_at(table, stability, 0, far_y) if is_urban else _wake.rural_virtual_y_m(far_y, stability)
    shift_y = max(0.0, virtual_y - far_m)
    highest = _fill_virtual_z(table, stability, is_urban, far_z, by_row)
    for i in range(count):
        x = work.x[i]
        if x < far_m:
            plain_y, plain_z, _power = _spread(table, stability, x)
            work.sigma_y[i], work.sigma_z[i] = _wake.near_sigmas_m(wake, x, plain_y, plain_z)
        else:
            shift_z = max(0.0, _virtual_z(by_row, stability, x - far_m) - far_m) if highest > far_m else 0.0
            work.sigma_y[i] = _spread(table, stability, x + shift_y)[0]
            work.sigma_z[i] = _spread(table, stability, x + shift_z)[1]


@loop
def rise(table: Floats, hour: Any, wake: _wake.Wake, source: Any, wind: float, count: int, work: Any) -> None:
    """Always gradual: Briggs's above the roof, and otherwise Schulman and Scire's."""
    near_m, final_at_m = _wake.NEAR * wake.length_m, hour.rise.final_at_m
    if wake.scheme == _wake.HUBER_SNYDER:
        for i in range(count):
            to_two_thirds = _spread(table, hour.stability, work.x[i])[2] if work.x[i] < final_at_m else 0.0
            work.risen[i] = gradual_rise_m(hour.rise, work.x[i], to_two_thirds)
        return
    plain_y, plain_z, _power = _spread(table, hour.stability, near_m)
    sigma_y, sigma_z = _wake.near_sigmas_m(wake, near_m, plain_y, plain_z)
    dilution = _wake.dilution_of(wake, sigma_y, sigma_z, source.diameter_m, source.exit_m_s, wind)
    final_m = _wake.diluted_rise_m(hour.rise, dilution, final_at_m)
    for i in range(count):
        is_rising = near_m <= work.x[i] < final_at_m
        risen = _wake.diluted_rise_m(hour.rise, dilution, work.x[i]) if is_rising else final_m
        # This scheme has no downwash at the stack's tip, so that is given back.
        work.risen[i] = risen + hour.height_m - hour.rise.base_m


@loop
def leave_gaps(wake: _wake.Wake, count: int, work: Any, marks_gaps: bool) -> None:
    """Nearer than 3L the model has no value, so the stack adds nothing. Or it adds 1 there and nothing elsewhere."""
    for i in range(count):
        has_value = work.x[i] >= _wake.NEAR * wake.length_m
        if marks_gaps:
            work.found[i] = 0.0 if has_value else 1.0
        else:
            work.found[i] = work.found[i] if has_value else 0.0
