"""A method for each trade of the curated table: its activity times every factor of the chosen process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from django.utils.translation import gettext_lazy as _

from inventory.formatting import plain
from inventory.labels import Label
from inventory.methods import _ferroalloy, common
from inventory.methods.citing import show_origin
from inventory.methods.declaration import FINE_AEROSOL, PERCENT, Choice, Coefficient, Input, Method, Nature, Quantity
from inventory.methods.factor_table import PROCESSES, Process
from inventory.methods.processing import EMEP, FUELS, G_GJ, G_T, HEATING_VALUE, release_sulphur_balance
from inventory.methods.working import Working

NPRI = _(
    "Environment and Climate Change Canada, National Pollutant Release Inventory, "
    "Emission Estimation Calculators, Booklet 1, chapters 8 and 9."
)
GASES = {"NOx": "0301", "SOx": "0330", "CO": "0337", "NH3": "0303"}
IN_DUST = {"Pb": "0184", "Cd": "0133", "As": "0325", "Cu": "0146", "Ni": "0164", "Zn": "0207"}
# Wholly or partly vapour in hot gas, so a dust filter's efficiency is not theirs.
VOLATILE = {"Hg": "0183", "Se": "0329", "BaP": "0703"}
POLLUTANTS = ("TSP", "PM10", *GASES, "NMVOC", *IN_DUST, "Cr", *VOLATILE)
NOTES = {
    "no-dust": _("The table gives only the gases from firing. Add the dust as a separate unit."),
    "doubtful-sox": _(
        "This factor for sulphur oxides is uncertain, because the emission depends on the clay and the fuel. Measure "
        "the sulphur oxides."
    ),
    "dust-only": _(
        "The furnace's carbon monoxide (0337), sulphur dioxide (0330) and nitrogen oxides (0301) are not included. "
        "Add them from a measurement or a factor that you cite."
    ),
    "no-fluorides": _("The table gives no fluorides. Add them from a measurement or a factor that you cite."),
    "no-dioxins": _("Hydrogen chloride and dioxins are not included. Add them from a measurement."),
    "silage": _("The factor for organic compounds assumes feeding with silage. It is the higher of the two factors."),
    "two-editions": _("A later edition gives 0.0305 kg/t for this dust. The higher value is used."),
}
# The same without their advice, for the dossier.
FACTS = {
    "no-dust": _("The table gives only the gases from firing."),
    "doubtful-sox": _(
        "The factor for sulphur oxides is taken from the table. It does not take the clay or the fuel into account."
    ),
    "dust-only": _("This method does not give the furnace's carbon monoxide, sulphur dioxide or nitrogen oxides."),
    "no-fluorides": _("The table gives no fluorides."),
    "no-dioxins": _("Hydrogen chloride and dioxins are not included."),
}
INCLUDES_DEVICE = _(
    "A factor marked “after cleaning” already includes a typical cleaning device, so no second device is counted. "
    "Without a working device, the emission can be many times higher and must be measured."
)
CHROMIUM = Choice(
    "chromium",
    _("Chromium counts as"),
    {"hexavalent": _("Chromium(VI), as CrO₃"), "trivalent": _("Chromium(III)")},
    default="hexavalent",
)
MANGANESE = Quantity(
    "manganese_percent",
    _("Manganese in the dust, as MnO₂"),
    "Mn",
    "%",
    possible=PERCENT,
    is_cited=True,
    when=("process", ["ferroalloy-furnace"]),
)
PLACES = Quantity("places", _("Annual mean number of animals"), "N")
YEAR_ROUND = replace(common.HOURS, possible=(1, 8784))
FUEL_OF = {
    "gas-boiler": "gas",
    "gas-turbine": "gas",
    "diesel-turbine": "diesel",
    "diesel-boiler": "diesel",
    "mazut-boiler": "residual-oil",
    "coal-boiler": "coal",
    "lignite-boiler": "lignite",
}
SOLID_FUELS = ("coal", "lignite")


@dataclass(frozen=True)
class Basis:
    """What a trade's factors are counted by. A factor's symbol takes the place of {} in the two formulas."""

    unit: Label
    grams: float  # in the unit's mass
    inputs: Sequence[Input]
    g_s: str
    t_year: str
    prepare: Callable[[Working], None] = lambda _work: None


def _name_of(pollutant: str) -> str:
    return f"k_{pollutant.lower()}"


def _formulas(work: Working, basis: Basis, pollutant: str, ending: str = "") -> tuple[str, str]:
    """The working then names the factor's own table."""
    figure = PROCESSES[work["process"]].figures[pollutant]
    if _name_of(pollutant) not in work.values:
        state = _("after cleaning") if figure.is_cleaned else _("before cleaning")
        show_origin(work, _name_of(pollutant), f"{figure.citation}; {state}")
    symbol = f"k_{pollutant}"
    return basis.g_s.format(symbol) + ending, basis.t_year.format(symbol) + ending


def _nature(work: Working, pollutant: str, part_of: str = "") -> Nature:
    return Nature(part_of, PROCESSES[work["process"]].figures[pollutant].is_cleaned)


