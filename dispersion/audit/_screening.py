"""ZDG's own screening for upper floors and buildings: the legal share, plus what they add in the Gaussian model.

G is the highest hour of the plant's own sources under SCREEN3's conditions. A quick survey finds the likely worst
places, and only those are calculated with every source and direction.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial, reduce
from math import ceil
from typing import Any

import numpy as np
import shapely

from dispersion.engine.areas import SAMPLES_PER_DISTANCE, sample_area
from dispersion.engine.arrays import Floats
from dispersion.engine.control import Exposure
from dispersion.engine.gaussian.model import VALUES_IN_BLOCK, Emitter, Model, screening_hours
from dispersion.engine.ond86.criterion import added_share
from dispersion.result import Result
from dispersion.scene import Scene
from dispersion.weather import _wakes
from dispersion.weather._turns import TakingTurns
from dispersion.weather.outlines import NEAREST_M, places_of
from dispersion.weather.runs import model_of

SURVEY_STEP_DEG = 2
SURVEY_SPEEDS_M_S = (1, 2, 4, 10, 20)
SURVEY_LEVELS = 5
# So many sources, the strongest for their distance, get a wind of their own.
LEADING = 5
# Of each criterion's places, at most so many are calculated exactly: those that come this near to the highest.
RIVALS, RIVAL_SHARE = 3, 0.85
LEVEL_STEP_M, MOST_LEVELS = 1.0, 60
# A wind that passes farther than this from every source does not give the highest hour.
MARGIN_DEG = 20.0

# What is added, in µg/m³, at places that are rows of x, y, height and ground level.
Rough = Callable[[Floats], Floats]  # [substance, place]
Exact = Callable[[Floats, int], float]  # at one place, for one substance


@dataclass(frozen=True)
class _WithCavities(TakingTurns):
    """Within 3L of a stack in a wake, that stack gives at least its cavity estimate, in every hour."""

    # By the stack: each building's 3L, with its estimate for 1 g/s.
    cavities: Mapping[Emitter, Sequence[tuple[float, float]]] = field(default_factory=dict)

    def hourly(self, hours: Any, places: Floats) -> Any:
        values = super().hourly(hours, places)
        for emitter in () if any(self.modes) else self.emitters:  # Each mode is a model of its own.
            least = np.zeros(len(places))
            for reach_m, per_g_s in self.cavities.get(_bare(emitter), ()):
                is_near = np.hypot(*(places[:, :2] - shapely.get_coordinates(emitter.shape)).T) <= reach_m
                least = np.maximum(least, per_g_s * is_near)
            if least.any():
                alone = replace(self, emitters=[emitter], modes=(), cavities={}).hourly(hours, places)
                values += np.maximum(np.outer(emitter.g_s, least) - alone, 0.0)
        return values


def _bare(emitter: Emitter) -> Emitter:
    return Emitter(emitter.shape, emitter.height_m, (), emitter.diameter_m, emitter.exit_m_s, emitter.gas_k)


@dataclass(frozen=True)
class Screening:
    scene: Scene
    result: Result

    @cached_property
    def _plain(self) -> TakingTurns:
        """Without buildings, as the legal method has none, and without decay, as SCREEN3 has none."""
        document = self.scene.document
        settings = document.gaussian.model_copy(update={"half_life_s": {}})
        own = document.changed(sources=tuple(document.own_sources), buildings=(), gaussian=settings)
        model = model_of(own, list(self.scene.substances), is_screening=True)
        assert isinstance(model, TakingTurns)
        return model

    def on_floors(self, index: int) -> dict[str, float]:
        """Each criterion's total at one receptor, on the worst of its floors."""
        receptor, model = self.scene.document.receptors[index], self._plain
        top_m = receptor.height_m or 0.0

        def above_ground(highest: Callable[[Floats], Floats], places: Floats, levels: int) -> Floats:
            stacked = np.repeat(places, levels, axis=0)
            stacked[:, 2] = np.tile(np.linspace(0, top_m, levels), len(places))
            values = highest(stacked).reshape(-1, len(places), levels)
            added: Floats = values.max(axis=2) - values[:, :, 0]
            return added

        def roughly(places: Floats) -> Floats:
            return above_ground(partial(_surveyed, model), places, SURVEY_LEVELS)

        def exactly(place: Floats, substance: int) -> float:
            levels = 1 + min(ceil(top_m / LEVEL_STEP_M), MOST_LEVELS)
            return float(above_ground(partial(_highest_hour, _of_substance(model, substance)), place, levels)[0, 0])

        return self._totals(self._places_of(index, []), roughly, exactly)

    def among_buildings(self) -> dict[str, float]:
        """Each criterion's highest total on the 500 m line and at the binding receptors."""
        document, plain, control = self.scene.document, self._plain, self.scene.control
        cavities: dict[Emitter, list[tuple[float, float]]] = {}
        for found in _wakes.influences(document, document.own_sources):
            if found.is_in_wake:
                per_g_s = max(cavity.ug_m3_per_g_s for cavity in found.cavities())
                cavities.setdefault(found.stack, []).append((found.no_value_within_m, per_g_s))
        settings = (plain.anemometer_m, plain.is_urban, plain.is_gradual, plain.is_screening, plain.modes)
        built = _WithCavities(plain.emitters, *settings, cavities, buildings=_wakes.modelled_buildings(document))
        held = [emitter for emitter in plain.emitters if _bare(emitter) in cavities]

        def roughly(places: Floats) -> Floats:
            return _surveyed(built, places) - _surveyed(plain, places)

        def exactly(place: Floats, substance: int) -> float:
            if not any(emitter.g_s[substance] for emitter in held):
                return 0.0
            with_them, without = (_highest_hour(_of_substance(each, substance), place) for each in (built, plain))
            return float((with_them - without)[0, 0])

        line = np.vstack([control._line.samples, *((c.boundary.x, c.boundary.y) for c in self.result.criteria)])
        places = [np.column_stack([line, np.zeros(len(line)), np.full(len(line), np.nan)])]
        stacks = [stack.shape for stack in cavities]
        places += [self._places_of(i, stacks) for i in np.flatnonzero(control.binding).tolist()]
        return self._totals(np.vstack(places), roughly, exactly)

    def _places_of(self, index: int, stacks: Sequence[shapely.Geometry]) -> Floats:
        """On the ground: a receptor's point, or samples of the part of its outline that binds."""
        points = [np.array([(c.receptors[index].x, c.receptors[index].y) for c in self.result.criteria])]
        if area := self.scene.control.areas.get(index):
            points.append(sample_area(area, self.scene.sources.outline, SAMPLES_PER_DISTANCE, NEAREST_M).points)
            points += [shapely.get_coordinates(shapely.shortest_line(area, stack))[:1] for stack in stacks]
        places = places_of(self.scene.document.receptors[index], np.unique(np.vstack(points), axis=0))
        places[:, 2] = 0.0
        return places

    def _totals(self, places: Floats, roughly: Rough, exactly: Exact) -> dict[str, float]:
        scene, totals = self.scene, {}

        @cache
        def added(index: int, substance: int) -> float:
            return max(exactly(places[index : index + 1], substance), 0.0) / (1000 * float(scene.mpc_mg_m3[substance]))

        for criterion, (code, rivals) in enumerate(zip(scene.criteria, self._rivals(places, roughly), strict=True)):
            exposures = {i: scene.control.at(scene.plant, criterion, *places[i, :2]) for i in rivals}
            totals[code] = max(self._total(exposure, partial(added, i)) for i, exposure in exposures.items())
        return totals

    def _rivals(self, places: Floats, roughly: Rough) -> Iterator[set[int]]:
        """For each criterion, the places that may be its worst."""
        plant = self.scene.plant
        if len(places) <= RIVALS:
            yield from (set(range(len(places))) for _criterion in plant.criteria)
            return
        added = roughly(places).clip(0) / (1000 * self.scene.mpc_mg_m3[:, None])
        points, every = np.ascontiguousarray(places[:, :2]), list(range(len(plant.criteria)))
        legal = self.scene.control._survey.worst_of(plant, points, every).total
        for index, criterion in enumerate(plant.criteria):
            totals = legal[:, index] + added[list(criterion.members)].sum(axis=0) / criterion.divisor
            highest = np.argsort(-totals, kind="stable")[:RIVALS].tolist()
            yield {i for i in highest if totals[i] >= RIVAL_SHARE * totals.max()}

    def _total(self, exposure: Exposure, added: Callable[[int], float]) -> float:
        """The added shares are the plant's own, so the background counts against them as against the rest."""
        plant = self.scene.plant
        shares, criterion = plant.while_running(exposure.criterion, exposure.shares), plant.criteria[exposure.criterion]
        total = exposure.total
        for member in criterion.members:
            own = shares[(plant.substance == member) & ~plant.is_neighbour].sum()
            before, after = (
                added_share(share, 0.0, plant.background[member], plant.in_background)
                for share in (own, own + added(member))
            )
            total += (after - before) / criterion.divisor
        return float(total)


