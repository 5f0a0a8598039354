"""Lines and areas as point sources, placed for one receptor: articles 7 and 8.

A plume is narrow in angle and smooth in distance, so the points are spaced by the angle and the distance at which
the receptor sees them. They are Gauss points, two to a panel. A node is (east, north, weight): its place relative to
the receptor and its part of the source's emission. Nodes that do not fit are counted but not written.
"""

from math import atan2, ceil, cos, hypot, pi, sin, sqrt
from typing import NamedTuple

from dispersion.engine.arrays import Flags, Floats, Integers
from dispersion.engine.compiling import loop
from dispersion.engine.ond86.plant import Emitters

GAUSS_POINTS = (0.5 - 0.5 / sqrt(3), 0.5 + 0.5 / sqrt(3))
# Formulas 7.27 and 8.8 ask for infinitely many points as the receptor nears the source.
MOST_PRESCRIBED_POINTS = 2000


class Spacing(NamedTuple):
    angle: float  # widest panel, radians
    depth: float  # deepest panel, as a part of its distance
    prescribed_for_m_s: float  # wind speed for the least number of points; 0 sets no least number


@loop
def spread_sources(
    emitters: Emitters, used: Flags, x: float, y: float, spacing: Spacing, nodes: Floats, start: Integers, work: Floats
) -> int:
    """Fill `nodes`, emitter e's from `start[e]`, and return how many there are."""
    count = 0
    for e in range(len(used)):
        start[e] = count
        if not used[e]:
            continue
        east, north = emitters.centre[e, 0] - x, emitters.centre[e, 1] - y
        if emitters.dimension[e] == 0:
            count = _add(nodes, count, east, north, 1.0)
        elif not spacing.prescribed_for_m_s and (2 * emitters.radius_m[e] / spacing.angle) ** 2 < east**2 + north**2:
            count = _spread_far(emitters.moments[e], east, north, spacing.angle, nodes, count)
        else:
            count = _spread_shape(emitters, e, x, y, spacing, nodes, count, work)
    start[len(used)] = count
    return count


@loop
def _add(nodes: Floats, count: int, east: float, north: float, weight: float) -> int:
    if count < len(nodes):
        nodes[count, 0], nodes[count, 1], nodes[count, 2] = east, north, weight
    return count + 1


@loop
def _spread_far(moments: Floats, east: float, north: float, angle: float, nodes: Floats, count: int) -> int:
    """A shape that fits into one panel, as one, two or four points with its centre and its second moments.

    Offsets are in parts of the distance. A plume changes some four times faster across the line of sight than along it.
    """
    xx, xy, yy, scale = moments[0], moments[1], moments[2], (east**2 + north**2) ** -2
    across = sqrt(max(north**2 * xx - 2 * east * north * xy + east**2 * yy, 0.0) * scale)
    slant = (east * north * (xx - yy) + (north**2 - east**2) * xy) * scale / max(across, 1e-9)
    along = sqrt(max((east**2 * xx + 2 * east * north * xy + north**2 * yy) * scale - slant**2, 0.0))
    sides, depths = 1 + (across > angle / 24 or abs(slant) > angle / 8), 1 + (along > angle / 8)
    for i in range(sides):
        for j in range(depths):
            side, depth = 2 * i + 1 - sides, 2 * j + 1 - depths
            out, aside = 1 + side * slant + depth * along, side * across
            count = _add(nodes, count, out * east + aside * north, out * north - aside * east, 1 / (sides * depths))
    return count


@loop
def _spread_shape(
    emitters: Emitters, e: int, x: float, y: float, spacing: Spacing, nodes: Floats, first: int, work: Floats
) -> int:
    edges = emitters.edges[emitters.edge_start[e] : emitters.edge_start[e + 1]]
    extent, xm_m, is_line = emitters.extent[e], emitters.xm_m[e], emitters.dimension[e] == 1
    if is_line:
        prescribed = 5 * extent * sqrt(spacing.prescribed_for_m_s) / max(_least_distance(edges, x, y), 1e-3)
    else:
        distance = max(hypot(emitters.centre[e, 0] - x, emitters.centre[e, 1] - y), 1e-3)
        prescribed = 25 * extent * spacing.prescribed_for_m_s / distance**2
    angle, depth = spacing.angle, spacing.depth
    while True:
        if is_line:
            count = _spread_line(edges, x, y, angle, depth, min(xm_m, extent), nodes, first)
        else:
            count = _spread_area(edges, x, y, angle, depth, xm_m, nodes, first, work)
        if count == first:  # Too small for its corners to be told apart from here.
            return _add(nodes, first, emitters.centre[e, 0] - x, emitters.centre[e, 1] - y, 1.0)
        if count - first >= min(prescribed, MOST_PRESCRIBED_POINTS):
            break
        angle, depth = angle / 1.5, depth / 1.5
    written = nodes[first:count]
    whole = 0.0
    for i in range(len(written)):
        whole += written[i, 2]
    for i in range(len(written)):
        written[i, 2] /= whole
    return count


