"""Between the plant's own coordinates and the Earth's, by the enterprise's UTM origin."""

from functools import cache
from typing import TYPE_CHECKING, Any

from inventory.document import Utm

if TYPE_CHECKING:
    from pyproj import Transformer

# West, south, east and north of Georgia, in degrees, with a margin.
GEORGIA = (39.8, 40.9, 46.9, 43.7)


def is_complete(origin: Utm) -> bool:
    return origin.zone in (37, 38) and 0 < (origin.easting or 0) < 1e6 and 0 < (origin.northing or 0) < 9e6


@cache
def _transformer(zone: int | None) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(32600 + (zone or 0), 4326, always_xy=True)


def on_earth(origin: Utm, x: Any = 0.0, y: Any = 0.0) -> tuple[Any, Any]:
    """Longitude and latitude, WGS 84, of numbers or arrays. The origin must be complete."""
    return _transformer(origin.zone).transform(x + origin.easting, y + origin.northing)


def on_site(origin: Utm, longitude: Any, latitude: Any) -> tuple[Any, Any]:
    easting, northing = _transformer(origin.zone).transform(longitude, latitude, direction="INVERSE")
    return easting - origin.easting, northing - origin.northing


def is_in_georgia(origin: Utm) -> bool:
    (longitude, latitude), (west, south, east, north) = on_earth(origin), GEORGIA
    return bool(west < longitude < east and south < latitude < north)
