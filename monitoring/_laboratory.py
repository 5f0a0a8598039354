"""A sample's figures as a laboratory gives them, turned into the log's `mg_m3`, `normal` and `flow_m3_s`."""

from math import isclose, isfinite

from django.utils.translation import gettext as _

from inventory._stack_gas import normal_m3
from inventory.document import Source
from inventory.findings import refusal
from inventory.formatting import plain
from inventory.importing.unit_spellings import ZERO_C_K, Unit
from inventory.importing.units import FLOW as ANY_FLOW
from inventory.importing.units import Quantity, unit_of
from inventory.outlets import section_m2
from inventory.values import quoted

CONCENTRATION = Quantity(("mass/volume", "mass/normal volume"), ("mg/m3", "g/m3", "mg/Nm3", "g/Nm3"), r"[cс]")
FLOW = Quantity(ANY_FLOW.dimensions, ("m3/s", "m3/h", "Nm3/s", "Nm3/h"), ANY_FLOW.symbols)
# A protocol rounds its speed and its diameter, so they may give a flow this far from the stated one.
FLOW_TOLERANCE = 0.1

Size = float | tuple[float, float]


def unit_names(quantity: Quantity) -> dict[str, str]:
    """What a list offers for `CONCENTRATION` or `FLOW`, by spelling. The names are spellings too."""
    names = {
        "mg/m3": _("mg/m³"),
        "g/m3": _("g/m³"),
        "mg/Nm3": _("mg/Nm³"),
        "g/Nm3": _("g/Nm³"),
        "m3/s": _("m³/s"),
        "m3/h": _("m³/h"),
        "Nm3/s": _("Nm³/s"),
        "Nm3/h": _("Nm³/h"),
    }
    return {spelling: names[spelling] for spelling in quantity.spellings}


def sample_figures(
    *,
    concentration: float | None,
    concentration_unit: str = "mg/m3",
    flow: float | None = None,
    flow_unit: str = "m3/s",
    speed_m_s: float | None = None,
    diameter_m: Size | None = None,
    temperature_c: float | None = None,
    moisture_percent: float | None = None,
) -> dict[str, float | bool]:
    """A normal m³ is of dry gas at 0 °C. A refusal's place is the name of the argument that is at fault."""
    if concentration is None:
        raise refusal("required", _("This value is required."), "concentration")
    unit = _unit(concentration_unit, CONCENTRATION, "concentration_unit")
    measured = _flow_through(diameter_m, speed_m_s) if flow is None or (speed_m_s and diameter_m) else None
    stated = None if flow is None else _actual_flow(flow, flow_unit, temperature_c, moisture_percent or 0.0)
    if stated is not None and measured is not None and not isclose(stated, measured, rel_tol=FLOW_TOLERANCE):
        message = _("The flow is %(flow)s m³/s, but the speed and the diameter give %(other)s m³/s. Check the units.")
        raise refusal("flow_mismatch", message, "flow", flow=plain(stated, 4), other=plain(measured, 4))
    return {
        "mg_m3": CONCENTRATION.converted(concentration, unit),
        "normal": "normal" in unit.dimension,
        "flow_m3_s": float(f"{measured if stated is None else stated:.12g}"),
    }


def _unit(spelling: str, quantity: Quantity, place: str) -> Unit:
    unit = unit_of(spelling)
    if unit is None or not quantity.fits(unit):
        choices = ", ".join(unit_names(quantity).values())
        message = _("“%(value)s” is not one of: %(choices)s.")
        raise refusal("unknown_unit", message, place, value=quoted(spelling), choices=choices)
    return unit


def _actual_flow(flow: float, spelling: str, temperature_c: float | None, moisture_percent: float) -> float:
    unit = _unit(spelling, FLOW, "flow_unit")
    flow_m3_s = FLOW.converted(flow, unit)
    if not unit.is_normal:
        return flow_m3_s
    if temperature_c is None or temperature_c <= -ZERO_C_K:
        raise refusal("required", _("A flow in normal m³ needs the temperature of the gas."), "temperature_c")
    if not 0 <= moisture_percent < 100:
        raise refusal("out_of_range", _("The moisture must be at least 0 and below 100 %."), "moisture_percent")
    return flow_m3_s / normal_m3(temperature_c, moisture_percent)


def _flow_through(size: Size | None, speed_m_s: float | None) -> float:
    """The sampling port's section is seldom the mouth's, so the project's diameter does not stand in."""
    if size is None or speed_m_s is None:
        place = "flow" if size is speed_m_s else "diameter_m" if size is None else "speed_m_s"
        raise refusal("required", _("Enter the flow, or both the speed and the diameter."), place)
    sides = size if isinstance(size, tuple) else (size,)
    for place, values in (("diameter_m", sides), ("speed_m_s", (speed_m_s,))):
        if not all(value > 0 and isfinite(value * value * value) for value in values):
            raise refusal("out_of_range", _("Enter a realistic number above zero."), place)
    duct = Source(mouth_m=size) if isinstance(size, tuple) else Source(diameter_m=size)
    return speed_m_s * (section_m2(duct) or 0.0)
