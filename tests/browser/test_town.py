"""From two clicks on the register's map to a plant's part at a clicked place."""

import pytest
from playwright.sync_api import expect

from tests import plants
from tests.browser.accessibility import PHONE, faults_of
from tests.browser.test_job_ends import JOB_MS
from tests.browser.test_nothing_lost import import_data

pytestmark = pytest.mark.slow


def test_a_reviewer_draws_an_area_and_clicks_a_place_in_it(sign_in):
    bakery, page = plants.example("bakery"), sign_in("editor", "en")
    page.goto(f"{import_data(page, bakery)}review/")
    for answer in page.locator("textarea[name^=answer-]").all():
        answer.fill("Checked on the site.")
    page.click("#submit")
    expect(page.locator("#state")).to_have_text("With the regional service")
    page = sign_in("adjara", "en")
    page.locator("#queue").get_by_role("link", name=bakery["enterprise"]["name"]).click()
    expect(page.locator("#files")).to_contain_text("The PDF as filed", timeout=JOB_MS)
    page.get_by_role("button", name="Approve with no expiry date").click()
    expect(page.locator("#state")).to_have_text("In force")

    page.goto("/register/")
    frame = page.locator("#register-map[data-ready]")
    box = frame.bounding_box()
    page.click("#choose-area")
    for offset in (-20, 3):  # The second corner is on the plant's marker.
        frame.click(position={"x": box["width"] / 2 + offset, "y": box["height"] / 2 + offset})
    expect(page.locator("#counted")).to_contain_text("can be calculated: 1.")
    page.click("#start-town button")
    page.locator("#site-map[data-ready]").click(position={"x": 200, "y": 200}, timeout=JOB_MS)
    expect(page.locator("#place tbody")).to_contain_text(bakery["enterprise"]["name"])
    expect(page.locator("main")).to_contain_text("with the climate of Batumi")
    page.set_viewport_size(PHONE)
    assert not faults_of(page)
