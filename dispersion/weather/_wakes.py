"""A project's stacks among its buildings: who stands in a wake, the cavities, and where the model has no value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor, hypot, pi, sqrt
from typing import Any, NamedTuple

import numpy as np
import shapely

from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.gaussian import _buildings, _wake, plume
from dispersion.engine.gaussian._cavity import Cavity, cavities
from dispersion.engine.gaussian.kernels import WIDEST_SLOPE
from dispersion.engine.gaussian.model import SCREENING_FASTEST, VALUES_IN_BLOCK, Emitter, Model
from dispersion.result import Part
from dispersion.stacks import stack_of
from inventory._buildings import sound_buildings
from inventory._modes import most_at_once
from inventory.document import Building, Climate, Document, Point, Source
from inventory.emissions import emissions_of
from inventory.outlets import outlet_of
from inventory.shapes import shape_of

SCREENING_AIR_K = 293.0
SCREENING_ANEMOMETER_M = 10.0
# The corners of the ground without a value lie this much farther from the stack than its middle.
_TO_CORNERS = hypot(1, WIDEST_SLOPE)
_SAMPLES_ACROSS = 24


class _Weather(NamedTuple):
    stability: int
    speed_m_s: float
    air_k: float = SCREENING_AIR_K
    anemometer_m: float = SCREENING_ANEMOMETER_M


# The strongest wind of each class holds a jet lowest.
_STRONGEST_WINDS = [_Weather(*each) for each in enumerate(SCREENING_FASTEST)]


class InWake(Part):
    """A stack whose plume a wake catches in some wind."""

    source: str
    buildings: tuple[str, ...]
    clear_height_m: float  # in every wind
    no_value_within_m: float  # downwind of the stack


class CavityEstimate(Part):
    """One stack in one building's cavity, with one side of the building along the wind."""

    source: str
    building: str
    along_wind_m: float
    height_m: float
    length_m: float
    critical_wind_m_s: float | None  # None where the plume escapes
    ug_m3: dict[str, float]


@dataclass(frozen=True)
class Influence:
    """A building that acts on a stack in some wind."""

    source: Source
    building: Building
    stack: Emitter
    length_m: float  # the largest L of those winds
    is_in_wake: bool

    @property
    def no_value_within_m(self) -> float:
        return _wake.NEAR * self.length_m

    def cavities(self, anemometer_m: float = SCREENING_ANEMOMETER_M) -> tuple[Cavity, Cavity]:
        return cavities(self.stack, _modelled(self.building), SCREENING_AIR_K, anemometer_m)


def bare_emitter(source: Source, climate: Climate) -> Emitter:
    """Its shape and outlet, without what it emits and when."""
    diameter, speed = 0.0, 0.0
    if (outlet := outlet_of(source)) and outlet.velocity_m_s:
        speed = outlet.velocity_m_s
        if source.mouth_m:  # A rectangular mouth keeps its area, and so its flow.
            diameter = sqrt(4 * outlet.flow_m3_s / (pi * speed))
        else:
            diameter = outlet.diameter_m or stack_of(source, climate).diameter_m
    gas_k = 0.0 if source.temperature_c is None else source.temperature_c + 273.15
    return Emitter(shape_of(source), source.height_m or 0.0, (), diameter, speed, gas_k)


def _modelled(building: Building) -> _buildings.Building:
    return _buildings.Building(shapely.Polygon(building.outline), building.height_m or 0.0)


def modelled_buildings(document: Document) -> list[_buildings.Building]:
    return [_modelled(building) for building in sound_buildings(document)]


def influences(document: Document, sources: Sequence[Source], also: Sequence[_Weather] = ()) -> list[Influence]:
    """On those of the sources that are points, in SCREEN3's conditions and any others. They must be sound."""
    points, buildings = [source for source in sources if isinstance(source.geometry, Point)], sound_buildings(document)
    if not (points and buildings):
        return []
    stacks = [bare_emitter(source, document.climate) for source in points]
    places = shapely.get_coordinates([stack.shape for stack in stacks])
    chosen, widths = _buildings.acting([_modelled(each) for each in buildings], places, np.arange(360.0))
    found, is_urban = [], document.gaussian.land_use == "urban"
    for i, (source, stack) in enumerate(zip(points, stacks, strict=True)):
        indices = sorted(set(chosen[:, i].tolist()) - {_buildings.NO_BUILDING})
        rises = [_rise(stack, each, is_urban) for each in (*_STRONGEST_WINDS, *also)] if indices else []
        for index in indices:
            height, width = buildings[index].height_m or 0.0, float(widths[chosen[:, i] == index, i].max())
            is_in_wake = any(_wake.wake_of(stack.height_m, rise, height, width).scheme != _wake.CLEAR for rise in rises)
            found.append(Influence(source, buildings[index], stack, min(height, width), is_in_wake))
    return found


def _rise(stack: Emitter, weather: _Weather, is_urban: bool) -> plume.Rise:
    wind = plume.stack_wind_m_s(weather.speed_m_s, weather.anemometer_m, stack.height_m, weather.stability, is_urban)
    outlet = (stack.diameter_m, stack.exit_m_s, stack.gas_k)
    return plume.rise_of(stack.height_m, *outlet, weather.air_k, wind, weather.stability)


