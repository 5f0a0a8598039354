"""A criterion on the lattice of winds, to about a per cent: enough to tell where its peaks are.

A plume at the angle δ from the wind brings r·S1(d·cos δ)·S2(δ). S2 is the same for every source, and is tabulated.
S1 is taken on the axis and at one angle, and is linear in tan²δ between: exact where it falls as 1/x².
A surface is flat, direction by direction, with the speeds side by side.
"""

from math import pi, sqrt
from typing import NamedTuple, cast

import numpy as np

from dispersion.engine.arrays import Floats, Integers, Singles
from dispersion.engine.compiling import formula, loop, single
from dispersion.engine.lanes import LANES, aligned, filled, highest, load, maximum, multiply_add, store
from dispersion.engine.ond86.criterion import added_share
from dispersion.engine.ond86.crowd.terms import WEIGHT, Terms
from dispersion.engine.ond86.lattice import tabulate_speeds
from dispersion.engine.ond86.peaks import LEAST_SEEN_OF_PEAK
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.plume import axial_factor, crosswind_factor

ROWS, WIDTH = 72, 2 * LANES
# Rows on either side of a source that still see it: 40°, as on the exact lattice. From NARROW_FROM_M_S, half as many.
REACH = 8
ROWS_SEEN = 2 * REACH + 1
NARROW_FROM_M_S = 2.5
PARTS_OF_ROW = 16
SECOND_TAN_SQUARED = 0.1
TURNS_IN_FOUR_RADIANS = cast(float, np.float32(2 / pi))

_axial_factor, _added_share = single(axial_factor), single(added_share)


class Sketch(NamedTuple):
    speeds: Floats
    strength: Singles  # [emitter, speed]: r
    per_peak_m: Singles  # likewise 1/(p·Xm)
    tan_squared: Singles  # [part of the source's row, row within reach]
    across: Singles  # likewise S2, for each speed


class Sightings(NamedTuple):
    """The nodes as one receptor sees them."""

    east_m: Singles
    north_m: Singles
    distance_m: Singles
    bearing: Integers  # in parts of a row, from the sketch's first
    axial: Singles  # [node, speed]: r·S1 on the axis
    bend: Singles  # likewise its change with tan²δ


def sketch_of(emitters: Emitters, speeds: Floats) -> Sketch:
    strength, per_peak_m = np.empty((2, len(emitters.xm_m), WIDTH), np.float32)
    tabulate_speeds(emitters, speeds, strength, per_peak_m)
    within = (np.arange(PARTS_OF_ROW) + 0.5) / PARTS_OF_ROW - 0.5
    slope = np.tan((np.arange(-REACH, REACH + 1) - within[:, None]) * 2 * pi / ROWS)
    across = np.stack([crosswind_factor(1.0, cast(float, slope), speed) for speed in speeds], axis=-1)
    return Sketch(speeds, *map(aligned, (strength, per_peak_m, np.square(slope), across)))


@formula
def bearing_of(east: float, north: float, distance: float) -> float:
    """atan2 as a part of a turn, to 0.01°: the angle is halved twice, and then a short series is enough."""
    half = abs(east) / (distance + abs(north) + 1e-30)
    q = half / (1 + sqrt(1 + half * half))
    turns = q * (1 - q * q * (1 / 3 - q * q * (1 / 5 - q * q / 7))) * TURNS_IN_FOUR_RADIANS
    turns = turns if north >= 0 else 0.5 - turns
    return turns if east >= 0 else 1 - turns


_bearing_of = single(bearing_of)


