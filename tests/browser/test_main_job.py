"""Against the real server and worker."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.conftest import fill

pytestmark = pytest.mark.slow


def test_the_boiler_house_by_hand_to_its_pdf(sign_in):
    page = sign_in("editor")
    page.click("a[href='/projects/new/']")
    fill(page, enterprise__name="გამოგონილი საქვაბე")
    page.click("main button")
    page.click(".steps a[href$='/site/']")
    page.select_option("#id_climate__station", "მარნეული")
    expect(page.locator("#id_climate__hottest_month_c")).to_have_value("30,3")
    fill(page, climate__hottest_month_c="25", climate__wind_95_m_s="7", site__population="0")
    page.select_option("#id_site__status", "new")
    page.click("[name=go_on]")
    page.click("a[href$='/sources/new/']")
    fill(page, name="მილი", height_m="35", x="0", y="0", diameter_m="1,4", velocity_m_s="7", temperature_c="125")
    page.click(".buttons button")
    fill(page, name="ქვაბი", hours_per_day="24", hours_per_year="5760")
    page.click("[data-add-row]")
    for row, (code, g_s) in enumerate((("330", "12"), ("2902", "2,6"))):
        fill(page, **{f"releases-{row}-substance": code, f"releases-{row}-g_s": g_s})
    page.click(".buttons button")

    page.click(".steps a[href$='/results/']")
    page.click("#calculate")
    expect(page.locator("#verdict")).to_contain_text("0,36")
    expect(page.locator("#shares tr", has_text="2902").first).to_contain_text("0,17")
    page.click("form[action$='/make/'] button")
    with page.expect_download() as download:
        page.click(".edition a", timeout=120_000)
    text = " ".join(" ".join(sheet.extract_text().split()) for sheet in PdfReader(download.value.path()).pages)
    annex_10 = text.split("დანართი 10")[-1]
    assert "(0330) 12,000 248,832" in annex_10
    assert "(2902) 2,600 53,914" in annex_10


def test_who_causes_it_and_what_if(sign_in):
    page = sign_in("editor", "en")
    page.get_by_text("სანიმუშო ცემენტი").click()
    page.click(".steps a[href$='/results/']")
    page.click("#calculate")
    expect(page.locator("#place")).to_contain_text("At (-130; 235) the total is 6.93 MPC")
    page.click(".map img", position={"x": 300, "y": 200})
    expect(page.locator("#place")).not_to_contain_text("(-130; 235)")
    expect(page.locator("#place")).to_contain_text("გ-1")

    height = page.locator(".knobs input").first
    height.fill("45")
    expect(page.locator("#outcome tr", has_text="500 m line")).to_contain_text("3.58")
    page.click("[name=discard]")
    expect(height).to_have_value("18")
    expect(page.locator("#outcome table")).to_have_count(0)
    expect(page.locator("#what-if .htmx-added, #what-if.htmx-settling")).to_have_count(0)
    height.fill("45")
    page.get_by_text("Apply and calculate").click()
    expect(page.locator("#verdict")).not_to_contain_text("6.93")
    expect(page.locator("#stale")).to_have_count(0)
