"""The plant's page. The mill emits 0.25 g/s for 1,000 hours, which is 0.9 t a year."""

import io
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html
from openpyxl import load_workbook

from inventory.findings import BadInput
from inventory.models import Project
from inventory.store.storage import load
from monitoring._agreed import bases_of
from monitoring.models import PlantYear
from review.copies import services as copies
from review.copies._answers import Letter
from review.models import Unchangeable
from tests.pages import fields, submit, words
from tests.pictures import picture
from tests.review.office import mill

ROW = "გ-1-501-"
SAMPLE = {"date": "12.05.2028", "source": "გ-1", "substance": "0301", "concentration": "100", "flow": "2"}


@pytest.fixture
def permit(office, today_is):
    approved = office.permit()
    today_is("2028-12-20")
    return approved


@pytest.fixture
def year(office, permit):
    return started(office, permit.project, 2028)


def started(office, project, number, who="editor"):
    answer = office.post(who, "years", project=project.pk, year=number)
    assert answer.status_code == 201, answer.text
    return PlantYear.objects.get(pk=answer.json()["id"])


def tab(year, period):
    return f"{reverse('plant-year', args=[year.pk])}?period={period}"


def typed(**cells):
    return {ROW + name: text for name, text in cells.items()}


def log_of(year):
    year.refresh_from_db()
    return year.log


def report_of(office, year, query="", who="editor"):
    return office[who].get(f"/api/years/{year.pk}/report/{query}").json()


def cell(answer, name):
    """What it holds, and the words under it."""
    (field,) = html.fromstring(answer.text).xpath(f"//input[@name='{name}']")
    return field.value, field.getparent().xpath("string(.//*[@class='under'])").strip()


def fill_year(office, year, hours="200", who="editor"):
    for period in (1, 2, 3, 4):
        assert submit(office[who], tab(year, period), **typed(hours=hours)).status_code == 302


def test_each_error_is_at_its_cell_and_what_was_typed_stays(office, year):
    answer = submit(office["editor"], tab(year, 1), **typed(hours="2185", load_percent="8o"))
    assert cell(answer, ROW + "hours")[0] == "2185"
    assert cell(answer, ROW + "load_percent") == ("8o", "“8o” is not a number. Write it like 12.5 or 12,5.")
    answer = office["editor"].post(tab(year, 1), fields(answer) | typed(load_percent="80"))
    assert "It has 2184 hours" in cell(answer, ROW + "hours")[1]
    assert not log_of(year).work
    office["editor"].post(tab(year, 1), fields(answer) | typed(hours="500 h"))
    assert report_of(office, year)["annual"][0]["emitted_t"] == pytest.approx(0.9 * 0.5 * 0.8)


def test_two_peoples_entries_are_merged_and_a_clash_is_asked_about(office, permit, year):
    office.share(permit.project, "seller")
    opened = fields(office["seller"].get(tab(year, 1)))
    submit(office["editor"], tab(year, 1), **typed(hours="100", load_percent="50"))
    answer = office["seller"].post(tab(year, 1), opened | typed(hours="120"))
    assert cell(answer, ROW + "hours")[0] == "120"
    assert "“100”" in cell(answer, ROW + "hours")[1]
    assert log_of(year).work[0].hours == 100
    office["seller"].post(tab(year, 1), fields(answer))
    assert [(work.hours, work.load_percent) for work in log_of(year).work] == [(120, 50)]


def test_a_sample_takes_the_laboratorys_units_and_keeps_its_protocol_through_an_error(office, year):
    editor, address = office["editor"], reverse("new-sample", args=[year.pk])
    given = SAMPLE | {"concentration": "0,5", "concentration_unit": "g/m3", "flow": "7200", "flow_unit": "m3/h"}
    answer = submit(editor, address, **given | {"date": "12.05.2027"}, protocol=SimpleUploadedFile("a.png", picture()))
    assert "is not in 2028" in cell(answer, "date")[1]
    answer = editor.post(address, fields(answer) | {"date": "12.05.2028"}, follow=True)
    assert "That is 4 times the norm" in words(answer)
    digest = log_of(year).samples[0].protocol.file
    assert editor.get(reverse("sample-protocol", args=[year.pk, digest])).content == picture()
    submit(editor, address, **SAMPLE | {"substance": "0330"})
    assert "The source has no norm for this substance" in words(editor.get(tab(year, 2)))


