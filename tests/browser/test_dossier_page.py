import pytest
from playwright.sync_api import expect

from tests.browser.test_glance import open_example, step

pytestmark = pytest.mark.slow


def test_the_chosen_language_stays_chosen(sign_in):
    page = sign_in("editor", "en")
    open_example(page, "boiler-house")
    page.click("#next button")
    expect(step(page, "results")).to_contain_text("Complies", timeout=120_000)
    step(page, "dossier").click()
    language = page.locator("main [name=language]")
    expect(language).to_have_value("ka")
    language.select_option("en")
    step(page, "site").click()
    step(page, "dossier").click()
    expect(language).to_have_value("en")
    page.get_by_role("button", name="Excel").click()
    expect(page.locator(".edition:has(a)")).to_contain_text("Excel · In English", timeout=120_000)
    expect(language).to_have_value("en")
    language.select_option("ka")
    page.goto(page.url)
    expect(language).to_have_value("ka")


def test_the_steps_are_true_again_when_a_page_comes_back_into_sight(sign_in):
    page = sign_in("editor", "en")
    project = open_example(page, "boiler-house")
    other = page.context.new_page()
    other.goto(f"{project}enterprise/")
    other.fill("#id_enterprise__name", "")
    other.click("[name=go_on]")
    other.wait_for_url("**/site/")
    now = step(other, "enterprise").inner_text()
    assert step(page, "enterprise").inner_text() != now
    # A browser without a screen hides no page.
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(step(page, "enterprise")).to_have_text(now, use_inner_text=True)

    # A job that ends changes nothing in the project.
    other.goto(f"{project}enterprise/")
    other.fill("#id_enterprise__name", "Invented: named again")
    other.click("[name=go_on]")
    other.wait_for_url("**/site/")
    page.reload()
    step(other, "results").click()
    other.click("#calculate")
    other.locator("#verdict").wait_for(timeout=120_000)
    expect(step(page, "results")).to_contain_text("Not calculated yet")
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(step(page, "results")).to_contain_text("Complies")
