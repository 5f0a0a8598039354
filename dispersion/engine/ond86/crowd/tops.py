"""Which of a sketch's peaks is the highest, and how much exact work each needs."""

from math import cos, pi, sin

import numpy as np

from dispersion.engine.arrays import Floats, Singles
from dispersion.engine.compiling import loop
from dispersion.engine.ond86.climb import Pattern, speeds_at_step
from dispersion.engine.ond86.crowd.sketch import ROWS, WIDTH
from dispersion.engine.ond86.crowd.terms import EAST, NORTH, UM, XM, Terms
from dispersion.engine.ond86.crowd.walk import total_under, walk
from dispersion.engine.ond86.kernels import NEAR_TOP
from dispersion.engine.ond86.plant import Mixture

# The sketch can be this much too low, and as much again at 1 m/s: a slow wind's plume is wide.
SKETCH_ERROR = 0.035
# Between the lattice's winds, a plume can rise by these parts of what it brings: at the step in S1, and at u = Um/4.
ROUGHNESS, KINK_HEIGHT = 0.08, 0.2
# A kink that is tried in the peak's direction may gain this much in its own.
GAIN_BY_TURNING = 0.015
MOST_KINKS = 64


@loop
def highest_top(
    mixture: Mixture,
    criterion: int,
    terms: Terms,
    pattern: Pattern,
    speeds: Floats,
    sector: Singles,
    first_row: int,
    peaks: Floats,
    kinks: Floats,
) -> tuple[float, float, float]:
    """The most that the sources add, with its direction and speed.

    A smooth peak of many weak plumes is as sketched, and is evaluated once. Any other is walked to its top, and then
    tried at the speeds where its strong plumes have kinks.
    """
    best, tolerance = (0.0, 0.0, speeds[0]), pattern.tolerance
    count = terms.first[2 * (mixture.members.start[criterion + 1] - mixture.members.start[criterion])]
    for peak in range(len(peaks)):
        height, row, column = peaks[peak, 0], peaks[peak, 1], peaks[peak, 2]
        ridge = sector[int(row + 0.5) % (len(sector) // WIDTH) * WIDTH :][:WIDTH]
        hidden, speed = _hidden_by_speed(ridge, int(column + 0.5)), speeds[int(column)]
        if height * (1 + SKETCH_ERROR * (1 + 1 / speed) + hidden) < best[0]:
            continue
        if column > int(column):
            speed *= (speeds[int(column) + 1] / speed) ** (column - int(column))
        direction, tried, found = (first_row + row) * 2 * pi / ROWS, 0, 0
        while True:  # The peak itself, then the kinks beside it. One call, since each is compiled in whole.
            total, strongest = total_under(mixture, criterion, terms, direction, speed)
            if tried:
                needs_walk = total * (1 + GAIN_BY_TURNING) > best[0]
            else:
                doubt = max(hidden, abs(total / height - 1), ROUGHNESS * strongest / height)
                needs_walk = doubt > tolerance and max(total, height) * (1 + 2 * doubt) > best[0]
                if KINK_HEIGHT * strongest > max(tolerance * total, best[0] - total):
                    found = _find_kinks(terms, count, tolerance * total, direction, kinks)
                    found = _on_ridge(ridge, int(column + 0.5), speeds, kinks[:found])
            top = (total, direction, speed)
            if needs_walk:
                top = walk(mixture, criterion, terms, pattern, total, direction, speed)
            if top[0] > best[0]:
                best = top
            if tried == found:
                break
            direction, speed, tried = direction if tried else top[1], kinks[tried], tried + 1
    return best


@loop
def _hidden_by_speed(ridge: Singles, column: int) -> float:
    """The part of a peak that a kink between two speeds can hide: a quarter of the second difference near it."""
    bend = np.float32(0)
    for i in range(max(column - 1, 1), min(column + 2, len(ridge) - 1)):
        bend = max(bend, ridge[i] + ridge[i] - ridge[i - 1] - ridge[i + 1])
    return float(np.float64(0.25 * bend / ridge[column]))


@loop
def _find_kinks(terms: Terms, count: int, least_rise: float, direction: float, kinks: Floats) -> int:
    """Each strong term's speeds: Um/4, where p has a kink, and the two that bring it to the step in S1."""
    values, found = terms.values, 0
    for i in range(count):
        if KINK_HEIGHT * terms.share[i] > least_rise and found + 3 <= len(kinks):
            kinks[found], found = values[UM, i] / 4, found + 1
            if ROUGHNESS * terms.share[i] > least_rise:
                downwind = values[EAST, i] * sin(direction) + values[NORTH, i] * cos(direction)
                kinks[found], kinks[found + 1] = speeds_at_step(downwind / values[XM, i], values[UM, i])
                found += 2
    return found


@loop
def _on_ridge(ridge: Singles, column: int, speeds: Floats, kinks: Floats) -> int:
    """Moves to the front those beside which the sketch comes near the peak's height, and returns their count."""
    kept = 0
    for speed in kinks:
        if speeds[0] < speed < speeds[-1]:
            below = 0
            while speeds[below + 1] < speed:
                below += 1
            if max(ridge[below], ridge[below + 1]) > NEAR_TOP * ridge[column]:
                kinks[kept], kept = speed, kept + 1
    return kept