def _release_dust(work: Working, basis: Basis, process: Process) -> None:
    is_soot = work["process"] in FUEL_OF and FUEL_OF[work["process"]] not in SOLID_FUELS
    nature = replace(_nature(work, "TSP"), settling=FINE_AEROSOL if is_soot else None)
    dust = work["substance"]
    if own_filter := _ferroalloy.own_filter(work):
        nature, raw = Nature(), _ferroalloy.RAW_DUST
        work.release(dust, basis.g_s.format(raw), basis.t_year.format(raw), "", own_filter)
    else:
        work.release(dust, *_formulas(work, basis, "TSP"), "", nature=nature)
    if "PM10" in process.figures:
        formulas = _formulas(work, basis, "PM10")
        if own_filter:
            # The table's share of PM10 is for cleaned gas, so it holds for what passes this filter.
            _formulas(work, basis, "TSP")
            formulas = "M * k_PM10/k_TSP", "G * k_PM10/k_TSP"
        if work.values.get("pm10") == "yes" and dust != "0008":
            part = Nature(dust) if own_filter else _nature(work, "PM10", dust)
            work.release("0008", *formulas, "_PM10", nature=part)
        else:
            work.part_amounts("PM10", *formulas, "_PM10", dust)
        work.notes.append(str(_("PM10 is a part of the total dust, so it is not added to the total.")))
    elif work.values.get("pm10") == "yes":
        work.notes.append(str(_("The table has no PM10 factor for this case.")))
    if work["process"] == "ferroalloy-furnace" and work["manganese_percent"]:
        manganese = replace(nature, part_of=dust, percent=work["manganese_percent"])
        work.release("0143", "M * Mn/100", "G * Mn/100", nature=manganese)


def _release_gases(work: Working, basis: Basis, process: Process) -> None:
    for pollutant, code in GASES.items():
        if pollutant == "SOx" and "sulphur_percent" in work.used:
            release_sulphur_balance(work, FUEL_OF[work["process"]])
        elif pollutant in process.figures:
            work.release(code, *_formulas(work, basis, pollutant), nature=_nature(work, pollutant))
    if "NMVOC" not in process.figures:
        return
    formulas = _formulas(work, basis, "NMVOC")
    if code := work["voc_substance"] if len(process.figures) == 1 else work.get("voc_substance"):
        work.release(code, *formulas, "_VOC", nature=_nature(work, "NMVOC"))
    else:
        work.amounts("VOC", *formulas, "_VOC")
        work.warn(
            "voc_substance",
            str(
                _(
                    "Choose a substance code for the volatile organic compounds. Without a code, ZDG does not "
                    "include these compounds in the emissions."
                )
            ),
        )


def _release_traces(work: Working, basis: Basis, process: Process) -> None:
    for pollutant, code in (IN_DUST | VOLATILE).items():
        if pollutant in process.figures:
            nature = _nature(work, pollutant, work["substance"] if pollutant in IN_DUST else "")
            work.release(code, *_formulas(work, basis, pollutant), nature=nature)
    if "Cr" in process.figures:
        # The limit of chromium(VI) is for CrO₃, of 100 g/mol, and the table weighs the metal, of 52.
        code, ending = ("0203", " * 100/52") if work["chromium"] == "hexavalent" else ("0228", "")
        work.release(code, *_formulas(work, basis, "Cr", ending), nature=_nature(work, "Cr", work["substance"]))


def _work(basis: Basis, work: Working) -> None:
    process = PROCESSES[work["process"]]
    basis.prepare(work)
    if "TSP" in process.figures:
        _release_dust(work, basis, process)
    _release_gases(work, basis, process)
    _release_traces(work, basis, process)
    for name in filter(work.values.__contains__, map(_name_of, POLLUTANTS)):
        if name not in work.used:
            work.warn(name, str(_("This value is not used for the chosen process.")))
    if any(figure.is_cleaned for figure in process.figures.values()) and "cleaner" not in work.used:
        work.advise(INCLUDES_DEVICE, _("A factor marked “after cleaning” already includes a typical cleaning device."))
    for key in process.notes:
        work.advise(NOTES[key], FACTS.get(key, NOTES[key]))


def _find_heat(work: Working) -> None:
    fuel = FUEL_OF[work["process"]]
    hourly, yearly, value = ("Ag", "Bg", "Qg") if fuel == "gas" else ("A", "B", "Q")
    work.step("P", _("Heat input"), f"{hourly} * {value} / 3600", _("MW"))
    work.step("E", _("Heat in a year"), f"{yearly} * {value}", _("GJ"))
    if fuel != "gas" and work.get("sulphur_percent") is None and "k_sox" not in work.values:
        implied = PROCESSES[work["process"]].figures["SOx"].grams * work["fuel_mj_kg"] / 20_000
        message = _(
            "The table's factor corresponds to %(value)s percent sulphur. Enter the sulphur content of your fuel."
        )
        work.warn("sulphur_percent", str(message), value=plain(implied, 2))


