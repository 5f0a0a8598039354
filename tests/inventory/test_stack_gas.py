"""mg/Nm³ at a reference oxygen. 0.5 g/s in 4 m³/s at 150 °C, with 10 % moisture and 8 % oxygen against 3 %:

125 mg/m³ × 423.15 / 273.15 × 100 / 90 × 18 / 13 = 297.9 mg/Nm³.
"""

import json

import pytest
from django.urls import reverse

from dispersion._results import emissions_result
from emissions_app.cli import main
from inventory._stack_gas import stack_concentrations
from inventory.checks import check
from inventory.document import Calculator
from inventory.methods.registry import estimate
from inventory.store.storage import load
from monitoring.report import Basis, check_log, report_of
from reports.chapters.emissions import calculation
from reports.study import Study
from tests import plants
from tests.monitoring.small_years import log, work
from tests.monitoring.test_workbook import SAMPLES, imported
from tests.pages import fields, submit, words

EXPECTED = pytest.approx(297.9, abs=0.05)
OUTLET = {"diameter_m": 0.8, "flow_m3_s": 4, "temperature_c": 150}
GAS = {"moisture_percent": 10, "oxygen_percent": 8, "reference_oxygen_percent": 3}
LIMITS = {"stack_limits": [{"substance": "0301", "mg_nm3": 200, "origin": "Permit 7"}]}


def boiler(**changes):
    return plants.source(1, {"0301": 0.5}, **(OUTLET | GAS | LIMITS | changes))


