"""An inventory report at the authority. It is Wednesday 10 March 2027."""

import io
from datetime import date

import openpyxl
import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction
from django.urls import reverse
from pypdf import PdfReader

from inventory.services import create_project
from inventory.store import uploads
from review.models import Decision, Standing, Submission
from review.services import expire_and_remind
from tests import pages, plants
from tests.pictures import picture
from tests.review.office import BATUMI, OTHER_CODE, enterprise, mill
from tests.review.test_paper import enter

HEADING = "Enterprise;Identification code;Position;Number;First day;Last day;Substance;g/s;t/year;Kind of document"


def drafted(office, g_s=0.5, **particulars):
    """With no climate and no calculation."""
    data = {
        "format": mill()["format"],
        "kind": "inventory",
        "enterprise": enterprise(**{"name": "Bakery"} | particulars),
    }
    data |= {"site": {"region": "georgia"}, "sources": [plants.source(1, {"0301": g_s}, (0, 0))]}
    return create_project(office["editor"].user.membership.organisation, plants.draft(data))


def agreed(office, **particulars):
    report = office.submit(drafted(office, **particulars))
    assert office.act("reviewer", "approve", report) == "approved"
    return report


def letter_of(submission):
    return Decision.objects.filter(submission=submission).last().letter


def test_it_is_submitted_without_a_calculation_and_never_expires(office, today_is):
    filed = office.post("editor", f"projects/{drafted(office).pk}/submit").json()
    assert (filed["kind"], filed["state"], filed["due_on"]) == ("inventory", "submitted", "2027-04-10")
    report = Submission.objects.get()
    terms = office["reviewer"].get(f"/api/submissions/{report.pk}/terms/").json()
    assert terms == [{"valid_from": "2027-03-10", "valid_until": None, "ends": []}]
    office.act("reviewer", "approve", report)
    letter = letter_of(report)
    assert "ანგარიში შეთანხმებულია. იგი ძალაში შედის 10.03.2027-დან და უვადოა." in letter["paragraphs"]
    assert ("ნორმ" in str(letter), "408" in str(letter["paragraphs"])) == (False, False)
    assert letter["sections"][0]["rows"][1][::2] == ["0301", "0,500"]
    today_is("2047-01-01")
    mail.outbox.clear()
    expire_and_remind()
    assert office.facts(report, "state", "valid_until", "last_day") == ("approved", None, None)
    assert (report.events.last().action, mail.outbox) == ("approve", [])
    assert office.post("editor", f"submissions/{report.pk}/renew").json()["findings"][0]["code"] == "no_term"
    public = office.page("rival", "public", report.token)
    assert ("Inventory report" in public, "No expiry date" in public) == (True, True)


def test_in_adjara_its_service_alone_decides(office):
    report = office.submit(drafted(office, origin=BATUMI))
    assert office.facts(report, "region", "state") == ("adjara", "regional")
    tried = [("reviewer", "approve"), ("reviewer", "reject"), ("adjara", "agree"), ("adjara", "approve")]
    assert [office.act(who, step, report, text="x") for who, step in tried] == [403, 403, 409, "approved"]
    assert office.act("editor", "request-annulment", report, text="Closed") == "approved"
    assert "Annulment requested" in office.page("adjara", "desk")
    assert office.act("adjara", "annul", report, text="Closed") == "annulled"
    assert letter_of(report)["paragraphs"][0].startswith("შეთანხმებული ანგარიში უქმდება")


def test_the_regional_service_still_cannot_approve_or_annul_norms(office):
    norms = office.filed(mill(origin=BATUMI), region="adjara")
    tried = [("adjara", "approve"), ("adjara", "agree"), ("reviewer", "approve"), ("adjara", "annul")]
    assert [office.act(who, step, norms, text="x") for who, step in tried] == [409, "submitted", "approved", 403]


def submit_with(office, project, content):
    return office["editor"].post(f"/api/projects/{project.pk}/submit/", {"receipt": SimpleUploadedFile("a", content)})


@pytest.mark.parametrize(
    ("today", "due"),
    [
        ("2027-03-10", "2027-03-24"),
        ("2027-03-13", "2027-03-26"),  # a Saturday
        ("2027-04-28", "2027-05-18"),  # Good Friday 30 April, Easter Monday 3 May, 12 May and 17 May are holidays.
    ],
)
def test_a_receipt_gives_ten_working_days(office, today_is, today, due):
    today_is(today)
    filed = submit_with(office, drafted(office), picture()).json()
    assert (filed["due_on"], filed["is_fast"]) == (due, True)
    assert office["reviewer"].get(f"/api/submissions/{filed['id']}/files/receipt/").content == picture()
    assert office["rival"].get(f"/api/submissions/{filed['id']}/files/receipt/").status_code == 404
    assert "Fast procedure" in office.page("reviewer", "desk")


