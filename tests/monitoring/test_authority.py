"""Annual forms at the authority. The mill emits 0.25 g/s, so 0.9 t in its 1,000 hours, or 0.0009 t in an hour."""

import io
from datetime import date

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from inventory.models import Project
from inventory.store.storage import load
from monitoring._deadlines.due import deadlines_of
from monitoring._years import close_year, save_log, start_correction, start_year
from monitoring.log import log_from
from monitoring.models import PlantYear
from review.copies import services as copies
from review.copies._answers import Letter
from tests.pages import words
from tests.review.conftest import office, today_is  # noqa: F401
from tests.review.office import BATUMI, OTHER_CODE, mill

# ruff: noqa: F811
pytestmark = pytest.mark.slow
approx = pytest.approx
SECRET = "Laboratory of the log"


def closed(office, project, hours, year=2028, who="editor", plant_year=None, **more):
    """`hours` are those of each quarter."""
    user = office[who].user
    plant_year = plant_year or start_year(project, year, user)
    if plant_year.is_closed:
        plant_year = start_correction(plant_year, "A slip in the hours", user)
    quarters = hours if isinstance(hours, list) else [hours] * 4
    work = [{"period": i + 1, "source": "გ-1", "unit": 501, "hours": h} for i, h in enumerate(quarters) if h]
    log = log_from({"format": "zdg-log/1", "year": year, "periods": 4, "work": work} | more)
    return close_year(save_log(plant_year, log, user), user)


def sent(office, project, hours, year=2028, who="editor", **more):
    answer = office.post(who, "annual-forms", version=closed(office, project, hours, year, who, **more).pk)
    assert answer.status_code == 201, answer.text
    return answer.json()["id"]


def decide(office, form, action="accept", who="reviewer", **body):
    answer = office.post(who, f"annual-forms/{form}/{action}", **body)
    return answer.json().get("state", answer.status_code)


def listed(office, show, year=2028, who="reviewer"):
    return [row["id"] for row in office[who].get(f"/api/annual-forms/?year={year}&show={show}").json()["results"]]


def facts(office, form, *names, who="reviewer"):
    found = office[who].get(f"/api/annual-forms/{form}/").json()
    return [found[name] for name in names]


def totals(office, year=2028, who="reviewer"):
    rows = office[who].get(f"/api/annual-forms/totals/?year={year}").json()
    figures = ("plants_reporting", "reported_t", "their_norm_t", "plants_permitted", "permitted_t")
    return {(row["year"], row["region"]): [row[name] for name in figures] for row in rows}


def test_a_returned_form_is_corrected_and_only_the_accepted_one_counts(office, today_is):
    permit = office.permit()
    project, plant = permit.project, permit.standing.plant_id
    today_is("2029-02-15")
    assert listed(office, "missing") == [plant]
    first = sent(office, project, 100)
    assert (listed(office, "missing"), listed(office, "waiting")) == ([], [first])
    assert facts(office, first, "is_late", "due_on") == [False, "2029-03-15"]
    assert totals(office)[2028, "georgia"] == approx([0, 0, 0, 1, 0.9])

    assert decide(office, first, who="editor") == 403
    assert decide(office, first, "return", text=" ") == 400
    assert decide(office, first, "return", text="Too <b>few</b> hours") == "returned"
    assert decide(office, first) == 409
    returned, overview = "Annual form for 2028: Returned with comments", reverse("project", args=[project.pk])
    assert returned in words(office["editor"].get(overview))
    assert returned in [deadline.title for deadline in deadlines_of(Project.objects.all())]
    assert listed(office, "missing") == [plant]
    assert "Too &lt;b&gt;few&lt;/b&gt; hours" in office["editor"].get(reverse("annual-form", args=[first])).text
    assert office.post("editor", "annual-forms", version=facts(office, first, "version")[0]).status_code == 409

    today_is("2029-03-01")
    second = sent(office, project, 200)
    assert returned not in words(office["editor"].get(overview))
    assert decide(office, second) == "accepted"
    third = sent(office, project, 150)
    assert totals(office)[2028, "georgia"] == approx([1, 0.72, 0.9, 1, 0.9])
    today_is("2029-03-16")
    assert "The decision was due by 15 March." in office.page("reviewer", "annual-forms")
    assert decide(office, third) == "accepted"
    assert facts(office, second, "state", "is_late") == ["replaced", False]
    assert totals(office)[2028, "georgia"] == approx([1, 0.54, 0.9, 1, 0.9])


