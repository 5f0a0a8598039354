"""How long a long form holds SQLite's write lock, and what permits that share a code cost. In processor time."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse

from accounts.models import Membership, Organisation, User
from benchmarks.measuring import ratio, report
from inventory.services import create_project
from tests import pages, plants

PERMITS, SOURCES = 500, 3000


def _client(kind: str) -> Client:
    user = User.objects.create_user(uuid4().hex)
    Membership.objects.create(user=user, organisation=Organisation.objects.create(kind=kind), role="editor")
    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    client.organisation = user.membership.organisation  # type: ignore[attr-defined]
    return client


def _timed(send: Callable[[], Any]) -> tuple[Any, float, float]:
    """The answer, the seconds of the request, and those of them during which a transaction was open."""
    stamps = []

    def stamp(sql: str) -> None:
        if sql.startswith(("BEGIN", "COMMIT", "ROLLBACK")) and "SAVEPOINT" not in sql:
            stamps.append(time.process_time())

    connection.ensure_connection()
    connection.connection.set_trace_callback(stamp)
    start, answer = time.process_time(), send()
    whole = time.process_time() - start
    connection.connection.set_trace_callback(None)
    return answer, whole, sum(stamps[1::2]) - sum(stamps[::2])


def _post(client: Client, address: str, **form: object) -> tuple[Any, float, float]:
    return _timed(lambda: client.post(address, form | {"form_token": uuid4().hex}))


def _permits(client: Client, count: int, batch: int, share_code: bool) -> tuple[float, float, float, float]:
    """Each plant lies 600 m from the next. The seconds of the preview and of its lock, then those of the entry."""
    year, rows = time.localtime().tm_year, ["Name;Identification code;Position;Number;From;Until;Substance;g/s;t/year"]
    for i in range(count):
        code, at = f"{batch}{0 if share_code else i:08}", f"38T {490_000 + i % 20 * 600} {4_600_000 + i // 20 * 600}"
        rows.append(f"Invented {code};{code};{at};{batch}/{i};01.01.{year};31.12.{year + 4};0301;0,5;4")
    address, file = reverse("paper-permits"), SimpleUploadedFile("permits.csv", "\n".join(rows).encode())
    files_before = _file_count()
    page, *preview = _post(client, address, step="many", file=file)
    if count == PERMITS:
        report(f"Files left by the preview of {count} permits", str(_file_count() - files_before))
    answer, *entry = _post(client, address, step="enter", permits=pages.fields(page)["permits"])
    assert answer.status_code == 302
    return (*preview, *entry)  # type: ignore[return-value]


def _file_count() -> int:
    return len(list(Path(settings.MEDIA_ROOT).glob("files/*")))


def _import_sources(client: Client) -> None:
    project = create_project(client.organisation, plants.draft(plants.example("boiler-house")))  # type: ignore[attr-defined]
    rows = ["Source number;Height, m;Diameter, m;Velocity, m/s;Temperature, °C;X, m;Y, m;Substance code;g/s;t/year"]
    rows += [f"{i + 1};20;0,5;8;90;{i % 60 * 10};{i // 60 * 10};0301;0,01;0,1" for i in range(SOURCES)]
    file = SimpleUploadedFile("sources.csv", "\n".join(rows).encode())
    address = client.post(reverse("import-tables", args=[project.pk]), {"files": file})["Location"]
    page, whole, locked = _post(client, address)
    ratio(f"Preview of {SOURCES} sources: under the lock / whole", locked, whole)
    _answer, whole, locked = _post(client, address, **pages.fields(page), commit="")
    assert project.sources.count() == SOURCES
    ratio(f"Import of {SOURCES} sources: under the lock / whole", locked, whole)


def run() -> None:
    authority = _client("national")
    _permits(authority, 2, 1, share_code=True)  # The first request imports the libraries.
    few, many = _permits(authority, 15, 2, share_code=True), _permits(authority, 300, 3, share_code=True)
    ratio("One code, preview: a permit among 300 / among 15", many[0] / 300, few[0] / 15)
    ratio("One code, entry: a permit among 300 / among 15", many[2] / 300, few[2] / 15)
    preview, preview_locked, entry, entry_locked = _permits(authority, PERMITS, 4, share_code=False)
    ratio(f"Preview of {PERMITS} permits: under the lock / whole", preview_locked, preview)
    ratio(f"Entry of {PERMITS} permits: under the lock / whole", entry_locked, entry)
    _import_sources(_client("consultancy"))
