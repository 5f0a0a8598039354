"""Each second witness, with a slip that it must find and a near value that it must not."""

import pytest
from django.utils import translation

from benchmarks._other_plants import other_plants
from benchmarks.slips import Mutant, mutants_of, points_at, typing_slips
from dispersion.audit._peers import differences_from, is_same_activity
from dispersion.audit.report import doubts_of
from dispersion.audit.rules import _witnesses
from dispersion.audit.rules._equipment import equipment_of
from inventory.document import Source, Unit
from inventory.example_names import _INVENTORY_EXAMPLES, EXAMPLES
from tests import plants
from tests.careless import RELEASE, STACK, UNIT, plant, square, stack

NAME, HEIGHT, HEAT, SPEED = f"{UNIT}.name", *(f"{STACK}.{f}" for f in ("height_m", "temperature_c", "velocity_m_s"))
RATE, CODE, INPUTS = f"{RELEASE}.g_s", f"{RELEASE}.substance", f"{UNIT}.calculator.inputs"
HOTTEST, STATION = "climate.hottest_month_c", "climate.station"
OPEN = {f"{STACK}.diameter_m": None, SPEED: None, CODE: "2902"}
LINE = {f"{STACK}.geometry": {"type": "LineString", "coordinates": [[-20, 0], [20, 0]]}}
AREA = {f"{STACK}.geometry": {"type": "Polygon", "coordinates": [[*square(50), [-50, -50]]]}}  # 1 ha
NO_DISTANCE = {"enterprise.settlement_distance_m": None}
STORE = {"stored": "stone", "wind_m_s": 9, "shelter": "open", "moisture_percent": 5, "lump_mm": 20, "k6": 1.3}
TANK = {"product": "diesel", "zone": "middle", "group": "a", "tank": "vertical", "volume_m3": 1000, "warm_t": 2000}
ROAD = {"silt_percent": 6, "moisture_percent": 4, "vehicle_t": 25, "vehicle_km_per_hour": 2}
SAMPLE = {"substance": "0301", "concentration_mg_nm3": 100, "flow_m3_s": 1.5, "temperature_c": 120}
POND = {
    "substance": "0303",
    "area_m2": 1e4,
    "cover": 1,
    "stage": 1,
    "c_max_mg_m3": 1,
    "c_mean_mg_m3": 1,
    "molar_mass": 17,
}
TRANSECT = {"c_background_mg_m3": 0, "wind_m_s": 1, "a_a_m": 0, "a_b_m": 0, "a_max_m": 0, "projection_m": 40}
STONE = {"operation": "crushing-dry", "t_per_hour": 100, "t_per_year": 100_000}
FLOORS, ROOF = "receptors[0].height_m", "buildings[0].height_m"
OXYGEN, REFERENCE, WET = (f"{STACK}.{name}_percent" for name in ("oxygen", "reference_oxygen", "moisture"))
LANTERN = LINE | {f"{STACK}.diameter_m": None, f"{STACK}.flow_m3_s": 50, SPEED: 1}


def building(x, name="Block", half_m=10):
    return {"buildings": [{"name": name, "height_m": 27, "outline": square(half_m, x)}]}


def by(method, inputs):
    return {f"{UNIT}.calculator": {"method": method, "inputs": inputs}, f"{UNIT}.releases": []}


def after(device, percent=90):
    return {CODE: "2902", f"{RELEASE}.cleaning": {"device": device, "design_percent": percent}}


def alike(*heights):
    sources = [stack(n) | {"height_m": height, "diameter_m": n / 2} for n, height in enumerate(heights, start=1)]
    for source in sources:
        source["units"][0]["name"] = f"Press {source['number'][-1]}"
    return {"sources": sources}


def scattered(x):
    return {"site.outline": [], "sources": [stack(n, at) for n, at in enumerate([(x, 0), *square(30)], start=1)]}


