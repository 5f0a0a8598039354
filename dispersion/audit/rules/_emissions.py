"""The rates, against the gas that carries them and against what such equipment emits in the calculators' tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import Doubt, doubt
from dispersion.audit.rules import _equipment as kinds
from dispersion.audit.rules._equipment import equipment_of, fuel_of, is_electric, is_from_table
from dispersion.audit.rules._outlets import flow_field
from dispersion.audit.rules.rule import Doubts, rule
from inventory._assumed import still_assumed
from inventory.catalogue import bundled_substances, substance_name
from inventory.checks.common import each_source, each_unit
from inventory.devices import kinds_of
from inventory.document import Document, Release, Source, Unit
from inventory.emissions import emissions_of
from inventory.formatting import plain
from inventory.methods.declaration import Coefficient
from inventory.methods.processing import APPLIANCES, COMBUSTION, FUELS, GAS, STONE
from inventory.methods.registry import METHODS
from inventory.outlets import has_outlet, outlet_of
from inventory.phases import is_particle
from inventory.shapes import shape_of
from inventory.values import parse_number

_NO2, _SO2, _DUST, _AMMONIA = "0301", "0330", "2902", "0303"
_NITROGEN_OXIDES = (_NO2, "0304")
_COLUMNS = {_NO2: 0, _SO2: 3, _DUST: 4}  # of the combustion table
_ZERO_C_K, _ROOM_C = 273.15, 20
_IN_GAS = (
    "releases.g_s sources.diameter_m sources.mouth_m sources.velocity_m_s sources.flow_m3_s sources.count "
    "inputs.factor inputs.concentration_mg_nm3 inputs.ppm"
)


@dataclass(frozen=True)
class _Released:
    place: str
    unit: Unit
    release: Release

    @property
    def raw_g_s(self) -> float:
        return self.release.g_s or 0.0

    @property
    def g_s(self) -> float:
        cleaning = self.release.cleaning
        return self.raw_g_s * (1 - (cleaning.percent or 0) / 100) if cleaning else self.raw_g_s


@dataclass(frozen=True)
class _Stack:
    place: str
    source: Source
    normal_m3_s: float
    released: Sequence[_Released]

    def mg_m3(self, g_s: float) -> float:
        return 1000 * g_s / self.normal_m3_s

    def doubt(self, document: Document, code: str, about: Sequence[_Released], mg_m3: float, reason: str) -> Doubt:
        """At the largest of these rates, or at the flow if a calculator gave that rate."""
        largest = max(about, key=lambda one: one.g_s)
        field = flow_field(self.place, self.source) if largest.release.calculated else f"{largest.place}.g_s"
        message = _("%(code)s: this rate in a flow of %(flow)s m³/s at 0 °C is %(found)s mg/m³.")
        message %= {"code": largest.release.substance, "flow": plain(self.normal_m3_s, 3), "found": plain(mg_m3, 3)}
        advice = _("Check the rate, the outlet's size, the speed and the flow.")
        return doubt(document, code, f"{largest.place}.g_s", f"{mg_m3:.3g}", f"{message} {reason} {advice}", field)


def normal_flow_m3_s(source: Source) -> float:
    """Of all its outlets, at 0 °C. Zero for a fugitive source."""
    outlet, celsius = outlet_of(source), _ROOM_C if source.temperature_c is None else source.temperature_c
    return outlet.flow_m3_s * source.count * _ZERO_C_K / (_ZERO_C_K + celsius) if outlet else 0.0


def _stacks(document: Document) -> Iterator[_Stack]:
    """An assumed flow is no witness, and is a point to check already. A neighbour lists only some substances."""
    for place, source in each_source(document):
        is_assumed = {"diameter_m", "velocity_m_s", "flow_m3_s"} & still_assumed(source).keys()
        if (flow := normal_flow_m3_s(source)) and not (is_assumed or source.neighbour):
            released = [
                _Released(f"{place}.units[{j}].releases[{k}]", unit, release)
                for j, unit in enumerate(source.units)
                for k, release in enumerate(unit.releases)
                if release.g_s
            ]
            if released:
                yield _Stack(place, source, flow, released)


@cache
def _factors(code: str, fuel: str | None) -> tuple[float, float]:
    """The lowest and the highest g/GJ of the combustion table, for this fuel or for any."""
    rows = [COMBUSTION[key] for key, appliance in APPLIANCES.items() if fuel is None or fuel in appliance[2]]
    factors = [row[_COLUMNS[code]] or 0.0 for row in rows]
    return min(factors), max(factors)


def _burners(stack: _Stack, code: str) -> Iterator[tuple[list[_Released], float, str | None]]:
    """Those that run together, with the most air and their fuel. A unit that takes turns has the stack to itself."""
    kinds_here = [equipment_of(stack.source, unit) for unit in stack.source.units]
    most_air = max((kind.most_air or 0 for kind in kinds_here if kind), default=0)
    released = [one for one in stack.released if one.release.substance == code]
    steady = [one for one in released if not one.unit.mode_set]
    turns = [[one, *steady] for one in released if one.unit.mode_set]
    for together in turns or [steady]:
        if most_air and together and not any(is_electric(stack.source, one.unit) for one in together):
            yield together, most_air, fuel_of(together[0].unit)


@rule(
    "…g_s",
    "A burner's gas holds less NO₂ than the lowest factor of the combustion table gives with the "
    f"[most air](#equipment), or over {at.ORDER} times what the highest gives with no excess air. The same holds for "
    f"SO₂ where the name says mazut or coal. 1 GJ of fuel is taken to give {at.FLUE_M3_GJ} m³ of gas",
    "tables",
    f"{_IN_GAS} inputs.fuel_per_hour inputs.fuel_l_s inputs.gas_m3_h inputs.fuel_kg_h",
)
def unlike_flue_gas(document: Document) -> Doubts:
    for stack in _stacks(document):
        for code in (_NO2, _SO2):
            for together, most_air, fuel in _burners(stack, code):
                if code == _SO2 and code not in _expected_of(fuel):
                    continue
                low, high = (1000 * factor / at.FLUE_M3_GJ for factor in _factors(code, fuel))
                low, high = low / most_air, high * at.ORDER
                found = stack.mg_m3(sum(one.raw_g_s for one in together))
                if not low <= found <= high:
                    reason = _("By the calculators' tables, burning fuel gives from %(low)s to %(high)s mg/m³.")
                    reason %= {"low": plain(low, 2), "high": plain(high, 2)}
                    yield stack.doubt(document, "unlike_flue_gas", together, found, reason)


@rule(
    "…g_s",
    "The gas holds less dust than {cyclone} mg/m³ after a cyclone or from a dusty machine with no device, {scrubber} "
    "mg/m³ after a scrubber, or {filter} mg/m³ after any other device. A rate from a calculator's table is not "
    "judged".format(**at.LEAST_DUST_MG_M3),
    "physics",
    f"{_IN_GAS} cleaning.design_percent cleaning.actual_percent inputs.dust_mg_m3",
)
def too_little_dust(document: Document) -> Doubts:
    for stack in _stacks(document):
        dusts = [one for one in stack.released if document.substance_by_code[one.release.substance].coarse_dust]
        floors = [_least_dust_mg_m3(stack.source, one) for one in dusts]
        if floors and (found := stack.mg_m3(sum(one.g_s for one in dusts))) < min(floors):
            reason = _("From such equipment, with this cleaning, ZDG expects at least %(least)s mg/m³.")
            yield stack.doubt(document, "too_little_dust", dusts, found, reason % {"least": plain(min(floors))})


def _least_dust_mg_m3(source: Source, dust: _Released) -> float:
    if dust.release.calculated and is_from_table(dust.unit):
        return 0
    if cleaning := dust.release.cleaning:
        return min(at.LEAST_DUST_MG_M3[kind] for kind in kinds_of(cleaning.device))
    kind = equipment_of(source, dust.unit)
    is_maybe_cleaned = dust.release.calculated
    return at.LEAST_DUST_MG_M3["filter" if is_maybe_cleaned else "cyclone"] if kind and kind.is_dusty else 0


@rule("…g_s", "Before cleaning, every substance in the stack is below its MPC for outdoor air", "physics", _IN_GAS)
def clean_as_air(document: Document) -> Doubts:
    for stack in _stacks(document):
        limits = [document.substance_by_code[one.release.substance].mpc_mg_m3 for one in stack.released]
        shares = [stack.mg_m3(one.raw_g_s) / mpc for one, mpc in zip(stack.released, limits, strict=True) if mpc]
        if len(shares) == len(limits) and sum(shares) < 1:
            i = shares.index(max(shares))
            reason = _("That is below the MPC of %(limit)s mg/m³, so the gas would be as clean as outdoor air.")
            found = stack.mg_m3(stack.released[i].raw_g_s)
            yield stack.doubt(
                document, "clean_as_air", [stack.released[i]], found, reason % {"limit": plain(limits[i])}
            )


@rule("…g_s", "After cleaning, a substance weighs more than the air that carries it", "physics", _IN_GAS)
def heavier_than_air(document: Document) -> Doubts:
    for stack in _stacks(document):
        largest = max(stack.released, key=lambda one: one.g_s)
        if (found := stack.mg_m3(largest.g_s)) > at.AIR_MG_M3:
            reason = _("That is more than the air itself weighs, which is 1.29 kg/m³.")
            yield stack.doubt(document, "heavier_than_air", [largest], found, reason)


@cache
def _expected_of(fuel: str | None) -> tuple[str, ...]:
    """What every appliance of the table gives from this fuel in amounts that matter beside its nitrogen oxides."""
    if fuel is None:
        return (_NO2,)
    weights = {code: _factors(code, fuel)[0] / (bundled_substances()[code].mpc_mg_m3 or 1) for code in _COLUMNS}
    return tuple(code for code, weight in weights.items() if weight >= weights[_NO2] / at.ORDER)


def _absent(document: Document, source: Source, unit: Unit, kind: kinds.Equipment, in_plant: set[str]) -> list[str]:
    """A furnace's burners may have a stack of their own, and a dryer may be heated by steam."""
    here = {release.substance for each in source.units for release in each.releases}
    if any(is_particle(document.substance_by_code[code]) for code in here):
        here.add(_DUST)
    if kind.most_air and kind is not kinds.DRYER and not is_electric(source, unit):
        found = here | in_plant if kind is kinds.KILN else here
        return [code for code in _expected_of(fuel_of(unit)) if code not in found]
    if kind is kinds.ANIMALS:
        return [] if _AMMONIA in here else [_AMMONIA]
    return [_DUST] if kind.is_dusty and _DUST not in here else []


