"""What a source's shape, outlet, temperature, device and equipment allow of each other."""

import re

import shapely
from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules._equipment import BOILER, equipment_of, loosest
from dispersion.audit.rules.rule import Doubts, rule
from inventory.checks.common import each_source
from inventory.devices import kinds_of
from inventory.document import Document, LineString, Source
from inventory.formatting import plain
from inventory.methods.common import device_name
from inventory.outlets import has_outlet, outlet_of, section_m2
from inventory.shapes import corners_of

_ZERO_C_K = 273
_FABRIC = re.compile(r"\bbag|fabric|სახელო|ქსოვილ|рукав|тканев")
_OUTLET = "sources.diameter_m sources.mouth_m sources.velocity_m_s sources.flow_m3_s"


def flow_field(place: str, source: Source) -> str:
    return f"{place}.velocity_m_s" if source.flow_m3_s is None else f"{place}.flow_m3_s"


def is_lantern(source: Source) -> bool:
    outlet = outlet_of(source)
    return bool(outlet and isinstance(source.geometry, LineString) and not (outlet.diameter_m or source.mouth_m))


def _limit_for(source: Source, limit: str) -> tuple[str, float] | None:
    """A tank or a mill that gives nitrogen oxides has a burner, and the outlet is the burner's."""
    if not (found := loosest(source, limit)):
        return None
    is_fired = has_outlet(source) and any(r.substance == "0301" for unit in source.units for r in unit.releases)
    return None if is_fired and not found[0].most_air else (str(found[0].name), found[1])


def _too_much(value: float, most: float, unit: str, equipment: str) -> str:
    message = _(
        "For this kind of source (%(equipment)s), ZDG expects at most %(most)s %(unit)s, but this one has %(value)s "
        "%(unit)s. A value that is too high lowers the calculated concentration."
    )
    return message % {"value": plain(value, 4), "most": plain(most), "unit": unit, "equipment": equipment}


@rule(
    "sources[i]",
    "The height, width, temperature or exit speed is above the limit for the source's [equipment](#equipment). "
    f"For a roof lantern the limits are {at.LANTERN_M} m and {at.LANTERN_M_S} m/s",
    "tables",
    f"sources.height_m measures.height_m sources.width_m sources.temperature_c {_OUTLET}",
)
def unlike_equipment(document: Document) -> Doubts:
    for place, source in each_source(document):
        outlet = outlet_of(source)
        height = _limit_for(source, "highest_outlet_m" if outlet else "highest_open_m")
        speed = _limit_for(source, "fastest_m_s")
        speed_field = flow_field(place, source) if section_m2(source) else f"{place}.velocity_m_s"
        if is_lantern(source):
            height, speed = (_("Roof lantern"), at.LANTERN_M), (_("Roof lantern"), at.LANTERN_M_S)
        for field, value, unit, limit in (
            (f"{place}.height_m", source.height_m, _("m"), height),
            (f"{place}.width_m", source.width_m, _("m"), _limit_for(source, "widest_m")),
            (f"{place}.temperature_c", outlet and source.temperature_c, "°C", _limit_for(source, "hottest_c")),
            (speed_field, outlet and outlet.velocity_m_s, _("m/s"), speed),
        ):
            if value and limit and value > limit[1]:
                message = _too_much(value, limit[1], unit, limit[0])
                yield doubt(document, "unlike_equipment", field, [field.rpartition(".")[2], round(value, 4)], message)


@rule(
    "sources[i].height_m",
    f"The stack is over {at.TALLEST_M} m high. Or it is over {at.CHIMNEY_M} m high, with less than 1 m³/s of gas for "
    f"each {at.HEIGHT_FOR_FLOW} m",
    "physics",
    "sources.height_m measures.height_m",
)
def towering_stack(document: Document) -> Doubts:
    for place, source in each_source(document):
        if not (outlet := outlet_of(source)):
            continue
        most = min(max(at.CHIMNEY_M, at.HEIGHT_FOR_FLOW * outlet.flow_m3_s), at.TALLEST_M)
        if (source.height_m or 0) > most:
            message = _(
                "The stack is %(height)s m high, but for a flow of %(flow)s m³/s ZDG expects at most %(most)s m. "
                "Was the height measured from sea level instead of from the ground?"
            )
            message %= {"height": plain(source.height_m), "flow": plain(outlet.flow_m3_s, 3), "most": plain(most, 3)}
            yield doubt(document, "towering_stack", f"{place}.height_m", source.height_m, message)