@loop
def sight_nodes(emitters: Emitters, sketch: Sketch, nodes: Floats, start: Integers, seen: Sightings) -> int:
    """Returns the sketch's first row. It points away from the first node, so a distant plant lies in the middle."""
    circle, distances, bearings = ROWS * PARTS_OF_ROW, seen.distance_m, seen.bearing
    for node in range(len(nodes)):
        seen.east_m[node], seen.north_m[node] = nodes[node, 0], nodes[node, 1]
    for node in range(len(nodes)):
        east, north = seen.east_m[node], seen.north_m[node]
        distances[node] = distance = sqrt(east * east + north * north)
        bearings[node] = np.int32(_bearing_of(east, north, distance) * np.float32(circle)) + PARTS_OF_ROW // 2
    first_row = (bearings[0] // PARTS_OF_ROW + ROWS // 2) % ROWS if len(nodes) else 0
    for node in range(len(nodes)):
        turned = bearings[node] - first_row * PARTS_OF_ROW
        bearings[node] = turned + circle if turned < 0 else turned - circle if turned >= circle else turned
    nearer, per_tan_squared = np.float32(1 / sqrt(1 + SECOND_TAN_SQUARED)), np.float32(1 / SECOND_TAN_SQUARED)
    for e in range(len(start) - 1):
        strength, per_peak_m = sketch.strength[e], sketch.per_peak_m[e]
        settling, height_m = np.float32(emitters.settling[e]), np.float32(emitters.height_m[e])
        for node in range(start[e], start[e + 1]):
            axial, bend, distance_m = seen.axial[node], seen.bend[node], distances[node]
            is_apart = np.float32(distance_m > 0)  # At a stack itself the method gives zero.
            for i in range(len(axial)):
                t, scale = distance_m * per_peak_m[i], is_apart * strength[i]
                on_axis, aside = _axial_factor(t, settling, height_m), _axial_factor(t * nearer, settling, height_m)
                axial[i], bend[i] = scale * on_axis, scale * (aside - on_axis) * per_tan_squared
    return int(first_row)


@loop
def sketch_criterion(
    mixture: Mixture, criterion: int, sketch: Sketch, seen: Sightings, terms: Terms, own: Singles, surface: Singles
) -> tuple[int, int]:
    """Adds the criterion to `surface`, and returns the range of rows in which its sources lie.

    Both surfaces have REACH more rows at either end. `own` is scratch space, zero before and after.
    """
    members, low, high = mixture.members, ROWS, 0
    for part in range(2 * (members.start[criterion + 1] - members.start[criterion])):
        member = members.start[criterion] + part // 2
        share, background = np.float32(members.weight[member]), np.float32(mixture.background[members.target[member]])
        is_linear = part % 2 == 1 or background == 0 or not mixture.in_background
        out = surface if is_linear else own
        for term in range(np.uint64(terms.first[part]), np.uint64(terms.end[part])):
            row = _add_node(sketch, seen, terms.node[term], share * terms.values[WEIGHT, term], out)
            low, high = min(low, row), max(high, row + 1)
        if not is_linear:
            _close_circle(own)
            for i in range(len(own)):
                surface[i] += _added_share(own[i], np.float32(0), share * background, True)
                own[i] = 0.0
    if REACH < low < high < ROWS - REACH:
        return low - 1, high + 1
    _close_circle(surface)
    return 0, ROWS


@loop
def _add_node(sketch: Sketch, seen: Sightings, node: int, weight: float, surface: Singles) -> int:
    bearing = seen.bearing[np.uint64(node)]
    row, part = bearing // PARTS_OF_ROW, bearing % PARTS_OF_ROW
    _add_lanes(sketch, seen, node, weight, row, part, 0, REACH, surface)
    if sketch.speeds[LANES] < NARROW_FROM_M_S:
        _add_lanes(sketch, seen, node, weight, row, part, LANES, REACH, surface)
    else:
        _add_lanes(sketch, seen, node, weight, row, part, LANES, REACH // 2, surface)
    return int(row)


@loop
def _add_lanes(
    sketch: Sketch,
    seen: Sightings,
    node: int,
    weight: float,
    row: int,
    part: int,
    lane: int,
    reach: int,
    surface: Singles,
) -> None:
    axial = multiply_add(filled(weight), load(seen.axial, node * WIDTH + lane), filled(0.0))
    bend = multiply_add(filled(weight), load(seen.bend, node * WIDTH + lane), filled(0.0))
    for j in range(REACH - reach, REACH + reach + 1):
        along = multiply_add(filled(sketch.tan_squared[part, j]), bend, axial)
        across, place = load(sketch.across, (part * ROWS_SEEN + j) * WIDTH + lane), (row + j) * WIDTH + lane
        store(surface, place, multiply_add(along, across, load(surface, place)))


@loop
def _close_circle(surface: Singles) -> None:
    """Moves the rows beyond either end to their places on the circle."""
    margin, circle = REACH * WIDTH, ROWS * WIDTH
    before, first, last, after = surface[:margin], surface[margin:], surface[circle:], surface[margin + circle :]
    for i in range(margin):
        last[i] += before[i]
        first[i] += after[i]
        before[i] = after[i] = 0.0


@loop
def rows_of_peaks(surface: Singles, low: int, high: int, tops: Singles) -> tuple[int, int]:
    """Narrows a range of rows to those that can hold a peak, and one more on either side. `tops` is scratch space."""
    least = np.float32(0)
    for row in range(low, high):
        at = (REACH + row) * WIDTH
        tops[row] = highest(maximum(load(surface, at), load(surface, at + LANES)))
        least = max(least, np.float32(LEAST_SEEN_OF_PEAK) * tops[row])
    first, last = low, high - 1
    while tops[first] < least:
        first += 1
    while tops[last] < least:
        last -= 1
    return (low, high) if first == low or last == high - 1 else (first - 1, last + 2)