@rule(
    "sources[i].units[j]",
    "A boiler, engine or furnace that is not electric has no NO₂. One whose name says mazut, coal or wood lacks the "
    "SO₂ or dust of the combustion table. A dusty machine has no dust, or an animal house no ammonia",
    "tables",
    "releases.substance",
)
def absent_substance(document: Document) -> Doubts:
    in_plant = {release.substance for source, _unit, release in document.releases() if not source.neighbour}
    asked: set[tuple[int, str]] = set()
    for place, source, unit in each_unit(document):
        kind = equipment_of(source, unit)
        if not (kind and unit.releases) or source.neighbour or is_from_table(unit):
            continue
        codes = [code for code in _absent(document, source, unit, kind, in_plant) if (id(source), code) not in asked]
        asked.update((id(source), code) for code in codes)
        if codes:
            message = _(
                "By the calculators' tables, such equipment (%(equipment)s) emits %(expected)s, but this unit has "
                "only %(found)s. A substance that is left out is not calculated and gets no norm."
            )
            expected = ", ".join(f"{substance_name(bundled_substances()[code])} ({code})" for code in codes)
            found = ", ".join(dict.fromkeys(release.substance for release in unit.releases))
            message %= {"equipment": kind.name, "expected": expected, "found": found}
            yield doubt(document, "absent_substance", place, codes, message, f"{place}.name")


