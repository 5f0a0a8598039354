"""What a position tells: its region, the towns near it and their climate stations.

The towns are from GeoNames (CC BY 4.0), and the borders from Natural Earth (public domain).
"""

import csv
import json
from dataclasses import dataclass
from functools import cache
from math import cos, hypot, radians
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from inventory.formatting import is_georgian

KM_IN_DEGREE = 111.2
BORDER_ACCURACY_KM = 5
# A town is one point, and a city's edge may lie this far from it.
CITY_REACH_KM = 15
_DATA = Path(__file__).parent.parent / "data"


@dataclass(frozen=True)
class Town:
    name_en: str
    name_ka: str
    longitude: float
    latitude: float
    population: int | None
    stations: tuple[str, ...]

    @property
    def name(self) -> str:
        return (self.name_ka if is_georgian() else "") or self.name_en

    def distance_km(self, longitude: float, latitude: float) -> float:
        return KM_IN_DEGREE * hypot((self.longitude - longitude) * cos(radians(latitude)), self.latitude - latitude)


@cache
def _towns() -> list[Town]:
    with (_DATA / "towns.csv").open(encoding="utf-8", newline="") as file:
        return [
            Town(
                name_en=row["name_en"],
                name_ka=row["name_ka"],
                longitude=float(row["longitude"]),
                latitude=float(row["latitude"]),
                population=int(row["population"]) if row["population"] else None,
                stations=tuple(filter(None, row["stations"].split(";"))),
            )
            for row in csv.DictReader(file)
        ]


@cache
def _regions() -> dict[str, BaseGeometry]:
    shapes = json.loads((_DATA / "regions.json").read_text(encoding="utf-8"))
    return {region: shapely.from_wkt(text) for region, text in shapes.items()}


def region_shapes() -> list[BaseGeometry]:
    return list(_regions().values())


def towns_by_size() -> list[Town]:
    return sorted(_towns(), key=lambda town: -(town.population or 0))


def nearest_town(longitude: float, latitude: float) -> Town:
    return min(_towns(), key=lambda town: town.distance_km(longitude, latitude))


def towns_near(longitude: float, latitude: float) -> list[Town]:
    """The nearest, and then a larger one in whose outskirts the place may lie."""
    nearest = nearest_town(longitude, latitude)
    reached = towns_within(longitude, latitude, CITY_REACH_KM)
    return list(dict.fromkeys([nearest, max([nearest, *reached], key=lambda town: town.population or 0)]))


def nearest_town_with_station(longitude: float, latitude: float) -> Town:
    return min((town for town in _towns() if town.stations), key=lambda town: town.distance_km(longitude, latitude))


def towns_within(longitude: float, latitude: float, distance_km: float) -> list[Town]:
    return [town for town in _towns() if town.distance_km(longitude, latitude) <= distance_km]


def region_distances_km(longitude: float, latitude: float) -> dict[str, float]:
    scale = (KM_IN_DEGREE * cos(radians(latitude)), KM_IN_DEGREE)
    place = shapely.Point(longitude * scale[0], latitude * scale[1])
    return {
        region: place.distance(shapely.transform(shape, lambda corners: corners * scale))
        for region, shape in _regions().items()
    }


def region_at(longitude: float, latitude: float) -> str | None:
    """A value of `site.region`. None beside a border between two, and far from all. The coast is no such border."""
    distances = region_distances_km(longitude, latitude)
    (nearest_km, region), (next_km, _other), *_rest = sorted((km, region) for region, km in distances.items())
    return region if nearest_km <= BORDER_ACCURACY_KM < next_km else None


def town_of_station(station: str) -> Town | None:
    return next((town for town in _towns() if station in town.stations), None)
