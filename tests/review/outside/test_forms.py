"""An inventory report's forms 1 to 4: their import, and the check of their sums."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from dispersion.audit.readings import Catalogue
from emissions_app.cli import main
from inventory import services
from inventory.catalogue import bundled_substances
from inventory.document import Document
from inventory.emissions import emissions_of
from inventory.findings import BadInput
from inventory.importing.assembly import import_tables
from inventory.importing.files.formats import read_grids
from inventory.importing.headings import ANNEXES
from inventory.importing.reading import Notes
from inventory.importing.tables import normalised
from inventory.importing.template import blank_workbook
from inventory.models import Project
from inventory.outlets import outlet_of
from inventory.store.storage import load
from reports.dossier import build_dossier
from reports.excel import write_excel
from reports.writers import write_dossier
from review.models import DossierCheck
from review.outside.checking import check_dossier
from review.outside.tables import false_claim_in_words
from tests import pages, plants
from tests.inventory_reports import as_xlsx, forms
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.reports.test_inventory_report import sawmill, study_of
from tests.review.outside.test_filing import filed, upload
from tests.review.outside.test_operation import word_edition

EMPTY = Document(format="zdg-project/1", kind="inventory")


def imported(content):
    found = import_tables([("report", content)], EMPTY, bundled_substances(), {})
    found.notes.require_clear()
    return found


def checked(content, **answers):
    return check_dossier(content, Catalogue(), answers)


def described(document):
    return [
        (
            (e.source.number, e.source.geometry.type, e.source.height_m, e.source.temperature_c, e.source.diameter_m),
            e.unit.model_dump(exclude={"releases", "calculator"}),
            (e.substance, e.release.cleaning),
        )
        for e in emissions_of(document)
        if not e.source.neighbour
    ]


def amounts(document):
    own = (emission for emission in emissions_of(document) if not emission.source.neighbour)
    return [value for emission in own for value in (emission.g_s, emission.t_year)]


@pytest.mark.slow
@pytest.mark.parametrize(("language", "ending"), [("ka", "docx"), ("en", "xlsx"), ("ka", "pdf")])
def test_zdgs_own_report_is_read_back_and_has_no_false_figure(language, ending):
    study = study_of(sawmill())
    with translation.override(language):
        content = word_edition(study) if ending == "docx" else write_dossier(study, ending, lambda *_: None)
    found = checked(content)
    assert (found.document.kind, found.annexes, found.absent, found.findings) == ("inventory", (1, 2, 3, 4), (), ())
    assert [claim.agrees for claim in found.claims] == [True] * 11
    assert found.norms == {"0301": (0.05, 0.216), "2936": (0.5, 3.24)}
    for document in [found.document, *([imported(content).document] if ending != "pdf" else [])]:
        assert described(document) == described(study.document)
        assert amounts(document) == pytest.approx(amounts(study.document))
        assert outlet_of(document.sources[2]) is None


def test_a_report_without_cleaning_has_no_false_figure():
    study = study_of(sawmill(mode_sets=[], sources=[plants.source(1, {"0301": 0.012345, "0337": 0.0004567})]))
    found = checked(write_excel(build_dossier(study), study))
    assert ({claim.agrees for claim in found.claims}, found.annexes) == ({True}, (1, 2, 4))
    assert amounts(found.document) == pytest.approx(amounts(study.document), rel=0.005)


@pytest.mark.parametrize("save", [as_docx, as_xlsx])
def test_a_consultants_report_imports_and_its_sums_agree(save):
    found = imported(save(forms()))
    crusher, belt, boiler = found.document.sources
    assert (found.notes.findings, found.notes.unknown_words) == ([], {})
    assert [(s.units[0].number, s.units[0].product) for s in (crusher, belt, boiler)] == [
        (1, "ღორღი"),
        (500, "ღორღი"),
        (2, ""),
    ]
    assert (belt.diameter_m, belt.geometry.coordinates, crusher.diameter_m) == (None, ((3, 4), (12, 16)), 0.4)
    cleaning = crusher.units[0].releases[0].cleaning
    assert (cleaning.device, cleaning.design_percent, cleaning.percent) == ("ციკლონი", 90, 85)
    assert cleaning.utilised_percent == 40
    assert amounts(found.document) == pytest.approx([0.5075, 3.654, 0.06, 0.433, 0.0067, 0.036, 0.0165, 0.089])
    assert [claim.agrees for claim in checked(save(forms())).claims] == [True] * 15


def test_the_row_of_column_numbers_is_enough_for_forms_1_to_3():
    bare = imported(as_docx({number: rows[2:] for number, rows in forms().items() if number < 4}))
    headed = imported(as_docx({number: rows for number, rows in forms().items() if number < 4}))
    assert bare.document == headed.document


def with_cells(*changes):
    tables = forms()
    for form, old, new in changes:
        row = next(row for row in tables[form][3:] if old in row)
        row[row.index(old)] = new
    return tables


@pytest.mark.parametrize(
    ("change", "false"),
    [
        ((4, "0,433", "0,436"), {(4, 3, "columns 4 and 6")}),
        ((4, "0,433", "0,434"), set()),
        ((4, "4,087", "4,187"), {(4, 9, "columns 3 and 7"), (4, 9, "form 2")}),
        ((4, "83,5", "83,6"), {(4, 10, "column 7 of 3")}),
        ((4, "83,5", "84"), set()),
        ((4, "8,282", "28,282"), {(4, 8, "whole")}),
        ((1, "0,433", "0,533"), {(4, 3, "form 1")}),
        ((2, "3,654", "3,554"), {(4, 9, "form 2")}),
        ((3, "0,423", "0,282"), {(3, 9, "concentrations")}),
        ((3, "0,423", "0,42"), set()),
        ((3, "85,0", "95,0"), {(3, 9, "concentrations"), (4, 7, "forms 1 and 3")}),
    ],
)
def test_a_wrong_figure_is_one_finding_and_a_rounded_one_is_none(change, false):
    findings = checked(as_docx(with_cells(change))).false_claims
    assert len(findings) == bool(false)
    assert {(c.annex, c.column, c.basis) for finding in findings for c in (finding, *finding.also)} == false


def _without_row(form, y):
    tables = forms()
    del tables[form][y]
    return tables


def _in_two_tables():
    """Form 1, with a table for each workshop."""
    tables = forms()
    tables[1][4][0:0] = ["სამსხვრევი"]
    tables[1][3][0] = "სამსხვრევი"
    return tables | {5: [*tables[1][:3], tables[1].pop(4)]}


def _part_time():
    tables = with_cells((4, "20,706", "19,671"), (4, "4,087", "5,122"), (4, "83,5", "79,3"), (2, "3,654", "4,689"))
    tables[3][3][-1] = "95"
    return tables


@pytest.mark.parametrize(
    "tables",
    [
        *(with_cells((4, "20,706", text)) for text in ("20,7o6", "", "20,706\n1,2")),
        with_cells((4, "0,433", "")),
        with_cells((4, "83,5", "-")),
        with_cells((4, "2909", "2908")),
        with_cells((3, "85,0", "-"), (3, "90,0", "85,0"), (3, "0,423", "0,282")),
        _without_row(4, 4),
        _without_row(3, 3),
        _in_two_tables(),
        _part_time(),
    ],
)
def test_a_doubtful_reading_is_never_false(tables):
    assert {claim.agrees for claim in checked(as_docx(tables)).claims} == {True, None}


def test_the_kind_is_asked_if_only_the_captions_tell_it():
    tables = {number: forms()[number] for number in (2, 4)}
    with pytest.raises(BadInput, match="--answer kind=inventory"):
        checked(as_xlsx(tables))
    assert checked(as_xlsx(tables), kind="inventory").annexes == (2, 4)
    with pytest.raises(BadInput, match="only as an inventory report"):
        checked(as_xlsx(unchecked_tables()))


@pytest.mark.parametrize("language", ["ka", "en"])
def test_the_blank_workbook_has_the_forms_columns(language):
    with translation.override(language):
        first, _second, third = read_grids(blank_workbook(of_forms=True), Notes({}))
    units, devices = (ANNEXES.recognise([[normalised(text)] for text in grid.rows[0]]) for grid in (first, third))
    assert units[9] == "product"
    assert devices[-4:] == ["design_percent", "actual_percent", "required_uptime_percent", "actual_uptime_percent"]


def test_the_commands_make_an_inventory_and_name_the_false_figure(tmp_path, capsys):
    (path := tmp_path / "report.xlsx").write_bytes(content := as_xlsx(with_cells((1, "0,433", "0,533"))))
    assert main(["import", str(path)]) == 0
    printed = capsys.readouterr()
    assert (json.loads(printed.out)["kind"], "nnex" in printed.err) == ("inventory", False)
    assert main(["audit", str(path), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["kind"], data["verdict"], data["absent"], data["doubts"]) == ("inventory", "not_dispersed", [], [])
    found = checked(content)
    words = false_claim_in_words(found.false_claims[0], found.document)
    assert words.startswith("Form 4, column 3 (ფორმები, row 29), gives 24.793 t/year for ")
    assert "but the check gives 24.893 t/year. Basis: The sum of form 1." in words
    assert "The tables differ in these rows: გ-2; ფორმები, row 6; ფორმები, row 15." in words
    assert words.endswith("The emission of გ-2: Form 1 – 0.533 t/year; Form 2 – 0.433 t/year.")


def test_the_import_page_speaks_of_forms(editor, organisation):
    project = services.create_project(organisation, EMPTY)
    address = reverse("import-tables", args=[project.pk])
    preview = editor.post(address, {"files": SimpleUploadedFile("old.docx", as_docx(forms()))}).url
    shown = pages.words(editor.get(address)) + pages.words(editor.get(preview))
    assert [word for word in ("annex", "norm") if word in shown.casefold()] == []
    assert "· Form 4" in shown
    pages.submit(editor, preview, commit="")
    assert len(load(Project.objects.get()).document.sources) == 3


@pytest.mark.slow
def test_a_reviewer_checks_a_report_without_dispersion_data_and_files_it(world):
    tables = with_cells((4, "83,5", "93,5"))
    page = world["reviewer"].get(upload(world, content=as_xlsx(tables)))
    shown = pages.words(page)
    assert "Figures checked: 15. False: 1." in shown
    asked = [field.name.split("__")[-1] for field in page.context["supplied"] if not field.is_unused]
    assert asked == ["identification_code", "zone", "easting", "northing", "region", "settlement_distance_m", "outline"]
    assert "What is missing" not in shown
    assert world["reviewer"].get(reverse("check-map", args=[DossierCheck.objects.get().pk])).status_code == 200
    submission = filed(world, tables=tables)
    assert submission.document.kind == "inventory"
    assert "False: 1." in pages.words(world["reviewer"].get(reverse("submission", args=[submission.pk])))
