"""A coordinate system that a file names, by its EPSG code or in a .prj."""

import math
import re
from typing import Any

from django.utils.translation import gettext as _

from inventory.geography.map_files.features import ReadPosition, east_first, in_degrees
from inventory.geography.positions import Position
from inventory.values import quoted

# A definition may name a grid of corrections, which PROJ would go and open.
_NAMES_A_FILE = re.compile(
    r"(grids|init|file|model)\s*=(?!\s*@null\b)|PARAMETERFILE|PROJ4_GRIDS|GEOIDMODEL", re.IGNORECASE
)
LONGEST_DEFINITION = 20_000
# “towgs84” in a name introduces the shift of another datum.
_WGS_84 = re.compile(r"(?<!to)(?<!to.)wgs.?(19)?84|world geodetic system 1984|etrs|european terrestrial", re.IGNORECASE)
_PULKOVO_1942 = 4284
_KRASOVSKY_RADIUS_M = 6_378_245


def system_by_code(code: int, remarks: list[str]) -> ReadPosition:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return _reader(CRS.from_epsg(code), remarks)
    except CRSError:
        raise _unknown(f"EPSG:{code}") from None


def system_by_name(name: str, remarks: list[str]) -> ReadPosition:
    """As GeoJSON's old `crs` member gives it."""
    if "CRS84" in name:
        return in_degrees
    if not (found := re.search(r"EPSG\W+(?:[\d.]+\W+)?(\d{4,6})$", name, re.IGNORECASE)):
        raise _unknown(name)
    return system_by_code(int(found[1]), remarks)


def system_in_prj(text: str, remarks: list[str]) -> ReadPosition:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    if len(text) > LONGEST_DEFINITION or _NAMES_A_FILE.search(text) or "\0" in text:
        raise _unknown(text)
    try:
        return _reader(CRS.from_wkt(text.strip()), remarks)
    except CRSError:
        raise _unknown(text) from None


def _unknown(name: str) -> ValueError:
    message = _("The coordinate system “%(value)s” is not recognised. Save the file in WGS 84, as degrees or UTM.")
    return ValueError(message % {"value": quoted(name)})


def _with_known_datum(system: Any) -> Any:
    """PROJ does not shift a datum whose name it does not know. On Krasovsky's ellipsoid, Georgia has only one."""
    from pyproj import CRS
    from pyproj.crs import ProjectedCRS

    is_krasovsky = system.ellipsoid and round(system.ellipsoid.semi_major_metre) == _KRASOVSKY_RADIUS_M
    if not is_krasovsky or system.is_bound or system.is_compound or system.datum.name.startswith("Pulkovo 19"):
        return system
    pulkovo = CRS.from_epsg(_PULKOVO_1942)
    if not system.is_projected:
        return pulkovo
    return ProjectedCRS(system.coordinate_operation, cartesian_cs=system.coordinate_system, geodetic_crs=pulkovo)


def _reader(system: Any, remarks: list[str]) -> ReadPosition:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if system.is_engineering:
        return east_first
    try:
        transformer = Transformer.from_crs(_with_known_datum(system), 4326, always_xy=True)
    except ProjError:
        raise _unknown(system.name) from None
    if not _WGS_84.search(system.datum.name):
        message = _(
            "The file's datum is “%(value)s”, not WGS 84. The conversion is only approximate, so check the position "
            "on the map."
        )
        remarks.append(message % {"value": quoted(system.datum.name)})

    def read(x: float, y: float) -> Position:
        longitude, latitude = transformer.transform(x, y)
        if not (math.isfinite(longitude) and math.isfinite(latitude)):
            message = _("The coordinates do not match the file's coordinate system, “%(value)s”.")
            raise ValueError(message % {"value": quoted(system.name)})
        return in_degrees(longitude, latitude)

    return read
