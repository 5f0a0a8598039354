"""From a peak of the lattice to the top of it: a shrinking 4 × 4 pattern of winds, evaluated exactly."""

from math import cos, exp, log, sin
from typing import NamedTuple

from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.compiling import loop
from dispersion.engine.ond86.criterion import total_share
from dispersion.engine.ond86.plant import Emitters, Mixture
from dispersion.engine.ond86.plume import share_of_peak

SIDE = 4
EAST, NORTH, SPEED, OWN, NEIGHBOURS, TOTAL = range(6)
MOST_MOVES = 24
# Past this ty of formula 6.44 a source brings under 0.001 % of its axial value.
NEGLIGIBLE_TY = 1.6


class Pattern(NamedTuple):
    turn: float  # first step between directions, radians; 0 keeps the direction
    stride: float  # first step between logarithms of speed; 0 keeps the speed
    sizes: int  # how many ever smaller patterns are tried
    slowest_m_s: float
    fastest_m_s: float


@loop
def climb(
    emitters: Emitters,
    mixture: Mixture,
    criterion: int,
    nodes: Floats,
    start: Integers,
    pattern: Pattern,
    direction: float,
    speed: float,
    winds: Floats,
) -> tuple[float, float, float]:
    """The highest total found near the given wind, with its direction and speed."""
    turn, stride, sizes = pattern.turn, pattern.stride, pattern.sizes
    slowest, fastest = log(pattern.slowest_m_s), log(pattern.fastest_m_s)
    best, moves = -1.0, 0
    while sizes > 0:
        first_direction = direction - 1.5 * turn
        first_speed = max(min(log(speed) - 1.5 * stride, fastest - 3 * stride), slowest)
        for a in range(SIDE):
            east, north = sin(first_direction + a * turn), cos(first_direction + a * turn)
            tried = _between(exp(first_speed + a * stride), pattern) if stride > 0 else speed
            for b in range(SIDE):
                winds[EAST, a * SIDE + b], winds[NORTH, a * SIDE + b], winds[SPEED, b * SIDE + a] = east, north, tried
        _evaluate(emitters, mixture, criterion, nodes, start, turn > 0, winds)
        top = 0
        for i in range(SIDE * SIDE):
            if winds[TOTAL, i] > winds[TOTAL, top]:
                top = i
        on_rim = False
        if winds[TOTAL, top] > best:
            best, direction, speed = winds[TOTAL, top], first_direction + top // SIDE * turn, winds[SPEED, top]
            on_rim = turn > 0 and top // SIDE in (0, SIDE - 1)
            on_rim |= stride > 0 and top % SIDE in (0, SIDE - 1) and pattern.slowest_m_s < speed < pattern.fastest_m_s
        if on_rim and moves < MOST_MOVES:
            moves += 1
        else:
            turn, stride, sizes = turn / 2.5, stride / 2.5, sizes - 1
    return best, direction, speed


@loop
def _between(speed: float, pattern: Pattern) -> float:
    """Snap to the range's ends, which a logarithm and back would miss by a rounding error."""
    if speed < pattern.slowest_m_s * (1 + 1e-9):
        return pattern.slowest_m_s
    return pattern.fastest_m_s if speed > pattern.fastest_m_s * (1 - 1e-9) else speed


@loop
def _evaluate(
    emitters: Emitters, mixture: Mixture, criterion: int, nodes: Floats, start: Integers, may_skip: bool, winds: Floats
) -> None:
    members, total = mixture.members, winds[TOTAL]
    for i in range(len(total)):
        total[i] = 0.0
    for link in range(members.start[criterion], members.start[criterion + 1]):
        substance = members.target[link]
        for side in range(2):
            _sum_channel(emitters, mixture, 2 * substance + side, nodes, start, may_skip, winds, winds[OWN + side])
        background = mixture.background[substance]
        for i in range(len(total)):
            share = total_share(winds[OWN, i], winds[NEIGHBOURS, i], background, mixture.in_background)
            total[i] += members.weight[link] * share


@loop
def _sum_channel(
    emitters: Emitters,
    mixture: Mixture,
    channel: int,
    nodes: Floats,
    start: Integers,
    may_skip: bool,
    winds: Floats,
    out: Floats,
) -> None:
    links, east, north, speed = mixture.by_channel, winds[EAST], winds[NORTH], winds[SPEED]
    middle = SIDE * SIDE // 2
    axis_east, axis_north, narrowness = east[middle], north[middle], min(speed[0], 5.0) / NEGLIGIBLE_TY
    for i in range(len(out)):
        out[i] = 0.0
    for link in range(links.start[channel], links.start[channel + 1]):
        e = links.target[link]
        xm_m, um_m_s, settling, height_m = emitters.xm_m[e], emitters.um_m_s[e], emitters.settling[e], emitters.height_m[e]
        for node in range(start[e], start[e + 1]):
            node_east, node_north = nodes[node, 0], nodes[node, 1]
            along, aside = node_east * axis_east + node_north * axis_north, node_east * axis_north - node_north * axis_east
            if may_skip and narrowness * aside * aside > along * abs(along):
                continue
            weight = links.weight[link] * nodes[node, 2]
            for i in range(len(out)):
                downwind = node_east * east[i] + node_north * north[i]
                crosswind = node_east * north[i] - node_north * east[i]
                out[i] += weight * share_of_peak(downwind, crosswind, speed[i], xm_m, um_m_s, settling, height_m)