def _least_open_g_s(source: Source, kind: kinds.Equipment | None) -> tuple[float, str]:
    """With the reason."""
    if kind is kinds.CRUSHER:
        least = (STONE["crushing-wet"][0] or 0) * at.SMALL_CRUSHER_T_H / 3.6
        reason = _("By the calculators' tables, even a small crusher of wet stone (%(size)s t/h) gives %(least)s g/s.")
        return least, reason % {"size": at.SMALL_CRUSHER_T_H, "least": plain(least, 2)}
    if kind is kinds.STORE and len(source.units) == 1:
        area_m2, erosion = shape_of(source).area, METHODS["wind-erosion-default"].by_name["k_tsp"]
        assert isinstance(erosion, Coefficient)
        least = (erosion.lookup() or 0) / 3.6 * area_m2 / 1e4 / at.DAMPED_STORE
        reason = _("By the calculators' tables, even a well protected store of %(size)s m² gives %(least)s g/s.")
        return least, reason % {"size": plain(area_m2, 3), "least": plain(least, 2)}
    return 0, ""


@rule(
    "…g_s",
    f"A typed dust rate of a fugitive source is below that of a crusher of wet stone at {at.SMALL_CRUSHER_T_H} t/h, "
    f"or for a store below 1/{at.DAMPED_STORE} of the default wind erosion from its area",
    "tables",
    "releases.g_s geometry.coordinates sources.width_m",
)
def too_little_open_dust(document: Document) -> Doubts:
    for place, source, unit in each_unit(document):
        if has_outlet(source) or unit.calculator or source.neighbour:
            continue
        dusts = {
            k: r.g_s or 0 for k, r in enumerate(unit.releases) if is_particle(document.substance_by_code[r.substance])
        }
        least, reason = _least_open_g_s(source, equipment_of(source, unit))
        if 0 < (found := sum(dusts.values())) < least:
            message = _("%(found)s g/s of dust is entered.") % {"found": plain(found, 3)} + f" {reason}"
            field = f"{place}.releases[{max(dusts, key=dusts.__getitem__)}].g_s"
            yield doubt(document, "too_little_open_dust", field, f"{found:.3g}", message)


