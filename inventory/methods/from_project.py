"""The inputs that a calculator can take from its project, so that they are typed once and follow it."""

from math import isfinite

from django.utils.translation import gettext_lazy as _
from shapely.errors import GEOSException

from inventory.document import Document, Point, Source
from inventory.labels import Label
from inventory.shapes import shape_of

M2_IN_HA = 10_000
# A blast's area and the wind during a measurement are not the source's and the climate's.
OFFERED = {
    "material-drop": ("wind_m_s",),
    "bulk-handling": ("wind_m_s",),
    "bulk-storage": ("wind_m_s", "area_m2"),
    "wastewater-transect": ("area_m2",),
    "wastewater-surface": ("area_m2",),
    "oil-trap": ("area_m2",),
    "wind-erosion": ("area_ha",),
    "wind-erosion-default": ("area_ha",),
}
_AREA = _("the source's area on the map")
ORIGINS: dict[str, Label] = {
    "wind_m_s": _("the project's u*"),
    "area_m2": _AREA,
    "area_ha": _AREA,
    "moisture_percent": _("the moisture of the source's gas"),
}


def _offered(method: str, source: Source) -> tuple[str, ...]:
    """Dry gas is the calculator's own default, so a source without moisture changes nothing in it."""
    is_moist = method == "stack-measurement" and source.moisture_percent
    return ("moisture_percent",) if is_moist else OFFERED.get(method, ())


def value_in_project(name: str, document: Document, source: Source) -> float | None:
    if name == "wind_m_s":
        return document.climate.wind_95_m_s
    if name == "moisture_percent":
        return source.moisture_percent
    if name not in ORIGINS or not (area_m2 := _area_m2(source)):
        return None
    return float(f"{area_m2 / (M2_IN_HA if name == 'area_ha' else 1):.6g}")


def _area_m2(source: Source) -> float:
    """Zero for a shape that a draft has left unsound."""
    if source.geometry is None or isinstance(source.geometry, Point):
        return 0.0
    try:
        shape = shape_of(source)
    except (ValueError, IndexError, GEOSException):
        return 0.0
    return shape.area if shape.is_valid and isfinite(shape.area) else 0.0
