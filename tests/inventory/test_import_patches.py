"""An import changes only the fields that its file has."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emissions_app.cli import main
from inventory.catalogue import bundled_substances
from inventory.differences import differences
from inventory.document import Cleaning, Point
from inventory.emissions import emissions_of
from inventory.geography.importing import import_files
from inventory.importing._patching.losses import losses_among
from tests import plants
from tests.tables import as_text

FILTER = {"device": "Bag filter", "design_percent": 99, "actual_percent": 95, "utilised_percent": 40}


def unit(number, name, *releases):
    listed = [dict(zip(("substance", "g_s", "t_year", "cleaning"), release, strict=False)) for release in releases]
    return {"number": number, "name": name, "hours_per_year": 4000, "releases": listed}


OUTLET = {"diameter_m": 0.5, "velocity_m_s": 10, "flow_m3_s": 2, "temperature_c": 30, "ground_m": 3, "name": "Vent"}
MILL = unit(1, "Mill", ("2902", 10, 144, FILTER), ("0301", 1, 9))
DRYERS = [unit(2, "Dryer", ("2902", 4, 40, FILTER)), unit(3, "Screen", ("2902", 0.3, 1))]
WORKS = plants.plant(
    plants.source(1, {}, (60, -35), units=[MILL], max_cut_percent=30, **OUTLET),
    plants.source(2, {}, (5, 5), units=DRYERS, **OUTLET),
    receptors=[(300, 0)],
)
BEFORE = plants.draft(WORKS)


def imported(*tables, into=BEFORE, role="", **answers):
    files = [(f"{i}.csv", as_text([row.split(";") for row in rows], ";")) for i, rows in enumerate(tables)]
    return import_files(files, into, bundled_substances(), answers, role)


def patched(*tables, **options):
    found = imported(*tables, **options)
    found.notes.require_clear()
    return found.document


def changes(document, before=BEFORE):
    return {change.fields[-1]: change.new for change in differences(before, document)}


def lost(document, before=BEFORE):
    return [change.fields[-1] for change in losses_among(differences(before, document), before)]


def told(found):
    return " ".join(finding.message for finding in found.notes.findings)


# By field: its headings, its cells, and what it must become. The filter lets a twentieth of the dust through.
COLUMNS = {
    "name": (["Name"], ["Stack"], "Stack"),
    "count": (["Count of sources"], ["2"], 2),
    "height_m": (["Height, m"], ["35"], 35),
    "diameter_m": (["Diameter, m"], ["0.8"], 0.8),
    "velocity_m_s": (["Speed, m/s"], ["12"], 12),
    "flow_m3_s": (["Flow, m3/s"], ["5"], 5),
    "temperature_c": (["Temperature, °C"], ["150"], 150),
    "geometry": (["X", "Y"], ["70", "-10"], (70, -10)),
    "hours_per_year": (["Hours a year"], ["5000"], 5000),
    "g_s": (["g/s"], ["0.2"], 4),
    "t_year": (["t/year"], ["3"], 60),
}
ONLY_DUST = BEFORE.changed(sources=(WORKS["sources"][0] | {"units": [unit(1, "Mill", ("2902", 10, 144, FILTER))]},))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(list(COLUMNS)), min_size=1, unique=True), st.sampled_from(["", "sources"]))
def test_any_subset_of_a_sources_columns_changes_no_other_field(names, role):
    names = sorted(names, key=lambda name: name != "name")
    headings, cells = ([text for name in names for text in COLUMNS[name][part]] for part in (0, 1))
    into = BEFORE
    if {"g_s", "t_year"} & set(names):  # They replace the list of substances.
        headings, cells, into = [*headings, "Substance code"], [*cells, "2902"], ONLY_DUST
    document = patched([";".join(["Source No", *headings]), ";".join(["1", *cells])], into=into, role=role)
    assert changes(document, into) == {name: COLUMNS[name][2] for name in names}
    assert len(differences(into, document)) == len(names)


def test_an_empty_cell_keeps_a_value_and_a_dash_deletes_it():
    document = patched(["Source No;Height, m;Diameter, m;Temperature, °C", "1;-;;-"])
    assert (changes(document), lost(document)) == ({"temperature_c": None}, ["temperature_c"])


def test_a_rectangular_mouth_takes_the_place_of_a_diameter():
    assert changes(patched(["Source No;Diameter, m", "1;0.4x0.6"])) == {"diameter_m": None, "mouth_m": (0.4, 0.6)}


def test_a_speed_that_the_projects_flow_would_overrule():
    table = ["Source No;Speed, m/s", "1;20"]
    assert "ZDG uses the flow" in told(imported(table))
    assert changes(patched(table, flows="delete")) == {"velocity_m_s": 20, "flow_m3_s": None}


def test_releases_replace_the_list_of_substances_and_keep_the_unit_and_its_filter():
    document = patched(["Source No;Code;g/s;t/year", "1;2902;0.25;3.6", "1;0330;2;7"])
    (mill,) = document.sources[0].units
    assert (mill.name, mill.releases[0].cleaning) == ("Mill", Cleaning(**FILTER))
    assert [(r.substance, r.g_s, r.t_year) for r in mill.releases] == [("2902", 5, 72), ("0330", 2, 7)]
    (loss,) = losses_among(differences(BEFORE, document), BEFORE)
    assert (loss.where, loss.after) == ("Source გ-1 › Unit 1 › Substance 0301", "removed")
    assert loss.before.endswith("Before cleaning, g/s: 1; Before cleaning, t/year: 9")


def test_an_emitted_rate_is_shared_among_the_units_as_before():
    """They emitted 0.2 and 0.3 g/s."""
    document = patched(["Source No;Code;g/s", "2;2902;1", "2;0301;0.5"])
    found = [(e.unit.name, e.release.g_s, e.release.t_year) for e in emissions_of(document) if e.source.number == "გ-2"]
    assert found == [("Dryer", 8, 40), ("Screen", 0.6, 1), ("", 0.5, None)]


def test_a_device_that_catches_everything_cannot_hide_an_emitted_rate():
    sealed = unit(1, "Mill", ("2902", 10, 144, {"device": "Sealed", "actual_percent": 100}))
    into = BEFORE.changed(sources=(WORKS["sources"][0] | {"units": [sealed]},))
    assert [e.g_s for e in emissions_of(patched(["Source No;Code;g/s", "1;2902;0.7"], into=into))] == [0, 0.7]


ANNEX_4 = "Source No;Unit No;Unit name;Hours a year;Code;t/year"


def test_annex_4_keeps_what_it_does_not_give_and_a_new_unit_takes_nothing_from_the_others():
    document = patched([ANNEX_4, "2;2;;;2902;50", "2;3;Screen;4000;2902;1", "2;4;Belt;1000;2902;3.6"])
    dryer, screen, belt = document.sources[1].units
    assert (dryer.name, dryer.hours_per_year, screen) == ("Dryer", 4000, BEFORE.sources[1].units[1])
    assert dryer.releases[0] == BEFORE.sources[1].units[0].releases[0].model_copy(update={"t_year": 50})
    assert (belt.releases[0].g_s, lost(document)) == (1, [])


def test_a_renumbered_unit_keeps_its_own_rate_and_filter():
    dryer, screen = "Dryer;4000;2902;40", "Screen;4000;2902;1"
    document = patched([ANNEX_4, "2;2;Belt;1000;2902;3.6", f"2;3;{dryer}", f"2;4;{screen}"])
    found = [(e.unit.name, e.g_s) for e in emissions_of(document) if e.source.number == "გ-2"]
    assert found == [("Belt", 1), ("Dryer", 0.2), ("Screen", 0.3)]
    assert lost(patched([ANNEX_4, f"2;7;{dryer}", f"2;8;{screen}"])) == []
    assert lost(patched([ANNEX_4, f"2;2;{dryer}", "2;8;Belt;4000;2902;1"])) == ["units"]


@pytest.mark.parametrize(
    ("heading", "answer", "stored"),
    [
        ("Emission, g/s", "", (20, 180)),
        ("Before cleaning, g/s", "", (1, 9)),
        ("g/s", "after", (20, 180)),
        ("g/s", "before", (1, 9)),
    ],
)
def test_a_units_emitted_rate_does_not_pass_the_projects_filter_again(heading, answer, stored):
    table = [f"Source No;Unit No;Code;{heading};t/year", "1;1;2902;1;9"]
    assert list(imported(table).notes.questions) == (["t1.amounts"] if answer else [])
    (release,) = patched(table, **{"t1.amounts": answer}).sources[0].units[0].releases
    assert (release.g_s, release.t_year, release.cleaning) == (*stored, Cleaning(**FILTER))


def test_annexes_that_agree_only_without_the_filter_say_that_it_is_gone():
    annex_5 = ["Source No;Height, m;Diameter, m;Code;g/s;t/year", "1;10;0.5;2902;10;144"]
    document = patched([ANNEX_4, "1;1;Mill;4000;2902;144"], annex_5)
    assert next((e.g_s, e.t_year) for e in emissions_of(document)) == (10, 144)
    assert "cleaning" in lost(document)


def test_annex_6_changes_only_its_own_fields_of_a_device():
    table = ["Source No;Unit No;Code;Actual efficiency, %", "1;1;2902;90"]
    assert changes(patched(table, amounts="before")) == {"actual_percent": 90}
    assert changes(patched(table, amounts="after")) == {"actual_percent": 90, "g_s": 5, "t_year": 72}


@pytest.fixture(scope="module")
def depot():
    return plants.draft(plants.example("fuel-depot"))


def annex_5_of(document, factor=1):
    sums = {}
    for e in emissions_of(document):
        g_s, t_year = sums.get((e.source.number, e.substance), (0, 0))
        sums[e.source.number, e.substance] = (g_s + e.g_s * factor, t_year + e.t_year)
    rows = (f"{number};{code};{g_s:.3g};{t_year:.3g}" for (number, code), (g_s, t_year) in sums.items())
    return ["Source No;Code;g/s;t/year", *rows]


def test_a_calculator_stays_until_the_table_gives_other_figures(depot):
    calculated = [unit for source in depot.sources for unit in source.units if unit.calculator]
    again = patched(annex_5_of(depot), into=depot)
    assert [unit for source in again.sources for unit in source.units if unit.calculator] == calculated != []
    doubled = patched(annex_5_of(depot, 2), into=depot)
    assert lost(doubled, depot) == ["calculator"] * len(calculated)
    rates = [2 * e.g_s for e in emissions_of(depot)]
    assert [e.g_s for e in emissions_of(plants.draft(doubled.model_dump(mode="json")))] == pytest.approx(rates, 0.005)


@pytest.mark.parametrize("number", ["Source No", "No"])
def test_a_table_of_positions_keeps_its_numbers_and_names(number):
    document = patched([f"{number};Name;X;Y", "7;Silo;1;2", "1;Mill vent;3;4"], role="sources")
    assert [(s.number, s.name, s.geometry.coordinates) for s in document.sources] == [
        ("გ-1", "Mill vent", (3, 4)),
        ("გ-2", "Vent", (5, 5)),
        ("გ-7", "Silo", (1, 2)),
    ]
    assert document.sources[0].units == BEFORE.sources[0].units


def test_a_strip_gets_a_width_alone_and_loses_its_shape_to_a_point():
    strip = {"geometry": {"type": "LineString", "coordinates": [[0, 0], [50, 0]]}, "width_m": 4}
    into = BEFORE.changed(sources=(WORKS["sources"][0] | strip,))
    assert changes(patched(["Source No;Width, m", "1;6"], into=into), into) == {"width_m": 6}
    assert lost(patched(["Source No;X;Y", "1;5;6"], into=into), into) == ["geometry", "width_m"]


def test_a_neighbour_is_patched_too():
    first = patched(
        ["Source No;Name;Height, m;Diameter, m;X;Y;Code;g/s", "1;Kiln;20;1;700;0;0330;2"], role="neighbours"
    )
    for table in (
        ["Source No;Height, m;X;Y", "1;25;700;0"],
        ["Source No;Height, m", "1;25"],
        ["Source No;Height, m", "მ-1;25"],
    ):
        assert changes(patched(table, into=first, role="neighbours"), first) == {"height_m": 25}


FAR = ["Name;X;Y", "R0;300;850"]


def test_a_far_receptor_of_the_same_name():
    def places(document):
        return [(receptor.x, receptor.y) for receptor in document.receptors]

    assert places(patched(FAR)) == [(300, 850)]
    assert "“R0”, 850 m from here. It is moved here." in told(imported(FAR))
    assert [q.key for q in imported(FAR, namesakes="ask").notes.questions.values() if not q.answer] == ["receptor1"]
    assert places(patched(FAR, namesakes="ask", receptor1="add")) == [(300, 0), (300, 850)]
    assert places(patched([*FAR, "R0;310;0"], namesakes="ask")) == [(310, 0), (300, 850)]


def test_a_receptor_keeps_its_kind_and_takes_a_height_above_the_ground_only():
    into = BEFORE.changed(receptors=({"name": "A", "kind": "school", "x": 300, "y": 0},))
    found = imported(["Name;X;Y;Height, m", "A;310;0;12"], into=into)
    assert (changes(found.document, into), told(found)) == ({"x": 310, "height_m": 12}, "")
    found = imported(["Name;X;Y;Height, m", "A;300;0;412"], into=into)
    assert (found.document, "above sea level" in told(found)) == (into, True)


def test_the_command_replaces_whole_sources_only_when_asked_and_says_what_is_lost(tmp_path, capsys):
    (tmp_path / "plant.json").write_text(json.dumps(WORKS))
    (tmp_path / "new.csv").write_text("Source No;Height, m;X;Y\n1;35;1;2\n")
    command = ["import", str(tmp_path / "new.csv"), "--into", str(tmp_path / "plant.json")]
    assert main(command) == 0
    printed = capsys.readouterr()
    assert (len(json.loads(printed.out)["sources"][0]["units"]), "Lost" in printed.err) == (1, False)
    assert main([*command, "--replace"]) == 0
    printed = capsys.readouterr()
    first, second = plants.draft(json.loads(printed.out)).sources
    assert first == type(first)(number="1", height_m=35, geometry=Point(type="Point", coordinates=(1, 2)))
    assert second == BEFORE.sources[1]
    assert "Diameter, m: 0.5 → –" in printed.err
