"""The local maxima of a lattice's surface, from which the exact search starts."""

import numpy as np

from dispersion.engine.arrays import Floats, Singles
from dispersion.engine.compiling import loop

# A peak can fall between the lattice's winds and show this much of its height.
LEAST_SEEN_OF_PEAK = 0.8


@loop
def find_peaks(surface: Singles, width: int, speed_is_free: bool, peaks: Floats) -> int:
    """The highest local maxima, best first, as (estimated height, row, column) with fractional places."""
    # Floats that are not negative sort like their bits, and a maximum of integers can use vector instructions.
    bits = surface.view(np.int32)
    highest = np.int32(0)
    for i in range(len(bits)):
        highest = max(highest, bits[i])
    if highest == 0:
        return 0
    threshold = np.float32(LEAST_SEEN_OF_PEAK * np.int32(highest).view(np.float32))
    rows, count = len(surface) // width, 0
    for row in range(rows):
        before, after = (row - 1 if row else rows - 1) * width, (row + 1 if row + 1 < rows else 0) * width
        here, left, right = surface[row * width : (row + 1) * width], surface[before:], surface[after:]
        ridges = np.int32(0)
        for i in range(len(here)):
            ridges |= np.int32((here[i] >= threshold) & (here[i] >= left[i]) & (here[i] >= right[i]))
        for i in range(width if ridges else 0):
            value = here[i]
            if value < threshold or left[i] > value or right[i] > value:
                continue
            turn, gain = _vertex(left[i], value, right[i])
            shift = 0.0
            if speed_is_free:
                slower, faster = here[i - 1] if i > 0 else 0.0, here[i + 1] if i + 1 < width else 0.0
                if slower > value or faster > value:
                    continue
                shift, speed_gain = _vertex(slower, value, faster)
                gain += speed_gain
            count = _keep(peaks, count, value * (1 + gain), row + turn, i + shift)
    return count


@loop
def _keep(peaks: Floats, count: int, height: float, row: float, column: float) -> int:
    at = min(count, len(peaks) - 1)
    if count == len(peaks) and peaks[at, 0] >= height:
        return count
    while at > 0 and peaks[at - 1, 0] < height:
        peaks[at, 0], peaks[at, 1], peaks[at, 2] = peaks[at - 1, 0], peaks[at - 1, 1], peaks[at - 1, 2]
        at -= 1
    peaks[at, 0], peaks[at, 1], peaks[at, 2] = height, row, column
    return min(count + 1, len(peaks))


@loop
def _vertex(before: float, value: float, after: float) -> tuple[float, float]:
    """Offset and relative gain of the top of a bell curve through three evenly spaced values."""
    if before <= 0 or after <= 0:
        return 0.0, 0.0
    rise, fall = np.log(np.float32(value / before)), np.log(np.float32(value / after))
    if not 1e-6 < rise + fall < 100:
        return 0.0, 0.0
    offset = 0.5 * (rise - fall) / (rise + fall)
    return offset, 0.25 * (rise - fall) * offset
