"""The model's inputs as arrays, and a run over many hours in blocks of places."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dispersion.engine.arrays import Floats
from dispersion.engine.gaussian import kernels
from dispersion.engine.gaussian._buildings import Building, acting
from dispersion.engine.gaussian.plume import FIRST_STABLE, NO_LID_M
from dispersion.engine.gaussian.spread import spread_table

# One hour that is neither calm nor missing. `hour` is of the day, or -1 where schedules do not apply.
HOUR = np.dtype(
    [
        *((name, "f8") for name in ("from_deg", "speed_m_s", "air_k", "lid_m")),
        *((name, "i8") for name in ("stability", "hour", "day")),
    ]
)
_NUMBERS = (
    "x",
    "y",
    "radius_m",
    "widest_slope",
    "size",
    "height_m",
    "diameter_m",
    "exit_m_s",
    "gas_k",
    "ground_m",
    "decay_per_s",
)
_SOURCE = np.dtype(
    [
        *((n, "f8") for n in _NUMBERS),
        *((n, "i8") for n in ("kind", "first_edge", "last_edge", "wake")),
        ("working", "f8", 24),
    ]
)
# A block of places holds all its hours, so that percentiles are exact. More hours make smaller blocks, not more memory.
VALUES_IN_BLOCK = 2_000_000
LEAST_HOURS_IN_DAY = 18
SCREENING_SPEEDS = (1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 8, 10, 15, 20)
SCREENING_FASTEST = (3, 5, 10, 20, 5, 4)
STATISTICS = ("max_1h_ug_m3", "max_24h_ug_m3", "mean_ug_m3", "percentile_ug_m3", "days_over", "worst_hour")


@dataclass(frozen=True)
class Emitter:
    shape: BaseGeometry
    height_m: float
    g_s: Sequence[float]  # of each substance
    diameter_m: float = 0.0
    exit_m_s: float = 0.0
    gas_k: float = 0.0  # Gas that is colder than the air counts as being at the air's temperature.
    ground_m: float = 0.0
    decay_per_s: float = 0.0
    working: Sequence[float] = (1.0,) * 24  # the part of each hour of the day


@dataclass(frozen=True)
class Model:
    emitters: Sequence[Emitter]
    anemometer_m: float = 10.0
    is_urban: bool = False
    is_gradual: bool = False
    is_screening: bool = False
    _: KW_ONLY
    buildings: Sequence[Building] = ()

    @cached_property
    def _arrays(self) -> tuple[Any, Floats, Floats]:
        sources, edges = np.zeros(len(self.emitters), _SOURCE), [np.empty((0, 4))]
        for row, emitter in zip(sources, self.emitters, strict=True):
            shape = shapely.orient_polygons(shapely.remove_repeated_points(emitter.shape))
            centre = shapely.get_coordinates(shape.envelope.centroid if shape.area else shape.centroid)[0]
            paths = shapely.get_parts(shape.boundary if shape.area else shape) if shape.length else ()
            row["first_edge"] = sum(map(len, edges))
            edges += [np.hstack([c[:-1] - centre, np.diff(c, axis=0)]) for c in map(shapely.get_coordinates, paths)]
            row["last_edge"], (row["x"], row["y"]) = sum(map(len, edges)), centre
            row["radius_m"] = np.hypot(*(shapely.get_coordinates(shape) - centre).T).max()
            row["kind"] = kernels.AREA if shape.area else kernels.LINE if shape.length else kernels.POINT
            # An area has no cut-off at 50°. Its plume is under a millionth of its peak at 70°.
            row["size"], row["widest_slope"] = (
                shape.area or shape.length or 1.0,
                2.8 if shape.area else kernels.WIDEST_SLOPE,
            )
            for name in ("height_m", "diameter_m", "exit_m_s", "gas_k", "ground_m", "decay_per_s", "working"):
                row[name] = getattr(emitter, name)
        sources["wake"], is_near = -1, np.zeros(len(sources), dtype=bool)
        for x, y, radius in (building.reach for building in self.buildings):
            is_near |= (sources["kind"] == kernels.POINT) & (np.hypot(sources["x"] - x, sources["y"] - y) <= radius)
        sources["wake"][is_near] = np.arange(is_near.sum())
        return sources, np.vstack(edges), np.array([emitter.g_s for emitter in self.emitters], dtype=float)

    @cached_property
    def _acting(self) -> Callable[[bytes], tuple[Any, Floats]]:
        """From the hours' directions to the buildings that act. Every block of places asks for the same hours."""
        near = self._arrays[0][self._arrays[0]["wake"] >= 0]
        stacks, buildings = np.column_stack([near["x"], near["y"]]), self.buildings if len(near) else ()
        heights = np.array([*(building.height_m for building in buildings), 0.0])  # The last is NO_BUILDING's.

        @lru_cache(maxsize=2)
        def of_directions(from_deg: bytes) -> tuple[Any, Floats]:
            different, rows = np.unique(np.frombuffer(from_deg), return_inverse=True)
            chosen, widths = acting(buildings, stacks, different)
            return rows, np.stack([heights[chosen], widths], axis=2)

        return of_directions

    def hourly(self, hours: Any, places: Floats) -> Any:
        """µg/m³ as [hour, substance, place]. A place is x, y, its height, and its ground level or NaN."""
        return self._run(hours, places, marks_gaps=False)

    def _without_value(self, hours: Any, places: Floats) -> Any:
        """[hour, substance, place]: whether the place is so close behind a stack in a wake that `hourly` omits it."""
        return self._run(hours, places, marks_gaps=True) > 0

    def _run(self, hours: Any, places: Floats, marks_gaps: bool) -> Any:
        sources, edges, rates = self._arrays
        if marks_gaps:
            sources, rates = sources[sources["wake"] >= 0], rates[sources["wake"] >= 0]
        wakes = kernels._Wakes(*self._acting(hours["from_deg"].tobytes()), marks_gaps)
        out = np.zeros((len(hours), rates.shape[1], len(places)))
        settings = (float(self.anemometer_m), self.is_urban, self.is_gradual, self.is_screening)
        columns = np.array(places.T, dtype=float, order="C")
        kernels.hourly(sources, edges, rates, hours, columns, spread_table(self.is_urban), settings, out, wakes)
        return out

    def statistics(
        self, hours: Any, places: Floats, percentile: float, daily_limits: Floats, progress: Callable[[float], None]
    ) -> Floats:
        """[statistic, substance, place], in the order of STATISTICS. The hours are in order of time."""
        return self._reduced(hours, places, _statistics_over(hours, percentile, daily_limits), progress)

    def _reduced(
        self, hours: Any, places: Floats, reduce: Callable[[Floats], Floats], progress: Callable[[float], None]
    ) -> Floats:
        """What `reduce` makes of each block's hourly values. Its last axis is the place."""
        substances, threads = self._arrays[2].shape[1], min(os.cpu_count() or 1, 4)
        size = int(np.clip(VALUES_IN_BLOCK // (len(hours) * substances), 1, -(-len(places) // (4 * threads)) or 1))

        def block(first: int) -> Floats:
            return reduce(self.hourly(hours, places[first : first + size]))

        firsts, parts = range(0, len(places), size), [reduce(np.empty((len(hours), substances, 0)))]
        pool = ThreadPoolExecutor(threads)
        try:
            for done, part in enumerate(pool.map(block, firsts), start=1):
                parts.append(part)
                progress(done / len(firsts))
        finally:
            pool.shutdown(cancel_futures=True)
        return np.concatenate(parts, axis=-1)


def _statistics_over(hours: Any, percentile: float, daily_limits: Floats) -> Callable[[Floats], Floats]:
    """From [hour, substance, place] to [statistic, substance, place]."""
    starts = np.flatnonzero(np.diff(hours["day"], prepend=-1))
    divisors = np.maximum(np.diff(starts, append=len(hours)), LEAST_HOURS_IN_DAY)[:, None, None]
    rank = int(np.clip(np.ceil(round(percentile * len(hours) / 100, 9)) - 1, 0, len(hours) - 1))

    def statistics(values: Floats) -> Floats:
        days = np.add.reduceat(values, starts) / divisors
        by_place = np.ascontiguousarray(values.transpose(1, 2, 0), dtype=np.float32)
        worst = by_place.argmax(axis=2)
        by_place.sort(axis=2)
        over = (days > daily_limits[:, None]).sum(axis=0)
        return np.array([values.max(axis=0), days.max(axis=0), values.mean(axis=0), by_place[..., rank], over, worst])

    return statistics


def screening_hours(model: Model, directions_deg: Sequence[float], air_k: float) -> Any:
    """SCREEN3's 54 conditions from each direction. For areas alone it tries only 1 m/s, and for low ones stable air."""
    pairs = [(k, u) for k, fastest in enumerate(SCREENING_FASTEST) for u in SCREENING_SPEEDS if u <= fastest]
    if all(emitter.shape.area for emitter in model.emitters):
        is_low = all(emitter.height_m <= 2 for emitter in model.emitters)
        pairs = [(k, u) for k, u in pairs if u == 1 and not (is_low and k < FIRST_STABLE + model.is_urban)]
    return np.array(
        [(turn, u, air_k, min(320 * u, NO_LID_M), k, -1, 0) for k, u in pairs for turn in directions_deg], HOUR
    )
