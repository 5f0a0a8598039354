"""What only the Gaussian model needs. It is advisory, so none of this blocks the norms."""

from dataclasses import replace

from django.utils.translation import gettext as _

from inventory.checks.common import FARTHEST_COORDINATE_M, Findings, each_source, repeats, required, within
from inventory.checks.geometry import _outline
from inventory.document import BY_SUBSTANCE, Building, Condition, Document, Measurement
from inventory.emissions import own_codes
from inventory.findings import BadInput, error, warning

_LOWEST_BUILDING_M, _HIGHEST_BUILDING_M = 0.5, 500
_WEAKEST_WIND_M_S = 0.1
_MOST_EXCEEDANCES = {"hour": 8759, "day": 364, "8h": 364, "year": 0}


def _condition(place: str, condition: Condition) -> Findings:
    for name, low, high in (("wind_from_deg", 0, 360), ("wind_m_s", _WEAKEST_WIND_M_S, 89), ("temperature_c", -90, 70)):
        yield from required(f"{place}.{name}", getattr(condition, name), _("This value is required."))
        yield from within(f"{place}.{name}", getattr(condition, name), low, high)
    yield from within(f"{place}.mixing_height_m", condition.mixing_height_m, 1, 90_000)


def by_substance(document: Document) -> Findings:
    settings = document.gaussian
    for name in BY_SUBSTANCE:
        for code, value in getattr(settings, name).items():
            yield from within(f"gaussian.{name}.{code}", value, 0 if "background" in name else 1e-9, 1e12)
    for code in settings.tlv_ppm:
        yield from required(
            f"gaussian.molar_mass.{code}", settings.molar_mass.get(code), _("A value in ppm needs the molar mass.")
        )


def measurements(document: Document) -> Findings:
    """A measurement with any finding is left out of the comparison."""
    released = own_codes(document) if document.gaussian.measurements else []
    for i, found in enumerate(document.gaussian.measurements):
        yield from _measurement(f"gaussian.measurements[{i}]", found, released)


def _measurement(place: str, found: Measurement, released: list[str]) -> Findings:
    if found.wind_m_s is not None and 0 <= found.wind_m_s < _WEAKEST_WIND_M_S:
        message = _("The model gives no value in a calm, so this measurement is left out of the comparison.")
        yield warning("calm_measurement", f"{place}.wind_m_s", message)
        return
    yield from _condition(place, found)
    for name, low in (("x", -FARTHEST_COORDINATE_M), ("y", -FARTHEST_COORDINATE_M), ("ug_m3", 0)):
        yield from required(f"{place}.{name}", getattr(found, name), _("This value is required."))
        yield from within(f"{place}.{name}", getattr(found, name), low, FARTHEST_COORDINATE_M)
    yield from within(f"{place}.height_m", found.height_m, 0, 1000)
    if found.substance not in released:
        yield error("not_released", f"{place}.substance", _("The plant does not release this substance."))


def _building(place: str, building: Building) -> Findings:
    yield from required(f"{place}.height_m", building.height_m, _("Enter the building's height."))
    yield from within(f"{place}.height_m", building.height_m, _LOWEST_BUILDING_M, _HIGHEST_BUILDING_M)
    yield from _outline(f"{place}.outline", building.outline)


def _standards(document: Document) -> Findings:
    listed = [(f"gaussian.standards[{i}]", standard) for i, standard in enumerate(document.gaussian.standards)]
    for place, standard in listed:
        for name in ("substance", "limit_ug_m3"):
            yield from required(f"{place}.{name}", getattr(standard, name), _("This value is required."))
        yield from within(f"{place}.limit_ug_m3", standard.limit_ug_m3, 1e-9, 1e12)
        yield from within(f"{place}.allowed", standard.allowed, 0, _MOST_EXCEEDANCES[standard.period])
    for place, _key in repeats((place, (standard.substance, standard.period)) for place, standard in listed):
        yield error("duplicate_standard", f"{place}.period", _("This substance already has a limit for this period."))


def _unused_standards(document: Document) -> Findings:
    released = own_codes(document) if document.gaussian.standards else []
    for i, standard in enumerate(document.gaussian.standards):
        if standard.substance and standard.substance not in released:
            message = _("The plant does not release this substance.")
            yield warning("not_released", f"gaussian.standards[{i}].substance", message)


def settings(document: Document) -> Findings:
    yield from within("gaussian.anemometer_m", document.gaussian.anemometer_m, 0.1, 500)
    yield from within("gaussian.percentile", document.gaussian.percentile, 0, 100)
    yield from within("gaussian.no2_percent", document.gaussian.no2_percent, 0, 100)
    yield from by_substance(document)
    yield from _standards(document)
    for place, source in each_source(document):
        yield from within(f"{place}.ground_m", source.ground_m, -6000, 6000)
        for hour in source.daily_hours or ():
            yield from within(f"{place}.daily_hours", hour, 0, 24)
    for i, receptor in enumerate(document.receptors):
        yield from within(f"receptors[{i}].height_m", receptor.height_m, 0, 1000)
        yield from within(f"receptors[{i}].ground_m", receptor.ground_m, -6000, 6000)
    for i, building in enumerate(document.buildings):
        yield from _building(f"buildings[{i}]", building)


def weather(document: Document) -> Findings:
    if document.gaussian.weather == "condition":
        yield from _condition("gaussian.condition", document.gaussian.condition)
    elif document.gaussian.weather == "series":
        yield from required("gaussian.series", document.gaussian.series.file, _("Upload an hourly series."))


def terrain(document: Document) -> Findings:
    lowest_top = min(((s.ground_m or 0) + (s.height_m or 0) for s in document.sources), default=0)
    for i, receptor in enumerate(document.receptors):
        if receptor.ground_m is not None and receptor.ground_m > lowest_top:
            message = _(
                "The ground here is higher than the top of a source. The Gaussian model treats the ground as level "
                "with the top of that source."
            )
            yield warning("high_terrain", f"receptors[{i}].ground_m", message)


def advice(document: Document) -> Findings:
    """As warnings, unless the dossier is to hold the results."""
    for finding in (*settings(document), *weather(document), *measurements(document)):
        yield finding if document.gaussian.in_dossier else replace(finding, severity="warning")
    yield from _unused_standards(document)
    yield from terrain(document)


def require_runnable(document: Document, needs_weather: bool = True) -> None:
    if wrong := [*settings(document), *(weather(document) if needs_weather else ())]:
        raise BadInput(wrong)