@rule(
    "sources[i].flow_m3_s",
    f"One stack carries over {at.FLOW_FOR_HEIGHT} m³/s for each metre of its height",
    "physics",
    _OUTLET,
)
def huge_flow(document: Document) -> Doubts:
    for place, source in each_source(document):
        outlet, most = outlet_of(source), at.FLOW_FOR_HEIGHT * max(source.height_m or 0, 1)
        if outlet and outlet.flow_m3_s > most and not is_lantern(source):
            message = _(
                "The outlet carries %(flow)s m³/s, but from a height of %(height)s m ZDG expects at most %(most)s "
                "m³/s. A large flow makes the plume rise higher. Check the outlet's size, the speed and the flow."
            )
            message %= {"height": plain(source.height_m), "flow": plain(outlet.flow_m3_s, 4), "most": plain(most)}
            yield doubt(document, "huge_flow", flow_field(place, source), round(outlet.flow_m3_s, 2), message)


@rule(
    "sources[i].width_m", f"A strip is over {at.WIDTHS_IN_LENGTH} times as wide as long", "physics", "sources.width_m"
)
def wide_strip(document: Document) -> Doubts:
    for place, source in each_source(document):
        if source.width_m and isinstance(source.geometry, LineString):
            length = shapely.LineString(corners_of(source)).length
            if source.width_m > at.WIDTHS_IN_LENGTH * length:
                message = _(
                    "The strip is %(width)s m wide, but only %(length)s m long. Its line should follow its longer "
                    "side. A strip that is too wide spreads the emission too thinly."
                )
                message %= {"width": plain(source.width_m), "length": plain(length, 3)}
                yield doubt(document, "wide_strip", f"{place}.width_m", [source.width_m, round(length)], message)


def _hottest_after(device: str) -> float | None:
    if kinds_of(device) - {"cyclone"} == {"scrubber"}:
        return at.WET_C
    return at.FABRIC_C if _FABRIC.search(device.casefold()) else None


@rule(
    "sources[i].temperature_c",
    f"All the source's gas passes a wet scrubber and is over {at.WET_C} °C, or a fabric filter and is over "
    f"{at.FABRIC_C} °C",
    "physics",
    "sources.temperature_c cleaning.device",
)
def too_hot_for_device(document: Document) -> Doubts:
    for place, source in each_source(document):
        devices = [{r.cleaning.device for r in unit.releases if r.cleaning} for unit in source.units]
        limits = [[(most, name) for name in names if (most := _hottest_after(name))] for names in devices]
        if not (has_outlet(source) and limits and all(limits)):
            continue
        most, device = max(map(min, limits))
        if (source.temperature_c or 0) > most:
            message = _(
                "The gas leaves at %(value)s °C, but after “%(device)s” ZDG expects at most %(most)s °C: water "
                "cools a gas, and fabric cannot stand more heat. Was the temperature measured before the device?"
            )
            message %= {"value": plain(source.temperature_c), "device": device_name(device), "most": plain(most)}
            yield doubt(document, "too_hot_for_device", f"{place}.temperature_c", source.temperature_c, message)


@rule(
    "sources[i].temperature_c",
    "The temperature is 273 or 273.15 above a multiple of 5, as a round figure is in kelvins",
    "physics",
    "sources.temperature_c",
)
def kelvins(document: Document) -> Doubts:
    for place, source in each_source(document):
        above = round((source.temperature_c or 0) - _ZERO_C_K, 2)
        if has_outlet(source) and above >= 0 and round(above % 5, 2) in (0, 0.15):
            message = _("%(value)s °C is entered, which looks like kelvins: %(value)s K is %(celsius)s °C.")
            message %= {"value": plain(source.temperature_c), "celsius": int(above)}
            yield doubt(document, "kelvins", f"{place}.temperature_c", source.temperature_c, message)


@rule("sources[i].temperature_c", f"A boiler's gas is under {at.COLDEST_FLUE_C} °C", "physics", "sources.temperature_c")
def cold_flue(document: Document) -> Doubts:
    for place, source in each_source(document):
        if source.temperature_c is None or source.temperature_c >= at.COLDEST_FLUE_C or not has_outlet(source):
            continue
        if {equipment_of(source, unit) for unit in source.units} == {BOILER}:
            message = _(
                "The gas leaves at %(value)s °C, but a boiler's gas is warmer than its water, so ZDG expects at "
                "least %(least)s °C."
            )
            message %= {"value": plain(source.temperature_c), "least": at.COLDEST_FLUE_C}
            yield doubt(document, "cold_flue", f"{place}.temperature_c", source.temperature_c, message)


RULES = (kelvins, too_hot_for_device, unlike_equipment, towering_stack, huge_flow, wide_strip, cold_flue)
