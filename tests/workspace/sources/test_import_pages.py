"""The preview and the API of an import."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from rest_framework.authtoken.models import Token

from inventory import services
from inventory.models import Project
from inventory.store.storage import load
from tests import plants
from tests.inventory.test_import_patches import BEFORE, changes
from tests.pages import fields, words

HEIGHTS = "Source No;Height, m;Workshop\n1;35;Mills\n3;12;Yard"


@pytest.fixture
def project(organisation):
    return services.create_project(organisation, BEFORE)


def now(project):
    return load(Project.objects.get(pk=project.pk))


def previewed(editor, project, text):
    upload = {"files": SimpleUploadedFile("a.csv", text.encode())}
    address = editor.post(reverse("import-tables", args=[project.pk]), upload).url
    return address, editor.get(address)


def colleague_saves(project, user, index, **values):
    with services.changing(project, user) as stored:
        source = plants.draft(plants.plant(plants.source(3, {}))).sources[0] if index is None else BEFORE.sources[index]
        services.save_source(stored, index, source.model_copy(update=values))


def test_an_import_is_merged_with_what_a_colleague_has_saved_since_the_preview(editor, project):
    address, page = previewed(editor, project, HEIGHTS)
    assert (fields(page)["t1.B"], fields(page)["t1.C"]) == ("height_m", "")
    assert "What the import deletes" not in words(page)
    unit_ids = now(project).unit_ids
    colleague_saves(project, editor.user, 0, diameter_m=0.7)
    assert editor.post(address, fields(page) | {"commit": ""}).status_code == 302
    first, _second, third = now(project).document.sources
    assert first == BEFORE.sources[0].model_copy(update={"height_m": 35, "diameter_m": 0.7})
    assert (third.height_m, now(project).unit_ids) == (12, [*unit_ids, []])


@pytest.mark.parametrize("index", [0, None], ids=["the same field", "the same new number"])
def test_a_clash_with_a_colleague_shows_the_preview_again(editor, project, index):
    address, page = previewed(editor, project, HEIGHTS)
    colleague_saves(project, editor.user, index, height_m=22)
    again = editor.post(address, fields(page) | {"commit": ""})
    assert "Check the preview again" in words(again)
    assert 22 in [source.height_m for source in now(project).document.sources]
    editor.post(address, fields(again) | {"commit": ""})
    assert [source.height_m for source in now(project).document.sources] == [35, 10, 12]


def test_replacing_shows_what_is_lost_open_above_the_button_before_it_happens(editor, project):
    address, page = previewed(editor, project, HEIGHTS)
    warned = editor.post(address, fields(page) | {"replace": "yes", "commit": ""})
    assert now(project).document.sources == BEFORE.sources
    html = warned.content.decode()
    losses = html[html.index('id="losses"') : html.index('name="commit"')]
    assert ("Diameter, m" in losses, "removed" in losses, "<details" in losses) == (True, True, False)
    editor.post(address, fields(warned) | {"commit": ""})
    assert now(project).document.sources[0].units == ()


def test_the_page_asks_about_a_far_receptor_and_offers_fences_on_its_map(editor, project):
    _address, page = previewed(editor, project, "Name;X;Y\nR0;300;850")
    assert "850 m from here. Is this the same place?" in words(page)
    rings = "POLYGON ((0 0, 90 0, 90 90, 0 90, 0 0)) POLYGON ((10 10, 20 10, 20 20, 10 20, 10 10))"
    page = editor.get(previewed(editor, project, rings)[0] + "&as=fence")
    offered = [(shape["answer"], shape["name"]) for shape in page.context["map"]["shapes"] if "answer" in shape]
    assert offered == [("1", "1: 8100 m²"), ("2", "2: 100 m²")]


@pytest.mark.parametrize(
    ("role", "told"), [("sources", "To import column D (Height, m) too"), ("receptors", "Not read from this kind")]
)
def test_a_list_of_places_calls_no_column_understood_that_is_not_stored(editor, project, role, told):
    address = previewed(editor, project, "Source name;X;Y;Height, m\nSilo;7;8;30")[0] + f"&as={role}"
    page = editor.get(address)
    assert [fields(page)[f"t1.{column}"] for column in "ABCD"] == ["source_name", "x", "y", ""]
    assert told in words(page)
    editor.post(address, fields(page) | {"commit": ""})
    assert getattr(now(project).document, role)[-1].name == "Silo"


def test_the_api_previews_asks_and_patches(editor, project):
    def send(text, headers=(), **more):
        headers = {"Authorization": f"Token {Token.objects.get_or_create(user=editor.user)[0].key}", **dict(headers)}
        body = {"file": SimpleUploadedFile("a.csv", text.encode())} | more
        response = editor.post(reverse("api-projects-import-into", args=[project.pk]), body, headers=headers)
        return response.status_code, json.loads(response.content)

    before = now(project).document
    status, told = send(HEIGHTS, preview="true", replace="true")
    assert (status, told["imported"], told["lost"][0]["before"]) == (200, False, "Vent")
    status, told = send("Name;X;Y\nR0;300;850")
    assert (status, told["findings"][0]["code"]) == (400, "question")
    assert (send(HEIGHTS, {"If-Match": '"old"'})[0], now(project).document) == (409, before)
    assert send("Name;X;Y\nR0;300;850", answer="receptor1=move")[0] == send("Source No;Height, m\n1;35")[0] == 200
    assert (changes(now(project).document, before), project.changes.count()) == ({"height_m": 35, "y": 850}, 2)