def test_a_receipt_is_refused_where_the_law_has_no_fast_procedure_or_it_cannot_be_read(office):
    for project in (drafted(office, origin=BATUMI), office.project(mill())):
        assert submit_with(office, project, picture()).json()["findings"][0]["code"] == "no_fast_procedure"
    assert submit_with(office, drafted(office), b"not a picture").json()["detail"].startswith("The receipt of the fee")
    assert not Submission.objects.exists()


def test_the_register_filters_and_totals_by_kind(office):
    norms, report = office.permit(), agreed(office, code=OTHER_CODE)
    found = [office.register(query) for query in ("", "past=1", "kind=inventory", "kind=all", "kind=all&expires=2040")]
    assert found == [[norms.pk], [norms.pk], [report.pk], [norms.pk, report.pk], [norms.pk]]
    assert office["reviewer"].get("/api/register/?kind=other").status_code == 400
    assert "From 10.03.2027, with no expiry date" in office.page("reviewer", "register")
    of_norms, of_reports = office.page("reviewer", "register-totals").split("Totals of the inventory reports")
    assert ("dioxide10.250" in of_norms, "dioxide10.500" in of_reports) == (True, True)
    book = openpyxl.load_workbook(io.BytesIO(office["reviewer"].get("/register.xlsx").content))
    assert {"No expiry date", "Inventory report"} <= {cell for row in book.worksheets[0].values for cell in row}
    queue = pages.words(office["reviewer"].get("/queue/?past&kind=inventory"))
    assert ("Bakery" in queue, "Mill" in queue) == (True, False)


def test_a_plant_holds_one_document_of_either_kind(office, today_is):
    first = office.permit()
    today_is("2027-04-01")
    report = agreed(office)
    assert (office.states(first), office.register("kind=all")) == (["replaced"], [report.pk])
    later = office.filed(mill(2030))
    assert office.act("reviewer", "approve", later) == "upcoming"
    assert office.facts(report, "state", "last_day") == ("approved", "2029-12-31")
    office.act("reviewer", "annul", later, text="Not built")
    assert office.facts(report, "state", "last_day") == ("approved", None)
    today_is("2027-05-01")
    last = office.permit()
    assert (office.facts(report, "state", "last_day"), office.register("kind=all")) == (
        ("replaced", "2027-04-30"),
        [last.pk],
    )


def test_after_all_migrations_the_database_refuses_a_permit_beside_one_with_no_end(office):
    if connection.vendor == "sqlite":
        triggers = connection.cursor().execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall()
        assert {("one_permit_at_a_time_insert",), ("one_permit_at_a_time_update",)} <= set(triggers)
    report, other = agreed(office), office.submit(drafted(office))
    row = Standing.objects.filter(pk=other.pk)
    for last in (None, date(2045, 1, 1)):
        with pytest.raises(IntegrityError, match="one_permit_at_a_time"), transaction.atomic():
            row.update(approved_on=date(2040, 1, 1), valid_until=last)
    Standing.objects.filter(pk=report.pk).update(ends_on=date(2040, 1, 1))
    assert row.update(approved_on=date(2040, 1, 1)) == 1


def test_a_transfer_passes_it_to_the_buyer(office):
    report = agreed(office)
    assert office.sell(report) == "approved"
    assert (office.facts(report, "holder"), office.register("kind=all", "buyer")) == ("New owner", [report.pk])


def test_its_pages_open_and_those_of_dispersion_are_absent(office):
    returned = office.submit(drafted(office))
    comment = office.post("reviewer", f"submissions/{returned.pk}/comments", text="Hours?", pin="form:1").json()
    office.act("reviewer", "return", returned, grounds=[f"comment-{comment['id']}"])
    assert letter_of(returned)["sections"][0]["items"] == ["ფორმა №1: Hours?"]
    report, reviewer = office.next_version(returned.project), office["reviewer"]
    tabs = ["", "comparison/", "comments/", "chapters/0/", "map.svg", "neighbours/", "what-if/", "worksheets/0/"]
    assert [reviewer.get(f"/submissions/{report.pk}/{tab}").status_code for tab in tabs] == [200] * 5 + [404] * 3
    overview = office.page("reviewer", "submission", report.pk)
    assert [word for word in ("norm", "five years", "Background", "Annex") if word in overview] == []
    assert reviewer.get(f"/api/submissions/{report.pk}/audit/").json()["complies"] is None
    assert office.post("reviewer", f"submissions/{report.pk}/jobs", kind="combined").status_code == 409


