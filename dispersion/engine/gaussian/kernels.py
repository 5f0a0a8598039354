"""Every source's concentration at every place in every hour, compiled."""

from math import cos, erfc, exp, isnan, pi, radians, sin, sqrt
from typing import Any, NamedTuple

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.compiling import kernel, loop
from dispersion.engine.gaussian import _in_wake, _wake, plume
from dispersion.engine.gaussian.spread import _spread

POINT, LINE, AREA = range(3)
WIDEST_SLOPE = 1.191754  # 50° off the axis
DEEPEST_M = 5000.0
NEAREST_AREA_M = 1.01
# Gauss and Legendre's three points on 0..1, with their weights.
_NODES = ((0.1127016653792583, 5 / 18), (0.5, 8 / 18), (0.8872983346207417, 5 / 18))


class Hour(NamedTuple):
    """One source in one hour."""

    stability: int
    height_m: float
    rise: plume.Rise
    lid_m: float
    decay_per_m: float
    is_gradual: bool
    is_screening: bool
    farthest_m: float
    widening: float = 1 / 3.5  # what buoyancy adds to the sigmas, over the rise


class _Wakes(NamedTuple):
    """The buildings that act."""

    direction: Any  # of each hour, as a row of `sizes`
    sizes: Floats  # [direction, source's `wake`] of the building's height and width, or zeros
    marks_gaps: bool  # The output then counts the sources that have no value, and holds no concentration.


class Work(NamedTuple):
    """Scratch space. The first entries belong to the places that a source reaches, which `chosen` names."""

    x: Floats
    y: Floats
    z: Floats
    terrain: Floats
    sigma_y: Floats
    sigma_z: Floats
    risen: Floats
    found: Floats
    chosen: Any


@loop
def _is_reached(hour: Hour, x: float, y: float) -> bool:
    return (abs(y) <= WIDEST_SLOPE * x) & (x * x + y * y >= 0.9801) & (x <= hour.farthest_m)


@loop
def _grown(table: Floats, hour: Hour, x: float) -> tuple[float, float, float]:
    """σy and σz before buoyancy widens them, and the rise so far."""
    sigma_y, sigma_z, to_two_thirds = _spread(table, hour.stability, x)
    return sigma_y, sigma_z, plume.gradual_rise_m(hour.rise, x, to_two_thirds)


@loop
def _share(hour: Hour, x: float, y: float, z: float, terrain_m: float, grown: tuple[float, float, float]) -> float:
    """C·u/Q, in 1/m²."""
    sigma_y, sigma_z, risen = grown
    widened = (risen * hour.widening) ** 2
    per_variance_y, sigma_z = 1 / (sigma_y * sigma_y + widened), min(sqrt(sigma_z * sigma_z + widened), DEEPEST_M)
    height = hour.rise.base_m + (risen if hour.is_gradual else hour.rise.final_m)
    above_ground = max(0.0, height - min(hour.height_m, terrain_m))
    lid = max(hour.lid_m, above_ground + 1) if hour.is_screening else hour.lid_m
    has_escaped = (not hour.is_screening) & (lid < plume.NO_LID_M) & (max(height, hour.height_m) > lid)
    across = plume.faded(-0.5 * y * y * per_variance_y - hour.decay_per_m * x) * sqrt(per_variance_y)
    share = plume.vertical_term(z, above_ground, sigma_z, lid) * across / (2 * pi * sigma_z)
    return 0.0 if has_escaped else share


@loop
def _point(table: Floats, hour: Hour, x: float, y: float, z: float, terrain_m: float) -> float:
    return _share(hour, x, y, z, terrain_m, _grown(table, hour, x)) if _is_reached(hour, x, y) else 0.0


@loop
def _gather(hour: Hour, source: Any, places: Floats, east: float, north: float, work: Work) -> int:
    """Puts the places that a stack reaches first, and returns how many they are."""
    x, y, z, terrain, _sigma_y, _sigma_z, _risen, found, chosen = work
    for p in range(places.shape[1]):
        dx, dy = places[0, p] - source.x, places[1, p] - source.y
        x[p], y[p] = dx * east + dy * north, dy * east - dx * north
        found[p] = _is_reached(hour, x[p], y[p])
    count = np.uint64(0)
    for p in range(places.shape[1]):
        chosen[count] = p
        count += np.uint64(found[p] > 0)
    for i in range(int(count)):
        p = chosen[i]
        x[i], y[i], z[i] = x[p], y[p], places[2, p]
        terrain[i] = 0.0 if isnan(places[3, p]) else places[3, p] - source.ground_m
    return int(count)


