"""A form reads its file with no transaction open, since on SQLite each one holds the write lock."""

from importlib import import_module
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from inventory import services
from inventory.models import Project
from inventory.store.storage import load
from tests.conftest import member, signed_in
from tests.pages import fields
from workspace.sources import imports

SOURCES = b'Source number,"Height, m","Diameter, m"\n7,12,0.5\n'


def watch(monkeypatch, reader, meanwhile=lambda: None):
    """For each call of the reader, whether the request has a transaction open."""
    module, _dot, name = reader.rpartition(".")
    real, depth, held = getattr(import_module(module), name), len(connection.atomic_blocks), []

    def watched(*arguments):
        held.append(len(connection.atomic_blocks) > depth)
        meanwhile()
        return real(*arguments)

    monkeypatch.setattr(reader, watched)
    return held


@pytest.mark.parametrize(
    ("page", "field", "reader"),
    [
        ("import-project", "file", "workspace.project.projects.read_project"),
        ("catalogue", "file", "inventory.importing.substances.read_limits"),
        ("factor-sets", "file", "workspace.sources.factor_sets.read_factors"),
        ("profile", "word_file", "reports.word._look.reading.read_look"),
        ("weather-settings", "series", "workspace.weather.series_upload.series_in"),
        ("measurements", "table", "dispersion.weather.measurements.read_measurements"),
        ("plan", "picture", "workspace.site.pictures.read_picture"),
        ("situation", "picture", "workspace.site.pictures.read_picture"),
        ("dossier-text", "attachment", "workspace.forms.files.require_kind"),
    ],
)
def test_a_file_is_read_without_the_lock(organisation, project_of, monkeypatch, page, field, reader):
    user = member(organisation, "administrator")
    user.is_superuser = True
    user.save()
    is_of_project = page not in ("import-project", "catalogue", "factor-sets", "profile")
    client, address = signed_in(user), reverse(page, args=[project_of("boiler-house").pk] if is_of_project else [])
    form = fields(client.get(address)) | {"form_token": uuid4().hex, "name": "Invented", "origin": "Invented"}
    held = watch(monkeypatch, reader)
    client.post(address, form | {field: SimpleUploadedFile("table.csv", SOURCES)})
    assert held == [False]


@pytest.fixture
def previewed(editor, project_of):
    project = project_of("boiler-house")
    upload = {"files": SimpleUploadedFile("sources.csv", SOURCES)}
    address = editor.post(reverse("import-tables", args=[project.pk]), upload)["Location"]
    return project, address, fields(editor.get(address)) | {"form_token": uuid4().hex, "commit": ""}


def test_an_import_is_read_without_the_lock_written_once_and_recorded(editor, previewed, monkeypatch):
    project, address, form = previewed
    held = watch(monkeypatch, f"{imports.__name__}.import_files")
    assert [editor.post(address, form).status_code for _click in range(2)] == [302, 302]
    assert (held, project.sources.count(), project.changes.count()) == ([False], 2, 1)


def test_a_change_made_while_the_file_is_read_is_not_overwritten(editor, previewed, monkeypatch):
    project, address, form = previewed

    def colleague_saves():
        with services.changing(project, editor.user) as stored:
            services.save_parts(stored, note=f"Saved {len(held)}")

    held = watch(monkeypatch, f"{imports.__name__}.import_files", lambda: len(held) == 1 and colleague_saves())
    assert editor.post(address, form).status_code == 302
    assert (held, load(Project.objects.get(pk=project.pk)).document.note) == ([False, False], "Saved 1")
    assert project.sources.count() == 2
