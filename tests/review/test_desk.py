"""The queue, a resubmission's history, notes, the what-if and the letters."""

import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pypdf import PdfReader

from tests import pages
from tests.careless import RELEASE, STACK, plant
from tests.review.office import mill

CALM = {f"{RELEASE}.g_s": 1.386, "climate.wind_95_m_s": 0.5}


def named(world, name, changes=None):
    own = {"enterprise.name": name, "enterprise.identification_code": name}
    return world.submit(world.project(plant(own | (changes or {}))))


def queue(client, **filters):
    return [row["submission"].enterprise for row in client.get(reverse("desk"), filters).context["rows"]]


@pytest.mark.slow
def test_the_queue_shows_filters_and_assigns(world):
    reviewer = world["reviewer"]
    named(world, "Alpha")
    calm, old = named(world, "Beta", CALM), named(world, "Gamma")
    world.act("reviewer", "approve", old)
    words = pages.words(reviewer.get(reverse("desk")))
    assert "Complies, with points to check: 0.61 MPC 1Unanswered: 1" in words
    assert (queue(reviewer), queue(reviewer, verdict="complies"), queue(reviewer, words="bet")) == (
        ["Alpha", "Beta"],
        ["Alpha"],
        ["Beta"],
    )
    address = reverse("submission-assign", args=[calm.pk])
    for who in ("reviewer", "observer", "editor"):
        reviewer.post(address, {"assignee": world[who].user.pk})
    assert (queue(reviewer, assignee=reviewer.user.pk), queue(reviewer, assignee="nobody")) == (["Beta"], ["Alpha"])

    world.act("editor", "request-annulment", old, text="It has closed.")
    assert "Gamma" in queue(reviewer)
    assert world.act("reviewer", "decline-annulment", old, text="It has not.") == "approved"
    assert "Gamma" not in queue(reviewer)
    world.act("editor", "request-annulment", old, text="Now it has.")
    assert "Gamma" in queue(reviewer)


def test_a_longer_queue_takes_no_more_queries(world):
    def queries():
        queue(world["reviewer"])
        with CaptureQueriesContext(connection) as captured:
            queue(world["reviewer"])
        return len(captured)

    named(world, "Alpha")
    few = queries()
    named(world, "Beta")
    assert queries() == few


def test_a_resubmission_keeps_its_reasons_and_comments_but_not_the_notes_for_the_applicant(world):
    reviewer, editor, first = world["reviewer"], world["editor"], named(world, "Alpha", CALM)
    reviewer.post(reverse("submission-comments", args=[first.pk]), {"text": "Is it so low?", "pin": "source:გ-1"})
    reviewer.post(reverse("submission-notes", args=[first.pk]), {"text": "Ask the inspector."})
    grounds = reviewer.get(f"/api/submissions/{first.pk}/audit/").json()["grounds"]
    ground, comment = grounds
    assert grounds[comment] == "გ-1: Is it so low?"
    assert world.act("reviewer", "return", first, grounds=["claim-0"]) == 400
    assert world.act("reviewer", "return", first, grounds=[ground], text="Name the station.") == "returned"
    sources = plant(CALM | {f"{STACK}.height_m": 20})["sources"]
    editor.patch(f"/api/projects/{first.project_id}/document/", {"sources": sources}, "application/json")
    world.calculate(first.project)
    second = world.submit(first.project)

    address = reverse("submission-comparison", args=[second.pk])
    points = reviewer.get(address).context["points"]
    assert [(point.text[-13:], len(changes)) for point, changes in points][1:] == [
        (" the station.", 0),
        ("Is it so low?", 1),
    ]
    assert "u* = 0,5" in points[0][0].text
    reviewer.post(reverse("submission-resolve", args=[second.pk]), {"point": points[2][0].key, "resolved": ""})
    seen = pages.words(editor.get(address))
    assert (seen.count("Still open"), seen.count("Resolved: reviewer"), "Mark as" in seen) == (2, 1, False)
    assert "Ask the inspector." in pages.words(reviewer.get(reverse("submission-notes", args=[second.pk])))
    told = [editor.get(f"/api/submissions/{first.pk}/{part}/").text for part in ("log", "comments", "letters")]
    assert not any("inspector" in text for text in (*told, seen))


def test_a_what_if_changes_nothing_filed(world):
    submission, reviewer = named(world, "Alpha", CALM), world["reviewer"]
    address = reverse("submission-what-if", args=[submission.pk])
    given = pages.fields(reviewer.get(address)) | {"try": "", "wind_95_m_s": "8"}
    with CaptureQueriesContext(connection) as captured:
        words = pages.words(reviewer.get(address, given))
    assert ("does not comply: 0301" in words, "1.41" in words) == (True, True)
    assert not [query for query in captured if not query["sql"].startswith("SELECT")]
    assert "is not possible here" in pages.words(reviewer.get(address, given | {"height_m-0-0-0": "-1"}))


@pytest.mark.slow
def test_an_approvals_letter_is_georgian_and_holds_the_conditions_and_deadlines(world):
    measure = {"name": "მილის ამაღლება", "source": "1", "height_m": 30, "chosen": True, "due": "2031-09-30"}
    submission = named(world, "Alpha", {"measures": [measure]})
    world.act("reviewer", "approve", submission, conditions="ყოველწლიური გაზომვა.")
    (listed,) = world["editor"].get(f"/api/submissions/{submission.pk}/letters/").json()["results"]
    content = world["editor"].get(f"/api/submissions/{submission.pk}/letters/{listed['id']}/pdf/").content
    (page,) = PdfReader(io.BytesIO(content)).pages
    words = " ".join(page.extract_text().split())
    expected = [listed["number"], "შეთანხმებულია", "1. ყოველწლიური გაზომვა.", "მილის ამაღლება გ-1 30.09.2031", "0301"]
    assert [part for part in expected if part.removeprefix("1. ") not in words] == []


def test_a_regional_queue_has_only_what_waits_for_that_service(office):
    submission = office.filed(mill(), region="adjara")
    assert (queue(office["adjara"]), queue(office["adjara"], past="")) == (["Mill"], [])
    office.act("adjara", "agree", submission)
    assert (queue(office["adjara"]), queue(office["adjara"], past="")) == ([], ["Mill"])
    assert (queue(office["reviewer"]), queue(office["reviewer"], past="")) == (["Mill"], [])
    office.act("reviewer", "approve", submission)
    office.act("editor", "request-annulment", submission, text="Closed")
    assert (queue(office["adjara"]), queue(office["reviewer"])) == ([], ["Mill"])
