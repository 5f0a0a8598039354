"""The calculators' inputs, against their own tables and against the source that they belong to."""

from collections.abc import Iterator
from dataclasses import dataclass

import shapely
from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import Doubt, doubt
from dispersion.audit.rules._emissions import normal_flow_m3_s
from dispersion.audit.rules.rule import Doubts, rule
from inventory._assumed import still_assumed
from inventory.checks.common import each_unit
from inventory.document import Document, LineString, Source, Unit
from inventory.formatting import plain
from inventory.methods.declaration import Coefficient, Quantity
from inventory.methods.registry import METHODS, estimate
from inventory.outlets import outlet_of
from inventory.shapes import corners_of, shape_of

# From the atomic masses, to the nearest gram.
_MOLAR_MASSES = {"0301": 46, "0303": 17, "0304": 30, "0330": 64, "0333": 34, "0337": 28, "0410": 16}
_TEMPERATURE_GAP_C = 50
_GAPS_PERCENT = {"oxygen_percent": 4, "moisture_percent": 10}
_WETTEST_STONE_PERCENT = 10
_STONES = ("stone", "crushed-stone", "granite", "marble", "gneiss", "diorite", "clinker")
_IN_M3_S = {"flow_m3_s": 1.0, "flow_m3_h": 1 / 3600, "flow_nm3_h": 1 / 3600, "pump_m3_h": 1 / 3600}
# An amount at full load, the same in a year, and how many of the first's units make one of the second's.
_LOADS = (
    *((f"{name}per_hour", f"{name}per_year", 1) for name in ("", "t_", "m3_", "holes_", "fuel_l_", "kg_", "hl_")),
    ("thinner_kg_per_hour", "thinner_kg_per_year", 1),
    ("fuel_per_hour", "fuel_per_year", 1000),
    ("gas_m3_h", "gas_thousand_m3", 1000),
    ("fuel_kg_h", "fuel_t", 1000),
    ("fuel_l_s", "fuel_thousand_m3", 1000 / 3.6),
)


@dataclass(frozen=True)
class Entered:
    """One number that was typed into a calculator."""

    place: str
    source: Source
    unit: Unit
    method: str
    declared: Quantity
    value: float

    @property
    def name(self) -> str:
        return self.declared.name

    def doubt(self, document: Document, code: str, reason: str) -> Doubt:
        assert self.unit.calculator
        amount = f"{plain(self.value)} {self.declared.unit_for(self.unit.calculator.inputs)}".strip()
        message = _("“%(label)s” is entered as %(amount)s.") % {"label": self.declared.label, "amount": amount}
        return doubt(document, code, self.place, [self.name, self.value], f"{message} {reason}")


def each_entered(document: Document, method: str = "") -> Iterator[Entered]:
    """Of one method, or of all. An assumed one is a point to check already."""
    for place, source, unit in each_unit(document):
        if not (calculator := unit.calculator) or method not in ("", calculator.method):
            continue
        known, assumed = METHODS[calculator.method].by_name, still_assumed(unit)
        for name, given in calculator.inputs.items():
            if given != "" and name not in assumed and isinstance(declared := known[name], Quantity):
                parsed = declared.parse(given)
                for value in parsed if isinstance(parsed, list) else [parsed]:
                    yield Entered(f"{place}.calculator.inputs.{name}", source, unit, calculator.method, declared, value)


def are_unlike(one: float, other: float, times: float) -> bool:
    return max(one, other) > times * min(one, other)


@rule(
    "…calculator",
    f"A coefficient of your own differs from the table's by a factor of over {at.FAR}. For an efficiency, the parts "
    "that pass are compared",
    "tables",
    "inputs.coefficients",
)
def unlike_table(document: Document) -> Doubts:
    for entered in each_entered(document):
        if not isinstance(declared := entered.declared, Coefficient):
            continue
        assert entered.unit.calculator
        working = estimate(entered.unit.calculator, entered.unit)
        if entered.name not in working.used or not (listed := working.table_value(declared)):
            continue
        is_efficiency = entered.name.startswith(("cleaning_", "r_"))
        own, theirs = (100 - entered.value, 100 - listed) if is_efficiency else (entered.value, listed)
        if are_unlike(own, theirs, at.FAR):
            reason = _("The calculator's table gives %(listed)s. Check the decimal point and the unit of measurement.")
            yield entered.doubt(document, "unlike_table", reason % {"listed": plain(listed)})


