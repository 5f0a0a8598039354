"""What each release stored. Never write these files again: a later format gets a folder of its own."""

import gzip
import json
import subprocess
from importlib import import_module
from zipfile import ZipFile

import pytest

from inventory.project_file import read_project, write_project
from tests.plants import ROOT
from tests.processes import ZDG, clean_environment

FIRST, SECOND, THIRD, FOURTH = (ROOT / f"tests/data/release-{number}" for number in (1, 2, 3, 4))
READER = """
import hashlib, json
from datetime import UTC, datetime
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from accounts.models import User
from review.models import Submission
call_command(*OPENING)
call_command("backup", "after.zip")
timezone.now = lambda: datetime(2027, 3, 10, tzinfo=UTC)
assert User.objects.get(username="editor").check_password("a long password")
def get(path, name="editor"):
    client = Client(SERVER_NAME="localhost", headers={"Accept-Language": "en"})
    client.force_login(User.objects.get(username=name))
    answer = client.get(path)
    assert answer.status_code == 200, path
    return answer
"""
READ_FIRST = """
pages = ["/projects/1/results/", "/projects/2/weather/", "/submissions/1/comments/", "/submissions/1/chapters/10/"]
found = {
    "pages": [get(path).text for path in [*pages, f"/approvals/{Submission.objects.get().token}/"]],
    "sha256": hashlib.sha256(get("/submissions/1/files/approved/").getvalue()).hexdigest(),
    "list": get("/projects/").text,
    "excel": get("/editions/1/").getvalue()[:2].decode(),
    "project": json.loads(get("/projects/2/export/").getvalue()),
}
"""
# What second_release.py typed, by the page that shows it and the user who may open that.
TYPED_INTO_SECOND = {
    ("/projects/1/results/doubts/", "editor"): "A sheltered valley.",
    ("/projects/1/measures/", "editor"): "Taller stack",
    ("/projects/1/history/", "editor"): "Second version",
    ("/projects/2/results/", "editor"): "Nitrogen dioxide",
    ("/factor-sets/1/", "editor"): "Order 1, table 2",
    ("/submissions/1/", "editor"): "Name the station.",
    ("/submissions/1/comments/", "editor"): "Is it so low?",
    ("/submissions/2/", "editor"): "In force",
    ("/submissions/2/comparison/", "editor"): "Resolved: reviewer",
    ("/submissions/2/notes/", "reviewer"): "Ask the inspector.",
    ("/submissions/3/", "reviewer"): "12/1",
    ("/submissions/4/", "reviewer"): "შპს „გამოგონილი“",
    ("/checks/1/", "reviewer"): "Figures checked: 15. False: 6.",
    ("/register/", "reviewer"): "Invented bakery",
}
READ_SECOND = f"""
import docx, io
found = {{
    "pages": [get(*page).text for page in {list(TYPED_INTO_SECOND)}],
    "letter": [paragraph.text for paragraph in docx.Document(io.BytesIO(get("/letters/2.docx").getvalue())).paragraphs],
    "list": get("/projects/").text,
    "pdf": get("/submissions/2/files/approved/").getvalue().decode(),
    "projects": [json.loads(get(f"/projects/{{number}}/export/").getvalue()) for number in (1, 2)],
}}
"""
# Likewise for third_release.py.
TYPED_INTO_THIRD = {
    ("/projects/1/copies/1/", "editor"): "Returned",
    ("/years/2/", "editor"): "The year is closed",
    ("/annual-forms/1/", "reviewer"): "Waiting for a decision",
    ("/projects/2/results/", "editor"): "Manganese",
    ("/projects/2/weather/", "editor"): "The highest share of a limit is 0.51",
    ("/submissions/1/", "editor"): "In force",
    ("/submissions/2/", "editor"): "Bakery",
    ("/submissions/3/", "reviewer"): "12/1",
    ("/submissions/4/", "reviewer"): "შპს „გამოგონილი“",
    ("/checks/1/", "editor"): "Figures checked: 15. False: 6.",
    ("/register/", "reviewer"): "Invented bakery",
}
# Likewise for fourth_release.py.
TYPED_INTO_FOURTH = {
    ("/organisation/", "owner"): "333333333",
    ("/letters/appeal/", "reviewer"): "Appeal within a month.",
    ("/projects/1/weather/", "editor"): "Its origin: Act 9.",
    ("/submissions/1/", "editor"): "In force",
    ("/register/towns/1/", "reviewer"): "the plants stay within the limit",
    ("/submissions/2/", "reviewer"): "Entered twice.",
    ("/submissions/3/", "reviewer"): "Figures checked: 15. False: 6.",
}
READ_LATER = """
found = {{
    "pages": [get(*page).text for page in {pages}],
    "list": get("/projects/").text,
    "project": json.loads(get("/projects/{project}/export/").getvalue()),
}}
"""


