"""The first look for the worst wind: every criterion on a fixed lattice of directions and speeds.

An emitter's footprint is computed once and shared by all its substances, and only for the directions that can carry
it to the receptor. A surface is flat, direction by direction, with the speeds side by side. Single precision is enough
to find a wind; the value at a control point is then computed again in double.
"""

from math import atan2, floor, pi
from typing import NamedTuple

import numpy as np

from dispersion.engine.arrays import Floats, Integers, Singles
from dispersion.engine.compiling import kernel, loop, single
from dispersion.engine.ond86.criterion import added_share
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.plume import distance_factor, footprint, speed_factor

_footprint, _added_share = single(footprint), single(added_share)


class Lattice(NamedTuple):
    directions: Floats  # radians, evenly round the circle
    speeds: Floats
    reach: int  # directions on either side of a source that still see it
    east: Singles  # for each wind of two full turns, the unit vector to where it comes from, and its speed
    north: Singles
    speed: Singles
    strength: Singles  # [emitter, wind]: r, repeated for a run of directions so that loops are long
    per_peak_m: Singles  # likewise 1/(p·Xm)


class Sector(NamedTuple):
    """The lattice's rows that a receptor needs. Its surfaces hold only these, from the first."""

    first: int
    rows: int


@kernel
def tabulate_speeds(emitters: Emitters, speeds: Floats, strength: Singles, per_peak_m: Singles) -> None:
    for e in range(strength.shape[0]):
        for i in range(strength.shape[1]):
            ratio = speeds[i % len(speeds)] / emitters.um_m_s[e]
            strength[e, i] = speed_factor(ratio)
            per_peak_m[e, i] = 1 / (distance_factor(ratio) * emitters.xm_m[e])


@loop
def find_sector(lattice: Lattice, nodes: Floats, node_rows: Integers) -> Sector:
    """The directions in which sources lie: past the outermost, every plume only fades. Fills each node's row in it."""
    rows = len(lattice.directions)
    anchor = low = high = 0
    for node in range(len(nodes)):
        row = floor(atan2(np.float32(nodes[node, 0]), np.float32(nodes[node, 1])) * rows / (2 * pi) + 0.5)
        if node == 0:
            anchor = row
        offset = row - anchor
        offset += rows if 2 * offset < -rows else -rows if 2 * offset >= rows else 0
        node_rows[node], low, high = offset, min(low, offset), max(high, offset)
    low, high = low - 1, high + 1
    if high - low + lattice.reach >= rows:
        low, high = -(rows // 2), rows - 1 - rows // 2
    for node in range(len(nodes)):
        node_rows[node] -= low
    return Sector((anchor + low) % rows, high - low + 1)


@loop
def sum_channels(
    emitters: Emitters,
    mixture: Mixture,
    lattice: Lattice,
    sector: Sector,
    nodes: Floats,
    node_rows: Integers,
    start: Integers,
    own: Singles,
    channels: Singles,
) -> None:
    """Each channel's sum under every wind of the sector. `own` is scratch space, zero before and after."""
    circle, width, reach = len(lattice.directions), len(lattice.speeds), lattice.reach
    links = mixture.by_emitter
    for channel in range(len(channels)):
        if mixture.by_channel.start[channel] < mixture.by_channel.start[channel + 1]:
            clear(channels[channel, : sector.rows * width])
    for e in range(len(start) - 1):
        low, high = sector.rows, 0
        for node in range(start[e], start[e + 1]):
            for turn in (-circle, 0, circle):
                first = max(node_rows[node] + turn - reach, 0)
                end = min(node_rows[node] + turn + reach + 1, sector.rows)
                if first < end and (turn == 0 or circle > 1):
                    _add_node(emitters, e, lattice, nodes[node], sector.first + first, own[first * width : end * width])
                    low, high = min(low, first), max(high, end)
        part = own[low * width : high * width]
        for link in range(links.start[e], links.start[e + 1]):
            channel_part, weight = channels[links.target[link], low * width :], np.float32(links.weight[link])
            for i in range(len(part)):
                channel_part[i] += weight * part[i]
        clear(part)


@loop
def clear(values: Singles) -> None:
    for i in range(len(values)):
        values[i] = 0.0


@loop
def _add_node(emitters: Emitters, e: int, lattice: Lattice, node: Floats, first_row: int, own: Singles) -> None:
    strength, per_peak_m = lattice.strength[e], lattice.per_peak_m[e]
    settling, height_m = np.float32(emitters.settling[e]), np.float32(emitters.height_m[e])
    node_east, node_north, weight = np.float32(node[0]), np.float32(node[1]), np.float32(node[2])
    done = 0
    while done < len(own):
        at = first_row * len(lattice.speeds) + done
        east, north, speed, out = lattice.east[at:], lattice.north[at:], lattice.speed[at:], own[done:]
        for i in range(min(len(out), len(strength))):
            along = node_east * east[i] + node_north * north[i]
            aside = node_east * north[i] - node_north * east[i]
            out[i] += weight * strength[i] * _footprint(along, aside, speed[i], per_peak_m[i], settling, height_m)
        done += len(strength)


@loop
def criterion_surface(mixture: Mixture, criterion: int, channels: Singles, surface: Singles) -> None:
    """Fill `surface` with what the sources add to the criterion's background."""
    members, in_background = mixture.members, mixture.in_background
    clear(surface)
    for link in range(members.start[criterion], members.start[criterion + 1]):
        substance, weight = members.target[link], np.float32(members.weight[link])
        own, neighbours = channels[2 * substance], channels[2 * substance + 1]
        background = np.float32(mixture.background[substance])
        for i in range(len(surface)):
            surface[i] += weight * _added_share(own[i], neighbours[i], background, in_background)
