"""Where the limit must hold (article 10): the worst place on the whole 500 m line, and the receptors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dispersion.engine.areas import AreaSearch
from dispersion.engine.arrays import Flags, Floats, Integers
from dispersion.engine.ond86.plant import Plant, Sources
from dispersion.engine.ond86.search import CONTROL, SURVEY, Progress, Search, Winds, Worst

# A plume is a tenth of its distance wide, so samples a twentieth apart cannot step over one.
SAMPLES_PER_DISTANCE = 20
FINEST_SAMPLING_M = 0.5
# Stretches of the line that come this close to the highest sample are looked at closely.
RIVAL_SHARE = 0.96
MOST_RIVALS = 4
ZOOMS = 4
MOST_SPOTS = 48


@dataclass(frozen=True)
class Spot:
    """One criterion at one place under one wind."""

    criterion: int
    x: float
    y: float
    from_deg: float
    speed_m_s: float


@dataclass(frozen=True)
class Exposure(Spot):
    """A spot under its worst wind. `shares` is what each plume brings, as a share of its MPC."""

    total: float
    shares: Floats


@dataclass(frozen=True)
class Assessment:
    on_line: Exposure
    at_receptors: tuple[Exposure, ...]
    worst_binding: Exposure


@dataclass(frozen=True)
class Control:
    """The places that decide a plant's verdict. `zone` is the ground inside the 500 m line.

    A receptor whose index is in `areas` stands for the worst place on or in that ground.
    """

    sources: Sources
    winds: Winds
    zone: BaseGeometry
    receptors: Floats
    binding: Flags
    areas: Mapping[int, BaseGeometry] = field(default_factory=dict)

    def assess(
        self, plant: Plant, criteria: Sequence[int] | None = None, progress: Progress | None = None
    ) -> list[Assessment]:
        """The given criteria, or all of them, in order."""
        chosen = list(range(len(plant.criteria)) if criteria is None else criteria)
        on_line = self._worst_on_line(plant, chosen, progress)
        at_points = self._worst_at_points(plant, chosen)
        in_areas = {i: self._worst_in(area, plant, chosen) for i, area in self._areas.items()}
        by_receptor = [found for _index, found in sorted((at_points | in_areas).items())]
        assessments = []
        for k, line in enumerate(on_line):
            exposures = [found[k] for found in by_receptor]
            binding = [exposure for exposure, binds in zip(exposures, self.binding, strict=True) if binds]
            assessments.append(Assessment(line, tuple(exposures), max([line, *binding], key=lambda e: e.total)))
        return assessments

    def assess_scaled(self, plant: Plant, factors: Floats, unscaled: Sequence[Assessment]) -> list[Assessment]:
        """Every criterion of the scaled plant. One whose plumes all keep their emission is not searched again."""
        changed = plant.criteria_of(factors != 1)
        found = dict(zip(changed, self.assess(plant.scaled(factors), changed), strict=True)) if changed else {}
        return [found.get(criterion, before) for criterion, before in enumerate(unscaled)]

    def at(self, plant: Plant, criterion: int, x: float, y: float) -> Exposure:
        """Any place, as exactly as a control point."""
        point = np.array([[x, y]], dtype=float)
        return self._exposure(plant, criterion, point, self._exact.worst(plant, point, np.array([criterion])), 0)

    def worst_in(self, plant: Plant, area: BaseGeometry) -> list[Exposure]:
        """Every criterion at its worst place on any ground."""
        return self._worst_in(AreaSearch(area, self._survey), plant, list(range(len(plant.criteria))))

    def shares_at(self, plant: Plant, spot: Spot) -> Floats:
        return self._exact.plume_shares(plant, spot.criterion, spot.x, spot.y, spot.from_deg, spot.speed_m_s)

    def spots_above(self, plant: Plant, criteria: list[int], limit: float) -> list[Spot]:
        """Many places, all round the line, that break the limit. Quicker than `assess`, and may miss the last few."""
        in_areas = (area.samples.points for i, area in self._areas.items() if self.binding[i])
        points = np.concatenate([self._line.samples, self.receptors[self.binding], *in_areas])
        spots = []
        for criterion in criteria:
            worst = self._survey.worst_of(plant, points, [criterion])
            totals = worst.total[:, criterion]
            above = np.flatnonzero(totals > limit)
            for stretch in np.array_split(above, min(len(above), MOST_SPOTS)) if len(above) else []:
                i = stretch[totals[stretch].argmax()]
                x, y = points[i]
                spot = Spot(criterion, x, y, worst.from_deg[i, criterion], worst.speed_m_s[i, criterion])
                if plant.total(criterion, self.shares_at(plant, spot)) > limit:
                    spots.append(spot)
        return spots

    @cached_property
    def _exact(self) -> Search:
        return Search(self.sources, self.winds, CONTROL)

    @cached_property
    def _survey(self) -> Search:
        return Search(self.sources, self.winds, SURVEY)

    def _exposure(self, plant: Plant, criterion: int, points: Floats, worst: Worst, index: int) -> Exposure:
        x, y = map(float, points[index])
        from_deg, speed = float(worst.from_deg[index, criterion]), float(worst.speed_m_s[index, criterion])
        shares = self._exact.plume_shares(plant, criterion, x, y, from_deg, speed)
        return Exposure(criterion, x, y, from_deg, speed, plant.total(criterion, shares), shares)

    def _worst_at_points(self, plant: Plant, criteria: list[int]) -> dict[int, list[Exposure]]:
        indices = [i for i in range(len(self.receptors)) if i not in self.areas]
        points = self.receptors[indices]
        worst = self._exact.worst_of(plant, points, criteria)
        return {i: [self._exposure(plant, c, points, worst, k) for c in criteria] for k, i in enumerate(indices)}

    @cached_property
    def _areas(self) -> dict[int, AreaSearch]:
        return {i: AreaSearch(area, self._survey) for i, area in self.areas.items()}

    def _worst_in(self, area: AreaSearch, plant: Plant, criteria: list[int]) -> list[Exposure]:
        points = area.worst_places(plant, criteria)
        worst = self._exact.worst(plant, points, np.array(criteria))
        return [self._exposure(plant, criterion, points, worst, i) for i, criterion in enumerate(criteria)]

    @cached_property
    def _line(self) -> "_Line":
        return _Line(self.zone, self.sources.outline)

    def _worst_on_line(self, plant: Plant, criteria: list[int], progress: Progress | None) -> list[Exposure]:
        line = self._line
        survey = self._survey.worst_of(plant, line.samples, criteria, progress).total
        rivals = [(criterion, sample) for criterion in criteria for sample in line.rivals(survey[:, criterion])]
        wanted, samples = np.array(rivals).T.copy()
        place, step = samples.astype(float), 0.5
        best = self._totals(plant, line.at(samples, place), wanted)
        for _ in range(ZOOMS):
            tried = np.stack([place, place - step, place + step])
            beside = self._totals(plant, line.at(np.tile(samples, 2), tried[1:].ravel()), np.tile(wanted, 2))
            totals = np.vstack([best, beside.reshape(2, -1)])
            place, best, step = np.choose(totals.argmax(axis=0), tried), totals.max(axis=0), step / 2
        winners = [np.where(wanted == criterion, best, -np.inf).argmax() for criterion in criteria]
        points = line.at(samples[winners], place[winners])
        worst = self._exact.worst(plant, points, wanted[winners])
        return [self._exposure(plant, criterion, points, worst, i) for i, criterion in enumerate(criteria)]

    def _totals(self, plant: Plant, points: Floats, wanted: Integers) -> Floats:
        totals: Floats = self._exact.worst(plant, points, wanted).total[np.arange(len(points)), wanted]
        return totals


class _Line:
    """The zone's rings as samples: every corner, and closer together wherever a source is near."""

    def __init__(self, zone: BaseGeometry, sources: BaseGeometry) -> None:
        tree = shapely.STRtree(shapely.get_parts(sources))
        rings = [_sampled(shapely.get_coordinates(ring), tree) for ring in shapely.get_parts(zone.boundary)]
        self.samples = np.concatenate(rings)
        sizes = [len(ring) for ring in rings]
        self._size = np.repeat(sizes, sizes)
        self._first = np.repeat(np.cumsum([0, *sizes[:-1]]), sizes)

    def _wrapped(self, samples: Integers, index: Integers) -> Integers:
        wrapped: Integers = self._first[samples] + (index - self._first[samples]) % self._size[samples]
        return wrapped

    def at(self, samples: Integers, places: Floats) -> Floats:
        """Points at fractional sample numbers, each on the ring of the given sample."""
        whole = np.floor(places).astype(np.int64)
        start, end = self.samples[self._wrapped(samples, whole)], self.samples[self._wrapped(samples, whole + 1)]
        points: Floats = start + (end - start) * (places - whole)[:, None]
        return points

    def rivals(self, totals: Floats) -> list[int]:
        """The samples that may stand next to the highest place."""
        every = np.arange(len(totals))
        is_top = (totals >= totals[self._wrapped(every, every - 1)]) & (
            totals >= totals[self._wrapped(every, every + 1)]
        )
        tops = np.flatnonzero(is_top & (totals >= RIVAL_SHARE * totals.max()))
        return [int(top) for top in tops[np.argsort(-totals[tops], kind="stable")][:MOST_RIVALS]]


def _sampled(ring: Floats, sources: shapely.STRtree) -> Floats:
    while True:
        middles, lengths = (ring[:-1] + ring[1:]) / 2, np.hypot(*np.diff(ring, axis=0).T)
        distances = sources.query_nearest(shapely.points(middles), return_distance=True, all_matches=False)[1]
        too_long = np.flatnonzero(lengths > np.maximum(distances / SAMPLES_PER_DISTANCE, FINEST_SAMPLING_M))
        if not len(too_long):
            return ring[:-1]
        ring = np.insert(ring, too_long + 1, middles[too_long], axis=0)