@pytest.mark.slow
def test_it_counts_in_a_neighbours_combined_effect(office):
    """The same stack at the same place with twice the mill's emission triples the mill's concentration."""
    agreed(office, code=OTHER_CODE)
    norms = office.filed()
    office.post("reviewer", f"submissions/{norms.pk}/jobs", kind="combined")
    together, alone = (
        norms.jobs.get(kind="combined").outcome["criteria"][0]["boundary"],
        norms.result.criteria[0].boundary,
    )
    own_share = alone.total_share - alone.background_share
    assert together["total_share"] - alone.background_share == pytest.approx(3 * own_share, rel=1e-3)
    assert "Inventory report" in office.page("reviewer", "submission-neighbours", norms.pk)


@pytest.mark.slow
def test_it_recomputes_and_its_approved_pdf_has_no_last_day(office):
    office.queue.writes_pdfs = True
    report = agreed(office)
    office.post("reviewer", f"submissions/{report.pk}/jobs", kind="recompute")
    assert report.jobs.get(kind="recompute").outcome["differences"] == []
    pdf = report.pdfs.get(kind="approved")
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(uploads.read(pdf.file.name))).pages[:3])
    assert "შეთანხმებულია უვადოდ" in " ".join(text.split())


def preview(office, *rows, who="reviewer"):
    file = SimpleUploadedFile("a.csv", "\n".join([HEADING, *rows]).encode())
    return office[who].post(reverse("paper-permits"), {"step": "many", "file": file})


def row(number, first, last="", kind="inventory", place="38T 500000 4600000"):
    return f"Bakery;111111111;{place};{number};{first};{last};0301;0,5;2;{kind}"


def test_a_paper_report_lasts_until_the_plants_next_document(office):
    enter(office, preview(office, row(1, "01.02.2015", "უვადო", "ინვენტარიზაციის ანგარიში"), row(3, "01.02.2026")))
    shown = preview(office, row(2, "01.02.2018", "31.01.2023", "norms"), row(0, "01.02.2010"))
    assert "from 2015-02-01 will stop being valid from 2018-02-01" in pages.words(shown)
    enter(office, shown)
    entered = Submission.objects.order_by("origin__permit_number")
    assert [office.facts(one, "kind", "state", "last_day") for one in entered] == [
        ("inventory", "replaced", "2015-01-31"),
        ("inventory", "replaced", "2018-01-31"),
        ("norms", "expired", "2023-01-31"),
        ("inventory", "approved", None),
    ]
    for one in entered:
        assert not one.result_file
        assert office["reviewer"].get(f"/api/submissions/{one.pk}/result/").json()["complies"] is None


@pytest.mark.parametrize(
    ("rows", "who", "words"),
    [
        ([row(1, "01.02.2025", "01.02.2029")], "reviewer", "An inventory report has no expiry date"),
        ([row(1, "01.02.2025", kind="")], "reviewer", "column F: This value is required"),
        ([row(1, "01.02.2025", kind="licence")], "reviewer", "“licence” is not a kind of document"),
        ([row(1, "01.02.2025", "01.02.2029", "norms"), row(2, "01.02.2026")], "reviewer", "only one permit at a time"),
        ([row(1, "01.02.2025")], "adjara", "only the inventory reports of its own region"),
        ([row(1, "01.02.2025", "01.02.2029", "norms", "37T 722000 4613000")], "adjara", "only the inventory reports"),
    ],
)
def test_a_wrong_paper_entry_is_named(office, rows, who, words):
    answer = preview(office, *rows, who=who)
    assert (words in pages.words(answer), "permits" in pages.fields(answer)) == (True, False)


def test_a_regional_service_types_its_own_paper_report(office):
    typed = {"kind": "inventory", "name": "Bakery", "region": "adjara", "number": "9", "valid_from": "1.1.2015"}
    shown = pages.submit(office["adjara"], reverse("paper-permits"), step="one", norms="0301; 1; 2", **typed)
    enter({"reviewer": office["adjara"]}, shown)
    assert office.facts(Submission.objects.get(), "region", "state", "valid_until") == ("adjara", "approved", None)