# The rule, the field of its doubt, what both plants have, the place that differs, the slip, and the sound value.
# The stack carries π · 0.25² · 8 = 1.571 m³/s, which is 1.091 m³/s at 0 °C. So 1 g/s is 916 mg/m³.
CASES = [
    # The table has 30.3 °C and 0 °C for Marneuli, and no station with a hottest month under 12.1 °C.
    ("unlike_station", HOTTEST, {STATION: "მარნეული"}, HOTTEST, 27.2, 27.4),
    ("unlike_station", "climate.coldest_month_c", {STATION: "მარნეული"}, "climate.coldest_month_c", -3.1, -3),
    ("unlike_station", HOTTEST, {}, HOTTEST, 15, 25),
    ("unlike_station", HOTTEST, {"enterprise.utm": None}, HOTTEST, 9, 9.2),
    ("distant_station", STATION, {}, STATION, "ბათუმი, ქალაქი", "მარნეული"),
    ("winter_all_year", "climate.season", {"climate.season": "winter"}, f"{UNIT}.hours_per_year", 1928, 1920),
    ("more_days_than_plant", f"{UNIT}.hours_per_year", {}, f"{UNIT}.hours_per_year", 2408, 2400),
    ("more_days_than_plant", f"{UNIT}.hours_per_year", {f"{UNIT}.hours_per_year": 2900}, NAME, "Press", "Boiler"),
    ("days_as_hours", f"{UNIT}.hours_per_year", {}, f"{UNIT}.hours_per_year", 250, 300),
    ("short_day", f"{STACK}.daily_hours", {}, f"{STACK}.daily_hours", [22, 5], [22, 6]),
    ("kelvins", HEAT, {}, HEAT, 393, 390),
    ("kelvins", HEAT, {}, HEAT, 298.15, 268),
    ("too_hot_for_device", HEAT, after("Скруббер"), HEAT, 101, 100),
    ("too_hot_for_device", HEAT, after("სახელოებიანი ფილტრი"), HEAT, 281, 280),
    ("too_hot_for_device", HEAT, after("") | {HEAT: 350}, f"{RELEASE}.cleaning.device", "Bag filter", "ESP"),
    ("unlike_equipment", HEIGHT, OPEN | {NAME: "შიდა გზა"}, HEIGHT, 11, 10),
    ("unlike_equipment", HEAT, {NAME: "Котёл"}, HEAT, 351, 350),
    ("unlike_equipment", HEAT, {NAME: "Bitumen tank", HEAT: 250}, CODE, "2754", "0301"),
    ("unlike_equipment", SPEED, {NAME: "Boiler"}, SPEED, 31, 30),
    ("unlike_equipment", SPEED, LANTERN, SPEED, 6, 5),
    ("unlike_equipment", f"{STACK}.width_m", OPEN | LINE | {NAME: "Conveyor"}, f"{STACK}.width_m", 6, 5),
    ("towering_stack", HEIGHT, {f"{STACK}.diameter_m": 6}, HEIGHT, 430, 150),
    ("towering_stack", HEIGHT, {f"{STACK}.diameter_m": 1.1}, HEIGHT, 77, 76),  # 7.6 m³/s
    ("huge_flow", SPEED, {}, f"{STACK}.diameter_m", 4.4, 4.3),  # 121.6 and 116.2 m³/s
    ("wide_strip", f"{STACK}.width_m", OPEN | LINE, f"{STACK}.width_m", 121, 120),
    ("cold_flue", HEAT, {NAME: "Boiler"}, HEAT, 12, 30),
    ("absent_substance", NAME, {NAME: "Gas boiler"}, CODE, "0337", "0301"),
    ("absent_substance", NAME, {}, NAME, "ქვაბი მაზუთზე", "ქვაბი აირზე"),
    ("absent_substance", NAME, {CODE: "0337"}, NAME, "Furnace", "Induction furnace"),
    ("absent_substance", NAME, {NAME: "Дробилка"}, CODE, "0301", "2908"),
    ("absent_substance", NAME, {NAME: "საფრინველე"}, CODE, "2902", "0303"),
    # 40 g/GJ in 4 · 300 m³ is 33.3 mg/m³, and ten times 942 g/GJ in 300 m³ is 31,400.
    ("unlike_flue_gas", RATE, {NAME: "Boiler"}, RATE, 0.036, 0.037),
    ("unlike_flue_gas", RATE, {NAME: "Boiler"}, RATE, 35, 34),
    ("unlike_flue_gas", RATE, {NAME: "Boiler"}, f"{STACK}.count", 3, 2),
    ("unlike_flue_gas", RATE, {NAME: "Coal boiler", CODE: "0330"}, RATE, 0.81, 0.82),  # 900 g/GJ: 750 mg/m³
    ("too_little_dust", RATE, after("Cyclone"), RATE, 0.21, 0.22),
    ("too_little_dust", RATE, after("Bag filter", 99), RATE, 0.1, 0.11),
    ("too_little_dust", RATE, {CODE: "2902", RATE: 0.02}, NAME, "Ball mill", "Press"),
    ("clean_as_air", RATE, {CODE: "0337"}, RATE, 0.0054, 0.0055),  # The MPC is 5 mg/m³.
    ("heavier_than_air", RATE, {}, RATE, 1410, 1400),
    ("too_little_open_dust", RATE, OPEN | {NAME: "Crusher"}, RATE, 0.0016, 0.0017),  # 0.6 g/t at 10 t/h
    ("too_little_open_dust", RATE, OPEN | AREA | {NAME: "Stockpile"}, RATE, 0.0011, 0.0012),  # 4 g/h
    # The plant gives 0.72 t. Three times that, at 40 g/GJ and 35.7 MJ/m³, is 1,512,605 m³.
    ("unburnt_fuel", "enterprise.fuel", {}, "enterprise.fuel", "აირი 1 520 000 მ³/წელი", "აირი 1 500 000 მ³/წელი"),
    ("unburnt_fuel", "enterprise.fuel", {}, "enterprise.fuel", "Gas: 1.6 million m3 a year", "Gas: 1600 m3/h"),
    ("unburnt_fuel", "enterprise.fuel", {}, "enterprise.fuel", "Газ 1600 тыс. м3/год", "Газ 1500 тыс. м3/год"),
    *(
        (name, f"{INPUTS}.{field}", changes, f"{INPUTS}.{field}", slip, sound)
        for name, changes, field, slip, sound in (
            ("unlike_table", by("stone-processing", STONE), "k_tsp", 0.00027, 0.001),
            ("unlike_table", by("stone-processing", STONE | {"cleaner": "filter"}), "cleaning_percent", 99.1, 98.9),
            ("wrong_molar_mass", by("wastewater-surface", POND), "molar_mass", 170, 17.03),
            ("unlike_source", by("stack-measurement", SAMPLE), "flow_m3_s", 0.52, 0.53),
            ("unlike_source", by("stack-measurement", SAMPLE), "flow_m3_s", 4.8, 4.7),
            ("unlike_source", by("stack-measurement", SAMPLE), "temperature_c", 393, 160),
            ("unlike_source", AREA | by("bulk-storage", STORE), "area_m2", 3300, 3400),
            ("unlike_source", LINE | by("unpaved-road-npi", ROAD), "vehicle_km_per_hour", 0.039, 0.04),
            ("idle_year", by("stone-processing", STONE), "t_per_year", 3999, 4000),
            ("slow_pump", by("tank-depot", TANK | {"cold_t": 2000}), "pump_m3_h", 2, 3),
            ("soaked_stone", by("bulk-storage", STORE | {"area_m2": 100}), "moisture_percent", 11, 10),
            ("unusual_input", by("unpaved-road-npi", ROAD), "silt_percent", 0.06, 1),
            ("unusual_input", by("unpaved-road-npi", ROAD), "moisture_percent", 40, 30),
            ("unusual_input", by("stack-measurement", SAMPLE), "moisture_percent", 61, 40),
            # The surface is calculated as 0.2043 g/s, and each mg/m³ in the section of 100 m² measures 0.1 g/s.
            (
                "unlike_calculated",
                by("wastewater-transect", POND | TRANSECT | {"k2": 1, "k3": 1}),
                "c_section_mg_m3",
                0.2,
                0.21,
            ),
        )
    ),
    *(
        ("unusual_value", place, {}, place, slip, sound)
        for place, slip, sound in (
            ("climate.wind_95_m_s", 32.4, 20),
            ("receptors[0].height_m", 430, 27),
            (f"{STACK}.oxygen_percent", 0.11, 11),
        )
    ),
    ("unusual_value", "gaussian.half_life_s.0301", {}, "gaussian", *({"half_life_s": {"0301": s}} for s in (4, 14400))),
    *(
        ("unlike_floors", FLOORS, {"receptors[0].name": name}, FLOORS, slip, 20)
        for name, slip in (("Nine-floor block", 9), ("ცხრასართულიანი სახლი", None), ("9-ти этажный дом", 19))
    ),
    ("unlike_floors", ROOF, building(100, "მე-2 საამქრო, 4 სართული"), ROOF, 4, 7.5),
    ("unlike_floors", FLOORS, {}, "receptors[0].name", "Flat on the 5th floor", "House 125, floor plan"),
    ("unlike_its_building", FLOORS, building(200), FLOORS, None, 19),
    ("unlike_its_building", FLOORS, building(200) | {FLOORS: 24}, ROOF, 9, 16),
    ("unlike_its_building", FLOORS, building(200), "receptors[0].x", 209, 211),
    ("unlike_its_roof", HEIGHT, building(0), ROOF, 12.5, 12),
    ("unlike_its_roof", HEIGHT, building(0), "buildings[0].outline", square(10, 8.5), square(10, 9.5)),
    ("unlike_its_roof", HEIGHT, building(0) | LANTERN, ROOF, 3, 4),
    ("slender_building", ROOF, building(100, half_m=1), ROOF, 17, 16),
    # Steam tables give 7.38 kPa at 40 °C, which is 7.3 % of an atmosphere.
    ("oversaturated", WET, {HEAT: 40}, WET, 12.4, 12.2),
    ("oversaturated", WET, {WET: 50}, HEAT, 40, 120),
    ("unlike_oxygen", OXYGEN, {NAME: "Boiler"}, OXYGEN, 15.8, 15.7),  # Four times the air leaves 15.75 %.
    ("unlike_oxygen", OXYGEN, {NAME: "Dryer"}, OXYGEN, 1.5, 15),
    ("unlike_oxygen", OXYGEN, {NAME: "Crusher", CODE: "2902"}, OXYGEN, 2.09, 20.9),
    ("unlike_oxygen", OXYGEN, {OXYGEN: 20.5}, NAME, "Furnace", "Electric furnace"),
    ("unlike_oxygen", OXYGEN, {NAME: "Bitumen tank", OXYGEN: 5}, CODE, "2754", "0301"),
    ("unlike_reference", REFERENCE, {OXYGEN: 3}, REFERENCE, 7.4, 11),
    ("unlike_reference", REFERENCE, {OXYGEN: 3, REFERENCE: 11}, NAME, "Gas boiler", "Wood boiler"),
    *(
        (name, f"{INPUTS}.{field}", by("stack-measurement", SAMPLE) | shared, f"{INPUTS}.{field}", slip, sound)
        for name, shared, field, slip, sound in (
            ("unlike_oxygen", {NAME: "Boiler"}, "oxygen_percent", 18, 8),
            ("unlike_source", {OXYGEN: 8}, "oxygen_percent", 12.1, 12),
            ("unlike_source", {WET: 5}, "moisture_percent", 50, 15),
            ("oversaturated", {f"{INPUTS}.temperature_c": 40}, "moisture_percent", 55, 7),
        )
    ),
    (
        "distant_stack_limit",
        f"{STACK}.stack_limits[0].mg_nm3",
        {},
        f"{STACK}.stack_limits",
        *([{"substance": "0301", "mg_nm3": limit}] for limit in (92_000, 91_000)),
    ),
    *(
        ("unlike_standard", f"gaussian.{field}", {}, "gaussian", *map(settings, values))
        for field, settings, values in (
            ("annual_background_ug_m3.0301", lambda value: {"annual_background_ug_m3": {"0301": value}}, (0.02, 20)),
            ("daily_limit_ug_m3.0301", lambda value: {"daily_limit_ug_m3": {"0301": value}}, (0.04, 40)),
            (
                "standards[0].limit_ug_m3",
                lambda value: {"standards": [{"substance": "0301", "limit_ug_m3": value}]},
                (400, 20),
            ),
        )
    ),
    ("unlike_its_like", HEIGHT, alike(0, 4, 6), HEIGHT, 26, 25),
    ("unlike_its_like", HEIGHT, alike(40, 4, 0), "sources[2].height_m", 8, 9),
    ("stray_point", "site.outline", {}, "site.outline[2]", [500, 50], [250, 50]),
    ("stray_point", f"{STACK}.geometry", scattered(0), f"{STACK}.geometry.coordinates", [600, 0], [280, 0]),
    ("distant_houses", "receptors[0].x", NO_DISTANCE, "receptors[0].x", 1051, 1050),
    ("distant_houses", "receptors[0].x", {"receptors[0].x": 2000}, "enterprise.settlement_distance_m", None, 1950),
    ("cliff", "receptors[0].ground_m", {}, "receptors[0].ground_m", 201, 200),
    ("cliff", "receptors[0].ground_m", {"receptors[0].ground_m": 420}, f"{STACK}.ground_m", None, 400),
    ("population_in_thousands", "site.population", {}, "site.population", 128, 251),
    *(
        (
            "unlike_background",
            "site.background_mg_m3.0301",
            {},
            "site.background_mg_m3",
            {"0301": slip},
            {"0301": sound},
        )
        for slip, sound in ((30, 1), (0.0007, 0.0009))
    ),
    (
        "lax_group",
        "groups[0].divisor",
        {"sources": [stack(1), stack(2, code="0330")], "groups": [{"members": ["0301", "0330"]}]},
        *("groups[0].divisor", 16, 2),
    ),
]
BY_NAME = {rule.test.__name__: rule for rule in (*_witnesses.OF_OUTLETS, *_witnesses.OF_ENTRIES)}


