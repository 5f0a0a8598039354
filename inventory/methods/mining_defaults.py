"""Mining by default factors: coal and overburden, metal ores, and the machines' exhaust."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from inventory.labels import Label
from inventory.methods import common
from inventory.methods.declaration import (
    Choice,
    Coefficient,
    Input,
    Method,
    Overlaps,
    Quantity,
)
from inventory.methods.mining import AREA, BY_TONNES, EROSION_CONTROLS, EROSION_OVERLAPS, LOADING_ALTERNATIVES, NPI, PIT
from inventory.methods.tables import table
from inventory.methods.working import Working

OPERATIONS = {
    "excavating-overburden": _("Excavator on overburden"),
    "excavating-coal": _("Excavator on coal"),
    "dumping-overburden": _("Truck dumping overburden"),
    "dumping-coal": _("Truck dumping coal"),
    "loading-stockpiles": _("Loading stockpiles"),
    "unloading-stockpiles": _("Unloading stockpiles"),
    "loading-trains": _("Loading trains"),
    "transfer": _("Transfer point"),
}
DEFAULTS = table("""
    excavating-overburden 0.025 0.012
    excavating-coal 0.029 0.014
    dumping-overburden 0.012 0.0043
    dumping-coal 0.010 0.0042
    loading-stockpiles 0.004 0.0017
    unloading-stockpiles 0.03 0.013
    loading-trains 0.0004 0.00017
    transfer 0.00032 0.00015
""")
FITTING = {
    **{key: {"sprays": 70} for key in ("dumping-overburden", "dumping-coal")},
    "loading-stockpiles": {"sprays": 50, "stacker": 25, "chute": 75, "enclosure": 99},
    "unloading-stockpiles": {"sprays": 50},
    **{key: {"enclosure": 70, "chemical-sprays": 90} for key in ("loading-trains", "transfer")},
}
ORE_OPERATIONS = {
    "primary": _("Primary crushing"),
    "secondary": _("Secondary crushing"),
    "tertiary": _("Tertiary crushing"),
    "grinding-air": _("Dry grinding with air conveying"),
    "grinding": _("Dry grinding without air conveying"),
    "drying": _("Drying"),
    "handling": _("Handling and conveying"),
    "screening": _("Screening"),
}
# Total dust and PM10 at high moisture, then at low. For screening the source prints one pair.
ORES = table("""
    primary 0.01 0.004 0.2 0.02
    secondary 0.03 0.012 0.6 -
    tertiary 0.03 0.01 1.4 0.08
    grinding-air 14.4 13 14.4 13
    grinding 1.2 0.16 1.2 0.16
    drying 9.8 5.9 9.8 5.9
    handling 0.005 0.002 0.06 0.03
    screening 0.08 0.06 0.08 0.06
""")
MACHINES = {
    "track-tractor": _("Track tractor"),
    "wheeled-tractor": _("Wheeled tractor"),
    "dozer-or-truck": _("Wheeled dozer or off-highway truck"),
    "scraper": _("Scraper"),
    "grader": _("Grader"),
    "wheeled-loader": _("Wheeled loader"),
    "track-loader": _("Track loader"),
}
EXHAUST = table("""
    track-tractor 3.03 9.4 34.16 3.31
    wheeled-tractor 5.57 32.19 52.35 7.74
    dozer-or-truck 17.7 14.73 34.29 1.58
    scraper 3.27 10.16 30.99 2.28
    grader 2.66 6.55 30.41 1.53
    wheeled-loader 3.51 11.79 38.5 5.17
    track-loader 2.88 9.93 30.73 4.85