def _fuel_inputs() -> list[Input]:
    by_volume = ("process", [key for key, fuel in FUEL_OF.items() if fuel == "gas"])
    by_mass = ("process", [key for key, fuel in FUEL_OF.items() if fuel != "gas"])
    heating_value = partial(Coefficient, by=["process"], lookup=lambda key: FUELS[FUEL_OF[key]][0])
    return [
        Quantity("gas_m3_h", common._FUEL_FULL_LOAD, "Ag", common.M3_H, when=by_volume),
        Quantity("gas_thousand_m3", common._FUEL_A_YEAR, "Bg", _("thousand m³"), when=by_volume),
        Quantity("fuel_kg_h", common._FUEL_FULL_LOAD, "A", common.KG_H, when=by_mass),
        Quantity("fuel_t", common._FUEL_A_YEAR, "B", common.T_YEAR, when=by_mass),
        Quantity("sulphur_percent", _("Sulphur in the fuel"), "S", "%", possible=(0, 10), when=by_mass),
        heating_value("gas_mj_m3", HEATING_VALUE, "Qg", _("MJ/m³"), origin=_("a customary value"), when=by_volume),
        heating_value("fuel_mj_kg", HEATING_VALUE, "Q", _("MJ/kg"), origin="IPCC 2006", when=by_mass),
    ]


def _explain_animals(work: Working) -> None:
    note = _(
        "The factors are annual means. The ammonia factors cover the housing, the manure store and the yards. The "
        "rate in g/s is the mean over the working hours, multiplied by the peak-to-mean ratio."
    )
    work.notes.append(str(note))


def _name_ethanol(work: Working) -> None:
    work.advise(_("Fermentation produces mostly ethanol (code 1061)."))


BY_TONNES = Basis(G_T, 1, common.TONNAGE, "{} * A / 3600", "{} * B * 1e-6")
BY_HEAT = Basis(G_GJ, 1, _fuel_inputs(), "{} * P / 1000", "{} * E * 1e-6", _find_heat)
BY_ANIMALS = Basis(
    _("kg/year per animal"),
    1000,
    [
        PLACES,
        YEAR_ROUND,
        Quantity("peak_ratio", _("Peak-to-mean ratio"), "Kp", default=1.0, possible=(1, 100), is_cited=True),
    ],
    "{} * N * Kp / (3.6 * T)",
    "{} * N / 1000",
    _explain_animals,
)
BY_KILOGRAMS = Basis(common.KG_T, 1000, common.TONNAGE, "{} * A / 3.6", "{} * B / 1000")
BY_HECTOLITRES = replace(
    BY_KILOGRAMS,
    unit=_("kg/hl"),
    inputs=[
        Quantity("hl_per_hour", common.FULL_LOAD, "A", _("hl/h")),
        Quantity("hl_per_year", common.A_YEAR, "B", _("hl/year")),
    ],
    prepare=_name_ethanol,
)


def _method(trade: str, title: Label, basis: Basis, citation: Label = EMEP) -> Method:
    processes = {key: process for key, process in PROCESSES.items() if process.trade == trade}

    def giving(pollutant: str) -> tuple[str, list[str]]:
        return "process", [key for key, process in processes.items() if pollutant in process.figures]

    def factor(pollutant: str) -> Coefficient:
        def lookup(key: str) -> float | None:
            figure = processes[key].figures.get(pollutant)
            return None if figure is None else figure.grams / basis.grams

        name, symbol = _name_of(pollutant), f"k_{pollutant}"
        return Coefficient(name, common.FACTOR, symbol, basis.unit, ["process"], lookup, when=giving(pollutant))

    asked = {"TSP": common.DUST_CODE, "PM10": common.PM10, "NMVOC": common.VOC_CODE, "Cr": CHROMIUM}
    optional = [
        *(replace(declared, when=giving(pollutant)) for pollutant, declared in asked.items()),
        *map(factor, POLLUTANTS),
    ]
    inputs = [
        Choice("process", _("Process"), {key: process.name for key, process in processes.items()}),
        *basis.inputs,
        *([MANGANESE, *_ferroalloy.INPUTS] if "ferroalloy-furnace" in processes else []),
        *(declared for declared in optional if declared.when and declared.when[1]),
    ]
    return Method(trade, "trades", title, citation, inputs, partial(_work, basis))


METHODS = [
    _method("minerals", _("Lime, cement, glass and bricks"), BY_TONNES),
    _method("metals", _("Ferroalloys, steel, aluminium and lead"), BY_TONNES),
    _method("power-plant", _("Thermal power plant"), BY_HEAT),
    _method("livestock", _("Poultry, pig or cattle farm"), BY_ANIMALS),
    _method("bakery", _("Bakery"), replace(BY_KILOGRAMS, prepare=_name_ethanol)),
    _method("drinks", _("Winery, distillery or brewery"), BY_HECTOLITRES),
    _method("waste-burning", _("Burning of waste"), BY_TONNES),
    _method("grain", _("Grain elevator or feed mill"), BY_KILOGRAMS, NPRI),
]