def test_calculate_gives_them_for_the_plant_s_own_stacks_after_its_measures(tmp_path, capsys):
    others = plants.source(2, {"0301": 1}), plants.source(3, {"0301": 1}, neighbour=True, **OUTLET)
    others[0].update(dict.fromkeys(("diameter_m", "velocity_m_s", "flow_m3_s")))
    data = plants.plant(boiler(), *others, first_year=2027)
    data["sources"][0]["units"][0]["releases"][0]["g_s"] = 1
    data["measures"] = [{"name": "Burner", "source": "1", "reduction_percent": 50, "chosen": True, "due": "2027-06-01"}]
    (tmp_path / "p.json").write_text(json.dumps(data))
    assert main(["calculate", str(tmp_path / "p.json"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    limit = {"limit_mg_nm3": 200, "limit_g_s": pytest.approx(0.5 * 200 / 297.9, rel=2e-4)}
    assert found["stack_concentrations"] == [{"source": "გ-1", "substance": "0301", "mg_nm3": EXPECTED} | limit]
    assert "over_stack_limit" in [finding["code"] for finding in found["findings"]]


def test_the_rate_is_after_cleaning_in_the_worst_mode_and_while_it_emits():
    def unit(number, g_s, cleaning=None, **given):
        releases = [{"substance": "0301", "g_s": g_s, "cleaning": cleaning}]
        return {"number": number, "hours_per_year": 1, "releases": releases} | given

    units = [
        unit(1, 4, {"device": "Scrubber", "design_percent": 90}, mode_set="A", seconds_per_20_min=60),
        unit(2, 0.3, mode_set="A"),
        unit(3, 0.1),
        unit(4, 50, seconds_per_20_min=600, salvos_per_year=6, salvo_reason="Start"),
    ]
    data = plants.plant(boiler(units=units, count=2, flow_m3_s=2), mode_sets=[{"name": "A", "reason": "Standby"}])
    assert [one.mg_nm3 for one in stack_concentrations(plants.checked(data))] == [EXPECTED]


def test_without_a_reference_the_oxygen_is_not_used():
    (found,) = stack_concentrations(plants.checked(plants.plant(boiler(reference_oxygen_percent=None))))
    assert found.mg_nm3 == pytest.approx(215.16, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "place", "severity"),
    [
        ({"oxygen_percent": None}, "oxygen_percent", "error"),
        ({"oxygen_percent": 21}, "oxygen_percent", "error"),
        ({"reference_oxygen_percent": 21}, "reference_oxygen_percent", "error"),
        ({"moisture_percent": 100}, "moisture_percent", "error"),
        ({"stack_limits": LIMITS["stack_limits"] * 2}, "stack_limits[1].substance", "error"),
        ({"stack_limits": [{"substance": "0301"}]}, "stack_limits[0].mg_nm3", "error"),
        ({"stack_limits": [{"substance": "0330", "mg_nm3": 5}]}, "stack_limits[0].substance", "warning"),
    ],
)
def test_what_cannot_be_converted_or_checked_is_named(changes, place, severity):
    found = check(plants.draft(plants.plant(boiler(**changes))))
    assert (f"sources[0].{place}", severity) in [(finding.place, finding.severity) for finding in found]


def test_the_calculator_turns_a_laboratory_s_figure_into_g_s():
    inputs = GAS | {"flow_m3_s": 4, "temperature_c": 150, "substance": "0301", "hours_per_year": 1000}
    working = estimate(Calculator(method="stack-measurement", inputs=inputs | {"concentration_mg_nm3": 297.9}))
    assert working.releases[0].g_s == pytest.approx(0.5, rel=2e-4)


@pytest.mark.parametrize("is_asked", [True, False])
def test_the_dossier_has_the_table_if_asked(is_asked):
    document = plants.checked(plants.plant(boiler(), dossier={"stack_table": is_asked}))
    table = calculation(Study(document, emissions_result(document))).blocks[-1]
    row = ["0.500", "297.9", "200", "0.336", "Exceeds the limit", "Permit 7"]
    assert ([cell.text for cell in table.rows[-1][1:]] == row) is is_asked


def test_the_source_screen_takes_and_removes_limits(editor, project_of):
    project = project_of(plants.plant(plants.source(1, {"0301": 0.5}, **OUTLET)))
    address = reverse("source-screen", args=[project.pk, load(project).source_ids[0]])
    limit = {"limits": 1, "limit0-shown": "", "limit0-substance": "301", "limit0-mg_nm3": "200"}
    submit(editor, address, **GAS, **limit)
    page = editor.get(address)
    assert "0.500297.92000.336" in words(page)
    assert "298 mg/Nm³, above this limit" in page.text.partition('data-field="mg_nm3"')[2].partition("data-field")[0]
    editor.post(address, fields(page) | {"limit0-DELETE": "on"})
    project.refresh_from_db()
    (source,) = load(project).document.sources
    assert (source.reference_oxygen_percent, source.stack_limits) == (3, ())


def test_a_measurement_without_a_moisture_takes_its_source_s(editor, project_of):
    inputs = {"flow_m3_s": 4, "temperature_c": 150, "substance": "0301", "concentration_mg_nm3": 215.16}
    unit = {"number": 1, "hours_per_year": 1000, "calculator": {"method": "stack-measurement", "inputs": inputs}}
    project = project_of(plants.plant(plants.source(1, {"0301": 1}, **OUTLET) | {"units": [unit]}))
    address = reverse("source-screen", args=[project.pk, load(project).source_ids[0]])
    for moisture, g_s in ((0, 0.5 / 0.9), (10, 0.5)):
        submit(editor, address, moisture_percent=moisture)
        project.refresh_from_db()
        (stored,) = load(project).document.sources[0].units
        assert (stored.releases[0].g_s, bool(stored.calculator.from_project)) == (
            pytest.approx(g_s, 2e-4),
            moisture > 0,
        )


def logged(**given):
    document = plants.checked(plants.plant(boiler(), first_year=2027))
    sample = {"date": "2027-02-01", "source": "1", "substance": "0301", "flow_m3_s": 4, "temperature_c": 150}
    sample |= {"moisture_percent": 10, "oxygen_percent": 8} | given
    return log(work(), samples=[sample]), [Basis(document, emissions_result(document))]


@pytest.mark.parametrize(
    "given",
    [
        {"mg_m3": 125},
        {"mg_m3": 215.16, "normal": True},
        {"mg_m3": 297.91, "normal": True, "reference_oxygen_percent": 3},
        {"mg_m3": 165.51, "normal": True, "reference_oxygen_percent": 11},
    ],
)
def test_a_sample_is_held_against_the_limit_however_it_is_stated(given):
    year, bases = logged(**given)
    (found,) = report_of(year, bases).stack_concentrations
    assert (year.samples[0].g_s, found.mg_nm3) == (pytest.approx(0.5, rel=1e-4), EXPECTED)
    assert "shows 297.9 mg/Nm³ of substance 0301" in found.sentence


def test_a_sample_without_its_oxygen_is_not_passed_as_within_the_limit():
    year, bases = logged(mg_m3=125, oxygen_percent=None)
    assert [(one.code, one.place) for one in check_log(year, bases)] == [
        ("unchecked_stack_limit", "samples[0].oxygen_percent")
    ]
    assert report_of(year, bases).stack_concentrations[0].mg_nm3 is None
    assert check_log(*logged(mg_m3=125, reference_oxygen_percent=3))[0].place == "samples[0].reference_oxygen_percent"


@pytest.mark.parametrize("normal", [False, True])
def test_a_dry_sample_of_a_moist_gas_is_doubted(normal):
    found = check_log(*logged(mg_m3=125, moisture_percent=0, normal=normal))
    assert [(one.code, one.place) for one in found] == [("dry_sample", "samples[0].moisture_percent")]


def from_laboratory(headings, cells, into=None, flow="Flow, m³/s"):
    table = f"{SAMPLES};{flow};Temperature, °C;Moisture, %;{headings}\n10.02.2027;2;NO2;4;150;10;{cells}"
    return imported(table, into, **{"t1.concentration.unit": "mg/Nm3"})


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Concentration, mg/Nm³;O2, %;Reference O2, %", "297,91;8;3"),
        ("Concentration, mg/Nm³ at 3 % O₂;Oxygen concentration, %", "297,91;8"),
        ("mg/Nm3 (11%O2);O2, % by volume", "165,51;8"),
        ("Concentration at reference O2;O2, %;O2 ref, %", "297,91;8;3"),
        ("კონცენტრაცია, მგ/ნმ3 (3% ჟანგბადზე);ჟანგბადი, %", "297,91;8"),
        ("Концентрация, мг/нм3, при О2 = 3,0 %;Кислород, %", "297,91;8"),
    ],
)
def test_a_laboratory_s_table_may_state_its_reference_oxygen(headings, cells):
    found = from_laboratory(headings, cells)
    assert not found.notes.obstacles
    assert [sample.g_s for sample in found.log.samples] == [pytest.approx(0.5, rel=1e-4)]


@pytest.mark.parametrize(
    ("headings", "cells", "flow", "expected"),
    [
        ("Concentration at reference O2;O2, %", "297,91;8", "Flow, m³/s", "Give one reference oxygen"),
        ("Concentration at 6 % O2;O2, %;Reference O2, %", "297,91;8;3", "Flow, m³/s", "Give one reference oxygen"),
        ("Concentration, mg/Nm³;O2, %", "297,91;8", "Flow, Nm³/s at 3 % O2", "Give the flow as it was measured"),
    ],
)
def test_an_unclear_reference_oxygen_is_never_dropped(headings, cells, flow, expected):
    assert expected in " ".join(map(str, from_laboratory(headings, cells, flow=flow).notes.obstacles))


def test_a_new_concentration_does_not_inherit_the_old_one_s_reference():
    first = from_laboratory("Concentration, mg/Nm³;O2, %;Reference O2, %", "297,91;8;3").log
    for concentration in ("215,16", "297,91"):
        (sample,) = from_laboratory("Concentration, mg/Nm³", concentration, first).log.samples
        assert sample.g_s == pytest.approx(0.5, rel=1e-4)
