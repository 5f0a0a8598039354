from django.urls import reverse

from inventory.services import create_project
from tests import pages, plants
from tests.review.office import OTHER_CODE, enterprise


def filed(office, g_s, **particulars):
    source = plants.source(1, {"0301": g_s}, name="Furnace")
    data = {
        "format": "zdg-project/1",
        "kind": "inventory",
        "enterprise": enterprise(**particulars),
        "sources": [source],
    }
    return office.submit(create_project(office["editor"].user.membership.organisation, plants.draft(data)))


def agreed(office, **particulars):
    assert office.act("reviewer", "approve", filed(office, **particulars)) == "approved"


def test_only_a_reviewer_sees_how_a_plant_differs_from_approved_ones_of_its_activity(office, monkeypatch):
    monkeypatch.setattr("dispersion.audit.thresholds.LEAST_PEERS", 1)
    agreed(office, name="Rival", code=OTHER_CODE, east=5000, activity="Baking of bread", g_s=0.777)
    agreed(office, name="Dyer", code="000000003", east=10_000, activity="Dyeing of wool", g_s=0.001)
    filed(office, name="Pending", code="000000004", east=15_000, activity="Bread baking", g_s=0.001)
    own = filed(office, activity="Bread baking", g_s=0.005)
    page = office.page("reviewer", "submission-similar", own.pk)
    assert "This is 0.005 g/s. In 1 approved plants of the same activity" in page
    assert "from 0.777 to 0.777 g/s" in page
    assert ("Rival" in page, "Dyer" in page, "Pending" in page) == (True, False, False)
    assert office["editor"].get(reverse("submission-similar", args=[own.pk])).status_code == 403
    overview = pages.words(office["editor"].get(reverse("submission", args=[own.pk])))
    assert [word for word in ("Similar plants", "Rival", "0.777") if word in overview] == []
