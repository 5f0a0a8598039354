"""A reviewer corrects ZDG's reading of a dossier on its pages."""

from django.urls import reverse

from review.letters.grounds import grounds_of
from review.models import DossierCheck, Submission
from tests import pages
from tests.outside_dossiers import as_docx
from tests.review.outside.test_filing import TODAY, upload
from tests.review.outside.test_proof import with_neighbour


def test_a_reviewer_corrects_the_reading_and_the_letter_has_one_reason(world):
    tables, reviewer = with_neighbour("", 6), world["reviewer"]
    tables[5][6][7], tables[10][1][1] = "2.88o", "<b>"
    address = upload(world, content=as_docx(tables))
    reading = reverse("check-reading", args=[DossierCheck.objects.get().pk])
    assert "ZDG cannot use the cell “<b>”" in pages.words(reviewer.get(address))
    filing = {"step": "file", "received_on": f"{TODAY:%d.%m.%Y}"}
    assert "depend on a cell that ZDG could not read" in pages.words(reviewer.post(address, filing, follow=True))
    typed = {"seen:t5r7.H": "", "cell:t5r7.H": "2.880", "seen:t10r2.B": "", "cell:t10r2.B": "0.6400"}
    reviewer.post(reading, typed | {"seen:t5r12": "own", "neighbour:t5r12": "on"})
    world.queue.work()
    reviewer.post(address, filing)
    submission = Submission.objects.get()
    words = pages.words(reviewer.get(reverse("submission", args=[submission.pk])))
    expected = ["False: 1. Neither confirmed nor false: 0.", "read “2.88o”. This was corrected to “2.880”.", "NO2 0301"]
    assert [part for part in expected if part not in words] == []
    assert [key for key in grounds_of(submission) if key.startswith("claim")] == ["claim-0"]
    reviewer.post(reading, {"undo": "all"})
    assert len(DossierCheck.objects.get().answers) == 3
