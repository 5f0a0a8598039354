"""A job ends whenever it does, and so in the middle of whatever the user is doing."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_glance import step
from tests.browser.test_nothing_lost import import_plant

pytestmark = pytest.mark.slow
JOB_MS = 120_000


def calculated(page, project):
    page.goto(f"{project}results/")
    page.click("#calculate")
    page.locator("#verdict").wait_for(timeout=JOB_MS)
    return project


def test_a_reviewer_goes_on_typing_while_the_pdf_and_the_recomputation_end(sign_in, server):
    consultant, reviewer = sign_in("editor", "en"), sign_in("reviewer", "en")
    consultant.goto(f"{calculated(consultant, import_plant(consultant))}review/")
    with server.jobs_held():
        consultant.click("#submit")
        consultant.locator("#state").wait_for()
        reviewer.goto(consultant.url)
        reviewer.click("#recompute button")
        expect(reviewer.locator("progress")).to_have_count(2)
        reviewer.click("summary:text('Return with comments')")
        reviewer.click("summary:text('Reject')")
        reviewer.locator("[data-draft=reject] [name=text]").focus()
        reviewer.keyboard.type("The stack ")
    expect(reviewer.locator("#files")).to_contain_text("The PDF as filed", timeout=JOB_MS)
    expect(reviewer.locator("#recompute")).to_contain_text("figures agree", timeout=JOB_MS)
    reviewer.keyboard.type("is too low.")
    assert reviewer.input_value("[data-draft=reject] [name=text]") == "The stack is too low."
    assert reviewer.is_visible("[data-draft=return] [name=text]")
    reviewer.click("[value=reject]")
    expect(reviewer.locator("#state")).to_have_text("Rejected")
    expect(reviewer.locator("main")).to_contain_text("The stack is too low.")


def test_a_finished_dossier_appears_with_its_step_and_moves_no_focus(sign_in, server):
    page = sign_in("editor", "en")
    page.goto(f"{calculated(page, import_plant(page))}dossier/")
    with server.jobs_held():
        page.get_by_role("button", name="Excel").click()
        page.locator("progress").wait_for()
        expect(step(page, "dossier")).to_contain_text("Not made yet")
        page.focus("main [name=language]")
    with page.expect_download(timeout=JOB_MS) as download:
        page.locator(".edition a").wait_for(timeout=JOB_MS)
        expect(step(page, "dossier")).to_contain_text("Done")
        expect(page.locator("main [name=language]")).to_be_focused()
        page.click(".edition a")
    assert download.value.suggested_filename.endswith(".xlsx")


def test_a_job_that_ends_between_press_and_release_loses_no_click(sign_in, server):
    page = sign_in("editor", "en")
    page.goto(f"{import_plant(page)}results/")
    with server.jobs_held():
        page.click("#calculate")
        page.locator("progress").wait_for()
        page.hover("main .heading a")
        page.mouse.down()
    page.wait_for_event("response", lambda answer: "hx-refresh" in answer.headers, timeout=JOB_MS)
    page.wait_for_timeout(500)  # In which the page would reload.
    page.mouse.up()
    page.wait_for_url("**/settings/")
