"""From an uploaded dossier to a decision, a paper permit or a new project."""

import hashlib
import io
import re
from datetime import date, timedelta

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from inventory.models import Project
from inventory.store.storage import load
from review import services
from review.checking import plants_near
from review.models import DossierCheck, Submission
from tests import careless, pages
from tests.documents import compound_file
from tests.outside_dossiers import as_docx, unchecked_tables

TODAY = date.today()
NEW_YEAR = f"01.01.{TODAY.year}"


def upload(world, who="reviewer", tables=None, content=None):
    file = SimpleUploadedFile("პროექტი.bin", content or as_docx(tables or unchecked_tables()))
    answer = world[who].post(reverse("checks"), {"file": file})
    world.queue.work()
    return answer.url if answer.status_code == 302 else answer


def filed(world, who="reviewer", tables=None, **given):
    answer = world[who].post(upload(world, who, tables), {"step": "file", "received_on": f"{TODAY:%d.%m.%Y}"} | given)
    return Submission.objects.last() if answer.status_code == 302 else pages.words(answer)


def letter_words(client, submission):
    content = client.get(reverse("letter", args=[submission.decisions.last().pk, "docx"])).content
    document = docx.Document(io.BytesIO(content))
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return " ".join([*(paragraph.text for paragraph in document.paragraphs), *cells])


@pytest.mark.slow
def test_a_false_dossier_is_filed_with_its_original_and_returned_by_a_letter(world):
    reviewer, original = world["reviewer"], as_docx(unchecked_tables())
    address = upload(world, content=original)
    assert "Figures checked: 15. False: 6." in pages.words(reviewer.get(address))
    reviewer.post(address, {"step": "file", "received_on": NEW_YEAR, "applicant": world.organisations["operator"].pk})
    submission = Submission.objects.get()
    assert (submission.due_on, submission.pdfs.get().sha256) == (
        date(TODAY.year, 2, 1),
        hashlib.sha256(original).hexdigest(),
    )
    download = world["operator"].get(reverse("submission-file", args=[submission.pk, "filed"]))
    assert (download.content, download["Content-Disposition"].endswith(".docx")) == (original, True)
    assert "False figures: 6" in pages.words(reviewer.get(reverse("desk"), {"verdict": "false"}))
    assert "already been filed" in pages.words(reviewer.post(address, {"step": "file", "received_on": NEW_YEAR}))

    comment = services.comment(submission, reviewer.user, "რუკა აკლია.", "annex:5", None)
    sent = {"action": "return", "text": "1. დაურთეთ <b>გეგმა</b>.", "number": "21/7"}
    sent["grounds"] = ["claim-1", f"comment-{comment.pk}"]
    reviewer.post(reverse("submission", args=[submission.pk]), sent)
    words = letter_words(world["operator"], submission)
    expected = [
        f"№ 21/7, {TODAY:%d.%m.%Y}",
        "შპს „გამოგონილი“",
        "1. დანართი 8, სვეტი 3",
        "აზოტის დიოქსიდი (0301)",
        "0,01 ზდკ",
        "2. დანართი 5: რუკა აკლია. 3. დაურთეთ <b>გეგმა</b>.",
    ]
    assert [part for part in expected if part not in words] == []

    again = filed(world, applicant=world.organisations["operator"].pk)
    assert (again.standing.plant, again.version) == (submission.standing.plant, 2)
    overview = pages.words(reviewer.post(reverse("submission", args=[again.pk]), sent | {"grounds": []}))
    expected = [
        "still open: 3",
        "will be those printed in its annex 10",
        "Another letter from this year already has the number 21/7",
    ]
    assert [part for part in expected if part not in overview] == []


def test_the_register_gets_the_norms_that_the_dossier_asks_for(world):
    tables = unchecked_tables()
    tables[10][2][1:] = ["0,5", "4,32"]
    submission = filed(world, tables=tables)
    assert "under review" in filed(world, tables=tables)
    assert world.act("reviewer", "approve", submission, conditions="ყოველწლიური გაზომვა.") == "approved"
    assert submission.permits.values_list("g_s", "t_year").get(code="0301") == (0.5, 4.32)
    assert {"0,500", "4,320", "ყოველწლიური"} <= set(letter_words(world["reviewer"], submission).split())
    assert not submission.applicant.memberships.exists()


def test_a_regional_service_files_only_in_its_region_and_a_consultant_nowhere(world):
    assert "outside your jurisdiction" in filed(world, "adjara")
    answer = world["editor"].post(upload(world, "editor"), {"step": "file", "received_on": NEW_YEAR})
    assert (answer.status_code, Submission.objects.count(), Project.objects.count()) == (403, 0, 0)


def test_what_is_lacking_is_supplied_and_checked_again(world):
    tables, reviewer = unchecked_tables(), world["reviewer"]
    del tables[2][3]
    address = upload(world, tables=tables)
    assert ("False: 0." in (words := pages.words(reviewer.get(address))), "Accept it for review" in words) == (
        True,
        False,
    )
    pages.submit(reviewer, address, step="again", climate__wind_95_m_s="9")
    world.queue.work()
    assert "False: 6." in pages.words(reviewer.get(address))


