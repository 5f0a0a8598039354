"""Stone, asphalt and fuel burning, by the EMEP/EEA factor database, and the customary gas-boiler method."""

from dataclasses import replace
from math import inf

from django.utils.translation import gettext_lazy as _

from inventory.formatting import plain
from inventory.methods import common, corrections
from inventory.methods.declaration import (
    PERCENT,
    Choice,
    Coefficient,
    Input,
    Method,
    Overlaps,
    Quantity,
)
from inventory.methods.mining import BY_TONNES
from inventory.methods.overlaps import counted
from inventory.methods.slips import sulphur_slips
from inventory.methods.tables import table
from inventory.methods.working import Working

EMEP = _("EMEP/EEA emission factor database, February 2026.")
G_T, G_GJ = _("g/t"), _("g/GJ")
STONE_OPERATIONS = {
    "crushing-dry": _("Crushing, dry"),
    "screening-dry": _("Screening, dry"),
    "transfer-dry": _("Transfer point, dry"),
    "crushing-wet": _("Crushing, wet"),
    "screening-wet": _("Screening, wet"),
    "transfer-wet": _("Transfer point, wet"),
}
STONE = table("""
    crushing-dry 0.0027 0.0012 0.0006
    screening-dry 0.0125 0.0043 0.00028
    transfer-dry 0.0015 0.00055 0.00014
    crushing-wet 0.0006 0.00027 5e-5
    screening-wet 0.0011 0.00037 2.5e-5
    transfer-wet 7e-5 2.3e-5 6.5e-6
""")
CRUSHER_CONTROLS = {"sprays": 50, "surfactant": 75, "partial-enclosure": 85, "enclosure": 90}
# Each is for a covered screen.
SCREEN_CONTROLS = {"sprays": 75, "surfactant": 90, "enclosure": 50}
STONE_CONTROLS = {"crushing-dry": CRUSHER_CONTROLS, "screening-dry": SCREEN_CONTROLS, "transfer-dry": CRUSHER_CONTROLS}
WET = ("crushing-wet", "screening-wet", "transfer-wet")
ASPHALT_PM10_CLEANING = {"batch": {"filter": 99.8, "scrubber": 97.8}, "drum": {"filter": 99.9, "scrubber": 99.7}}
ASPHALT = table("""
    batch 15000 2000 100 16
    drum 13000 3000 700 15
""")
DRYER = {"0301": 35.6, "0337": 200, "0330": 17.7}
GAS, OIL, COAL = ("gas", "gas-by-mass", "lpg"), ("diesel", "residual-oil"), ("coal", "lignite")
# Its name, its table in chapter 1.A.4.a.i, its fuels, and its range in MW.
APPLIANCES = {
    "gas-small": (_("Gas boiler, 50 kW to 1 MW"), "3-26", GAS, (0.05, 1)),
    "gas-medium": (_("Gas boiler, 1 to 50 MW"), "3-27", GAS, (1, 50)),
    "oil-small": (_("Oil boiler, up to 1 MW"), "3-24", OIL, (0, 1)),
    "oil-medium": (_("Oil boiler, over 1 MW"), "3-25", OIL, (1, inf)),
    "coal-small": (_("Coal boiler, 50 kW to 1 MW"), "3-20", COAL, (0.05, 1)),
    "coal-medium": (_("Coal boiler, 1 to 50 MW"), "3-21", COAL, (1, 50)),
    "wood-manual": (_("Wood boiler, fed by hand, under 1 MW"), "3-47", ("wood",), (0, 1)),
    "wood-automatic": (_("Wood boiler, automatic, under 1 MW"), "3-48", ("wood",), (0, 1)),
    "wood-medium": (_("Wood boiler, over 1 MW"), "3-45", ("wood",), (1, inf)),
    "diesel-engine": (_("Diesel engine"), "3-31", OIL, (0, inf)),
    "gas-engine": (_("Gas engine"), "3-30", GAS, (0, inf)),
}
COMBUSTION = table("""
    gas-small 73 24 0.36 1.4 0.45 0.45 0.45
    gas-medium 40 30 2 0.3 0.45 0.45 0.45
    oil-small 100 40 15 140 - 3 3
    oil-medium 100 40 5 140 - 40 30
    coal-small 160 2000 200 900 200 190 170
    coal-medium 180 200 20 900 80 76 72
    wood-manual 91 570 300 11 170 163 160
    wood-automatic 91 300 12 11 40 38 37
    wood-medium 210 300 12 11 40 38 37
    diesel-engine 942 130 50 48 30 30 30
    gas-engine 135 56 89 0.5 2 2 2
""")
FUELS = {
    "gas": (35.7, _("Natural gas, in m³")),
    "gas-by-mass": (48.0, _("Natural gas, by mass")),
    "diesel": (43.0, _("Diesel")),
    "residual-oil": (40.4, _("Mazut")),
    "lpg": (47.3, _("Liquefied petroleum gas")),
    "coal": (25.8, _("Bituminous coal")),
    "lignite": (11.9, _("Lignite")),
    "wood": (15.6, _("Wood")),
}
HEATING_VALUE = _("Net heating value")
FOR_DISTILLATE = ("oil-small", "diesel-engine")
BURNT_IN = {fuel: [key for key, found in APPLIANCES.items() if fuel in found[2]] for fuel in FUELS}


