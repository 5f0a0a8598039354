"""An import keeps a plant's modes, short releases, salvos and parts of a dust."""

import io

import openpyxl
import pytest
from django.utils import translation

from inventory.catalogue import bundled_substances
from inventory.document import Document
from inventory.emissions import emissions_of
from inventory.importing.assembly import import_tables
from reports.writers import write_dossier
from tests import plants
from tests.reports.test_editions import study_of

FIELDS = {"mode_set", "mode", "seconds_per_20_min", "salvos_per_year", "salvo_reason"}
EMPTY = Document(format="zdg-project/1")


@pytest.fixture(scope="module")
def study():
    data = plants.example("ferroalloy-works")
    data["sources"][1]["units"][0]["releases"][1]["part_of"] = "2909"
    return study_of(data | {"grid": {"x_min": -600, "y_min": -600, "step_m": 400, "columns": 4, "rows": 4}})


@pytest.fixture(scope="module")
def workbook(study):
    with translation.override("en"):
        return write_dossier(study, "xlsx", lambda *_: None)


def imported(content, into=EMPTY):
    return import_tables([("dossier", content)], into, bundled_substances(), {})


def changed(content, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def assert_same_plant(found, document):
    def described(document):
        return {
            (e.unit.number, e.substance): (e.unit.model_dump(include=FIELDS), e.release.part_of)
            for e in emissions_of(document)
        }

    def rates(document):
        return {(e.unit.number, e.substance): e.g_s for e in emissions_of(document)}

    assert (found.notes.findings, found.notes.obstacles) == ([], [])
    assert found.document.mode_sets == document.mode_sets
    assert described(found.document) == described(document)
    assert rates(found.document) == pytest.approx(rates(document), rel=0.005)


@pytest.mark.slow
def test_the_excel_edition_imports_back_in_both_languages(study, workbook):
    assert_same_plant(imported(workbook), study.document)
    with translation.override("ka"):
        georgian = write_dossier(study, "xlsx", lambda *_: None)
    assert_same_plant(imported(georgian), study.document)


@pytest.mark.slow
def test_the_annexes_alone_leave_the_projects_modes_as_they_are(study, workbook):
    def keep_annexes(book):
        for name in [name for name in book.sheetnames if not name.startswith("Annex")]:
            del book[name]

    assert_same_plant(imported(changed(workbook, keep_annexes), study.document), study.document)


@pytest.mark.slow
def test_a_bad_cell_is_an_error_at_its_row(workbook):
    def spoil(book):
        next(row for row in book["Short releases"].rows if row[0].value == "გ-2")[2].value = "five minutes"

    (problem,) = imported(changed(workbook, spoil)).notes.obstacles
    assert "Short releases, row" in problem.place
    assert "five minutes" in problem.message


def annex_5(*rows):
    return "\n".join(["Source number;Height, m;Substance code;Emission, g/s;Emission, t/year", *rows]).encode()


def test_annex_5_gives_a_mean_that_is_not_averaged_again():
    source = plants.source(1, {"0301": 4})
    source["units"][0]["seconds_per_20_min"] = 300
    found = imported(annex_5("1;10;0301;2;5"), plants.checked(plants.plant(source)))
    (emission,) = emissions_of(found.document)
    assert (emission.g_s, emission.rate_g_s) == (2, 8)


def test_annex_5_keeps_the_modes_and_gives_the_most_at_one_time():
    first, second = (plants.source(number, {"0301": g_s})["units"][0] for number, g_s in ((1, 4), (2, 1)))
    source = plants.source(1, {}, units=[unit | {"mode_set": "Kilns"} for unit in (first, second)])
    found = imported(annex_5("1;10;0301;2;5"), plants.checked(plants.plant(source, mode_sets=[{"name": "Kilns"}])))
    assert [(e.unit.mode_set, e.g_s) for e in emissions_of(found.document)] == [("Kilns", 2), ("Kilns", 0.5)]