""")
KG_M3_FUEL = _("kg/1000 l")
UNCONFIRMED_DRILLING = _(
    "Ascribed to Australia's National Pollutant Inventory (NPI) mining manual. The factors are unconfirmed: "
    "check them against the manual."
)
SPRAYED_ORE = ("primary", "secondary", "tertiary", "handling", "screening")
BY_ORE = ["operation", "moisture_percent", "bauxite"]


def _factors(tsp: float, pm10: float, unit: Label, origin: Label = "NPI") -> list[Coefficient]:
    return [
        common.constant(f"k_{name}", common.FACTOR, unit, value, origin)
        for name, value in (("TSP", tsp), ("PM10", pm10))
    ]


def _is_moist(moisture_percent: float, is_bauxite: str) -> bool:
    return moisture_percent > (5 if is_bauxite == "yes" else 4)


def _ore_controls() -> list[Input]:
    def sprays(operation: str, moisture: float, is_bauxite: str) -> float | None:
        """The factors for high moisture are already those of wet ore."""
        return 50 if operation in SPRAYED_ORE and not _is_moist(moisture, is_bauxite) else None

    fits = {operation: {"sprays": 50} for operation in SPRAYED_ORE}
    declared = common.controls({"wind-breaks": 30, "pit": 50}, _("NPI, as for stockpiles"), "operation", fits)
    return [
        replace(one, by=BY_ORE, lookup=sprays) if isinstance(one, Coefficient) and one.name == "r_sprays" else one
        for one in declared
    ]


def _ore_factor(name: str, column: int) -> Coefficient:
    def lookup(operation: str, moisture: float, is_bauxite: str) -> float | None:
        return ORES[operation][column + (0 if _is_moist(moisture, is_bauxite) else 2)]

    return Coefficient(
        f"k_{name.lower()}",
        common.FACTOR,
        f"k_{name}",
        common.KG_T,
        BY_ORE,
        lookup,
        "NPI",
    )


def _by_amount(work: Working) -> None:
    common.release_table_dust(work, *BY_TONNES)


def _drilling(work: Working) -> None:
    _by_amount(work)
    ascribed = _("Ascribed to Australia's National Pollutant Inventory (NPI) mining manual.")
    work.for_dossier[str(UNCONFIRMED_DRILLING)] = str(ascribed)


def _ore(work: Working) -> None:
    _by_amount(work)
    if work["operation"] == "screening":
        work.warn(
            "operation",
            str(
                _(
                    "The cited document gives only one pair of factors for screening, and it is not clear which "
                    "column they belong to."
                )
            ),
        )
    if work["operation"] == "handling" and work["bauxite"] == "yes" and "k_tsp" not in work.values:
        message = _(
            "The factors for handling are not confirmed for bauxite. Enter your own factor if you have a citation "
            "for it."
        )
        work.warn("bauxite", str(message))


def _exhaust(work: Working) -> None:
    formulas = ("{} * A / 3600", "{} * B * 1e-6")
    common.release_columns(work, "0301 0337 VOC", *formulas)
    work.release("0330", formulas[0].format("k_0330 * S/0.1"), formulas[1].format("k_0330 * S/0.1"))
    common.release_dust(work, None, "k_PM10", *formulas, is_fine=True)


METHODS = [
    Method(
        "mining-default",
        "mining",
        _("Coal and overburden, by default factors"),
        NPI,
        [
            *(Choice("operation", common.OPERATION, OPERATIONS), *common.TONNAGE),
            *common.columns(DEFAULTS, "operation", "TSP PM10", common.KG_T, "NPI"),
            *common.controls({"pit": 50}, "NPI", "operation", FITTING),
            *common.cleaner({key: {"filter": 99} for key in ("loading-trains", "transfer")}, "NPI", "operation"),
            *common.DUST,
        ],
        _by_amount,
        # The filter's 99 % is that of an enclosure with a filter.
        Overlaps([*LOADING_ALTERNATIVES, ("enclosure", "filter")]),
    ),
    Method(
        "dragline",
        "mining",
        _("Dragline"),
        NPI,
        [
            Quantity("m3_per_hour", common.FULL_LOAD, "A", common.M3_H),
            Quantity("m3_per_year", common.A_YEAR, "B", common.M3),
            *(*_factors(0.06, 0.026, _("kg/m³")), *PIT, *common.DUST),
        ],
        _by_amount,
    ),
    Method(
        "drilling",
        "mining",
        _("Drilling"),
        UNCONFIRMED_DRILLING,
        [
            Quantity("holes_per_hour", _("Holes per hour"), "A"),
            Quantity("holes_per_year", _("Holes per year"), "B"),
            *_factors(0.59, 0.31, _("kg per hole"), _("NPI, unconfirmed")),
            *common.controls({"sprays": 70, "pit": 50}, "NPI"),
            *(*common.cleaner({"": {"filter": 99}}, "NPI"), *common.DUST),
        ],
        _drilling,
        Overlaps([("sprays", "filter")]),
    ),
    Method(
        "wind-erosion-default",
        "mining",
        _("Wind erosion, by default factors"),
        NPI,
        [AREA, *_factors(0.4, 0.2, _("kg/ha per hour")), *EROSION_CONTROLS, *common.DUST],
        lambda work: common.release_table_dust(work, "{} * F / 3.6", "{} * F * 8760 / 1000"),
        EROSION_OVERLAPS,
    ),
    Method(
        "ore-processing",
        "mining",
        _("Processing of metal ores"),
        NPI,
        [
            *(Choice("operation", common.OPERATION, ORE_OPERATIONS), common.MOISTURE, *common.TONNAGE),
            Choice("bauxite", _("The ore is bauxite"), common.YES_NO, default="no"),
            *(_ore_factor("TSP", 0), _ore_factor("PM10", 1)),
            *_ore_controls(),
            *common.cleaner({"": {"cyclone": 65, "scrubber": 75, "filter": 83}}, _("NPI, with hooding")),
            *common.DUST,
        ],
        _ore,
    ),
    Method(
        "machine-exhaust",
        "mining",
        _("Exhaust of diesel machines"),
        NPI,
        [
            Choice("machine", _("Machine"), MACHINES),
            Quantity("fuel_l_per_hour", common._FUEL_FULL_LOAD, "A", _("l/h")),
            Quantity("fuel_l_per_year", common._FUEL_A_YEAR, "B", _("l/year")),
            Quantity("sulphur_percent", _("Sulphur in the fuel"), "S", "%", default=0.1, possible=(0, 10)),
            *common.columns(EXHAUST, "machine", "PM10 0337 0301 VOC", KG_M3_FUEL, "NPI"),
            common.constant("k_0330", common.FACTOR, KG_M3_FUEL, 1.7, "NPI"),
            *(common.VOC_CODE, common.DUST_CODE, common.PM10),
        ],
        _exhaust,
    ),
]
