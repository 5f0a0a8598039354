"""How tests/data/release-3 was written: by `zdg manage shell` of release 8e75b71, on an empty data folder.

The plants are invented. Each PDF holds only its titles.
"""

from datetime import date
from pathlib import Path
from unittest.mock import patch

from celery import current_app
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.utils import override_settings

from tests import pages, plants
from tests.conftest import Queue
from tests.emissions_app.posts.results import SERIES
from tests.emissions_app.second_release import PERMITS, SMALL_GRID, sent
from tests.emissions_app.test_access import furnished
from tests.outside_dossiers import as_docx, unchecked_tables
from tests.review.test_inventories import agreed
from tests.titles import titles_as_pdf
from tests.world import World


def fill(world, folder):
    editor, reviewer = world["editor"], world["reviewer"]

    # Project 1: approved in Adjara, with a copy to file, a closed year and its annual form. Check 1 is not filed.
    furnished(world)

    # Project 2: modes, short releases and a run of real weather.
    works = world.project(plants.example("ferroalloy-works") | {"grid": SMALL_GRID})
    pages.submit(editor, f"/projects/{works.pk}/weather/settings/", series=SimpleUploadedFile(*SERIES))
    sent(editor, f"/projects/{works.pk}/weather/run/")
    world.queue.work()
    assert works.plume_runs.get().status == "done"
    (folder / "project.json").write_bytes(editor.get(f"/projects/{works.pk}/export/").getvalue())

    # Submission 2 is an inventory report, 3 was granted on paper, and 4 was made by another program.
    agreed(world)
    preview = sent(reviewer, "/paper-permits/", {"step": "many", "file": SimpleUploadedFile("a.csv", PERMITS.encode())})
    sent(reviewer, "/paper-permits/", {"step": "enter", "permits": pages.fields(preview)["permits"]})
    check = sent(reviewer, "/checks/", {"file": SimpleUploadedFile("a.docx", as_docx(unchecked_tables()))}).url
    world.queue.work()
    sent(reviewer, check, {"step": "file", "received_on": f"{date.today():%d.%m.%Y}"})


def write(folder):
    queue = Queue()
    with (
        override_settings(ALLOWED_HOSTS=["testserver"]),
        patch.object(current_app, "send_task", lambda name, arguments, **_: queue.append((name, arguments))),
        patch("reports.pdf.write_pdf", titles_as_pdf),
    ):
        fill(World(queue), Path(folder))
