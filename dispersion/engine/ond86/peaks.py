"""The local maxima of a lattice's surface, from which the exact search starts."""

import numpy as np

from dispersion.engine.arrays import Floats, Singles
from dispersion.engine.compiling import formula, loop, single

# A peak can fall between the lattice's winds and show this much of its height.
LEAST_SEEN_OF_PEAK = 0.8


@formula
def _vertex(before: float, value: float, after: float) -> tuple[float, float]:
    """Offset and relative height of the top of a bell curve through three evenly spaced values."""
    a, b = (value - before) / (value + before), (value - after) / (value + after)
    rise, fall = a * (2 + a * a / 1.5), b * (2 + b * b / 1.5)  # the logarithms of the ratios, by their series
    offset = 0.5 * (rise - fall) / (rise + fall) if (before > 0) & (after > 0) & (rise + fall > 1e-6) else 0.0
    return offset, 1 + 0.25 * (rise - fall) * offset


_vertex_single = single(_vertex)


@loop
def find_peaks(surface: Singles, width: int, speed_is_free: bool, crests: Singles, peaks: Floats) -> int:
    """The highest local maxima, best first, as (estimated height, row, column) with fractional places.

    A fast wind's plume is narrow and loses more between two directions than a slow one's. So speeds are compared by
    their `crests`: each one's estimated height in its best direction.
    """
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
        (left, here, right), crest = _around(surface, row, rows, width), crests[row * width :]
        for i in range(len(here)):
            is_top = (here[i] >= threshold) & (here[i] >= left[i]) & (here[i] >= right[i])
            crest[i] = here[i] * _vertex_single(left[i], here[i], right[i])[1] if is_top else np.float32(0)
    for row in range(rows):
        before, crest, after = _around(crests, row, rows, width)
        found = np.int32(0)
        for i in range(len(crest)):
            found |= np.int32(crest[i] > 0)
        for i in range(width if found else 0):
            height, shift, gain = crest[i], 0.0, 1.0
            if height == 0:
                continue
            if speed_is_free:
                slower = max(before[i - 1], crest[i - 1], after[i - 1]) if i > 0 else 0.0
                faster = max(before[i + 1], crest[i + 1], after[i + 1]) if i + 1 < width else 0.0
                if slower > height or faster > height:
                    continue
                shift, gain = _vertex(slower, height, faster)
            left, here, right = _around(surface, row, rows, width)
            count = _keep(peaks, count, height * gain, row + _vertex(left[i], here[i], right[i])[0], i + shift)
    return count


@loop
def _around(values: Singles, row: int, rows: int, width: int) -> tuple[Singles, Singles, Singles]:
    before, after = (row - 1 if row else rows - 1) * width, (row + 1 if row + 1 < rows else 0) * width
    return values[before:], values[row * width : (row + 1) * width], values[after:]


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