@rule("…calculator", "The molar mass is not that of the substance's formula", "physics", "inputs.molar_mass")
def wrong_molar_mass(document: Document) -> Doubts:
    for entered in each_entered(document):
        codes = [release.substance for release in entered.unit.releases if release.calculated]
        known = _MOLAR_MASSES.get(codes[0]) if entered.name == "molar_mass" and codes else None
        if known and abs(entered.value - known) > 1:
            reason = _("The chemical formula of %(code)s gives %(known)s.") % {"code": codes[0], "known": known}
            yield entered.doubt(document, "wrong_molar_mass", reason)


def _flow_differs(entered: Entered) -> str | None:
    """Other units may add gas to the stack, but none can take it away."""
    source, own = entered.source, entered.value * _IN_M3_S[entered.name]
    outlet = outlet_of(source)
    if not outlet or {"diameter_m", "velocity_m_s", "flow_m3_s"} & still_assumed(source).keys():
        return None
    one = normal_flow_m3_s(source) / source.count if entered.name == "flow_nm3_h" else outlet.flow_m3_s
    has_stack_alone = len(source.units) == 1 or entered.method == "stack-measurement"
    if own > at.UNLIKE * one * source.count or (has_stack_alone and own < one / at.UNLIKE):
        reason = _("In the same unit of measurement, the source's outlet carries %(flow)s. It is the same gas.")
        return reason % {"flow": plain(one / _IN_M3_S[entered.name], 3)}
    return None


def _temperature_differs(entered: Entered) -> str | None:
    celsius = entered.source.temperature_c
    if celsius is not None and abs(entered.value - celsius) > _TEMPERATURE_GAP_C:
        return _("The source's gas leaves at %(value)s °C. It is the same gas.") % {"value": plain(celsius)}
    return None


def _percent_differs(entered: Entered) -> str | None:
    """Of the gas that was measured in the stack. The moisture of a material is another thing."""
    own = getattr(entered.source, entered.name)
    if entered.method == "stack-measurement" and own and abs(entered.value - own) > _GAPS_PERCENT[entered.name]:
        return _("At the source, %(value)s percent is entered. It is the same gas.") % {"value": plain(own)}
    return None


def _area_differs(entered: Entered) -> str | None:
    """A blast or one of several units may take only a part of the source."""
    drawn = shape_of(entered.source).area / (1e4 if entered.name == "area_ha" else 1)
    is_whole = len(entered.source.units) == 1 and entered.method != "blasting"
    if drawn and (entered.value > at.UNLIKE * drawn or (is_whole and entered.value < drawn / at.UNLIKE)):
        return _("In the same unit of measurement, the source covers %(area)s on the map.") % {"area": plain(drawn, 3)}
    return None


def _traffic_differs(entered: Entered) -> str | None:
    if not isinstance(entered.source.geometry, LineString):
        return None
    km = shapely.LineString(corners_of(entered.source)).length / 1000
    if entered.value < km:
        reason = _("The road is %(length)s km long on the map, so not even one vehicle would pass it in an hour.")
        return reason % {"length": plain(km, 2)}
    return None


_AGAINST_SOURCE = {
    **dict.fromkeys(_IN_M3_S, _flow_differs),
    **dict.fromkeys(("area_m2", "area_ha"), _area_differs),
    **dict.fromkeys(_GAPS_PERCENT, _percent_differs),
    "temperature_c": _temperature_differs,
    "vehicle_km_per_hour": _traffic_differs,
}


@rule(
    "…calculator",
    f"A calculator's flow or area differs from its source's by a factor of over {at.UNLIKE}, or its temperature by "
    f"over {_TEMPERATURE_GAP_C} °C, its oxygen by over {_GAPS_PERCENT['oxygen_percent']} percentage points or its "
    f"moisture by over {_GAPS_PERCENT['moisture_percent']}. Or the distance driven in an hour is less than the road's "
    "length",
    "project",
    " ".join(f"inputs.{name}" for name in _AGAINST_SOURCE)
    + " sources.diameter_m sources.velocity_m_s sources.flow_m3_s sources.temperature_c geometry.coordinates"
    + " sources.oxygen_percent sources.moisture_percent",
)
def unlike_source(document: Document) -> Doubts:
    for entered in each_entered(document):
        if entered.name in _AGAINST_SOURCE and (reason := _AGAINST_SOURCE[entered.name](entered)):
            yield entered.doubt(document, "unlike_source", reason)


