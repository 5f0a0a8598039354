"""The compiled entry point: the worst wind at many points among many sources."""

import numpy as np

from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.compiling import kernel
from dispersion.engine.lanes import LANES
from dispersion.engine.ond86.climb import Pattern
from dispersion.engine.ond86.crowd.sketch import (
    REACH,
    ROWS,
    WIDTH,
    Sightings,
    Sketch,
    rows_of_peaks,
    sight_nodes,
    sketch_criterion,
)
from dispersion.engine.ond86.crowd.terms import VALUES, Terms, gather_terms
from dispersion.engine.ond86.crowd.tops import MOST_KINKS, highest_top
from dispersion.engine.ond86.kernels import EVERY_CRITERION
from dispersion.engine.ond86.lattice import clear
from dispersion.engine.ond86.peaks import find_peaks
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.spreading import Spacing, spread_sources


@kernel
def search_crowd(
    emitters: Emitters,
    mixture: Mixture,
    sketch: Sketch,
    pattern: Pattern,
    spacing: Spacing,
    most_peaks: int,
    points: Floats,
    wanted: Integers,
    found: Floats,
) -> None:
    """Fill `found[point, criterion]` with (share added to the background, direction in radians, speed)."""
    criteria, count = mixture.involves.shape
    most_members = 1
    for criterion in range(criteria):
        most_members = max(most_members, mixture.members.start[criterion + 1] - mixture.members.start[criterion])
    start, work = np.empty(count + 1, np.int64), np.empty((3, len(emitters.edges)))
    size = (ROWS + 2 * REACH) * WIDTH
    own, surface, crests = np.zeros(size, np.float32), np.zeros(size, np.float32), np.empty(size, np.float32)
    peaks, everything = np.empty((most_peaks, 3)), np.ones(count, np.bool_)
    kinks = np.empty(MOST_KINKS)
    firsts, ends = np.zeros(2 * most_members + 1, np.int64), np.empty(2 * most_members, np.int64)
    point, needed = 0, count
    while point < len(points):
        # Lines and areas take more nodes near the receptor. When they do not fit, all starts again with more room.
        room = LANES * (needed // LANES + needed // (4 * LANES) + 1)
        nodes, most_terms = np.empty((room, 3)), most_members * (room + 2 * LANES)
        values = np.ones((VALUES + 1, most_terms), np.float32)
        terms = Terms(firsts, ends, np.empty(most_terms, np.int64), values, values[VALUES])
        places, along = np.empty((3, room), np.float32), np.empty((2, room, WIDTH), np.float32)
        seen = Sightings(places[0], places[1], places[2], np.empty(room, np.int64), along[0], along[1])
        while point < len(points):
            only = wanted[point]
            used = everything if only == EVERY_CRITERION else mixture.involves[only]
            needed = spread_sources(emitters, used, points[point, 0], points[point, 1], spacing, nodes, start, work)
            if needed > room:
                break
            first_row = sight_nodes(emitters, sketch, nodes[:needed], start, seen)
            for criterion in range(criteria) if only == EVERY_CRITERION else range(only, only + 1):
                gather_terms(emitters, mixture, criterion, nodes, start, terms)
                low, high = sketch_criterion(mixture, criterion, sketch, seen, terms, own, surface)
                first, end = rows_of_peaks(surface, low, high, crests)
                sector = surface[(REACH + first) * WIDTH : (REACH + end) * WIDTH]
                tops = peaks[: find_peaks(sector, WIDTH, True, crests, peaks)]
                best = highest_top(
                    mixture, criterion, terms, pattern, sketch.speeds, sector, first_row + first, tops, kinks
                )
                found[point, criterion, 0], found[point, criterion, 1], found[point, criterion, 2] = best
                clear(surface[low * WIDTH : (high + 2 * REACH) * WIDTH])
            point += 1
