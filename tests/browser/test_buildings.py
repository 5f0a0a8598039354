"""A building is drawn on the map, and others come from a file that gives their floors."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_nothing_lost import import_data, stored
from tests.browser.test_real_place import preview
from tests.browser.test_workbench import cell
from tests.inventory.test_importing_buildings import geojson
from tests.workspace.site.test_real_positions import placed

pytestmark = pytest.mark.slow


def test_a_building_is_drawn_and_another_is_imported_with_its_floors(sign_in):
    page = sign_in("editor", "en")
    project = import_data(page, placed())
    preview(page, "houses.geojson", geojson({"name": "Block", "building:levels": 9}), "buildings")
    page.fill("[name=floor_m]", "2,8")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_have_text("New or changed buildings: 1.")
    page.click("[name=commit]")

    drawing = page.locator("#site-map[data-ready]")
    drawing.wait_for()
    page.click("[data-sheet=buildings]")
    for x, y in ((100, 100), (160, 100), (160, 140), (100, 100)):
        drawing.click(position={"x": x, "y": y})
    expect(page.locator("#shape-panel [name=name]")).to_be_focused()
    for text in ("Hall", "14"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    expect(cell(page, 1, 1, "buildings")).to_have_text("14")
    expect(page.locator("#grid-buildings .state")).to_have_text("All is saved")
    buildings = [(each["name"], each["height_m"], len(each["outline"])) for each in stored(page, project)["buildings"]]
    assert buildings == [("Block", 25.2, 4), ("Hall", 14, 3)]
