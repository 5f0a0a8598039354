"""What a town's calculation has found."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dispersion.engine.arrays import Flags, Floats
from dispersion.engine.ond86.search import Progress
from review.town._searching import EXPOSURE, TownSearch, largest_parts
from review.town._town import Place, Town

KEPT_PARTS = 3
LEAST_NAMED_PART = 0.01
# One criterion at one place. `before` is its share without the added submission.
READING = np.dtype(
    [("exposure", EXPOSURE), ("before", "<f8"), ("members", "<i4", KEPT_PARTS), ("parts", "<f4", KEPT_PARTS)]
)
Readings = NDArray[np.void]


def read_places(search: TownSearch, before: TownSearch | None, places: Sequence[Place], progress: Progress) -> Readings:
    """As [place, criterion]."""
    grounds, passes = [place.ground for place in places], 2 if before else 1
    found = np.zeros((len(places), len(search.town.codes)), READING)
    found["exposure"] = exposures = search.exposures(grounds, lambda done: progress(done / passes))
    found["before"] = (before.exposures(grounds, lambda done: progress((1 + done) / 2)) if before else exposures)[
        "share"
    ]
    for (place, criterion), exposure in np.ndenumerate(exposures):
        parts = largest_parts(search.parts(criterion, exposure), KEPT_PARTS)
        for rank, (member, part) in enumerate(parts):
            found["members"][place, criterion, rank], found["parts"][place, criterion, rank] = member, part
    return found


@dataclass(frozen=True)
class Outcome:
    town: Town
    readings: Readings  # [place, criterion]
    fields: Floats | None  # [criterion, row, column]

    @property
    def shares(self) -> Floats:
        shares: Floats = self.readings["exposure"]["share"]
        return shares

    @cached_property
    def _limits(self) -> Floats:
        return np.array([place.limit for place in self.town.places]).reshape(-1, 1)

    @cached_property
    def is_over(self) -> Flags:
        """As [place, criterion]."""
        return self.shares > self._limits

    @cached_property
    def was_over(self) -> Flags:
        """Likewise, without the added submission."""
        was_over: Flags = self.readings["before"] > self._limits
        return was_over

    def highest_first(self, chosen: Flags) -> list[tuple[int, int]]:
        """The chosen pairs of a place and a criterion, by how far they are towards their limit."""
        order = np.argsort(-(self.shares / self._limits)[chosen], kind="stable")
        return [(place, criterion) for place, criterion in np.argwhere(chosen)[order].tolist()]

    def largest_parts(self, place: int, criterion: int) -> list[tuple[str, float]]:
        """The plants' names, with their parts."""
        reading = self.readings[place, criterion]
        least = LEAST_NAMED_PART * reading["exposure"]["share"]
        listed = zip(reading["members"].tolist(), reading["parts"].tolist(), strict=True)
        return [(self.town.members[member].name, part) for member, part in listed if part > least]

    def lister_of(self, place: Place) -> str:
        return "" if place.member is None else self.town.members[place.member].name

    @cached_property
    def codes_over_on_map(self) -> list[str]:
        mapped = () if self.fields is None else zip(self.town.codes, self.fields, strict=True)
        return [code for code, field in mapped if field.max() > self.town.limit]

    def area_over_km2(self, criterion: int) -> float:
        assert self.fields is not None
        return float(np.count_nonzero(self.fields[criterion] > self.town.limit) * self.town.grid.step_m**2 / 1e6)