def test_a_question_is_asked_and_an_unreadable_file_is_named(world):
    tables, reviewer = unchecked_tables(), world["reviewer"]
    tables[5][1] = ["სიმაღლე, არშინი/კვირა", *tables[5][1][1:]]
    address = upload(world, tables=tables)
    (question,) = DossierCheck.objects.get().questions
    assert "Answer the questions" in pages.words(reviewer.get(address))
    pages.submit(reviewer, address, step="again", **{question["key"]: "m"})
    world.queue.work()
    assert "False: 6." in pages.words(reviewer.get(address))
    assert "not a Word file, a PDF or a workbook" in pages.words(upload(world, content=b"a,b"))
    assert "protected by a password" in pages.words(upload(world, content=compound_file("EncryptedPackage")))
    assert "is damaged" in pages.words(reviewer.get(upload(world, content=b"%PDF-1.4")))


def test_a_consultant_starts_a_project_from_an_old_dossier(world):
    world["editor"].post(upload(world, "editor"), {"step": "project"})
    document = load(Project.objects.get()).document
    assert (len(document.sources), document.first_year, document.climate.wind_95_m_s) == (3, TODAY.year + 5, 9)
    assert (document.enterprise.utm.easting, document.site.population) == (508210, None)
    assert document.groups


def test_a_paper_permit_with_its_dossier_counts_among_the_neighbours(world):
    term = {"number": "№ 44", "valid_from": f"{TODAY - timedelta(400)}", "valid_until": f"{TODAY + timedelta(400)}"}
    world["reviewer"].post(upload(world), {"step": "paper"} | term)
    paper = Submission.objects.get()
    beside = {"zone": 38, "easting": 509_000, "northing": 4_592_640}
    new = world.submit(world.project(careless.plant({"enterprise.utm": beside, "enterprise.identification_code": "1"})))
    assert [other for other, _distance in plants_near(new)] == [paper]
    world["reviewer"].post(reverse("submission-job", args=[new.pk, "combined"]))
    world.queue.work()
    contributors = new.jobs.get(kind="combined").outcome["criteria"][0]["boundary"]["contributors"]
    assert any(found["neighbour"] for found in contributors)


def unplaced_tables():
    """Annex 1 has no code and no origin, so the dossier matches no plant."""
    tables = unchecked_tables(count=1)
    tables[1] = [row for row in tables[1] if not re.search("კოდი|კოორდინატ", row[0])]
    return tables


def test_a_corrected_dossier_is_the_next_version_and_shows_its_changed_norm(world):
    reviewer, tables = world["reviewer"], unplaced_tables()
    first = filed(world, tables=tables, received_on=f"31.12.{TODAY.year - 1}")
    assert first.latitude is None
    comment = services.comment(first, reviewer.user, "ნორმა  მცდარია.", "annex:10", None)
    world.act("reviewer", "return", first, grounds=[f"comment-{comment.pk}"])
    tables[10][2][1:] = ["0,123", "4,32"]
    address = upload(world, tables=tables)
    form = pages.fields(reviewer.get(address)) | {"step": "file", "applicant": world.organisations["operator"].pk}
    for day, words in (
        (f"31.12.{TODAY.year - 2}", "too long ago"),
        (f"30.12.{TODAY.year - 1}", "was received on 31.12"),
    ):
        assert words in pages.words(reviewer.post(address, form | {"received_on": day}))
    reviewer.post(address, form)
    second = Submission.objects.last()
    assert (second.version, second.standing.plant) == (2, first.standing.plant)
    words = pages.words(reviewer.get(reverse("submission-comparison", args=[second.pk])))
    assert re.search(r"0301 › g/s[\d.]+0\.123", words)
    assert ("are the same" in words, words.count("მცდარია")) == (False, 1)

    assert world.act("reviewer", "strike-out", second, text="Another plant's") == "struck"
    reviewer.post(address, form | {"corrects": ""})
    third = Submission.objects.last()
    assert (third.version, third.standing.plant == first.standing.plant, third == second) == (1, False, False)


def test_a_paper_permit_keeps_its_dossier_when_its_days_are_corrected(world):
    term = {"number": "44", "valid_from": f"{TODAY - timedelta(400)}", "valid_until": f"{TODAY + timedelta(400)}"}
    world["reviewer"].post(upload(world, tables=unchecked_tables(count=1)), {"step": "paper"} | term)
    address = reverse("correct-entry", args=[Submission.objects.get().pk])
    pages.submit(world["reviewer"], address, valid_until=f"{TODAY + timedelta(40)}", text="Mistyped")
    old, new = Submission.objects.all()
    assert (new.standing.last_day, DossierCheck.objects.get().submission) == (TODAY + timedelta(40), new)
    kept = [(one.document, one.result, one.pdfs.get().sha256, one.standing.plant) for one in (old, new)]
    assert (kept[0] == kept[1], new.filing_kind.has_sources) == (True, True)


def test_a_check_without_a_position_opens_beside_a_dossier_that_was_sent_back(world):
    tables = unchecked_tables()
    world.act("reviewer", "return", filed(world, tables=tables), text="Correct it")
    row = next(row for row in reversed(tables[5]) if len(row) > 8)
    row[-6] = ("8#,0", *row[-6][1:]) if isinstance(row[-6], tuple) else "8#,0"
    assert "ZDG cannot use the cell “8#,0”" in pages.words(world["reviewer"].get(upload(world, tables=tables)))


def test_only_the_authority_strikes_out_a_dossier_that_it_filed(world):
    submission = filed(world, tables=unchecked_tables(count=1), applicant=world.organisations["operator"].pk)
    assert [world.act(who, "strike-out", submission, text="No") for who in ("operator", "reviewer")] == [403, "struck"]