def doubts(changes):
    return doubts_of(plants.checked(plant(changes)))


@pytest.mark.parametrize(("name", "field", "shared", "place", "slip", "sound"), CASES, ids=[case[0] for case in CASES])
def test_a_witness_speaks_against_the_slip_only(name, field, shared, place, slip, sound):
    def found(value):
        return list(BY_NAME[name].test(plants.checked(plant(shared | {place: value}))))

    with translation.override("ka"):
        (doubt,) = found(slip)
    assert (doubt.code, doubt.field) == (name, field)
    assert "%(" not in doubt.message
    assert found(sound) == []


def test_every_witness_is_tested():
    assert {case[0] for case in CASES} == set(BY_NAME)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({HEIGHT: 430, f"{STACK}.diameter_m": 5, SPEED: 1}, ["is 430 m high", "at most 150 m", "sea level"]),
        ({HOTTEST: 0.8}, ["0.8 °C is entered", "gives 31.4 °C (Rustavi)", "Colder air"]),
        ({NAME: "Gas boiler", CODE: "0337"}, ["emits Nitrogen dioxide (0301)", "only 0337", "gets no norm"]),
        ({NAME: "Boiler", RATE: 0.01}, ["is 9.16 mg/m³", "from 33 to 31400 mg/m³", "burning fuel"]),
    ],
)
def test_the_audit_quotes_what_it_found_what_it_expected_and_why(changes, words):
    (doubt,) = doubts(changes)
    assert [part for part in words if part not in doubt.message] == [], doubt.message


