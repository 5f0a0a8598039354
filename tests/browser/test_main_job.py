"""Against the real server and worker."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.conftest import fill

pytestmark = pytest.mark.slow


def test_the_boiler_house_by_hand_to_its_pdf(sign_in, server, real_pdfs):
    page = sign_in(None)
    fill(page, username="editor", password=server.password)
    page.click("main button")
    page.click("a[href='/projects/new/']")
    fill(page, enterprise__name="გამოგონილი საქვაბე")
    page.click("main button")
    page.click(".steps a[href$='/site/']")
    page.select_option("#id_climate__station", "მარნეული")
    expect(page.locator("#id_climate__hottest_month_c")).to_have_value("30,3")
    fill(page, climate__hottest_month_c="25", climate__wind_95_m_s="7", site__population="0")
    page.select_option("#id_site__status", "new")
    page.click("[name=go_on]")
    fill(page, name="მილი", height_m="35", x="0", y="0", diameter_m="1,4", velocity_m_s="7", temperature_c="125")
    fill(page, **{"u0-name": "ქვაბი", "u0-hours_per_day": "24", "u0-hours_per_year": "5760"})
    for row, (code, g_s) in enumerate((("330", "12"), ("2902", "2,6"))):
        page.click("#u0-add")
        fill(page, **{f"u0-r{row}-substance": code, f"u0-r{row}-g_s": g_s})
    page.click(".buttons button")

    page.click(".steps a[href$='/results/']")
    page.click("#calculate")
    expect(page.locator("#verdict")).to_contain_text("0,36")
    expect(page.locator("#shares tr", has_text="2902").first).to_contain_text("0,17")
    page.click("form[action$='/make/'] button")
    with page.expect_download(timeout=120_000) as download:
        page.click(".edition a", timeout=120_000)
    text = " ".join(" ".join(sheet.extract_text().split()) for sheet in PdfReader(download.value.path()).pages)
    annex_10 = text.split("დანართი 10")[-1]
    assert "(0330) 12,000 248,832" in annex_10
    assert "(2902) 2,600 53,914" in annex_10


def calculate(page, plant):
    page.set_viewport_size({"width": 1360, "height": 900})
    page.get_by_text(plant).click()
    page.click(".steps a[href$='/results/']")
    page.click("#calculate")
    expect(page.locator(".contributor").first).to_be_visible(timeout=120_000)


def knob(page, name):
    return page.locator(f"#trial:not(.htmx-settling) [name={name}]")


def test_who_causes_it_and_what_if(sign_in):
    page = sign_in("editor", "en")
    calculate(page, "სანიმუშო ცემენტი")
    place, outcome, drawing = page.locator("#place"), page.locator("#outcome"), page.locator("#site-map")
    expect(place).to_contain_text("At (-130; 235) the total is 6.93 MPC")
    expect(page.locator(".map-band[fill='#7f1230']")).to_be_visible()
    map_box, rows_box = drawing.bounding_box(), place.bounding_box()
    assert min(map_box["width"], map_box["height"]) > 560
    assert map_box["x"] + map_box["width"] < rows_box["x"]
    assert rows_box["y"] < 600
    for tab in page.get_by_role("tab").all():
        tab.click()
        expect(page.get_by_role("tabpanel")).to_have_id(tab.get_attribute("aria-controls"))
        assert page.evaluate("document.documentElement.scrollHeight") <= 2 * 900
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("tabpanel")).to_contain_text("Annex 8")

    height = knob(page, "height_m-0-0-0")
    page.set_viewport_size({"width": 1280, "height": 800})
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
    height.fill("45")
    expect(outcome.locator("tr", has_text="500 m line")).to_contain_text("3.58")
    for seen in (height, outcome.locator(".alert"), outcome.locator("[data-apply]")):
        expect(seen).to_be_in_viewport(ratio=1)
    page.click("[data-map=plant]")
    expect(page.locator(".map-label", has_text="გ-1")).to_be_visible()
    drawing.click(position={"x": 100, "y": 200})
    expect(place).not_to_contain_text("(-130; 235)")
    page.select_option("#criterion", "0301")
    expect(page.locator(".contributor").first).to_contain_text("გ-2")
    # It stands under the heading of the boxes for the cleaning efficiency.
    expect(page.locator(".contributor .part").first).to_contain_text("% of the total")
    expect(page.locator(".map-band[fill='#7f1230']")).to_have_count(0)
    expect(height).to_have_value("45")
    page.select_option("#criterion", "2908")
    expect(place).to_contain_text("6.93")
    page.click("[name=discard]")
    expect(height).to_have_value("18")
    expect(outcome.locator("table")).to_have_count(0)

    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    height.fill("45")
    foretold = re.search(r"becomes (\S+) MPC", outcome.locator(".alert").inner_text())[1]
    page.get_by_text("Apply and calculate").click()
    expect(page.locator("#verdict")).to_contain_text(f"the highest share is {foretold} MPC")
    expect(page.locator("#stale")).to_have_count(0)

    page.click("main .heading a[href$='/settings/']")
    page.select_option("#id_norms__method", "least_cut")
    page.locator(".buttons button").first.click()
    page.click(".steps a[href$='/results/']")
    expect(page.locator("#stale")).to_be_visible()
    expect(place).to_contain_text(f"the total is {foretold} MPC")
    expect(place.locator("input")).to_have_count(0)


def test_a_what_if_keeps_the_calculator_and_invents_no_device(sign_in):
    page = sign_in("editor", "en")
    calculate(page, "სანიმუშო საგზაო მასალები")
    outcome, apply = page.locator("#outcome"), page.get_by_text("Apply and calculate")
    export = page.url.replace("/results/", "/export/")
    before = page.request.get(export).json()["sources"]

    page.select_option("[name=source]", label="გ-4 შიდა გზა")
    expect(knob(page, "g_s-3-0-0")).to_be_visible()
    expect(page.locator("[data-source='3'] [name^=actual_percent]")).to_have_count(0)
    knob(page, "g_s-3-0-0").fill("0.001")
    expect(outcome).to_contain_text("can try another rate, but you cannot apply it")
    expect(outcome.get_by_role("link")).to_have_attribute("href", re.compile("/calculator/"))
    expect(apply).to_have_count(0)
    page.click("[name=discard]")
    expect(outcome).to_contain_text("Nothing is saved")

    page.select_option("[name=source]", index=2)
    knob(page, "actual_percent-1-0-0").fill("80")
    expect(outcome).to_contain_text("enter the name of the new cleaning device")
    expect(apply).to_have_count(0)
    expect(knob(page, "device-1-0-0")).to_be_in_viewport()
    knob(page, "device-1-0-0").fill("Scrubber")
    apply.click()
    expect(page.locator("main")).to_contain_text("The changes have been saved")
    after = page.request.get(export).json()["sources"]
    cleaning = after[1]["units"][0]["releases"][0].pop("cleaning")
    assert (cleaning["device"], cleaning["actual_percent"]) == ("Scrubber", 80)
    assert after[1]["units"][0]["calculator"]["inputs"]
    assert after == before
