"""A full or read-only disk. It is only ever a small one of the test's own."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from zipfile import ZipFile

import pytest
from django.core.cache import cache
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from psycopg.errors import DiskFull

from dispersion import services
from inventory.store.storage import load
from tests.processes import clean_environment

ON_A_SMALL_DISK = """
import json, os, shutil, subprocess, sys
from contextlib import suppress

data, seed, backup = os.environ["ZDG_DATA_DIR"], *sys.argv[1:]
os.mkdir(data)
subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", data], check=True)
shutil.copy(seed, f"{data}/zdg.sqlite3")

import django
from django.core.cache import cache
from django.core.management import call_command
from django.db import connection
from django.test import Client

os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.settings"
django.setup()
from accounts.models import User

client = Client(SERVER_NAME="localhost", raise_request_exception=False, headers={"Accept-Language": "en"})
client.force_login(User.objects.get())
seen = {"before": client.get("/health/?web").json()}
with open(f"{data}/filler", "wb", buffering=0) as filler, suppress(OSError):
    for _block in range(41 * 256):
        filler.write(bytes(4096))
seen["full"] = client.get("/health/?web").json()
answer = client.post("/token/")
seen["saving"] = [answer.status_code, answer.text]
os.unlink(f"{data}/filler")
connection.close()
subprocess.run(["mount", "-o", "remount,ro", data], check=True)
call_command("backup", backup)
print(json.dumps(seen))
"""


@pytest.mark.slow
@pytest.mark.one_database
@pytest.mark.django_db(transaction=True)
def test_a_full_disk_is_named_and_a_read_only_one_is_backed_up(editor, tmp_path):
    private_mounts = ["unshare", "--user", "--map-root-user", "--mount"]
    if subprocess.run(["sh", "-c", '"$@" true', "sh", *private_mounts], capture_output=True).returncode:
        pytest.skip("not available: private mounts")
    with closing(sqlite3.connect(tmp_path / "seed")) as seed:
        connection.connection.backup(seed)
    command = [*private_mounts, sys.executable, "-c", ON_A_SMALL_DISK, tmp_path / "seed", tmp_path / "backup.zip"]
    done = subprocess.run(command, env=clean_environment(tmp_path), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    seen = json.loads(done.stdout)
    assert (seen["before"]["storage"], seen["full"]["storage"]) == (True, False)
    assert (seen["saving"][0], "disk is full" in seen["saving"][1]) == (503, True)
    assert b'"editor"' in ZipFile(tmp_path / "backup.zip").read("rows/accounts.user.jsonl")


def test_a_full_disk_under_postgresql_is_named_by_jobs_pages_and_health(editor, project_of, queue, monkeypatch):
    def fill(*_arguments, **_options):
        raise OperationalError from DiskFull()

    monkeypatch.setattr("dispersion.tasks.calculate", fill)
    calculation = services.start_calculation(load(project_of("boiler-house")))
    queue.work()
    assert "Its disk may be full" in type(calculation).objects.get().state.failure
    assert editor.get("/health/?web").status_code == 200
    monkeypatch.setattr("rest_framework.authtoken.models.Token.save", fill)
    editor.raise_request_exception = False
    assert "The server's disk is full" in editor.post("/token/").text
    health = editor.get("/health/?web")
    cache.clear()
    assert (health.status_code, health.json()["storage"]) == (503, False)


def test_a_backup_that_cannot_be_written_says_why(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for target, cause in ((".", "Is a directory"), ("missing/zdg.zip", "No such file")):
        with pytest.raises(CommandError, match=f"No backup was written.*{cause}"):
            call_command("backup", target)
