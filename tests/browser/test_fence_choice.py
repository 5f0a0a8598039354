import pytest
from playwright.sync_api import expect

from tests import map_files as files
from tests.browser.test_nothing_lost import import_plant, stored
from tests.browser.test_real_place import choose_file
from tests.inventory.test_fence_choices import FRAME

pytestmark = pytest.mark.slow


def test_a_fence_is_chosen_on_the_previews_map(sign_in):
    page = sign_in("editor", "en")
    project = import_plant(page)
    page.goto(f"{project}import/")
    choose_file(page, "[name=files]", "site.wkt", files.wkt(FRAME, files.FENCE))
    page.select_option("#role", "fence")
    page.click("main button")
    expect(page.locator(".map-label", has_text="m²")).to_have_text(["1: 160000 m²", "2: 16179 m²"])
    expect(page.locator("[name=commit]")).to_be_disabled()
    parcel = page.locator("#site-map path").last
    box = parcel.bounding_box()
    assert box["width"] > 80  # The map is zoomed to the outlines.
    parcel.click(position={"x": box["width"] / 4, "y": box["height"] / 2})
    expect(page.locator("[name=parcel][value='2']")).to_be_checked()
    page.get_by_text("Read again with these answers").click()
    page.click("[name=commit]:enabled")
    page.wait_for_url(f"{project}map/")
    assert [*map(tuple, stored(page, project)["site"]["outline"])] == files.FENCE
