"""The worst wind over a town: on its map, at its places, and each plant's part under that wind."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from dispersion.engine.areas import AreaSearch
from dispersion.engine.arrays import Floats, Integers
from dispersion.engine.ond86.plant import Plant
from dispersion.engine.ond86.search import CONTROL, MAP, SURVEY, Progress, Search
from dispersion.grid import cells_of
from review.town._packing import as_one_plant
from review.town._town import Town

# One criterion at the worst point of one place, under the wind that is worst there.
EXPOSURE = np.dtype([(name, "<f8") for name in ("share", "x", "y", "from_deg", "speed_m_s")])
Exposures = NDArray[np.void]
# The sum of this many plumes has no narrow peaks, so the map's search finds its top if it climbs further.
MANY_EMITTERS = 1000
_AMONG_MANY = replace(SURVEY, most_peaks=12, tolerance=0.002, panel_angle=0.1, panel_depth=0.2)


@dataclass(frozen=True)
class TownSearch:
    town: Town

    def cells(self, cells: slice, progress: Progress | None = None) -> Floats:
        """The share as [criterion, cell]. A cell does not depend on the others."""
        town, points = self.town, cells_of(self.town.grid)[cells]
        if self._is_clean:
            return np.zeros((len(town.codes), len(points)))
        return Search(self.plant.sources, town.winds, MAP).worst(self.plant, points, None, progress).total.T

    def exposures(self, grounds: Sequence[BaseGeometry], progress: Progress | None = None) -> Exposures:
        """As [ground, criterion]. An outline stands for the worst place on it or in it."""
        criteria = np.arange(len(self.town.codes))
        found = np.zeros((len(grounds), len(criteria)), EXPOSURE)
        points = shapely.get_coordinates(shapely.point_on_surface(grounds))
        found["x"], found["y"] = points[:, :1], points[:, 1:]
        if self._is_clean:
            return found
        plant, is_point = self.plant, shapely.get_dimensions(grounds) == 0
        told = progress and (lambda done: progress(done * is_point.mean()))
        worst = self._exact.worst(plant, points[is_point], None, told)
        for name, values in (("share", worst.total), ("from_deg", worst.from_deg), ("speed_m_s", worst.speed_m_s)):
            found[name][is_point] = values
        for done, i in enumerate(np.flatnonzero(~is_point).tolist(), start=len(worst.total) + 1):
            tops = AreaSearch(grounds[i], self._survey).worst_places(plant, criteria.tolist())
            worst = self._exact.worst(plant, tops, criteria)
            share, from_deg, speed = (v.diagonal() for v in (worst.total, worst.from_deg, worst.speed_m_s))
            found[i] = list(zip(share, *tops.T, from_deg, speed, strict=True))
            if progress:
                progress(done / len(grounds))
        return found

    def at(self, criterion: int, x: float, y: float) -> np.void:
        """The exposure at any point."""
        found = (0.0, 0.0, 0.0)
        if not self._is_clean:
            worst = self._exact.worst(self.plant, np.array([x, y]), np.array([criterion]))
            found = worst.total[0, criterion], worst.from_deg[0, criterion], worst.speed_m_s[0, criterion]
        exposure: np.void = np.array([(found[0], x, y, *found[1:])], EXPOSURE)[0]
        return exposure

    def parts(self, criterion: int, exposure: np.void) -> Floats:
        """Each member's part of the share, with the modes that are worst under that wind."""
        town, (share, *place_and_wind) = self.town, exposure.item()
        if not share:
            return np.zeros(len(town.members))
        plant, members = self._alone[criterion]
        shares = plant.while_running(0, self._exact.plume_shares(plant, 0, *place_and_wind))
        parts = np.bincount(members, shares, len(town.members))
        # The search works in single precision. This makes the parts add up to its share.
        scaled: Floats = parts * (share / (parts.sum() or 1.0))
        return scaled

    @cached_property
    def _is_clean(self) -> bool:
        return not any(cm and code in self.town.limits for m in self.town.members for _e, code, cm, _mode in m.plumes)

    @cached_property
    def _exact(self) -> Search:
        sources = self.plant.sources
        return Search(sources, self.town.winds, CONTROL if len(sources.emitters) < MANY_EMITTERS else _AMONG_MANY)

    @cached_property
    def _survey(self) -> Search:
        return Search(self.plant.sources, self.town.winds, SURVEY)

    @cached_property
    def _packed(self) -> tuple[Plant, Integers]:
        return as_one_plant(self.town)

    @property
    def plant(self) -> Plant:
        return self._packed[0]

    @cached_property
    def _alone(self) -> list[tuple[Plant, Integers]]:
        """For each criterion, only its plumes, which are far fewer to add up, and the member of each."""
        whole, members = self._packed
        alone = []
        for i, criterion in enumerate(whole.criteria):
            kept = whole.substance == i
            plumes = {
                name: getattr(whole, name)[kept] for name in ("emitter", "substance", "peak_share", "is_neighbour")
            }
            modes = whole.modes and replace(whole.modes, of_plume=whole.modes.of_plume[kept])
            alone.append((replace(whole, **plumes, criteria=[criterion], modes=modes), members[kept]))
        return alone


def largest_parts(parts: Floats, most: int | None = None) -> list[tuple[int, float]]:
    """The members that add anything, with their parts, the largest first."""
    order = np.argsort(-parts, kind="stable")[: np.count_nonzero(parts)][:most]
    return list(zip(order.tolist(), parts[order].tolist(), strict=True))
