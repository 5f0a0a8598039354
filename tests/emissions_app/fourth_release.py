"""How tests/data/release-4 was written: by `zdg manage shell` of release 2871b44, on an empty data folder.

The plants are invented. Each PDF holds only its titles.
"""

from datetime import date
from pathlib import Path
from unittest.mock import patch

from celery import current_app
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.utils import override_settings

from review.models import Submission
from tests import pages, plants
from tests.conftest import Queue, member, signed_in
from tests.emissions_app.posts.results import SERIES
from tests.emissions_app.second_release import PERMITS, sent
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.review.office import mill
from tests.review.town.plants import STACK
from tests.titles import titles_as_pdf
from tests.world import World


def plant():
    data = mill(name="Invented mill")
    limit = {"substance": "0301", "mg_nm3": 450, "origin": "Permit 7"}
    gas = {"moisture_percent": 12, "oxygen_percent": 8, "reference_oxygen_percent": 3, "stack_limits": [limit]}
    data["sources"] = [plants.source(1, {"0301": 0.25}, **STACK, **gas)]
    store = {"name": "Grain store", "height_m": 18, "outline": [[10, 0], [40, 0], [40, 20], [10, 20]]}
    standard = {"substance": "0301", "period": "hour", "limit_ug_m3": 180, "allowed": 5, "origin": "Act 9"}
    weather = {"no2_percent": 70, "annual_background_ug_m3": {"0301": 11}, "standards": [standard]}
    return data | {"buildings": [store], "gaussian": weather, "dossier": {"stack_table": True}}


def fill(world, folder):
    editor, reviewer = world["editor"], world["reviewer"]
    owner = signed_in(member(world.organisations["operator"], "administrator", "owner"))
    sent(owner, "/organisation/", {"step": "code", "identification_code": "333333333"})
    sent(reviewer, "/letters/appeal/", {"appeal_paragraph": "Appeal within a month."})

    # Project 1 and submission 1: a building, a limit in mg/Nm³, an air standard and a run of real weather.
    project = world.project(plant())
    pages.submit(editor, f"/projects/{project.pk}/weather/settings/", series=SimpleUploadedFile(*SERIES))
    sent(editor, f"/projects/{project.pk}/weather/run/")
    world.queue.work()
    assert project.plume_runs.get().status == "done"
    (folder / "project.json").write_bytes(editor.get(f"/projects/{project.pk}/export/").getvalue())
    assert world.act("reviewer", "approve", world.submit(project)) == "approved"

    # Town 1, with its Excel file.
    sent(reviewer, "/register/towns/", {"west": 44.95, "south": 41.52, "east": 45.05, "north": 41.58})
    world.queue.work()
    sent(reviewer, "/register/towns/1/town.xlsx")
    world.queue.work()

    # Submission 2 was granted on paper and is struck out. Submission 3 was made by another program.
    preview = sent(reviewer, "/paper-permits/", {"step": "many", "file": SimpleUploadedFile("a.csv", PERMITS.encode())})
    sent(reviewer, "/paper-permits/", {"step": "enter", "permits": pages.fields(preview)["permits"]})
    assert world.act("reviewer", "strike-out", Submission.objects.get(pk=2), text="Entered twice.") == "struck"
    check = sent(reviewer, "/checks/", {"file": SimpleUploadedFile("a.docx", as_docx(unchecked_tables()))}).url
    world.queue.work()
    sent(reviewer, check, {"step": "file", "received_on": f"{date.today():%d.%m.%Y}"})


def write(folder):
    queue = Queue()
    with (
        override_settings(ALLOWED_HOSTS=["testserver"]),
        patch.object(current_app, "send_task", lambda name, arguments, **_: queue.append((name, arguments))),
        patch("reports.pdf.write_pdf", titles_as_pdf),
        patch("review.town._work.CELLS_ACROSS", 21),
    ):
        fill(World(queue), Path(folder))
