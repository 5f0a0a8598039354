"""The worst place outside the 500 m line, which a tall stack's plume or a neighbour's may reach first."""

from collections.abc import Sequence

import numpy as np
import shapely

from dispersion.engine.arrays import Floats
from dispersion.engine.control import Control, Exposure
from dispersion.engine.ond86.plant import Plant
from dispersion.engine.ond86.search import MAP, Search

POINTS_ON_RING = 96
# Only a criterion that comes this close to its limit between the probes is followed to its top.
NEAR_LIMIT = 0.85


def excesses_beyond_line(
    control: Control, plant: Plant, limit: float, criteria: Sequence[int] | None = None
) -> dict[int, Exposure]:
    """For each criterion, of these or of all, that exceeds the limit outside the zone, the worst such place found."""
    chosen = range(len(plant.criteria)) if criteria is None else criteria
    if not chosen:
        return {}
    probes = _probes(control)
    search = Search(control.sources, control.winds, MAP)
    totals = search.worst_of(plant, probes, chosen).total
    excesses = {}
    for criterion in (c for c in chosen if totals[:, c].max() > NEAR_LIMIT * limit):
        place, step = probes[totals[:, criterion].argmax()], 64.0
        while step >= 4:
            around = _outside(control, place + step * np.mgrid[-2:3, -2:3].reshape(2, -1).T)
            nearby = search.worst(plant, around, np.full(len(around), criterion)).total[:, criterion]
            place, step = around[nearby.argmax()], step / 4
        exposure = control.at(plant, criterion, *place)
        if exposure.total > limit:
            excesses[criterion] = exposure
    return excesses


def _probes(control: Control) -> Floats:
    """Rings round the zone as far as any peak can lie, a ring round each source outside it, and the receptors."""
    emitters, zone = control.sources.packed, control.zone
    centres = shapely.points(emitters.centre)
    inside = shapely.contains(zone, centres)
    overshoot = 1.5 * emitters.xm_m + emitters.radius_m - np.where(inside, shapely.distance(zone.boundary, centres), 0)
    turns = np.arange(POINTS_ON_RING) / POINTS_ON_RING
    probes, offset = [control.receptors], 1.0
    while True:
        ring = shapely.get_exterior_ring(zone.buffer(offset))
        probes.append(shapely.get_coordinates(shapely.line_interpolate_point(ring, turns, normalized=True)))
        if offset > overshoot.max():
            break
        offset += 0.15 * (500 + offset)
    circle = np.column_stack([np.sin(2 * np.pi * turns[::6]), np.cos(2 * np.pi * turns[::6])])
    for e in np.flatnonzero(~inside):
        probes += [emitters.centre[e] + circle * (emitters.xm_m[e] + part * emitters.radius_m[e]) for part in (0, 1)]
    return _outside(control, np.concatenate(probes))


def _outside(control: Control, points: Floats) -> Floats:
    kept: Floats = points[~shapely.intersects_xy(control.zone, points[:, 0], points[:, 1])]
    return kept