@rule(
    "…calculator",
    f"The amount in a year is under {at.LEAST_LOAD_PERCENT} % of the full load in the unit's hours. An amount that is "
    "too large for those hours is found by `rate_below_mean`",
    "physics",
    " ".join(f"inputs.{name}" for load in _LOADS for name in load[:2]) + " units.hours_per_year",
)
def idle_year(document: Document) -> Doubts:
    inputs = {entered.place: entered for entered in each_entered(document)}
    for place, yearly in inputs.items():
        for hourly_name, yearly_name, ratio in _LOADS:
            hourly = inputs.get(place.removesuffix(yearly_name) + hourly_name) if yearly.name == yearly_name else None
            hours = yearly.unit.hours_per_year
            if hourly and hours and 0 < yearly.value < hourly.value * hours / ratio * at.LEAST_LOAD_PERCENT / 100:
                reason = _("But the full load of %(load)s for %(hours)s hours gives %(full)s. Check all three figures.")
                full = plain(hourly.value * hours / ratio, 3)
                reason %= {"load": plain(hourly.value), "hours": plain(hours), "full": full}
                yield yearly.doubt(document, "idle_year", reason)


@rule(
    "…calculator",
    f"A wastewater surface is both measured and calculated, and the two differ by a factor of over {at.ORDER}",
    "tables",
    "inputs.c_section_mg_m3 inputs.c_background_mg_m3 inputs.a_a_m inputs.a_b_m inputs.a_max_m inputs.projection_m "
    "inputs.k2 inputs.k3",
)
def unlike_calculated(document: Document) -> Doubts:
    for place, _source, unit in each_unit(document):
        if not (unit.calculator and unit.calculator.method == "wastewater-transect"):
            continue
        working = estimate(unit.calculator, unit)
        measured = working.releases[0].g_s or 0.0
        calculated = next((step.value for step in working.steps if step.symbol == "M_calc"), None)
        if calculated and are_unlike(measured, calculated, at.ORDER):
            message = _(
                "The measurement gives %(measured)s g/s, but the calculation for the same surface gives "
                "%(calculated)s g/s. Check the inputs of both."
            )
            message %= {"measured": plain(measured, 3), "calculated": plain(calculated, 3)}
            field = f"{place}.calculator.inputs.c_section_mg_m3"
            yield doubt(document, "unlike_calculated", field, f"{measured:.3g} {calculated:.3g}", message)


@rule(
    "…calculator",
    "In the unit's hours, the pump moves no more m³ than the tonnes of a year, though oil is lighter than water",
    "physics",
    "inputs.pump_m3_h inputs.cold_t inputs.warm_t",
)
def slow_pump(document: Document) -> Doubts:
    inputs = {entered.place: entered for entered in each_entered(document)}
    for place, pump in inputs.items():
        if pump.name != "pump_m3_h" or not (hours := pump.unit.hours_per_year):
            continue
        halves = (inputs.get(place.removesuffix(pump.name) + name) for name in ("cold_t", "warm_t"))
        if 0 < pump.value * hours <= (tonnes := sum(half.value for half in halves if half)):
            reason = _("In %(hours)s hours this pump moves %(volume)s m³, which is too little for %(tonnes)s t.")
            reason %= {"hours": plain(hours), "volume": plain(pump.value * hours), "tonnes": plain(tonnes)}
            yield pump.doubt(document, "slow_pump", reason)


@rule(
    "…calculator",
    f"Stone is entered with over {_WETTEST_STONE_PERCENT} % of moisture, the last class of the bulk methods' table",
    "physics",
    "inputs.moisture_percent",
)
def soaked_stone(document: Document) -> Doubts:
    for entered in each_entered(document):
        if entered.name != "moisture_percent" or entered.value <= _WETTEST_STONE_PERCENT:
            continue
        given = entered.unit.calculator.inputs if entered.unit.calculator else {}
        if given.get("material", given.get("stored")) in _STONES:
            reason = _(
                "Water drains from stone, so ZDG expects at most %(most)s percent. Above that, the table gives almost "
                "no dust."
            )
            yield entered.doubt(document, "soaked_stone", reason % {"most": _WETTEST_STONE_PERCENT})


RULES = (unlike_table, wrong_molar_mass, unlike_source, idle_year, unlike_calculated, slow_pump, soaked_stone)