def _stone_controls() -> list[Input]:
    """A wet operation is offered none, but has its dry one's figures, so that the working can say why."""
    origin = "EMEP/EEA 2.A.5.a, 3-3"
    choice, *_dry = common.controls({}, origin, "operation", STONE_CONTROLS)
    of_all = {key: STONE_CONTROLS[key.replace("wet", "dry")] for key in STONE_OPERATIONS}
    _all, *percents = common.controls({}, origin, "operation", of_all)
    device, efficiency = common.cleaner({"": {"filter": 95}}, "EMEP/EEA 2.A.5.a")
    assert isinstance(device, Choice)
    return [
        choice,
        *common.corrected(percents, corrections.SCREENS, common.controls(CRUSHER_CONTROLS, "EMEP/EEA 2.A.5.a")),
        replace(device, fits=("operation", {"filter": list(STONE_CONTROLS)})),
        efficiency,
    ]


def _dust(work: Working, g_s: str, t_year: str, is_fine: bool = False) -> None:
    common.release_table_dust(work, g_s, t_year, is_fine)
    left = common.left_by_controls(work)
    work.amounts("PM2.5", g_s.format("k_PM25") + left, t_year.format("k_PM25") + left, "_PM25")


def _stone(work: Working) -> None:
    _dust(work, *BY_TONNES)
    operation, reductions = work.values.get("operation"), counted(work)
    is_uncovered = {"sprays", "surfactant"} & set(reductions) and "enclosure" not in work["controls"]
    if operation == "screening-dry" and is_uncovered and work.follows(corrections.SCREENS):
        work.remark("method_range", "controls", str(_("The table's value for sprays applies to a covered screen.")))
    if operation == "transfer-dry" and reductions:
        message = _("The table has no such reductions for a transfer point, so the reductions for a crusher are used.")
        work.remark("method_range", "operation", str(message))
    work.advise(_("These are the EMEP/EEA factors for stone. The NPI factors for dry ore are 6 to 500 times higher."))


def _asphalt(work: Working) -> None:
    formulas = ("{} * A / 3600", "{} * B * 1e-6")
    _dust(work, *formulas)
    common.release_columns(work, "0301 0337 0330 VOC" if work["dryer"] == "yes" else "VOC", *formulas)


def _combustion(work: Working) -> None:
    _name, number, fuels, (low, high) = APPLIANCES[work["appliance"]]
    work.require("fuel", work["fuel"] in fuels, str(_("The factors for this appliance do not apply to this fuel.")))
    if work["fuel"] == "residual-oil" and work["appliance"] in FOR_DISTILLATE:
        work.remark(
            "method_range", "fuel", str(_("The factors for this appliance are for distillate oil, not for mazut."))
        )
    power = work.step("P", _("Heat input"), "A * Q / 3600", _("MW"))
    if not low <= power <= high:
        work.warn(
            "appliance",
            str(_("The fuel gives a heat input of %(value)s MW, which is outside the range of this appliance.")),
            value=plain(power, 3),
        )
    work.step("E", _("Heat in a year"), "B * Q", _("GJ"))
    formulas = ("{} * P / 1000", "{} * E * 1e-6")
    common.release_columns(work, "0301 0337", *formulas)
    _sulphur_dioxide(work, *formulas)
    common.release_columns(work, "VOC", *formulas)
    _dust(work, *formulas, is_fine=work["fuel"] in (*GAS, *OIL))
    work.notes.append(
        _("The factors are from table %(number)s. Nitrogen oxides are counted as NO₂.") % {"number": number}
    )


def _so2_share(fuel: str) -> float:
    """Tonnes of SO₂ from a tonne of fuel with 1 % of sulphur. Coal's ash keeps a little: AP-42's 38·S lb/ton."""
    return 0.019 if fuel in COAL else 0.02


def release_sulphur_balance(work: Working, fuel: str) -> None:
    work.warnings += sulphur_slips(work["sulphur_percent"], fuel)
    share, density = _so2_share(fuel), " * ρ" if fuel == "gas" else ""
    work.release("0330", f"{share} * S * A{density} / 3.6", f"{share} * S * B{density}")


def _sulphur_dioxide(work: Working, g_s: str, t_year: str) -> None:
    fuel = work["fuel"]
    if work.get("sulphur_percent") is not None:
        work.require("k_0330", "k_0330" not in work.values, str(_("Give one of the two, not both.")))
        release_sulphur_balance(work, fuel)
        return
    common.release_columns(work, "0330", g_s, t_year)
    if "k_0330" in work.values:
        return
    gj_t = FUELS["gas-by-mass"][0] if fuel == "gas" else work["heating_value"]
    implied = plain(work["k_0330"] * gj_t * 1e-6 / _so2_share(fuel), 2)
    work.notes.append(
        _("The table's SO₂ factor corresponds to a fuel with %(value)s percent sulphur.") % {"value": implied}
    )
    if fuel == "residual-oil":
        message = _(
            "Enter the sulphur content of the fuel. The table assumes %(value)s percent, but mazut contains several "
            "times more."
        )
        work.warn("sulphur_percent", str(message), value=implied)