def _of_substance(model: TakingTurns, substance: int) -> TakingTurns:
    kept = [i for i, emitter in enumerate(model.emitters) if emitter.g_s[substance]]
    emitters = [replace(model.emitters[i], g_s=[model.emitters[i].g_s[substance]]) for i in kept]
    return replace(model, emitters=emitters, modes=[model.modes[i] for i in kept])


def _surveyed(model: Model, places: Floats) -> Floats:
    """G with fewer winds, and with every source as a point. None is left out, as a weak one may stand nearest."""
    points = replace(model, emitters=[replace(emitter, shape=emitter.shape.centroid) for emitter in model.emitters])
    hours = screening_hours(points, list(range(0, 360, SURVEY_STEP_DEG)), _wakes.SCREENING_AIR_K)
    return _highest(points, hours[np.isin(hours["speed_m_s"], SURVEY_SPEEDS_M_S)], places)


def _highest_hour(model: Model, places: Floats) -> Floats:
    """G of one substance above one point: from every degree that can matter, and straight from the strongest."""
    if not model.emitters:
        return np.zeros((1, len(places)))
    (sources, _edges, rates), degrees = model._arrays, np.arange(360.0)
    east, north = sources["x"] - places[0, 0], sources["y"] - places[0, 1]
    bearings, distances = np.degrees(np.arctan2(east, north)) % 360, np.hypot(east, north).clip(1e-9)
    sines = sources["radius_m"] / distances
    halves = np.where(sines < 1, np.degrees(np.arcsin(sines.clip(max=1))), 180)
    turns = (degrees[:, None] - bearings + 180) % 360 - 180
    is_near = abs(turns) <= halves + MARGIN_DEG
    # Plumes add up to most between their sources. But a wake may act only in a wind that passes beside its stack.
    is_between = (is_near & (turns <= halves + 1)).any(axis=1) & (is_near & (turns >= -halves - 1)).any(axis=1)
    is_tried = is_between | is_near[:, sources["wake"] >= 0].any(axis=1)
    leading = np.argsort(-rates[:, 0] / distances**2)[:LEADING]
    directions = [*degrees[is_tried], *bearings[leading]]
    return _highest(model, screening_hours(model, directions, _wakes.SCREENING_AIR_K), places)


def _highest(model: Model, hours: Any, places: Floats) -> Floats:
    size = max(VALUES_IN_BLOCK // (len(places) * len(model.emitters[0].g_s)), 1)
    parts = (model.hourly(hours[first : first + size], places).max(axis=0) for first in range(0, len(hours), size))
    highest: Floats = reduce(np.maximum, parts)
    return highest
