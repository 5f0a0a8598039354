"""What the first release stored. Never write these files again: a later format gets a folder of its own."""

import gzip
import json
import subprocess
from zipfile import ZipFile

import pytest

from inventory.project_file import read_project, write_project
from tests.plants import ROOT
from tests.processes import ZDG, clean_environment

STORED = ROOT / "tests/data/release-1"
READ_ALL = """
import hashlib, json
from django.test import Client
from accounts.models import User
from review.models import Submission
user = User.objects.get(username="editor")
assert user.check_password("a long password")
client = Client(SERVER_NAME="localhost", headers={"Accept-Language": "en"})
client.force_login(user)
def get(path):
    answer = client.get(path)
    assert answer.status_code == 200, path
    return answer
pages = ["/projects/1/results/", "/projects/2/weather/", "/submissions/1/comments/", "/submissions/1/chapters/10/"]
print(json.dumps({
    "pages": [get(path).text for path in [*pages, f"/approvals/{Submission.objects.get().token}/"]],
    "sha256": hashlib.sha256(get("/submissions/1/files/approved/").getvalue()).hexdigest(),
    "list": get("/projects/").text,
    "excel": get("/editions/1/").getvalue()[:2].decode(),
    "project": json.loads(get("/projects/2/export/").getvalue()),
}))
"""


def holds(new, old):
    """A later release may add fields."""
    if isinstance(old, dict):
        return all(name in new and holds(new[name], value) for name, value in old.items())
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def test_the_project_file_opens_whole():
    content = (STORED / "project.json").read_bytes()
    assert holds(json.loads(write_project(read_project(content))), json.loads(content))


@pytest.mark.slow
@pytest.mark.parametrize("kept", ["data folder", "backup"])
def test_an_installation_opens_whole(kept, tmp_path):
    def manage(*arguments):
        command = [*ZDG, "manage", *arguments]
        done = subprocess.run(command, env=clean_environment(tmp_path), capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    if kept == "backup":
        manage("restore", STORED / "backup.zip")
    else:
        with ZipFile(STORED / "backup.zip") as backup:
            backup.extractall(tmp_path / "data", [name for name in backup.namelist() if name.startswith("files/")])
        (tmp_path / "data/zdg.sqlite3").write_bytes(gzip.decompress((STORED / "zdg.sqlite3.gz").read_bytes()))
        manage("migrate")
    found = json.loads(manage("shell", "-v0", "-c", READ_ALL))
    assert holds(found["project"], json.loads((STORED / "project.json").read_text()))
    assert found["excel"] == "PK"
    assert "Complies, with doubts: 0.36 MPC" in found["list"]
    expected = ["The plant complies", "Nitrogen dioxide", "Checked.", "248.832", found["sha256"]]
    assert [words in page for words, page in zip(expected, found["pages"], strict=True)] == [True] * 5
