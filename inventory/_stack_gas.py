"""Between the gas as it leaves a stack, and dry gas at 0 °C and 101.325 kPa with a reference oxygen."""

from collections import defaultdict
from dataclasses import dataclass

from inventory._modes import most_at_once
from inventory.document import Document, Source, StackLimit
from inventory.emissions import Emission, emissions_of
from inventory.methods.formulas import compute
from inventory.outlets import outlet_of

AIR_OXYGEN_PERCENT = 21
# The measurement calculator prints these two formulas, so they are text.
NORMAL_PER_ACTUAL = "273.15 / (273.15 + t) * P / 101.325 * (1 - W/100)"
REFERENCE_PER_NORMAL = "(21 - O2) / (21 - O2_ref)"


def normal_m3(temperature_c: float, moisture_percent: float) -> float:
    """Of dry gas at 0 °C, in one m³ of the actual gas."""
    return compute(NORMAL_PER_ACTUAL, {"t": temperature_c, "P": 101.325, "W": moisture_percent}.__getitem__)


def reference_m3(oxygen_percent: float | None, reference_percent: float | None) -> float:
    """At the reference oxygen, for one normal m³. With a reference, the oxygen must be known and under 21 %."""
    if reference_percent is None:
        return 1.0
    assert oxygen_percent is not None
    return compute(REFERENCE_PER_NORMAL, {"O2": oxygen_percent, "O2_ref": reference_percent}.__getitem__)


@dataclass(frozen=True)
class StackConcentration:
    source: Source
    substance: str
    g_s: float  # after cleaning, in the worst mode, while it emits
    flow_nm3_s: float  # of all its outlets, at the reference oxygen
    limit: StackLimit | None

    @property
    def mg_nm3(self) -> float:
        return 1000 * self.g_s / self.flow_nm3_s

    @property
    def limit_mg_nm3(self) -> float | None:
        return self.limit.mg_nm3 if self.limit else None

    @property
    def limit_g_s(self) -> float | None:
        return None if self.limit_mg_nm3 is None else self.limit_mg_nm3 * self.flow_nm3_s / 1000

    @property
    def is_over(self) -> bool:
        return self.limit_mg_nm3 is not None and self.mg_nm3 > self.limit_mg_nm3 * (1 + 1e-9)

    def as_data(self) -> dict[str, str | float | None]:
        named = {"source": self.source.number, "substance": self.substance}
        return {**named, "mg_nm3": self.mg_nm3, "limit_mg_nm3": self.limit_mg_nm3, "limit_g_s": self.limit_g_s}


def gas_temperature_c(document: Document, source: Source) -> float | None:
    return document.climate.air_c if source.temperature_c is None else source.temperature_c


def _flow_nm3_s(document: Document, source: Source) -> float:
    """0 for a fugitive source, and where no temperature is known."""
    outlet, celsius = outlet_of(source), gas_temperature_c(document, source)
    if outlet is None or celsius is None:
        return 0.0
    normal = outlet.flow_m3_s * source.count * normal_m3(celsius, source.moisture_percent)
    return normal * reference_m3(source.oxygen_percent, source.reference_oxygen_percent)


def stack_concentrations(document: Document) -> list[StackConcentration]:
    """Of the plant's own sources, which must have passed their checks. A salvo has another flow, and is left out."""
    emitted: dict[str, dict[str, list[Emission]]] = defaultdict(lambda: defaultdict(list))
    for emission in emissions_of(document):
        if not emission.is_salvo:
            emitted[emission.source.number][emission.substance].append(emission)
    found = []
    for source in document.own_sources:
        flow, limits = _flow_nm3_s(document, source), {limit.substance: limit for limit in source.stack_limits}
        for code, own in sorted(emitted[source.number].items()) if flow else ():
            g_s = most_at_once(own, lambda emission: emission.rate_g_s)
            found.append(StackConcentration(source, code, g_s, flow, limits.get(code)))
    return found
