"""Mining and quarry dust by equation: drops, wind erosion, loading, blasting and dozers."""

from django.utils.translation import gettext_lazy as _

from inventory.methods import common
from inventory.methods.declaration import (
    PERCENT,
    POSITIVE,
    Method,
    Quantity,
)
from inventory.methods.working import Working

NPI = _(
    "Australia's National Pollutant Inventory (NPI) mining manual and US EPA's AP-42, as a field study of the Bitola "
    "coal mine quotes them."
)
AREA = Quantity("area_ha", _("Area of the surface"), "F", _("ha"))
PIT = common.controls({"pit": 50}, "NPI")
EROSION_CONTROLS = common.controls(
    {"sprays": 50, "wind-breaks": 30, "revegetation": 99, "enclosure": 99, "pit": 50}, "NPI"
)
BY_TONNES = ("{} * A / 3.6", "{} * B / 1000")


def _drop(work: Working) -> None:
    for symbol, meaning, k in (("E", common.TOTAL_DUST, 0.74), ("E10", "PM10", 0.35)):
        work.step(symbol, meaning, f"{k} * 0.0016 * (U/2.2)**1.3 / (W/2)**1.4", common.KG_T)
    common.release_dust(work, "E", "E10", *BY_TONNES)


def _erosion(work: Working) -> None:
    work.step("E", common.TOTAL_DUST, "1.9 * (s/1.5) * 365 * (365 - p)/235 * f/15", _("kg/ha a year"))
    work.step("E10", "PM10", "E / 2", _("kg/ha a year"))
    common.release_dust(work, "E", "E10", "{} * F / 8760 / 3.6", "{} * F / 1000")


def _coal(work: Working) -> None:
    for symbol, meaning, k in (("E", common.TOTAL_DUST, 1.56), ("E10", "PM10", 0.75)):
        work.step(symbol, meaning, f"{k} * 0.0596 / W**0.9", common.KG_T)
    common.release_dust(work, "E", "E10", *BY_TONNES)


def _blasting(work: Working) -> None:
    work.step("E", common.TOTAL_DUST, "344 * F**0.8 / W**1.9 / D**1.8", _("kg"))
    work.step("E10", "PM10", "0.52 * E", _("kg"))
    common.release_dust(work, "E", "E10", "{} * 1000 / 1200", "{} * n / 1000")
    work.notes.append(str(_("A blast is spread over 20 minutes, the MPC's averaging time.")))


def _dozer(work: Working) -> None:
    work.step("E", common.TOTAL_DUST, "2.6 * s**1.2 / W**1.3", common.KG_H)
    work.step("E10", "PM10", "0.3375 * s**1.5 / W**1.4", common.KG_H)
    common.release_dust(work, "E", "E10", "{} * n / 3.6", "{} * n * T / 1000")


METHODS = [
    Method(
        "material-drop",
        "mining",
        _("Dropping of material"),
        NPI,
        [
            *(common.WIND, common.MOISTURE, *common.TONNAGE),
            *common.controls(
                {"sprays": 50, "stacker": 25, "chute": 75, "enclosure": 99, "pit": 50}, _("NPI, for loading stockpiles")
            ),
            *common.DUST,
        ],
        _drop,
    ),
    Method(
        "wind-erosion",
        "mining",
        _("Wind erosion"),
        NPI,
        [
            *(common.SILT, common.RAIN, AREA),
            Quantity("windy_percent", _("Time with wind over 5.4 m/s"), "f", "%", possible=PERCENT),
            *EROSION_CONTROLS,
            *common.DUST,
        ],
        _erosion,
    ),
    Method(
        "coal-loading",
        "mining",
        _("Loading of coal"),
        NPI,
        [common.MOISTURE, *common.TONNAGE, *PIT, *common.DUST],
        _coal,
    ),
    Method(
        "blasting",
        "mining",
        _("Blasting"),
        NPI,
        [
            Quantity("area_m2", _("Area of one blast"), "F", common.M2),
            Quantity("depth_m", _("Depth of the holes"), "D", common.METRE, possible=POSITIVE),
            Quantity("blasts_per_year", _("Blasts a year"), "n"),
            *(common.MOISTURE, *PIT, *common.DUST),
        ],
        _blasting,
    ),
    Method(
        "bulldozer",
        "mining",
        _("Bulldozer on overburden"),
        NPI,
        [common.SILT, common.MOISTURE, common.AT_ONCE, common.HOURS, *PIT, *common.DUST],
        _dozer,
    ),
]
