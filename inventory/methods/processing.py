"""Stone, asphalt and fuel burning, by the EMEP/EEA factor database, and the customary gas-boiler method."""

from math import inf

from django.utils.translation import gettext_lazy as _

from inventory.formatting import plain
from inventory.methods import common
from inventory.methods.declaration import (
    PERCENT,
    Choice,
    Coefficient,
    Method,
    Quantity,
)
from inventory.methods.mining import BY_TONNES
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


def _dust(work: Working, g_s: str, t_year: str) -> None:
    common.release_table_dust(work, g_s, t_year)
    left = common.left_by_controls(work)
    work.amounts("PM2.5", g_s.format("k_PM25") + left, t_year.format("k_PM25") + left, "_PM25")


def _stone(work: Working) -> None:
    _dust(work, *BY_TONNES)
    work.notes.append(str(_("These are EMEP/EEA's factors for stone. NPI's for dry ore are 6 to 500 times higher.")))


def _asphalt(work: Working) -> None:
    formulas = ("{} * A / 3600", "{} * B * 1e-6")
    _dust(work, *formulas)
    common.release_columns(work, "0301 0337 0330 VOC" if work["dryer"] == "yes" else "VOC", *formulas)


def _combustion(work: Working) -> None:
    _name, number, fuels, (low, high) = APPLIANCES[work["appliance"]]
    work.require("fuel", work["fuel"] in fuels, str(_("This appliance's factors are not for this fuel.")))
    power = work.step("P", _("Heat input"), "A * Q / 3600", _("MW"))
    if not low <= power <= high:
        work.warn(
            "appliance", str(_("The fuel gives %(value)s MW, which is outside this class.")), value=plain(power, 3)
        )
    work.step("E", _("Heat in a year"), "B * Q", _("GJ"))
    common.release_columns(work, "0301 0337 0330 VOC", "{} * P / 1000", "{} * E * 1e-6")
    _dust(work, "{} * P / 1000", "{} * E * 1e-6")
    work.notes.append(_("The factors are from table %(number)s. Nitrogen oxides count as NO₂.") % {"number": number})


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
            *common.controls(
                {"sprays": 50, "surfactant": 75, "partial-enclosure": 85, "enclosure": 90}, "EMEP/EEA 2.A.5.a"
            ),
            *common.cleaner({"": {"filter": 95}}, "EMEP/EEA 2.A.5.a"),
            *common.DUST,
        ],
        _stone,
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
            Choice("fuel", _("Fuel"), {key: name for key, (_value, name) in FUELS.items()}),
            Quantity("fuel_per_hour", common.FULL_LOAD, "A", _("kg/h or m³/h")),
            Quantity("fuel_per_year", common.A_YEAR, "B", _("t or 1000 m³")),
            Coefficient(
                "heating_value",
                HEATING_VALUE,
                "Q",
                _("MJ/kg or MJ/m³"),
                ["fuel"],
                lambda fuel: FUELS[fuel][0],
                _("IPCC 2006; for gas in m³, a customary value"),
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
            Quantity("fuel_l_s", common.FULL_LOAD, "A", _("l/s")),
            Quantity("fuel_thousand_m3", common.A_YEAR, "B", _("1000 m³")),
            Quantity("heating_value", HEATING_VALUE, "Q", _("MJ/m³"), default=35.7),
            Quantity("q3", _("Heat lost to incomplete combustion"), "q3", "%", possible=PERCENT, is_cited=True),
            Quantity("r", _("Share of that loss due to CO"), "R", possible=(0, 1), is_cited=True),
            Quantity("k", _("NO₂ for each unit of heat"), "K", _("kg/GJ"), is_cited=True),
        ],
        _gas_boiler,
    ),
]
