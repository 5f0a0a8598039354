"""The rules that hold a number against a second witness. Several may speak of one slip, and only the first is heard."""

from collections.abc import Iterable, Sequence

from dispersion.audit.doubt import Doubt
from dispersion.audit.rules import (
    _alike,
    _calculators,
    _climate,
    _emissions,
    _gas,
    _heights,
    _outlets,
    _ranges,
    _standards,
    _surroundings,
)

# These judge the plant after its chosen measures, which may raise a stack.
OF_OUTLETS = (*_outlets.RULES, _heights.unlike_its_roof)
_OF_UNITS = (
    *_climate.HOURS_RULES,
    _ranges.unusual_input,
    *_gas.RULES,
    *_calculators.RULES,
    *_emissions.RULES,
    _alike.unlike_its_like,
)
# These judge it as entered, since a measure is meant to make a rate unusually low.
OF_ENTRIES = (
    *_climate.CLIMATE_RULES,
    *_surroundings.RULES,
    _ranges.unusual_value,
    *_heights.RULES,
    _standards.unlike_standard,
    *_OF_UNITS,
    _gas.distant_stack_limit,
)
# These need only sound sources, so a source's screen can ask them while it is typed.
OF_SOURCES = (*OF_OUTLETS, *_OF_UNITS)

_OUTLET = ("diameter_m", "velocity_m_s", "flow_m3_s")
_FROM_FLOW = ("huge_flow", "unlike_flue_gas", "too_little_dust", "clean_as_air", "heavier_than_air")


def _rests_on(found: Doubt) -> list[str]:
    """Its own field, and the others that may hold its slip."""
    source = found.place.partition(".")[0]
    fields = [found.field, *(f"{source}.{name}" for name in _OUTLET if found.code in _FROM_FLOW)]
    if found.code == "too_little_dust":
        fields += [found.place.removesuffix("g_s") + f"cleaning.{name}_percent" for name in ("design", "actual")]
    return fields


def with_further(doubts: Sequence[Doubt], further: Iterable[Doubt]) -> list[Doubt]:
    """Those of `further` are added that rest on no field which is doubted already."""
    kept, taken = list(doubts), {found.field for found in doubts}
    for found in further:
        if taken.isdisjoint(_rests_on(found)):
            kept.append(found)
            taken.add(found.field)
    return kept