@loop
def _stack(hour: Hour, count: int, work: Work) -> None:
    """`_point` for many places, in stages that each take vector instructions. This is the last."""
    x, y, z, terrain, sigma_y, sigma_z, risen, found, _chosen = work
    is_raised = False
    for i in range(count):
        is_raised |= z[i] != 0
    if is_raised:
        for i in range(count):
            found[i] = _share(hour, x[i], y[i], z[i], terrain[i], (sigma_y[i], sigma_z[i], risen[i]))
    else:  # On the ground a plume and its mirror image are alike, which halves the work.
        for i in range(count):
            found[i] = _share(hour, x[i], y[i], 0.0, terrain[i], (sigma_y[i], sigma_z[i], risen[i]))


@loop
def _line(table: Floats, hour: Hour, x: float, y: float, dx: float, dy: float, z: float, terrain_m: float) -> float:
    """The integral along one piece, in steps that are short beside the plume's width and the distance."""
    length = sqrt(dx * dx + dy * dy)
    dx, dy, done, total = dx / length, dy / length, 0.0, 0.0
    while done < length:
        along, across = x + done * dx, y + done * dy
        step = min(length - done, 0.2 * max(sqrt(along * along + across * across), 0.5))
        if along > 0.3:
            sigma = _spread(table, hour.stability, along)[0]
            turning = abs(dy) + abs(across * dx) / along + 1e-9
            step = min(step, max(1.2 * sigma, abs(across) - 5 * sigma) / turning)
        for node, weight in _NODES:
            total += (
                weight * step * _point(table, hour, along + node * step * dx, across + node * step * dy, z, terrain_m)
            )
        done += step
    return total


@loop
def _edge(table: Floats, hour: Hour, x: float, y: float, dx: float, dy: float, z: float, side: float) -> float:
    """One edge's part of an area's integral, by Green's theorem. Across the wind the integral is Φ.

    `side` takes Φ from the end that is nearer to zero, so that nothing cancels beside the plume.
    """
    at, end = max(min(x, x + dx), NEAREST_AREA_M), max(x, x + dx)
    if end - at < 1e-9:
        return 0.0
    slope, total = dy / dx, 0.0
    lid = max(hour.lid_m, hour.height_m + 1) if hour.is_screening else hour.lid_m
    while at < end:
        across, sigma = y + slope * (at - x), _spread(table, hour.stability, at)[0]
        turning = abs(slope) + abs(across) / at + 1e-9
        step = min(end - at, 0.25 * at, max(max(1.2 * sigma, abs(across) - 5 * sigma) / turning, 1e-9 * at))
        for node, weight in _NODES:
            along = at + node * step
            sigma_y, sigma_z, _power = _spread(table, hour.stability, along)
            reach = side * (y + slope * (along - x)) / sigma_y
            if reach < 10:
                sigma_z = min(sigma_z, DEEPEST_M)
                vertical = plume.vertical_term(z, hour.height_m, sigma_z, lid) / (sqrt(2 * pi) * sigma_z)
                decayed = exp(-hour.decay_per_m * along) if hour.decay_per_m else 1.0
                total += weight * step * vertical * decayed * 0.5 * erfc(reach / sqrt(2.0))
        at += step
    return total if dx > 0 else -total


@loop
def _shape(
    table: Floats,
    hour: Hour,
    kind: int,
    edges: Floats,
    east: float,
    north: float,
    x: float,
    y: float,
    z: float,
    terrain_m: float,
) -> float:
    """`x` and `y` lead from the shape's centre to the place; `edges` are counted from that centre."""
    total = 0.0
    for e in range(len(edges)):
        start_x, start_y = (
            x - (edges[e, 0] * east + edges[e, 1] * north),
            y - (edges[e, 1] * east - edges[e, 0] * north),
        )
        dx, dy = -(edges[e, 2] * east + edges[e, 3] * north), -(edges[e, 3] * east - edges[e, 2] * north)
        if kind == LINE:
            total += _line(table, hour, start_x, start_y, dx, dy, z, terrain_m)
        else:
            total += _edge(table, hour, start_x, start_y, dx, dy, z, 1.0 if y > 0 else -1.0)
    return abs(total)


