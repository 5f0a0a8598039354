"""Buildings and floors on the pages."""

import pytest
from django.urls import reverse

from inventory.geography.moving import between_origins, moved
from inventory.store.storage import load
from tests import plants
from tests.careless import plant, square
from tests.pages import words
from tests.workspace.sources.test_sheets import Sheet

HALL = {"name": "Hall", "height_m": 14, "outline": square(15, -25)}


@pytest.fixture
def project(project_of):
    return project_of(plant({"buildings": [HALL]}))


def test_buildings_are_added_changed_deleted_and_brought_back_without_outdating_a_result(editor, project):
    before, sheet = load(project).document, Sheet(editor, project, "buildings")
    sheet.save(sheet.edit(0, height_m="16,5 m"), sheet.edit(name="Shed", outline="0; 0 | 9; 0 | 9; 6"))
    assert sheet.answer["rows"][1]["findings"] == {"height_m": ["warning", "Enter the building's height."]}
    after = load(project).document
    assert [(each.height_m, len(each.outline)) for each in after.buildings] == [(16.5, 4), (None, 3)]
    assert (after.input_hash, after.whole_hash != before.whole_hash) == (before.input_hash, True)
    assert "Buildings › Hall › Height, m" in words(editor.get(reverse("history", args=[project.pk])))
    sheet = Sheet(editor, project, "buildings")
    (gone,) = sheet.save(sheet.edit(0) | {"cells": None})
    sheet.save(sheet.edit(0) | {"restores": True, "removed": gone["removed"]})
    assert load(project).document.buildings == after.buildings[::-1]


def test_a_receptor_s_floors_are_typed_beside_its_place_and_an_earlier_page_keeps_them(editor, project):
    sheet = Sheet(editor, project, "receptors")
    sheet.save(sheet.edit(0, height_m="27"))
    edit = sheet.edit(0, name="Block")
    sheet.save(edit | {"cells": edit["cells"][:5], "seen": edit["seen"][:5]})
    (receptor,) = load(project).document.receptors
    assert (receptor.name, receptor.height_m) == ("Block", 27)


def test_the_source_screen_says_from_what_height_the_stack_is_clear(editor, project, project_of):
    def screen(of):
        return words(editor.get(reverse("source-screen", args=[of.pk, load(of).source_ids[0]])))

    assert "wake of a building: Hall." in screen(project)
    assert "From a height of 35.1 m" in screen(project)
    assert "wake" not in screen(project_of(plant({"buildings": [HALL], "sources[0].height_m": 35.1})))


def test_buildings_stay_on_the_earth_when_the_origin_moves():
    document = plants.draft(plant({"buildings": [HALL]}))
    origin = document.enterprise.utm
    shifted = moved(document, between_origins(origin, origin.model_copy(update={"easting": origin.easting + 100})))
    assert shifted.buildings[0].outline[0] == pytest.approx((-140, -15), abs=0.1)
