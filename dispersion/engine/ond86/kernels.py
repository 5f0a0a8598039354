"""The compiled entry points: the worst wind at many points, and every emitter's footprint under one wind."""

from math import cos, pi, sin

import numpy as np

from dispersion.engine.arrays import Flags, Floats, Integers
from dispersion.engine.compiling import kernel
from dispersion.engine.ond86.climb import SIDE, TOTAL, Pattern, climb
from dispersion.engine.ond86.lattice import Lattice, criterion_surface, find_peaks, sum_channels
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.plume import share_of_peak
from dispersion.engine.ond86.spreading import Spacing, spread_sources

EVERY_CRITERION = -1
# A peak can fall between the lattice's winds and show this much of its height,
LEAST_SEEN_OF_PEAK = 0.8
# and its estimated top can be this much of the real one.
LEAST_ESTIMATE_OF_PEAK = 0.95


@kernel
def search_points(
    emitters: Emitters,
    mixture: Mixture,
    lattice: Lattice,
    pattern: Pattern,
    spacing: Spacing,
    most_peaks: int,
    points: Floats,
    wanted: Integers,
    found: Floats,
) -> None:
    """Fill `found[point, criterion]` with (total, direction in radians, speed) for each point's wanted criteria."""
    criteria, count = mixture.involves.shape
    size = len(lattice.east)
    nodes, start, work = np.empty((count, 3)), np.empty(count + 1, np.int64), np.empty((3, len(emitters.edges)))
    channels, own, surface = np.zeros((2 * len(mixture.background), size)), np.zeros(size), np.empty(size)
    peaks, winds = np.empty((most_peaks, 3)), np.empty((TOTAL + 1, SIDE * SIDE))
    everything = np.ones(count, np.bool_)
    for point in range(len(points)):
        x, y, only = points[point, 0], points[point, 1], wanted[point]
        used = everything if only == EVERY_CRITERION else mixture.involves[only]
        needed = spread_sources(emitters, used, x, y, spacing, nodes, start, work)
        if needed > len(nodes):
            nodes = np.empty((2 * needed, 3))
            spread_sources(emitters, used, x, y, spacing, nodes, start, work)
        for channel in range(len(channels)):
            if mixture.by_channel.start[channel] < mixture.by_channel.start[channel + 1]:
                for i in range(size):
                    channels[channel, i] = 0.0
        sum_channels(emitters, mixture, lattice, nodes, start, own, channels)
        for criterion in range(criteria) if only == EVERY_CRITERION else range(only, only + 1):
            calm = criterion_surface(mixture, criterion, channels, surface)
            best = (calm, lattice.directions[0], lattice.speeds[0])
            for peak in range(find_peaks(lattice, surface, pattern.stride > 0, LEAST_SEEN_OF_PEAK, peaks)):
                height, row, column = peaks[peak, 0], peaks[peak, 1], peaks[peak, 2]
                if height < LEAST_ESTIMATE_OF_PEAK * (best[0] - calm):
                    break
                direction = lattice.directions[0] + row * 2 * pi / len(lattice.directions)
                speed = lattice.speeds[int(column)]
                if column > int(column):
                    speed *= (lattice.speeds[int(column) + 1] / speed) ** (column - int(column))
                top = climb(emitters, mixture, criterion, nodes, start, pattern, direction, speed, winds)
                if top[0] > best[0]:
                    best = top
            found[point, criterion, 0], found[point, criterion, 1], found[point, criterion, 2] = best


@kernel
def footprints(
    emitters: Emitters, used: Flags, spacing: Spacing, x: float, y: float, direction: float, speed: float
) -> Floats:
    """C/Cm of each used emitter at one point under one wind, with nothing left out."""
    count = len(used)
    nodes, start, work = np.empty((count, 3)), np.empty(count + 1, np.int64), np.empty((3, len(emitters.edges)))
    needed = spread_sources(emitters, used, x, y, spacing, nodes, start, work)
    if needed > len(nodes):
        nodes = np.empty((needed, 3))
        spread_sources(emitters, used, x, y, spacing, nodes, start, work)
    east, north, result = sin(direction), cos(direction), np.zeros(count)
    for e in range(count):
        xm_m, um_m_s, settling, height_m = emitters.xm_m[e], emitters.um_m_s[e], emitters.settling[e], emitters.height_m[e]
        for node in range(start[e], start[e + 1]):
            downwind = nodes[node, 0] * east + nodes[node, 1] * north
            crosswind = nodes[node, 0] * north - nodes[node, 1] * east
            result[e] += nodes[node, 2] * share_of_peak(downwind, crosswind, speed, xm_m, um_m_s, settling, height_m)
    return result