def test_the_authority_sees_excesses_and_repeats_but_not_the_log(office, today_is):
    project = office.permit().project
    today_is("2030-02-16")
    sample = {"date": "2029-05-01", "source": "გ-1", "substance": "0301", "mg_m3": 1500, "flow_m3_s": 1}
    sample |= {"temperature_c": 20, "laboratory": SECRET}
    later = sent(office, project, 250, 2029)
    assert facts(office, later, "repeats_norm", "repeats_last_year", "is_late") == [True, False, True]
    sent(office, project, [100, 400, 250, 250])
    assert facts(office, later, "repeats_last_year") == [True]
    assert facts(office, later, "repeats_last_year", who="editor") == [None]
    assert (listed(office, "repeats", 2029), listed(office, "excesses", 2029)) == ([later], [])

    over = sent(office, project, 50, 2029, samples=[sample])
    assert (listed(office, "repeats", 2029), listed(office, "excesses", 2029)) == ([], [over])
    (excesses,) = facts(office, over, "excesses")
    assert [(one["kind"], one["times"], one["band"]) for one in excesses] == [("sample", approx(6), "from_5")]
    page = office["reviewer"].get(reverse("annual-form", args=[over]))
    assert "გ-1" in words(page)
    assert SECRET not in page.text + office["reviewer"].get(f"/api/annual-forms/{over}/").text
    book = load_workbook(io.BytesIO(office["reviewer"].get(f"/api/annual-forms/{over}/files/xlsx/").content))
    assert len(book.worksheets) == 2  # The annual form's heading and its table.
    assert not PlantYear.objects.for_user(office["reviewer"].user).exists()


def test_totals_count_each_document_for_its_days_and_a_region_sees_only_itself(office, today_is):
    permit = office.permit()
    in_batumi = office.filed(mill(origin=BATUMI, code=OTHER_CODE), region="adjara")
    office.act("adjara", "agree", in_batumi)
    office.act("reviewer", "approve", in_batumi)
    today_is("2028-02-01")
    office.act("reviewer", "annul", in_batumi, text="It has closed.")
    today_is("2029-02-01")
    form = sent(office, permit.project, 100)
    assert decide(office, form, who="adjara") == 404
    decide(office, form)
    # 10 March to 31 December 2027 is 297 days. January is 31 of 2028's 366.
    adjara = {(2027, "adjara"): approx([0, 0, 0, 1, 0.732329]), (2028, "adjara"): approx([0, 0, 0, 1, 0.0762295])}
    assert totals(office, who="adjara") == adjara
    assert totals(office)[2028, "georgia"] == approx([1, 0.36, 0.9, 1, 0.9])
    assert listed(office, "missing", 2029, "adjara") == listed(office, "missing", 2026) == []
    assert listed(office, "missing", 2027, "adjara") == [in_batumi.standing.plant_id]

    book = load_workbook(io.BytesIO(office["reviewer"].get(reverse("export-annual-totals")).content))
    (row,) = [row for row in book.worksheets[0].values if row[0] == "0301"]
    assert row[2:] == approx((1, 0.36, 0.9, 2, 0.976), abs=0.0005)
    assert "Enter a year from 1990 to 2200." in words(office["reviewer"].get("/annual-forms/?year=99999"))
    assert office["reviewer"].get("/api/annual-forms/totals/?year=x").status_code == 400


def test_a_year_of_sale_is_filed_once_both_holders_have_sent_their_days(office, today_is):
    permit = office.permit(owner="seller")
    today_is("2028-07-01")
    office.sell(permit, "seller")
    today_is("2029-02-01")
    permit.project.refresh_from_db()
    buyers = sent(office, permit.project, [0, 0, 100, 100], who="buyer")
    assert listed(office, "missing") == [permit.standing.plant_id]
    years = [
        office["reviewer"].get(reverse("annual-forms"), {"year": year, "show": "missing"}) for year in (2027, 2028)
    ]
    assert [("Mill" in words(page), "New owner" in words(page)) for page in years] == [(True, False), (True, True)]
    kept = PlantYear.objects.for_user(office["seller"].user).get(year=2028)
    sellers = sent(office, None, [50, 50, 0, 0], who="seller", plant_year=kept)
    assert listed(office, "missing") == []
    assert [listed(office, "all", who=who) for who in ("seller", "buyer", "rival")] == [[sellers], [buyers], []]
    assert facts(office, buyers, "enterprise", "first_day") == ["New owner", "2028-07-01"]
    assert "Mill" not in office.page("reviewer", "annual-form", buyers).partition("other forms")[0]
    assert [decide(office, form) for form in (buyers, sellers)] == ["accepted", "accepted"]
    assert totals(office)[2028, "georgia"] == approx([1, 0.27, 0.9, 1, 0.9])


@pytest.mark.parametrize("is_in_register", [True, False])
def test_a_form_that_rests_on_paper_needs_its_plant_in_the_register(office, today_is, is_in_register):
    if is_in_register:
        office.permit(owner="rival")
    project, user = office.project(mill()), office["editor"].user
    copies.record_answer(copies.make_copy(load(project), user), user, Letter("agreed", "1", date(2027, 3, 10)))
    office.queue.queue.clear()  # Nobody reads the copy's files.
    today_is("2028-12-01")
    version = closed(office, project, 100)
    refused = office.post("editor", "annual-forms", version=version.pk).json()["findings"][0]["code"]
    assert refused == ("too_early" if is_in_register else "not_in_register")
    today_is("2029-01-10")
    assert (
        office.post("editor", "annual-forms", version=version.pk).json().get("rests_on_paper", False) is is_in_register
    )