def holds(new, old):
    """A later release may add fields."""
    if isinstance(old, dict):
        return all(name in new and holds(new[name], value) for name, value in old.items())
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def upgraded(stored, kept, reading, folder):
    """What `reading` finds, once the release's data folder is migrated or its backup is restored."""
    if kept == "data folder":
        with ZipFile(stored / "backup.zip") as backup:
            backup.extractall(folder / "data", [name for name in backup.namelist() if name.startswith("files/")])
        (folder / "data/zdg.sqlite3").write_bytes(gzip.decompress((stored / "zdg.sqlite3.gz").read_bytes()))
    opening = ("restore", str(stored / "backup.zip")) if kept == "backup" else ("migrate",)
    script = f"OPENING = {opening}\n{READER}{reading}\nopen('found.json', 'w').write(json.dumps(found))"
    command = [*ZDG, "manage", "shell", "-v0", "-c", f"exec({script!r}, {{}})"]
    done = subprocess.run(command, env=clean_environment(folder), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "found.json").read_text())


def contents_of(path):
    with ZipFile(path) as backup:
        rows = (name for name in backup.namelist() if name.startswith("rows/"))
        files = {name: backup.read(name) for name in backup.namelist() if name.startswith("files/")}
        return files | {name: [json.loads(line) for line in backup.open(name)] for name in rows}


@pytest.mark.parametrize("path", ["2/approved.json", *(f"{number}/project.json" for number in (1, 2, 3, 4))])
def test_a_project_file_opens_whole(path):
    content = (ROOT / f"tests/data/release-{path}").read_bytes()
    assert holds(json.loads(write_project(read_project(content))), json.loads(content))


@pytest.mark.parametrize(
    ("measure", "calculator", "factor", "is_outdated"),
    [
        ({"chosen": True, "due": "2029-09-30"}, None, 1, True),
        ({"chosen": False, "due": "2029-09-30"}, {"method": "metals"}, 1, False),
        ({"chosen": True}, {"method": "metals"}, 1, True),
        ({}, {"method": "metals"}, 0.5, True),
        ({"chosen": True}, None, 0.5, False),
    ],
)
def test_only_a_stored_result_that_may_differ_now_is_outdated(measure, calculator, factor, is_outdated):
    migration = import_module("dispersion.migrations.0008_corrected_results")
    document = {"measures": [measure], "sources": [{"units": [{"calculator": calculator}]}]}
    assert migration.may_differ_now(document, {"norms": [{"factor": factor}]}) == is_outdated


@pytest.mark.slow
@pytest.mark.parametrize("kept", ["data folder", "backup"])
def test_an_installation_of_the_first_release_opens_whole(kept, tmp_path):
    found = upgraded(FIRST, kept, READ_FIRST, tmp_path)
    assert holds(found["project"], json.loads((FIRST / "project.json").read_text()))
    assert found["excel"] == "PK"
    assert "Complies, with points to check: 0.36 MPC" in found["list"]
    expected = ["The plant complies", "Nitrogen dioxide", "Checked.", "248.832", found["sha256"]]
    assert [words in page for words, page in zip(expected, found["pages"], strict=True)] == [True] * 5


@pytest.mark.slow
@pytest.mark.parametrize("kept", ["data folder", "backup"])
def test_an_installation_of_the_second_release_opens_whole(kept, tmp_path):
    found = upgraded(SECOND, kept, READ_SECOND, tmp_path)
    before, after = contents_of(SECOND / "backup.zip"), contents_of(tmp_path / "after.zip")
    # Migrations take the prices out of the inputs' hash, and outdate the first result, which lacks its stages.
    for table, derived in (("dispersion.calculation", "input_hash"), ("inventory.project", "hashed_at")):
        for row in before[f"rows/{table}.jsonl"]:
            del row[derived]
    before["rows/dispersion.calculation.jsonl"][0]["version"] = ""
    marks = ("Complies", "the program has changed", "the input has changed")
    assert [mark in found["list"] for mark in marks] == [True, True, False]
    assert [name for name in before if not holds(after.get(name, []), before[name])] == []
    assert holds(found["projects"], [json.loads((SECOND / f"{n}.json").read_text()) for n in ("approved", "project")])
    shown = dict(zip(TYPED_INTO_SECOND, found["pages"], strict=True))
    assert [page for page, words in TYPED_INTO_SECOND.items() if words not in shown[page]] == []
    assert "Measure the stack yearly." in " ".join(found["letter"])
    assert found["pdf"] == "2 True"


@pytest.mark.slow
@pytest.mark.parametrize("kept", ["data folder", "backup"])
@pytest.mark.parametrize(
    ("stored", "typed", "project"),
    [pytest.param(THIRD, TYPED_INTO_THIRD, 2, id="third"), pytest.param(FOURTH, TYPED_INTO_FOURTH, 1, id="fourth")],
)
def test_an_installation_of_a_later_release_opens_whole(stored, typed, project, kept, tmp_path):
    found = upgraded(stored, kept, READ_LATER.format(pages=list(typed), project=project), tmp_path)
    before, after = contents_of(stored / "backup.zip"), contents_of(tmp_path / "after.zip")
    assert [name for name in before if not holds(after.get(name, []), before[name])] == []
    assert [mark in found["list"] for mark in ("Complies", "has changed")] == [True, False]
    assert holds(found["project"], json.loads((stored / "project.json").read_text()))
    shown = dict(zip(typed, found["pages"], strict=True))
    assert [page for page, words in typed.items() if words not in shown[page]] == []