def test_a_sample_is_found_after_another_is_deleted(office, year):
    editor, first, second = office["editor"], *(reverse("sample", args=[year.pk, number]) for number in (0, 1))
    for day in ("01.05.2028", "02.05.2028"):
        submit(editor, reverse("new-sample", args=[year.pk]), **SAMPLE | {"date": day})
    opened = [fields(editor.get(address)) for address in (first, second)]
    submit(editor, first, delete="")
    editor.post(second, opened[1] | {"concentration": "7"})
    assert "Someone else has changed or deleted" in words(editor.post(first, opened[0] | {"concentration": "9"}))
    assert [(sample.date.day, sample.mg_m3) for sample in log_of(year).samples] == [(2, 7)]


def test_a_closed_year_is_frozen_and_a_correction_is_a_new_version(office, year):
    editor, path = office["editor"], f"years/{year.pk}"
    assert office.post("editor", f"{path}/close").status_code == 409
    fill_year(office, year)
    opened = fields(editor.get(tab(year, 1)))
    assert office.post("editor", f"{path}/close").status_code == 201
    late = editor.post(tab(year, 1), opened | typed(hours="400"))
    assert "This year is closed" in words(late)
    assert cell(late, ROW + "hours")[0] == "400"
    assert office.post("editor", f"{path}/correct", reason=" ").status_code == 400
    office.post("editor", f"{path}/correct", reason="A shift was left out")
    editor.post(tab(year, 1), fields(late))
    assert office.post("editor", f"{path}/close").json()["reason"] == "A shift was left out"
    emitted = [report_of(office, year, query)["annual"][0]["emitted_t"] for query in ("?version=1", "")]
    assert emitted == pytest.approx([0.72, 0.9])
    with pytest.raises(Unchangeable):
        year.versions.first().save()


@pytest.mark.slow
def test_the_workbook_is_previewed_and_then_imported(office, year):
    editor, address = office["editor"], reverse("import-log", args=[year.pk])
    submit(editor, tab(year, 1), **typed(hours="111"))
    book = load_workbook(io.BytesIO(editor.get(reverse("year-file", args=[year.pk, "workbook"])).content))
    (hours,) = (one for sheet in book for row in sheet.iter_rows() for one in row if one.value == 111)

    def preview(value):
        hours.value, saved = value, io.BytesIO()
        book.save(saved)
        return editor.post(address, {"file": SimpleUploadedFile("log.xlsx", saved.getvalue())})

    refused = editor.post(address, fields(preview(5000)) | {"commit": ""})
    assert f"row {hours.row}, column {hours.column_letter}: 5000 hours is more than the period has" in words(refused)
    submit(editor, tab(year, 1), **typed(hours="115"))
    editor.post(address, fields(preview(111)) | {"commit": ""})
    assert log_of(year).work[0].hours == 115
    shown = preview("222,5")
    assert "also changed in ZDG" in words(shown)
    assert "Working time, h: 222.5" in words(shown)
    assert log_of(year).work[0].hours == 115
    editor.post(address, fields(shown) | {"commit": ""})
    assert log_of(year).work[0].hours == 222.5