def _gas_boiler(work: Working) -> None:
    work.release("0301", "0.001 * A * Q * K", "0.001 * B * Q * K")
    work.release("0337", "0.001 * q3 * R * Q * A", "0.001 * q3 * R * Q * B")


METHODS = [
    Method(
        "stone-processing",
        "processing",
        _("Crushing and screening of stone"),
        EMEP,
        [
            *(Choice("operation", common.OPERATION, STONE_OPERATIONS), *common.TONNAGE),
            *common.columns(STONE, "operation", "TSP PM10 PM25", common.KG_T, "EMEP/EEA 2.A.5.a, 3-2"),
            *_stone_controls(),
            *common.DUST,
        ],
        _stone,
        Overlaps([(*CRUSHER_CONTROLS, "filter")], controlled_when=("operation", WET)),
    ),
    Method(
        "asphalt-plant",
        "processing",
        _("Asphalt plant"),
        EMEP,
        [
            *(Choice("plant", _("Kind of plant"), {"batch": _("Batch mix"), "drum": _("Drum mix")}), *common.TONNAGE),
            Choice("dryer", _("Include the dryer's burner"), common.YES_NO, default="yes"),
            *common.columns(ASPHALT, "plant", "TSP PM10 PM25 VOC", G_T, "EMEP/EEA 2.D.3.b, 3-2, 3-3"),
            *(
                common.constant(f"k_{code}", common.FACTOR, G_T, k, "EMEP/EEA 1.A.2.g.viii, 3-26")
                for code, k in DRYER.items()
            ),
            *common.cleaner(
                {"batch": {"filter": 99.9, "scrubber": 99.6}, "drum": {"filter": 99.9, "scrubber": 99.7}},
                "EMEP/EEA 2.D.3.b, 3-5, 3-6",
                "plant",
            ),
            Coefficient(
                "cleaning_pm10_percent",
                _("Design efficiency for PM10"),
                "η10",
                "%",
                ["cleaner", "plant"],
                lambda device, plant: ASPHALT_PM10_CLEANING[plant][device],
                "EMEP/EEA 2.D.3.b, 3-5, 3-6",
                possible=PERCENT,
            ),
            *(common.VOC_CODE, common.DUST_CODE, common.PM10),
        ],
        _asphalt,
    ),
    Method(
        "combustion",
        "processing",
        _("Boiler or engine"),
        EMEP,
        [
            Choice("appliance", _("Appliance"), {key: found[0] for key, found in APPLIANCES.items()}),
            Choice(
                "fuel", _("Fuel"), {key: name for key, (_value, name) in FUELS.items()}, fits=("appliance", BURNT_IN)
            ),
            Quantity(
                "fuel_per_hour", common._FUEL_FULL_LOAD, "A", common.KG_H, other_unit=("fuel", ["gas"], common.M3_H)
            ),
            Quantity(
                "fuel_per_year", common._FUEL_A_YEAR, "B", common.TONNE, other_unit=("fuel", ["gas"], _("thousand m³"))
            ),
            Quantity("sulphur_percent", _("Sulphur in the fuel"), "S", "%", possible=(0, 15)),
            Coefficient(
                "heating_value",
                HEATING_VALUE,
                "Q",
                _("MJ/kg"),
                ["fuel"],
                lambda fuel: FUELS[fuel][0],
                _("IPCC 2006; for gas in m³, a customary value"),
                other_unit=("fuel", ["gas"], _("MJ/m³")),
            ),
            Coefficient(
                "density",
                _("Density of the gas"),
                "ρ",
                _("kg/m³"),
                lookup=lambda: FUELS["gas"][0] / FUELS["gas-by-mass"][0],
                origin=_("natural gas's heating value by volume over that by mass"),
            ),
            *common.columns(COMBUSTION, "appliance", "0301 0337 VOC 0330 TSP PM10 PM25", G_GJ, "EMEP/EEA 1.A.4.a.i"),
            *(common.VOC_CODE, common.DUST_CODE, common.PM10),
        ],
        _combustion,
    ),
    Method(
        "gas-boiler",
        "processing",
        _("Gas boiler, by the customary method"),
        "",
        [
            Quantity("fuel_l_s", common._FUEL_FULL_LOAD, "A", _("l/s")),
            Quantity("fuel_thousand_m3", common._FUEL_A_YEAR, "B", _("thousand m³")),
            Quantity("heating_value", HEATING_VALUE, "Q", _("MJ/m³"), default=35.7),
            Quantity("q3", _("Heat lost to incomplete combustion"), "q3", "%", possible=PERCENT, is_cited=True),
            Quantity("r", _("Share of the heat loss that is due to CO"), "R", possible=(0, 1), is_cited=True),
            Quantity("k", _("NO₂ per unit of heat"), "K", _("kg/GJ"), is_cited=True),
        ],
        _gas_boiler,
    ),
]
