"""The oxygen, the moisture and the limits of a stack's gas, as entered at the source or in its measurement."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules._calculators import each_entered
from dispersion.audit.rules._equipment import BOILER, equipment_of, fuel_of, is_electric, loosest
from dispersion.audit.rules.rule import Doubts, rule
from inventory._stack_gas import AIR_OXYGEN_PERCENT, stack_concentrations
from inventory.checks.common import each_source
from inventory.document import Document, Source
from inventory.formatting import plain
from inventory.outlets import has_outlet

_FIGURES = ("temperature_c", "moisture_percent", "oxygen_percent", "reference_oxygen_percent")
_FROM_BURNING = {"0301", "0304", "0330", "0337"}
_BOILING_C = 100


@dataclass(frozen=True)
class _Gas:
    """`place` holds the figures: it is a source, or a calculator's inputs."""

    place: str
    source: Source
    figures: dict[str, float | None]


def _each_gas(document: Document) -> Iterator[_Gas]:
    for place, source in each_source(document):
        if has_outlet(source):
            yield _Gas(place, source, {name: getattr(source, name) for name in _FIGURES})
    measured: dict[str, _Gas] = {}
    for entered in each_entered(document, "stack-measurement"):
        place = entered.place.rpartition(".")[0]
        gas = measured.setdefault(place, _Gas(place, entered.source, defaultdict(lambda: None)))
        gas.figures[entered.name] = entered.value
    yield from measured.values()


def _saturated_percent(celsius: float) -> float:
    """Of water vapour by volume at 760 mm Hg: Antoine's equation, which holds from 1 to 100 °C."""
    return float(100 * 10 ** (8.07131 - 1730.63 / (233.426 + max(celsius, 1))) / 760)


@rule(
    "…moisture_percent",
    f"The gas holds over {at.DROPLETS_PERCENT} percentage points more water than saturated gas at its temperature",
    "physics",
    "sources.moisture_percent sources.temperature_c inputs.moisture_percent inputs.temperature_c",
)
def oversaturated(document: Document) -> Doubts:
    for gas in _each_gas(document):
        moisture, celsius = gas.figures["moisture_percent"], gas.figures["temperature_c"]
        if not moisture or celsius is None or celsius >= _BOILING_C:
            continue
        if moisture > (most := _saturated_percent(celsius)) + at.DROPLETS_PERCENT:
            message = _(
                "The moisture is %(value)s percent, but gas at %(celsius)s °C holds at most %(most)s percent of water "
                "vapour by volume. Is this the relative humidity?"
            )
            message %= {"value": plain(moisture), "celsius": plain(celsius), "most": plain(most, 2)}
            yield doubt(document, "oversaturated", f"{gas.place}.moisture_percent", [moisture, celsius], message)


def _usual_oxygen(source: Source) -> tuple[str, float, float] | None:
    """The equipment, and the least and the most percent. None unless all units are recognised and of one sort."""
    kinds = [kind for unit in source.units if (kind := equipment_of(source, unit))]
    if not kinds or len(kinds) < len(source.units):
        return None
    if found := loosest(source, "most_air"):
        if any(is_electric(source, unit) for unit in source.units):
            return None
        least = min(kind.least_oxygen_percent for kind in kinds)
        return str(found[0].name), least, AIR_OXYGEN_PERCENT * (1 - 1 / found[1])
    codes = {release.substance for unit in source.units for release in unit.releases}
    if codes & _FROM_BURNING or any(kind.most_air for kind in kinds):
        return None
    return str(kinds[0].name), at.UNBURNT_OXYGEN_PERCENT, AIR_OXYGEN_PERCENT


@rule(
    "…oxygen_percent",
    "The oxygen is below the least for the source's [equipment](#equipment), or above what its most air leaves. Or "
    f"nothing burns there, and the oxygen is under {at.UNBURNT_OXYGEN_PERCENT} %",
    "physics",
    "sources.oxygen_percent inputs.oxygen_percent",
)
def unlike_oxygen(document: Document) -> Doubts:
    for gas in _each_gas(document):
        oxygen = gas.figures["oxygen_percent"]
        if oxygen is not None and (usual := _usual_oxygen(gas.source)) and not usual[1] <= oxygen <= usual[2]:
            message = _(
                "The oxygen is %(value)s percent, but in the gas of such equipment (%(equipment)s) ZDG expects from "
                "%(low)s to %(high)s percent. The oxygen changes every figure that is converted to a reference oxygen."
            )
            limits = {"low": plain(usual[1]), "high": plain(usual[2], 4)}
            message %= limits | {"value": plain(oxygen), "equipment": usual[0]}
            yield doubt(document, "unlike_oxygen", f"{gas.place}.oxygen_percent", oxygen, message)


def _most_reference_percent(source: Source) -> float:
    if {equipment_of(source, unit) for unit in source.units} != {BOILER}:
        return AIR_OXYGEN_PERCENT
    burns_wood = any(fuel_of(unit) == "wood" for unit in source.units)
    return at.WOOD_REFERENCE_PERCENT if burns_wood else at.BOILER_REFERENCE_PERCENT


@rule(
    "…reference_oxygen_percent",
    f"The reference oxygen is not a whole number. Or it is over {at.BOILER_REFERENCE_PERCENT} % for a boiler "
    f"({at.WOOD_REFERENCE_PERCENT} % if its name says wood)",
    "tables",
    "sources.reference_oxygen_percent inputs.reference_oxygen_percent",
)
def unlike_reference(document: Document) -> Doubts:
    for gas in _each_gas(document):
        if (reference := gas.figures["reference_oxygen_percent"]) is None:
            continue
        most = _most_reference_percent(gas.source)
        if reference % 1 or reference > most:
            message = _(
                "The reference oxygen is %(value)s percent, but for this source ZDG expects a whole number of at most "
                "%(most)s. It comes from the permit. Is this the measured oxygen?"
            )
            message %= {"value": plain(reference), "most": plain(most)}
            yield doubt(document, "unlike_reference", f"{gas.place}.reference_oxygen_percent", reference, message)


@rule(
    "sources[i].stack_limits",
    f"A limit in the stack is over {at.LIMIT_OVER_GAS:,} times the concentration there",
    "project",
    "stack_limits.mg_nm3 releases.g_s",
)
def distant_stack_limit(document: Document) -> Doubts:
    places = {source.number: place for place, source in each_source(document) if source.stack_limits}
    for found in stack_concentrations(document) if places else ():
        if found.limit and 0 < found.mg_nm3 * at.LIMIT_OVER_GAS < (limit := found.limit_mg_nm3 or 0):
            message = _(
                "The limit for %(code)s is %(limit)s mg/Nm³, but the gas contains only %(value)s mg/Nm³. Check "
                "the units of measurement of the limit and of the rate."
            )
            message %= {"code": found.substance, "limit": plain(limit), "value": plain(found.mg_nm3, 3)}
            index = found.source.stack_limits.index(found.limit)
            place = f"{places[found.source.number]}.stack_limits[{index}].mg_nm3"
            yield doubt(document, "distant_stack_limit", place, [found.substance, limit], message)


RULES = (oversaturated, unlike_oxygen, unlike_reference)
