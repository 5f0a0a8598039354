"""Numbers that have a usual range of their own. Outside it, a number is often in another unit."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules._calculators import each_entered
from dispersion.audit.rules.rule import Doubts, rule
from inventory.document import Document
from inventory.formatting import plain
from inventory.labels import Label
from inventory.methods.processing import COMBUSTION, FUELS

_UNIT = gettext_lazy("Check the decimal point and the unit of measurement.")
_FRACTION = gettext_lazy("Check the decimal point, and that this is a percentage and not a fraction of one.")
_SEA_LEVEL = gettext_lazy("Check that this is in metres above the ground, and not above sea level.")
_WIND = gettext_lazy("Check that this is in m/s, and not in km/h.")
_GAS_NO2_KG_GJ = [(COMBUSTION[row][0] or 0) / 1000 for row in ("gas-medium", "gas-small")]


@dataclass(frozen=True)
class Range:
    """Without this docstring, dataclass would make one, and so translate the default advice at import."""

    low: float
    high: float
    advice: Label = _UNIT

    def objection_to(self, value: float) -> str | None:
        """Zero is no slip of a unit."""
        if not value or self.low <= value <= self.high:
            return None
        expected = _("ZDG expects from %(low)s to %(high)s.") % {"low": plain(self.low, 3), "high": plain(self.high)}
        return f"{expected} {self.advice}"


# All are ZDG's own, for screening, unless they are taken from a calculator's table here.
FIELDS = {
    "climate.wind_95_m_s": Range(0, 20, _WIND),
    "climate.relief": Range(1, 4),
    "sources.moisture_percent": Range(0.5, 60, _FRACTION),
    "sources.oxygen_percent": Range(0.5, 21, _FRACTION),
    "sources.reference_oxygen_percent": Range(3, 18, _FRACTION),
    "gaussian.no2_percent": Range(5, 100, _FRACTION),
    "receptors.height_m": Range(0, 150, _SEA_LEVEL),
    "buildings.height_m": Range(2, 150, _SEA_LEVEL),
    "gaussian.anemometer_m": Range(2, 100, _SEA_LEVEL),
    "gaussian.percentile": Range(50, 100, _FRACTION),
    "gaussian.half_life_s": Range(60, 1e9),
    "gaussian.molar_mass": Range(2, 500),
    "gaussian.measurements.height_m": Range(0, 150, _SEA_LEVEL),
    **{
        f"gaussian.{part}.{name}": usual
        for part in ("condition", "measurements")
        for name, usual in (
            ("wind_m_s", Range(0, 30, _WIND)),
            ("temperature_c", Range(-40, 45)),
            ("mixing_height_m", Range(30, 10_000)),
        )
    },
}
# By the input's name, or by the calculator's and the input's.
INPUTS = {
    "moisture_percent": Range(0.15, 30, _FRACTION),
    "stack-measurement.moisture_percent": Range(0.5, 60, _FRACTION),
    "oxygen_percent": Range(0.5, 21, _FRACTION),
    "reference_oxygen_percent": Range(3, 18, _FRACTION),
    "silt_percent": Range(1, 60, _FRACTION),
    "manganese_percent": Range(1, 75, _FRACTION),
    "extraction_percent": Range(10, 100, _FRACTION),
    "collected_percent": Range(1, 90, _FRACTION),
    "windy_percent": Range(1, 70, _FRACTION),
    "control_percent": Range(0, at.REDUCTION_PERCENT, _FRACTION),
    "wind_m_s": Range(0.5, 20, _WIND),
    "mean_wind_m_s": Range(0.5, 10, _WIND),
    "cover": Range(0.01, 1),
    "rain_days": Range(20, 250),
    "pressure_kpa": Range(60, 120),
    "molar_mass": Range(2, 500),
    "vehicle_t": Range(1, 400),
    "body_m2": Range(2, 100),
    "trip_km": Range(0.02, 50),
    "lump_mm": Range(0.001, 1500),
    "depth_m": Range(1, 50),
    "thickness_mm": Range(0.5, 300),
    "volume_m3": Range(0.5, 100_000),
    "pump_m3_h": Range(1, 5000),
    "delivery_m3": Range(0.5, 60),
    "delivery_s": Range(120, 14_400),
    "dispenser_m3_h": Range(0.3, 100),
    "outlet_mg_m3": Range(at.LEAST_DUST_MG_M3["filter"], 1000),
    "gas-boiler.heating_value": Range(round(FUELS["gas"][0] / at.ALIKE), round(FUELS["gas"][0] * at.UNLIKE)),
    "gas-boiler.k": Range(min(_GAS_NO2_KG_GJ) / at.UNLIKE, round(max(_GAS_NO2_KG_GJ) * at.UNLIKE, 2)),
    "gas-boiler.q3": Range(0.02, 5, _FRACTION),
    "gas-boiler.r": Range(0.3, 1),
}


def _numbers_at(part: Any, steps: list[str], place: str = "") -> Iterator[tuple[str, float]]:
    if isinstance(part, tuple):
        for i, item in enumerate(part):
            yield from _numbers_at(item, steps, f"{place}[{i}]")
    elif isinstance(part, dict):
        yield from ((f"{place}.{code}", value) for code, value in part.items())
    elif steps:
        yield from _numbers_at(getattr(part, steps[0]), steps[1:], f"{place}.{steps[0]}".lstrip("."))
    elif part is not None:
        yield place, part


@rule("…", "The number is outside its [usual range](#usual-ranges)", "physics", " ".join(FIELDS))
def unusual_value(document: Document) -> Doubts:
    for path, usual in FIELDS.items():
        for place, value in _numbers_at(document, path.split(".")):
            if objection := usual.objection_to(value):
                message = _("%(value)s is entered.") % {"value": plain(value)}
                yield doubt(document, "unusual_value", place, [path, value], f"{message} {objection}")


@rule(
    "…calculator",
    "A calculator's input is outside its [usual range](#usual-ranges)",
    "physics",
    " ".join(f"inputs.{key.rpartition('.')[2]}" for key in INPUTS),
)
def unusual_input(document: Document) -> Doubts:
    for entered in each_entered(document):
        usual = INPUTS.get(f"{entered.method}.{entered.name}") or INPUTS.get(entered.name)
        if usual and (objection := usual.objection_to(entered.value)):
            yield entered.doubt(document, "unusual_input", objection)
