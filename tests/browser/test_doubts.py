"""Answers are typed beside their fields, and neither they nor the form round them lose anything."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import PHONE, faults_of
from tests.browser.test_job_ends import calculated
from tests.browser.test_nothing_lost import import_data
from tests.careless import STACK, plant

pytestmark = pytest.mark.slow


def test_doubts_are_answered_beside_their_fields(sign_in):
    page = sign_in("editor", "en")
    project = import_data(page, plant({"climate.wind_95_m_s": 2, f"{STACK}.temperature_c": 700}))
    page.wait_for_selector("#standing")

    page.goto(f"{project}site/")
    page.fill("#id_climate__calm_percent", "12")
    page.fill('[data-field="climate__wind_95_m_s"] .doubt textarea', "A sheltered valley.")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".alert-success")).to_be_visible()
    expect(page.locator("#id_climate__calm_percent")).to_have_value("12")

    page.goto(f"{project}source-screen/")
    doubt = page.locator('[data-field="temperature_c"] .doubt')
    doubt.locator("textarea").fill("Measured at the mouth.")
    doubt.get_by_role("button").click()
    expect(doubt.get_by_role("status")).to_have_text("Saved.")
    expect(page.locator("[data-unsaved]")).to_have_count(0)

    page.goto(f"{project}results/doubts/")
    assert [box.input_value() for box in page.locator(".doubt textarea").all()] == [
        "A sheltered valley.",
        "Measured at the mouth.",
    ]
    page.set_viewport_size(PHONE)
    assert faults_of(page) == []


def test_an_answer_on_the_review_step_is_saved_without_submitting(sign_in):
    page = sign_in("editor", "en")
    project = import_data(page, plant({"climate.wind_95_m_s": 2, f"{STACK}.temperature_c": 700}))
    page.wait_for_selector("#standing")

    page.goto(f"{calculated(page, project)}review/")
    boxes = page.locator(".doubt textarea")
    expect(boxes).to_have_count(2)
    boxes.first.press_sequentially("Asked the plant.")
    page.get_by_role("button", name="Save the answers").click()
    expect(page.locator(".alert-success")).to_be_visible()
    expect(page.locator("h1")).to_have_text("Review")
    expect(boxes).to_have_count(1)
    expect(page.locator("#versions")).to_have_count(0)

    page.goto(f"{project}results/doubts/")
    assert [box.input_value() for box in boxes.all()] == ["Asked the plant.", ""]
