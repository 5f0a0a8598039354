"""What kind of equipment a unit is, by its calculator or by its name in Georgian, English or Russian.

The words are model-written, and the sizes are ZDG's own, for screening.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import inf

from django.utils.translation import gettext_lazy as _

from inventory.document import Source, Unit
from inventory.labels import Label


@dataclass(frozen=True, eq=False)
class Equipment:
    name: Label
    words: str
    methods: str = ""
    highest_open_m: float = inf  # as a fugitive source
    highest_outlet_m: float = inf
    widest_m: float = inf
    hottest_c: float = inf
    fastest_m_s: float = inf
    # Of equipment that burns fuel: its gas over the gas of the same fuel with just enough air, at most.
    most_air: float | None = None
    least_oxygen_percent: float = 0
    is_dusty: bool = False
    follows_shifts: bool = True


WATER = Equipment(
    _("Water surface"),
    r"aeration|clarifier|sludge bed|lagoon|oil trap|აეროტენკ|სალექარ|ლამის მოედ|аэротенк|отстойник|илов\w+ площ",
    "wastewater-transect wastewater-surface oil-trap",
    highest_open_m=10,
    hottest_c=100,
    follows_shifts=False,
)
TANK = Equipment(
    _("Tank"),
    r"\btanks?\b|reservoir|რეზერვუარ|\bავზ|ცისტერნ|резервуар|цистерн",
    "tank-depot loading-rack filling-station",
    highest_open_m=25,
    highest_outlet_m=25,
    hottest_c=200,
    fastest_m_s=10,
    follows_shifts=False,
)
ROAD = Equipment(
    _("Road"),
    r"\broads?\b|traffic|haulage|\bგზა\b|\bგზის\b|მოძრაობა|გადაზიდვ|дорог|проезд",
    "unpaved-road-npi unpaved-road-ap42 paved-road haul-trucks",
    highest_open_m=10,
    widest_m=30,
)
CONVEYOR = Equipment(
    _("Conveyor"),
    r"conveyor|კონვეიერ|ტრანსპორტიორ|конвейер|транспорт[её]р",
    highest_outlet_m=60,
    widest_m=5,
    hottest_c=150,
    is_dusty=True,
)
SILO = Equipment(
    _("Silo"), r"\bsilos?\b|სილოს|силос", highest_outlet_m=80, hottest_c=150, is_dusty=True, follows_shifts=False
)
STORE = Equipment(
    _("Store"),
    r"stockpile|\bpiles?\b|\bstor(e|age)\b|საწყობ|\bგროვა|შტაბელ|склад|штабел",
    "bulk-storage",
    highest_open_m=15,
    hottest_c=150,
    follows_shifts=False,
)
HANDLING = Equipment(
    _("Hopper or loading point"),
    r"hopper|bunker|\b(un)?loading|ბუნკერ|ჩატვირთვ|დატვირთვ|ჩამოცლ|ჩაყრ|бункер|[пз][оа]грузк|разгрузк",
    "bulk-handling material-drop coal-loading",
    highest_open_m=15,
    highest_outlet_m=60,
)
CRUSHER = Equipment(
    _("Crusher"),
    r"crusher|crushing|მსხვრევ|дробил|дроблен",
    highest_open_m=15,
    highest_outlet_m=60,
    hottest_c=150,
    is_dusty=True,
)
SCREEN = Equipment(
    _("Screen"),
    r"\bscreen|sieve|ცხავ|საცერ|грохот",
    highest_open_m=15,
    highest_outlet_m=60,
    hottest_c=150,
    is_dusty=True,
)
GROUND_WORK = Equipment(
    _("Work on the ground"),
    r"\bweld|\bpumps?\b|bulldozer|excavator|drilling|შედუღებ|ტუმბო|ბულდოზერ|ექსკავატორ|საბურღ|свар[ко]|насос|бульдозер"
    r"|экскаватор",
    "welding gas-welding cutting pumps drilling bulldozer machine-exhaust",
    highest_open_m=10,
)
ANIMALS = Equipment(
    _("Animal house"),
    r"(poultry|broiler|hen|pig) ?house|piggery|cowshed|საფრინველ|საღორე|ბოსელ|птичник|свинарник|коровник",
    "livestock",
    highest_open_m=20,
    highest_outlet_m=20,
    hottest_c=50,
    follows_shifts=False,
)
BOILER = Equipment(
    _("Boiler"),
    r"boiler|burner|(oil|bitumen) heater|ქვაბ(?!ულ)|სანთურ|გამაცხელებ|\bкот[её]?л(?!ован)|горелк",
    "combustion gas-boiler",
    hottest_c=350,
    fastest_m_s=30,
    most_air=4,
    least_oxygen_percent=1,
    follows_shifts=False,
)
ENGINE = Equipment(
    _("Engine or turbine"),
    r"(diesel|gas)[ -]?(generator|engine|turbine)|genset|დიზელ[- ]?გენერატორ|აირტურბინ|дизель[- ]?генератор|газотурбин",
    "power-plant",
    most_air=4,
    follows_shifts=False,
)
DRYER = Equipment(
    _("Dryer"), r"dr[yi]er|საშრობ|сушил", "asphalt-plant", hottest_c=250, most_air=12, least_oxygen_percent=5
)
KILN = Equipment(
    _("Kiln or furnace"),
    r"kiln|furnace|incinerator|ღუმე?ლ|ინსინერატორ|\bпеч[ьи]\b|инсинератор",
    "minerals waste-burning",
    fastest_m_s=30,
    most_air=12,
    least_oxygen_percent=2,
)
MILL = Equipment(
    _("Mill"),
    r"(?<!rolling )\bmills?\b|წისქვილ|мельниц",
    highest_outlet_m=80,
    hottest_c=150,
    is_dusty=True,
)
# The first that fits a name is taken: a boiler's fuel tank is a tank.
EQUIPMENT = (
    *(WATER, TANK, ROAD, CONVEYOR, SILO, STORE, HANDLING, CRUSHER, SCREEN, GROUND_WORK, ANIMALS),
    *(ENGINE, BOILER, DRYER, KILN, MILL),
)
_BY_METHOD = {method: kind for kind in EQUIPMENT for method in kind.methods.split()}
# These calculators have no table: the rate is the user's own figure.
_OWN_FIGURES = ("factor", "own-factors", "stack-measurement", "vent")
_ELECTRIC = re.compile(r"electric|induction|\barc\b|ელექტრ|ინდუქცი|электр|индукцион|дугов")
_FUELS = {
    "residual-oil": r"mazut|(heavy|residual)( fuel)? oil|მაზუთ|мазут",
    "coal": r"\bcoal|lignite|ნახშირ(ი|ის|ზე)\b|\bуг(оль|ле\b|ля\b)",
    "wood": r"wood|შეშ(ა|ის)|ნახერხ|дров|опил",
}


@lru_cache(maxsize=4096)
def _named(name: str) -> Equipment | None:
    return next((kind for kind in EQUIPMENT if re.search(kind.words, name.casefold())), None)


def equipment_of(source: Source, unit: Unit) -> Equipment | None:
    """A source's name speaks only for a unit that has none, or is its only one."""
    if unit.calculator and (kind := _BY_METHOD.get(unit.calculator.method)):
        return ENGINE if "engine" in str(unit.calculator.inputs.get("appliance")) else kind
    speaks = not unit.name or len(source.units) == 1
    return _named(unit.name) or (_named(source.name) if speaks else None)


def loosest(source: Source, limit: str) -> tuple[Equipment, float] | None:
    """The source's equipment that allows the most of this. None if any unit is not recognised, or has no limit."""
    kinds = [equipment_of(source, unit) for unit in source.units]
    known = [(kind, getattr(kind, limit)) for kind in kinds if kind and getattr(kind, limit) is not None]
    found = max(known, key=lambda pair: pair[1], default=None)
    return found if found and found[1] < inf and len(known) == len(kinds) else None


def is_from_table(unit: Unit) -> bool:
    return bool(unit.calculator and unit.calculator.method not in _OWN_FIGURES)


def is_electric(source: Source, unit: Unit) -> bool:
    return bool(_ELECTRIC.search(f"{source.name} {unit.name}".casefold()))


def fuel_of(unit: Unit) -> str | None:
    """A key of the combustion calculator's fuels, for those that give more than nitrogen oxides."""
    return next((fuel for fuel, words in _FUELS.items() if re.search(words, unit.name.casefold())), None)
