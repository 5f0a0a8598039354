"""Any emission factor, and a measurement in a stack."""

from django.utils.translation import gettext_lazy as _

from inventory._stack_gas import NORMAL_PER_ACTUAL, REFERENCE_PER_NORMAL
from inventory.methods import common
from inventory.methods.declaration import (
    Choice,
    Input,
    Method,
    Nature,
    Quantity,
)
from inventory.methods.vents import STAGES
from inventory.methods.working import Working


def _factor(work: Working) -> None:
    for name in ("activity_unit", "rating"):
        work.get(name)
    left = common.left_by_controls(work)
    work.release(work["substance"], f"E * A / 3.6{left}", f"E * B / 1000{left}", "")


def _at_measured_oxygen(work: Working) -> str:
    """The symbol of the concentration that goes with the measured flow."""
    if work.get("reference_oxygen_percent") is not None:
        work.step("C1", _("Concentration at the measured oxygen"), f"C * {REFERENCE_PER_NORMAL}", common.MG_M3)
        return "C1"
    if "oxygen_percent" in work.values:
        message = _("The oxygen is used only if the concentration is stated at a reference oxygen.")
        work.warn("oxygen_percent", str(message))
    return "C"


def _measurement(work: Working) -> None:
    for one, other in (("concentration_mg_nm3", "ppm"), ("flow_m3_s", "flow_nm3_h")):
        work.require(other, not {one, other} <= work.values.keys(), str(_("Give one of the two, not both.")))
    if work.get("ppm") is not None:
        work.step("C", CONCENTRATION, "ppm * m / 22.41", common.MG_M3)
    is_normal = work.get("flow_nm3_h") is not None
    flow = "Vn / 3600" if is_normal else f"V * {NORMAL_PER_ACTUAL}"
    work.step("V0", NORMAL_FLOW, flow, _("m³/s"))
    stage = work.get("stage")
    g_s = f"{_at_measured_oxygen(work)} * V0 / 1000"
    work.release(work["substance"], g_s, "M * T * 0.0036", "", nature=Nature(is_cleaned=stage == "after"))
    if stage is None:
        work.advise(
            _(
                "A measurement taken after a cleaning device already includes the effect of the device. Do not enter "
                "cleaning for this measurement."
            )
        )


CONCENTRATION, NORMAL_FLOW = (
    _("Concentration in dry gas at 0 °C and 101.325 kPa"),
    _("Flow of dry gas at 0 °C and 101.325 kPa"),
)
METHODS = [
    Method(
        "factor",
        "general",
        _("Activity multiplied by a factor"),
        "",
        [
            common.SUBSTANCE,
            Input("activity_unit", _("Unit of activity")),
            Quantity("factor", common.FACTOR, "E", _("kg per unit"), is_cited=True),
            Choice("rating", _("Quality rating of the factor"), {letter: letter for letter in "ABCDEU"}),
            Quantity("per_hour", common.FULL_LOAD, "A", _("units per hour")),
            Quantity("per_year", common.A_YEAR, "B", _("units per year")),
            common.OWN_CONTROLS,
        ],
        _factor,
    ),
    Method(
        "stack-measurement",
        "general",
        _("Measurement in a stack"),
        "",
        [
            common.SUBSTANCE,
            Quantity("concentration_mg_nm3", CONCENTRATION, "C", common.MG_M3),
            Quantity("ppm", _("Or the concentration by volume"), "ppm", "ppm", possible=(0, 1e6)),
            common.MOLAR_MASS,
            Quantity("flow_m3_s", _("Actual flow"), "V", _("m³/s")),
            Quantity("temperature_c", _("Temperature of the gas"), "t", "°C", possible=(-200, 3000)),
            Quantity("moisture_percent", _("Moisture"), "W", "%", default=0.0, possible=(0, 99.9)),
            Quantity("pressure_kpa", _("Pressure"), "P", _("kPa"), default=101.325, possible=(10, 1000)),
            Quantity("flow_nm3_h", NORMAL_FLOW, "Vn", common.M3_H),
            Quantity("oxygen_percent", _("Measured oxygen in the dry gas"), "O2", "%", possible=(0, 20.99)),
            Quantity(
                "reference_oxygen_percent",
                _("Reference oxygen, if the concentration is stated at one"),
                "O2_ref",
                "%",
                possible=(0, 20.99),
            ),
            common.HOURS,
            Choice("stage", _("It was measured"), STAGES),
        ],
        _measurement,
    ),
]