_GAS_A_YEAR = re.compile(
    r"(?:\bgas|აირი|გაზი|\bгаз)[\s:–—-]*(?P<number>\d{1,3}(?:\s\d{3})+|\d+(?:[.,]\d{1,2})?)\s*"
    r"(?:(?P<thousand>thousand|ათას\w*|тыс)|(?P<million>million|მლნ|млн))?\.?\s*[mმм][³3]"
    r"\s*(?:/|a|per|в)?\s*(?:year|წელ|წლ|год)"
)


@rule(
    "enterprise.fuel",
    f"The plant's annual NO₂ is under 1/{at.UNLIKE} of what the gas in annex 1 gives with the table's lowest factor",
    "place",
    "releases.g_s releases.t_year units.hours_per_year inputs.fuel_per_year inputs.fuel_thousand_m3 "
    "inputs.gas_thousand_m3",
)
def unburnt_fuel(document: Document) -> Doubts:
    if not (stated := _GAS_A_YEAR.search(document.enterprise.fuel.casefold())):
        return
    m3 = parse_number("".join(stated["number"].split())) * (
        1e3 if stated["thousand"] else 1e6 if stated["million"] else 1
    )
    least = m3 * FUELS["gas"][0] * _factors(_NO2, GAS[0])[0] * 1e-9
    own = (found for found in emissions_of(document) if not found.source.neighbour)
    tonnes = sum(found.generated_t_year for found in own if found.substance in _NITROGEN_OXIDES)
    if tonnes < least / at.UNLIKE:
        message = _(
            "The plant's sources give %(found)s t of nitrogen oxides a year. But annex 1 says that it burns %(gas)s "
            "m³ of gas, which gives at least %(least)s t by the calculators' tables. Is a burner missing?"
        )
        message %= {"found": plain(tonnes, 3), "gas": plain(m3), "least": plain(least, 2)}
        yield doubt(document, "unburnt_fuel", "enterprise.fuel", [m3, f"{tonnes:.3g}"], message)


RULES = (
    absent_substance,
    unlike_flue_gas,
    too_little_dust,
    clean_as_air,
    heavier_than_air,
    too_little_open_dust,
    unburnt_fuel,
)
