"""Which of the register's plants an area holds."""

from dataclasses import dataclass
from math import cos, hypot, radians
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from accounts.models import Organisation
from inventory import earth
from inventory.document import Utm
from inventory.geography.surroundings import BORDER_ACCURACY_KM, KM_IN_DEGREE, region_distances_km
from review.models import PENDING, Submission, are_in_force
from review.town._town import LeftOut

_EAST_OF_ZONE_37 = 42


class Area(NamedTuple):
    """In degrees."""

    west: float
    south: float
    east: float
    north: float

    @property
    def centre(self) -> tuple[float, float]:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def size_km(self) -> tuple[float, float]:
        across = (self.east - self.west) * cos(radians(self.centre[1]))
        return KM_IN_DEGREE * across, KM_IN_DEGREE * (self.north - self.south)

    @property
    def origin(self) -> Utm:
        """The whole kilometre nearest to its centre."""
        zone = 37 if self.centre[0] < _EAST_OF_ZONE_37 else 38
        easting, northing = earth.on_site(Utm(zone=zone, easting=0, northing=0), *self.centre)
        return Utm(zone=zone, easting=round(easting, -3), northing=round(northing, -3))

    @property
    def regions(self) -> list[str]:
        """Those that it may touch."""
        reach_km = hypot(*self.size_km) / 2 + BORDER_ACCURACY_KM
        return [region for region, km in region_distances_km(*self.centre).items() if km <= reach_km]

    def holds(self, longitude: float, latitude: float) -> bool:
        return self.west <= longitude <= self.east and self.south <= latitude <= self.north

    def around(self, path: str = "") -> Q:
        longitude, latitude = f"{path}longitude__range", f"{path}latitude__range"
        return Q(**{longitude: (self.west, self.east), latitude: (self.south, self.north)})


def area_around(longitude: float, latitude: float, reach_km: float) -> Area:
    north, east = reach_km / KM_IN_DEGREE, reach_km / KM_IN_DEGREE / cos(radians(latitude))
    return Area(*(round(edge, 4) for edge in (longitude - east, latitude - north, longitude + east, latitude + north)))


_IS_PAPER_ONLY = Q(origin__checked_file="")


@dataclass(frozen=True)
class Choice:
    area: Area
    authority: Organisation

    @property
    def _readable(self) -> QuerySet[Any]:
        rows: QuerySet[Any] = Submission.objects.filter(Submission.readable_by(self.authority))
        return rows.select_related("standing", "origin")

    @property
    def counted(self) -> QuerySet[Any]:
        return self._readable.filter(are_in_force("standing__"), self.area.around()).exclude(_IS_PAPER_ONLY)

    @property
    def under_review(self) -> QuerySet[Any]:
        return self._readable.filter(self.area.around(), standing__state__in=PENDING)

    def left_out(self, but_plant: int | None = None) -> list[LeftOut]:
        """A plant with no position at all may lie anywhere in its region."""
        may_be_there = self.area.around("standing__plant__")
        may_be_there |= Q(standing__plant__latitude=None, region__in=self.area.regions)
        lacking = (Q(latitude=None) & may_be_there) | (self.area.around() & _IS_PAPER_ONLY)
        rows = self._readable.filter(are_in_force("standing__"), lacking).exclude(standing__plant=but_plant)
        return [
            LeftOut(key=key, name=name, reason="no_position" if latitude is None else "no_sources")
            for key, name, latitude in rows.order_by("latitude", "enterprise").values_list(
                "pk", "enterprise", "latitude"
            )
        ]

    @property
    def hidden_count(self) -> int:
        """A regional service reads only the plants of its region."""
        everyones = Submission.objects.filter(are_in_force("standing__"), self.area.around())
        count: int = everyones.exclude(pk__in=self._readable.values("pk")).count()
        return count