def test_one_slip_is_one_point_to_check_though_several_witnesses_speak():
    assert [doubt.code for doubt in doubts({HEIGHT: 412})] == ["slender_stack"]
    assert [doubt.code for doubt in doubts({NAME: "Boiler", HEAT: 393})] == ["kelvins"]
    assert [doubt.code for doubt in doubts({NAME: "Boiler", f"{STACK}.diameter_m": 50})] == ["wide_stack"]
    assert [doubt.code for doubt in doubts(after("Cyclone", 99))] == ["cleaning_too_good"]


def test_a_measure_may_lower_a_rate_and_answers_for_the_height_that_it_sets():
    def measured(**fields):
        measure = {"name": "Measure", "source": "გ-1", "chosen": True} | fields
        return [(d.code, d.place) for d in doubts({NAME: "Boiler", f"{STACK}.diameter_m": 0.7, "measures": [measure]})]

    assert measured(reduction_percent=90, substances=["0301"]) == []
    assert measured(height_m=65) == [("towering_stack", "measures[0].height_m")]


def test_an_answer_about_one_building_is_none_about_another():
    towers = [building(x, name, half_m=1)["buildings"][0] for x, name in ((100, "East"), (-100, "West"))]
    assert [doubt.subject for doubt in doubts({"buildings": towers})] == ["East", "West"]


