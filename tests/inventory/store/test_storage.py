"""A project is stored whole, and read as of one moment."""

import pytest
from pydantic import create_model

from inventory import document, services
from inventory.document import Document
from inventory.models import Project, Release
from inventory.store import storage
from tests import plants
from tests.every_field import with_every_field


def cleaned_by(percent):
    source = plants.source(1, {"2902": 1})
    source["units"][0]["releases"][0]["cleaning"] = {"device": "Cyclone", "design_percent": percent}
    return plants.plant(source)


@pytest.mark.parametrize("saves", [1, storage.UNLOCKED_READS])
def test_a_colleague_s_save_between_two_queries_loses_no_cleaning(editor, project_of, monkeypatch, saves):
    project, read_rows, percents = project_of(cleaned_by(50)), storage._rows_of_project, [60, 70, 80][:saves]
    last = percents[-1]

    def read_after_a_save(model, *which):
        if model is Release and percents:
            with monkeypatch.context() as plain:
                plain.setattr(storage, "_rows_of_project", read_rows)
                with services.changing(Project.objects.get(), editor.user) as stored:
                    services.replace_sources(stored, plants.draft(cleaned_by(percents.pop(0))).sources)
        return read_rows(model, *which)

    monkeypatch.setattr(storage, "_rows_of_project", read_after_a_save)
    (source,) = storage.load(project).document.sources
    assert source.units[0].releases[0].cleaning.percent == last


@pytest.fixture
def stored_as_given(monkeypatch):
    """The values are no plant's, so nothing may complete them or look for their files."""
    monkeypatch.setattr(services, "_completed", lambda given: given)
    monkeypatch.setattr(services, "require_files", lambda *_: None)


def lost_in(project, given):
    stored = storage.load(Project.objects.get(pk=project.pk)).document.model_dump()
    return sorted(set(leaves(given.model_dump())) - set(leaves(stored)))


def leaves(value, place=""):
    if isinstance(value, dict | tuple):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, f"{place}.{key}")
    else:
        yield f"{place} = {value}"


def test_a_new_project_stores_every_field_of_the_document(organisation, stored_as_given):
    given = with_every_field()
    assert lost_in(services.create_project(organisation, given), given) == []


def test_each_of_two_projects_is_read_with_its_own_rows_only(organisation, stored_as_given):
    documents = [with_every_field(), plants.draft(cleaned_by(50))]
    projects = [services.create_project(organisation, given) for given in documents]
    for project, given in zip(projects, documents, strict=True):
        assert storage.load(project).document.model_dump() == given.model_dump()


def test_a_change_stores_every_field_of_the_document(editor, project_of, stored_as_given):
    project, given = project_of(plants.plant()), with_every_field()
    parts = {name: getattr(given, name) for name in Document.model_fields.keys() - {"format", "sources", "files"}}
    with services.changing(project, editor.user) as stored:
        services.save_parts(stored, **parts)
    with services.changing(Project.objects.get(), editor.user) as stored:
        services.replace_sources(stored, given.sources)
    assert lost_in(project, given) == []


def test_a_field_that_no_model_stores_is_noticed(organisation, stored_as_given):
    receptor = create_model("Receptor", __base__=document.Receptor, floors=(int | None, None))
    given = with_every_field(create_model("Document", __base__=Document, receptors=(tuple[receptor, ...], ())))
    (lost,) = lost_in(services.create_project(organisation, given), given)
    assert lost.startswith(".receptors.0.floors = ")