@loop
def _seen_from(edge: Floats, x: float, y: float) -> tuple[float, float, float, float, float]:
    """The edge's unit vector and length, the place along it that is nearest to the receptor, and the gap to it."""
    length = hypot(edge[2] - edge[0], edge[3] - edge[1])
    east, north = (edge[2] - edge[0]) / length, (edge[3] - edge[1]) / length
    foot = (x - edge[0]) * east + (y - edge[1]) * north
    return east, north, length, foot, abs((x - edge[0]) * north - (y - edge[1]) * east)


@loop
def _least_distance(edges: Floats, x: float, y: float) -> float:
    least = 1e300
    for i in range(len(edges)):
        _, _, length, foot, gap = _seen_from(edges[i], x, y)
        least = min(least, hypot(gap, foot - min(max(foot, 0.0), length)))
    return least


@loop
def _spread_line(
    edges: Floats, x: float, y: float, angle: float, depth: float, scale_m: float, nodes: Floats, count: int
) -> int:
    for i in range(len(edges)):
        east, north, length, foot, gap = _seen_from(edges[i], x, y)
        nearest = min(max(foot, 0.0), length)
        for sign, room in ((1.0, length - nearest), (-1.0, nearest)):
            done = 0.0
            while done < room:
                distance = hypot(gap, nearest + sign * done - foot)
                step = min(angle * distance**2 / max(gap, 1e-9), depth * distance)
                step = min(max(step, 0.01 * depth * scale_m), room - done)
                for point in GAUSS_POINTS:
                    along = nearest + sign * (done + point * step)
                    count = _add(nodes, count, edges[i, 0] + along * east - x, edges[i, 1] + along * north - y, step)
                done = room if step == room - done else done + step
    return count


@loop
def _ray_to(edge: Floats, x: float, y: float, east: float, north: float) -> tuple[float, float]:
    """Distance along a ray to the edge's line, and how fast its logarithm changes as the ray turns."""
    run_east, run_north = edge[2] - edge[0], edge[3] - edge[1]
    across = east * run_north - north * run_east
    distance = ((edge[0] - x) * run_north - (edge[1] - y) * run_east) / across
    return distance, abs((east * run_east + north * run_north) / across)


@loop
def _insert(keys: Floats, values: Floats, count: int, key: float, value: float) -> int:
    at = count
    while at > 0 and keys[at - 1] > key:
        keys[at], values[at] = keys[at - 1], values[at - 1]
        at -= 1
    keys[at], values[at] = key, value
    return count + 1


@loop
def _spread_area(
    edges: Floats, x: float, y: float, angle: float, depth: float, xm_m: float, nodes: Floats, count: int, work: Floats
) -> int:
    """Cut the area by rays through its corners. Between two such rays it is bounded by the same edges."""
    bearings, distances, crossed = work[0], work[1], work[2]
    corners = len(edges)
    for i in range(corners):
        _insert(bearings, distances, i, atan2(edges[i, 0] - x, edges[i, 1] - y), 0.0)
    for sector in range(corners):
        left = bearings[sector]
        right = bearings[sector + 1] if sector + 1 < corners else bearings[0] + 2 * pi
        if right - left < 1e-11:
            continue
        east, north = sin((left + right) / 2), cos((left + right) / 2)
        crossings = 0
        for i in range(corners):
            start_side = (edges[i, 0] - x) * north - (edges[i, 1] - y) * east
            end_side = (edges[i, 2] - x) * north - (edges[i, 3] - y) * east
            if (start_side > 0) != (end_side > 0):
                distance = _ray_to(edges[i], x, y, east, north)[0]
                if distance > 1e-7:
                    crossings = _insert(distances, crossed, crossings, distance, float(i))
        # An odd number of crossings means that the ray starts inside; -1 then stands for the receptor itself.
        for far in range(crossings - 1, -1, -2):
            near_edge = int(crossed[far - 1]) if far > 0 else -1
            count = _spread_wedge(
                edges, near_edge, int(crossed[far]), x, y, left, right, angle, depth, xm_m, nodes, count
            )
    return count


@loop
def _spread_wedge(
    edges: Floats,
    near_edge: int,
    far_edge: int,
    x: float,
    y: float,
    left: float,
    right: float,
    angle: float,
    depth: float,
    xm_m: float,
    nodes: Floats,
    count: int,
) -> int:
    bearing = left
    while bearing < right:
        east, north = sin(bearing), cos(bearing)
        steepness = _ray_to(edges[far_edge], x, y, east, north)[1]
        if near_edge >= 0:
            steepness = max(steepness, _ray_to(edges[near_edge], x, y, east, north)[1])
        step = min(max(min(angle, 0.5 * depth / steepness), 1e-12), right - bearing)
        for turn in GAUSS_POINTS:
            east, north = sin(bearing + turn * step), cos(bearing + turn * step)
            near = max(_ray_to(edges[near_edge], x, y, east, north)[0], 0.0) if near_edge >= 0 else 0.0
            far = _ray_to(edges[far_edge], x, y, east, north)[0]
            while near < far < 1e9:
                deep = (far - near) / ceil((far - near) / (depth * max(near, min(xm_m, far))))
                for point in GAUSS_POINTS:
                    distance = near + point * deep
                    count = _add(nodes, count, distance * east, distance * north, distance * deep * step)
                near = far if deep == far - near else near + deep
        bearing = right if step == right - bearing else bearing + step
    return count