def test_twins_that_differ_are_both_asked_about():
    twins = [stack(1, g_s=0.1), stack(2, g_s=1)]
    for number, source in enumerate(twins):
        source["units"][0]["name"] = f"Press №{number}"
    assert [(doubt.code, doubt.subject) for doubt in doubts({"sources": twins})] == [
        ("unlike_its_like", "გ-1 › 1 › 0301"),
        ("unlike_its_like", "გ-2 › 2 › 0301"),
    ]
    twins[1]["diameter_m"] = 1
    assert doubts({"sources": twins}) == []


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("საქვაბის დიზელის ავზი", "Tank"),
        ("Склад угля котельной", "Store"),
        ("Aeration tank", "Water surface"),
        ("Kiln feed conveyor", "Conveyor"),
        ("ღუმლის მილი", "Kiln or furnace"),
        *((name, None) for name in ("ქვაბული", "Котлован", "Rolling mill", "Sawmill", "Broiler feed", "Печать")),
    ],
)
def test_equipment_is_known_by_its_name(name, kind):
    found = equipment_of(Source(), Unit(name=name))
    assert (found and found.name) == kind


@pytest.mark.parametrize("name", [*EXAMPLES, *_INVENTORY_EXAMPLES])
def test_no_example_leaves_a_witness_unanswered(name):
    found = doubts_of(plants.checked(plants.example(name)))
    expected = [("absent_substance", True)] * (name == "boiler-house")
    assert [(doubt.code, bool(doubt.answer)) for doubt in found if doubt.code in BY_NAME] == expected