def test_after_a_sale_each_holder_has_its_own_years(office, today_is):
    permit = office.permit(owner="seller")
    today_is("2028-07-01")
    office.sell(permit, who="seller")
    bought = started(office, permit.project, 2028, "buyer")
    assert office.post("buyer", "years", project=permit.project_id, year=2027).status_code == 400
    seen = {who: office[who].get("/api/years/").json()["results"] for who in ("seller", "buyer", "reviewer")}
    assert {who: [one["year"] for one in years] for who, years in seen.items()} == {
        "seller": [2027, 2028],
        "buyer": [2028],
        "reviewer": [],
    }
    sold = PlantYear.objects.get(pk=seen["seller"][1]["id"])
    assert office["buyer"].get(tab(sold, 1)).status_code == office["seller"].get(tab(bought, 3)).status_code == 404
    for period in (1, 2):
        submit(office["seller"], tab(sold, period), **typed(hours="100"))
    assert office.post("seller", f"years/{sold.pk}/close").status_code == 201
    assert report_of(office, sold, who="seller")["annual"][0]["norm_t"] == pytest.approx(0.9 * 182 / 366)
    assert [bases_of(one)[0].document.enterprise.name for one in (sold, bought)] == ["Mill", "New owner"]
    early = submit(office["buyer"], reverse("new-sample", args=[bought.pk]), **SAMPLE)
    assert "covers only 2028-07-01 to 2028-12-31" in cell(early, "date")[1]


@pytest.mark.slow
def test_a_renewal_shares_the_year_in_which_it_comes_into_force(office, permit, today_is):
    today_is("2031-10-01")
    renewal = office.renewal(permit)
    assert office.act("reviewer", "approve", office.submit(renewal)) in ("approved", "upcoming")
    today_is("2032-06-01")
    year = started(office, renewal, 2032)
    assert year == started(office, permit.project, 2032)
    fill_year(office, year, "250")
    assert report_of(office, year)["annual"][0]["norm_t"] == pytest.approx(0.9)


@pytest.mark.slow
def test_a_measure_done_is_carried_forward_and_a_closed_year_keeps_its_project(office, today_is, monkeypatch):
    monkeypatch.setattr("review.copies._work.write_dossier", lambda *_a, **_k: b"file")
    measure = {"name": "Wetting", "source": "გ-1", "reduction_percent": 50, "due": "2027-09-30", "chosen": True}
    project, editor = office.project(mill() | {"measures": [measure]}), office["editor"]
    assert "Log and reports" not in words(editor.get(reverse("project", args=[project.pk])))
    copy = copies.make_copy(load(Project.objects.get(pk=project.pk)), editor.user)
    copies.record_answer(copy, editor.user, Letter("agreed", "1", date(2027, 3, 10)))
    assert "Log and reports" in words(editor.get(reverse("project", args=[project.pk])))
    year = started(office, project, 2027)
    assert "Measures that are due" in words(editor.get(tab(year, 1)))
    submit(editor, tab(year, "year"), **{"measure-0-0-date": "01.09.2027", "measure-0-0-act": "7"})
    assert "Measures that are due" not in words(editor.get(tab(year, 1)))
    fill_year(office, year)
    office.post("editor", f"years/{year.pk}/close")
    today_is("2028-02-01")
    following = started(office, project, 2028)
    assert [(done.date, done.act) for done in following.log.measures_done] == [(date(2027, 9, 1), "7")]
    copies.record_answer(copy, editor.user, Letter("none"))
    assert "To keep an emission log, you need a document" in words(editor.get(tab(following, "year")))
    with pytest.raises(BadInput, match="closed year"):
        project.delete()


def test_closing_first_saves_what_is_typed(office, year):
    fill_year(office, year)
    editor, address = office["editor"], tab(year, "year")
    page = html.fromstring(editor.get(address).text)
    assert page.xpath("//button[@form='log']/@name") == ["save", "close"]
    sent = {one.name: one.value or "" for one in page.xpath("//form[@id='log']//input | //input[@form='log']")}
    (name, *_others) = (name for name in sent if name.startswith("heading-") and "hours" in name)
    assert cell(editor.post(address, sent | {name: "8o", "close": ""}), name)[0] == "8o"
    assert not year.versions.exists()
    editor.post(address, sent | {name: "800", "close": ""})
    assert getattr(year.versions.get().log, name.removeprefix("heading-")) == 800


def test_an_empty_heading_is_pointed_out_before_closing(office, year):
    editor, address, remark = office["editor"], tab(year, "year"), "The heading of the annual form is not complete"
    assert remark in words(editor.get(address))
    # A plant that burns no fuel leaves that field empty.
    submit(editor, address, **{"heading-products": "Flour, 900 t", "heading-hours": "800"})
    assert log_of(year).hours == 800
    assert remark not in words(editor.get(address))