@loop
def _spread_out(
    table: Floats, hour: Hour, source: Any, edges: Floats, places: Floats, east: float, north: float, work: Work
) -> int:
    """A line or an area at many places. Returns how many it reaches."""
    own_edges, count = edges[source.first_edge : source.last_edge], 0
    for p in range(places.shape[1]):
        dx, dy = places[0, p] - source.x, places[1, p] - source.y
        x, y = dx * east + dy * north, dy * east - dx * north
        if x + source.radius_m > 0 and abs(y) - source.radius_m <= source.widest_slope * (x + source.radius_m):
            terrain = 0.0 if isnan(places[3, p]) else places[3, p] - source.ground_m
            work.found[count] = _shape(table, hour, source.kind, own_edges, east, north, x, y, places[2, p], terrain)
            work.chosen[count], count = p, count + 1
    return count


@kernel
def hourly(
    sources: Any,
    edges: Floats,
    rates: Floats,
    weather: Any,
    places: Floats,
    table: Floats,
    settings: Any,
    out: Any,
    wakes: _Wakes | None = None,
) -> None:
    """Adds µg/m³ to out[hour, substance, place]. `places` holds rows of x, y, height and ground level."""
    anemometer_m, is_urban, is_gradual, is_screening = settings
    space = np.empty((8, places.shape[1]))
    found, chosen = space[7], np.empty(places.shape[1], np.uint64)
    work = Work(space[0], space[1], space[2], space[3], space[4], space[5], space[6], found, chosen)
    by_row = np.empty(_in_wake.MOST_ROWS)
    for h in range(len(weather)):
        now = weather[h]
        east, north = -sin(radians(now.from_deg)), -cos(radians(now.from_deg))
        lid = plume.NO_LID_M if now.stability >= plume.FIRST_STABLE else now.lid_m
        for s in range(len(sources)):
            source = sources[s]
            working = source.working[now.hour] if now.hour >= 0 else 1.0
            if working == 0 or now.lid_m <= 0 or (source.height_m > lid and not is_screening):
                continue
            wind = plume.stack_wind_m_s(now.speed_m_s, anemometer_m, source.height_m, now.stability, is_urban)
            rise = plume.rise_of(
                source.height_m, source.diameter_m, source.exit_m_s, source.gas_k, now.air_k, wind, now.stability
            )
            # SCREEN3 takes no wind under 2 m/s beyond 50 km.
            farthest = 50_000.0 if is_screening and now.speed_m_s < 2 else np.inf
            wake, marks_gaps = _wake.Wake(_wake.CLEAR, 0.0, 0.0, 0.0), False
            if wakes is not None and source.wake >= 0:
                row, marks_gaps = wakes.direction[h], wakes.marks_gaps
                building_m, width_m = wakes.sizes[row, source.wake, 0], wakes.sizes[row, source.wake, 1]
                if building_m > 0:
                    wake = _wake.wake_of(source.height_m, rise, building_m, width_m)
            is_in_wake, is_diluted = wake.scheme != _wake.CLEAR, wake.scheme == _wake.SCHULMAN_SCIRE
            decay, widening = source.decay_per_s / wind, 0.0 if is_diluted else 1 / 3.5
            hour = Hour(
                now.stability,
                source.height_m,
                rise,
                lid,
                decay,
                is_gradual or is_in_wake,
                is_screening,
                farthest,
                widening,
            )
            if source.kind == POINT:
                count = _gather(hour, source, places, east, north, work)
                if is_in_wake:
                    _in_wake.spread(table, now.stability, is_urban, wake, count, work, by_row)
                    _in_wake.rise(table, hour, wake, source, wind, count, work)
                else:
                    for i in range(count):
                        work.sigma_y[i], work.sigma_z[i], work.risen[i] = _grown(table, hour, work.x[i])
                _stack(hour, count, work)
                if is_in_wake or marks_gaps:
                    _in_wake.leave_gaps(wake, count, work, marks_gaps)
            else:
                count = _spread_out(table, hour, source, edges, places, east, north, work)
            for k in range(rates.shape[1]):
                if rates[s, k] > 0:
                    scale = 1.0 if marks_gaps else 1e6 * rates[s, k] * working / (wind * source.size)
                    for i in range(count):
                        out[h, k, chosen[i]] += scale * found[i]