def test_plants_of_other_trades_raise_no_point_to_check():
    assert [doubt for data in other_plants().values() for doubt in doubts_of(plants.checked(data))] == []


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("ასფალტბეტონის წარმოება", "ასფალტის ქარხანა", True),
        ("პურის ცხობა", "პური", True),
        ("Production of asphalt", "Production of cement", False),
        ("კირის წარმოება", "ცემენტის წარმოება", False),
        ("Production", "Production", False),
    ],
)
def test_activities_are_the_same_by_their_own_words(one, other, is_same):
    assert is_same_activity(one, other) is is_same


def test_a_plant_is_held_against_three_or_more_of_its_activity():
    def works(height_m, *codes):
        releases = [{"substance": code, "g_s": 0.1} for code in codes]
        return plants.checked(plant({NAME: "Dryer", HEIGHT: height_m, f"{UNIT}.releases": releases}))

    peers = [works(height_m, "0301", "2902") for height_m in (10, 12, 15)]
    absent, height = differences_from(works(46, "0301"), peers)
    assert "(2902), but 3 of the 3 approved plants" in absent.message
    assert (height.place, "This is 46 m." in height.message, "from 10 to 15 m" in height.message) == (
        HEIGHT,
        True,
        True,
    )
    assert differences_from(works(45, "0301", "2902"), peers) == []
    assert differences_from(works(46, "0301"), peers[:2]) == []


def test_the_benchmark_makes_the_usual_slips_and_credits_only_a_finding_at_their_own_source():
    heights = [mutant for mutant in mutants_of("boiler-house") if mutant.place == HEIGHT]
    assert {mutant.value for mutant in heights} == {350, 3.5, 35_000, 0.035, 3500, 435, 1.4}
    assert [value for _slip, value in typing_slips("", 0.25)] == [25, 0.0025, -0.25, 0.225, 0.5, 0.52]
    mutant = Mutant("", ("sources", 1, "height_m"), "", 0)
    fields = ("sources[1].height_m", "sources[1].units[0].name", "sources[10].height_m", "sources", "norms.method")
    assert [points_at(field, mutant) for field in fields] == [True, True, False, False, False]