def in_wakes(found: Sequence[Influence]) -> list[InWake]:
    by_source: dict[str, list[Influence]] = {}
    for influence in found:
        by_source.setdefault(influence.source.number, []).append(influence)
    return [
        InWake(
            source=number,
            buildings=tuple(dict.fromkeys(each.building.name for each in own if each.is_in_wake)),
            clear_height_m=max(map(_clear_height_m, own)),
            no_value_within_m=max(each.no_value_within_m for each in own if each.is_in_wake),
        )
        for number, own in by_source.items()
        if any(each.is_in_wake for each in own)
    ]


def _clear_height_m(influence: Influence) -> float:
    """The next tenth of a metre above the wake's top."""
    top = (influence.building.height_m or 0.0) + _buildings.CLEAR_ABOVE * influence.length_m
    return (floor(round(10 * top, 6)) + 1) / 10


def wakes_and_cavities(document: Document, model: Model, hours: Any) -> dict[str, Any]:
    """The fields of a run's outcome."""
    if not model.buildings:
        return {}
    of_classes = (hours[hours["stability"] == stability] for stability in np.unique(hours["stability"]))
    strongest = (own[own["speed_m_s"].argmax()] for own in of_classes)
    winds = (hour[["stability", "speed_m_s", "air_k"]].tolist() for hour in strongest)
    also = [_Weather(stability, speed_m_s, air_k, model.anemometer_m) for stability, speed_m_s, air_k in winds]
    found = influences(document, [s for s in document.sources if any(unit.releases for unit in s.units)], also)
    return {"wakes": tuple(in_wakes(found)), "cavities": tuple(_cavity_estimates(document, found, model.anemometer_m))}


def ground_without_value(document: Document, wakes: Sequence[InWake]) -> Any:
    """All the places that lack a value in some wind."""
    sources = {source.number: source for source in document.sources}
    return shapely.union_all([shape_of(sources[w.source]).buffer(_TO_CORNERS * w.no_value_within_m) for w in wakes])


def _cavity_estimates(document: Document, found: Sequence[Influence], anemometer_m: float) -> Iterator[CavityEstimate]:
    for influence in found:
        emissions = emissions_of(document.changed(sources=(influence.source,)))
        codes = dict.fromkeys(emission.substance for emission in emissions)
        g_s = {code: most_at_once(each for each in emissions if each.substance == code) for code in codes}
        for cavity in influence.cavities(anemometer_m):
            sizes = cavity._asdict()
            per_g_s = sizes.pop("ug_m3_per_g_s")
            ug_m3 = {code: per_g_s * rate for code, rate in g_s.items()}
            yield CavityEstimate(source=influence.source.number, building=influence.building.name, ug_m3=ug_m3, **sizes)


def _surroundings(model: Model) -> Floats:
    """Rows of x, y and a radius beyond which that stack leaves no place without a value."""
    sources = model._arrays[0][model._arrays[0]["wake"] >= 0]
    radii = np.zeros(len(sources))
    for building in model.buildings:
        x, y, reach = building.reach
        is_near = np.hypot(sources["x"] - x, sources["y"] - y) <= reach
        radii[is_near] = np.maximum(radii[is_near], _TO_CORNERS * _wake.NEAR * building.height_m)
    return np.column_stack([sources["x"], sources["y"], radii])


def hours_without_value(model: Model, hours: Any, grounds: Sequence[Any]) -> Integers:
    """[substance, ground]: the hours in which the model omits a stack at a point, or anywhere in an outline."""
    counts = np.zeros((len(model.emitters[0].g_s), len(grounds)), dtype=np.int64)
    circles = _surroundings(model)
    if not (len(circles) and len(grounds)):
        return counts
    pairs = shapely.STRtree(grounds).query(shapely.points(circles[:, :2]), "dwithin", circles[:, 2])
    near = np.unique(pairs[1]).tolist()
    if points := [i for i in near if not grounds[i].area]:
        places = shapely.get_coordinates([grounds[i] for i in points])
        counts[:, points] = sum(gaps.sum(axis=0) for gaps in _gaps(model, hours, places))
    for index in (i for i in near if grounds[i].area):
        places = np.vstack([_samples(grounds[index], *circle) for circle in circles[pairs[0, pairs[1] == index]]])
        counts[:, index] = sum(gaps.any(axis=2).sum(axis=0) for gaps in _gaps(model, hours, np.unique(places, axis=0)))
    return counts


def _gaps(model: Model, hours: Any, points: Floats) -> Iterator[Any]:
    """[hour, substance, point], for some hours at a time."""
    places = np.column_stack([points, np.zeros((len(points), 2))])
    size = max(VALUES_IN_BLOCK // max(len(places) * len(model.emitters[0].g_s), 1), 1)
    return (model._without_value(hours[first : first + size], places) for first in range(0, len(hours), size))


def _samples(ground: Any, x: float, y: float, radius_m: float) -> Floats:
    """The outline's points that are nearest to a lattice around the stack."""
    steps = np.linspace(-radius_m, radius_m, _SAMPLES_ACROSS + 1)
    lattice = shapely.points(np.reshape(np.meshgrid(x + steps, y + steps), (2, -1)).T)
    nearest: Floats = shapely.get_coordinates(shapely.shortest_line(ground, lattice))[::2]
    return nearest.compress(np.hypot(*(nearest - (x, y)).T) <= radius_m * (1 + 1e-9), axis=0)
