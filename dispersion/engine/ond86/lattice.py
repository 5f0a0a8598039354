"""The first look for the worst wind: every criterion on a fixed lattice of directions and speeds.

An emitter's footprint is computed once and shared by all its substances, and only for the directions that can carry
it to the receptor. A surface is flat, direction by direction, with the speeds side by side.
"""

from math import atan2, floor, log, pi
from typing import NamedTuple

from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.compiling import kernel, loop
from dispersion.engine.ond86.criterion import total_share
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.plume import distance_factor, footprint, speed_factor


class Lattice(NamedTuple):
    directions: Floats  # radians, evenly round the circle
    speeds: Floats
    reach: int  # directions on either side of a source that still see it
    east: Floats  # for each wind, the unit vector to where it comes from, and its speed
    north: Floats
    speed: Floats
    strength: Floats  # [emitter, wind]: r, repeated for a run of directions so that loops are long
    per_peak_m: Floats  # likewise 1/(p·Xm)


@kernel
def tabulate_speeds(emitters: Emitters, speeds: Floats, strength: Floats, per_peak_m: Floats) -> None:
    for e in range(strength.shape[0]):
        for i in range(strength.shape[1]):
            ratio = speeds[i % len(speeds)] / emitters.um_m_s[e]
            strength[e, i] = speed_factor(ratio)
            per_peak_m[e, i] = 1 / (distance_factor(ratio) * emitters.xm_m[e])


@loop
def sum_channels(
    emitters: Emitters, mixture: Mixture, lattice: Lattice, nodes: Floats, start: Integers, own: Floats, channels: Floats
) -> None:
    """Add each plume to its channel under every wind. `own` is scratch space, zero before and after."""
    rows, width = len(lattice.directions), len(lattice.speeds)
    links = mixture.by_emitter
    for e in range(len(start) - 1):
        if start[e] == start[e + 1]:
            continue
        anchor = low = high = 0
        for node in range(start[e], start[e + 1]):
            row = floor(atan2(nodes[node, 0], nodes[node, 1]) * rows / (2 * pi) + 0.5)
            _add_node(emitters, e, lattice, nodes[node], row - lattice.reach, own)
            if node == start[e]:
                anchor = row
            offset = (row - anchor + rows // 2) % rows - rows // 2
            low, high = min(low, offset), max(high, offset)
        row, left = (anchor + low - lattice.reach) % rows, min(high - low + 2 * lattice.reach + 1, rows)
        while left > 0:
            run = min(left, rows - row)
            part = own[row * width : (row + run) * width]
            for link in range(links.start[e], links.start[e + 1]):
                channel, weight = channels[links.target[link], row * width :], links.weight[link]
                for i in range(len(part)):
                    channel[i] += weight * part[i]
            for i in range(len(part)):
                part[i] = 0.0
            row, left = 0, left - run


@loop
def _add_node(emitters: Emitters, e: int, lattice: Lattice, node: Floats, first_row: int, own: Floats) -> None:
    rows, width = len(lattice.directions), len(lattice.speeds)
    strength, per_peak_m = lattice.strength[e], lattice.per_peak_m[e]
    settling, height_m = emitters.settling[e], emitters.height_m[e]
    node_east, node_north, weight = node[0], node[1], node[2]
    row, left = first_row % rows, min(2 * lattice.reach + 1, rows)
    while left > 0:
        run = min(left, rows - row, len(strength) // width)
        at = row * width
        east, north, speed, out = lattice.east[at:], lattice.north[at:], lattice.speed[at:], own[at:]
        for i in range(run * width):
            downwind = node_east * east[i] + node_north * north[i]
            crosswind = node_east * north[i] - node_north * east[i]
            out[i] += weight * strength[i] * footprint(downwind, crosswind, speed[i], per_peak_m[i], settling, height_m)
        row, left = (row + run) % rows, left - run


@loop
def criterion_surface(mixture: Mixture, criterion: int, channels: Floats, surface: Floats) -> float:
    """Fill `surface` with what the sources add to the criterion's background, and return that background."""
    members, in_background = mixture.members, mixture.in_background
    for i in range(len(surface)):
        surface[i] = 0.0
    calm = 0.0
    for link in range(members.start[criterion], members.start[criterion + 1]):
        substance, weight = members.target[link], members.weight[link]
        own, neighbours, background = channels[2 * substance], channels[2 * substance + 1], mixture.background[substance]
        for i in range(len(surface)):
            surface[i] += weight * (total_share(own[i], neighbours[i], background, in_background) - background)
        calm += weight * background
    return calm


@loop
def find_peaks(lattice: Lattice, surface: Floats, speed_is_free: bool, within: float, peaks: Floats) -> int:
    """The highest local maxima, best first, as (estimated height, row, column) with fractional places."""
    rows, width = len(lattice.directions), len(lattice.speeds)
    highest = 0.0
    for i in range(len(surface)):
        highest = max(highest, surface[i])
    count, threshold = 0, max(within * highest, 1e-300)
    for i in range(len(surface)):
        value = surface[i]
        if value < threshold:
            continue
        row, column = i // width, i % width
        before, after = surface[(row - 1) % rows * width + column], surface[(row + 1) % rows * width + column]
        if before > value or after > value:
            continue
        turn, gain = _vertex(before, value, after)
        shift = 0.0
        if speed_is_free:
            slower = surface[i - 1] if column > 0 else 0.0
            faster = surface[i + 1] if column + 1 < width else 0.0
            if slower > value or faster > value:
                continue
            shift, speed_gain = _vertex(slower, value, faster)
            gain += speed_gain
        height = value * (1 + gain)
        at = min(count, len(peaks) - 1)
        if count == len(peaks) and peaks[at, 0] >= height:
            continue
        while at > 0 and peaks[at - 1, 0] < height:
            peaks[at, 0], peaks[at, 1], peaks[at, 2] = peaks[at - 1, 0], peaks[at - 1, 1], peaks[at - 1, 2]
            at -= 1
        peaks[at, 0], peaks[at, 1], peaks[at, 2] = height, row + turn, column + shift
        count = min(count + 1, len(peaks))
    return count


@loop
def _vertex(before: float, value: float, after: float) -> tuple[float, float]:
    """Offset and relative gain of the top of a bell curve through three evenly spaced values."""
    if before <= 0 or after <= 0:
        return 0.0, 0.0
    rise, fall = log(value / before), log(value / after)
    if rise + fall < 1e-12:
        return 0.0, 0.0
    offset = 0.5 * (rise - fall) / (rise + fall)
    return offset, 0.25 * (rise - fall) * offset
