"""A reviewer takes a false dossier from its upload to the letter that returns it."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.accessibility import PHONE, faults_of
from tests.outside_dossiers import as_docx, unchecked_tables

pytestmark = pytest.mark.slow


def test_a_false_dossier_is_returned_by_a_letter(sign_in):
    page = sign_in("reviewer")
    page.set_viewport_size(PHONE)
    page.click('main a[href="/checks/"]')
    page.set_input_files(
        "#id_file", {"name": "a.docx", "mimeType": "text/plain", "buffer": as_docx(unchecked_tables())}
    )
    page.click("#upload button")
    expect(page.locator("#claims td.over")).to_have_count(6)
    faults = faults_of(page)
    page.locator("#filing input[type=text]").first.dispatch_event("input")
    assert not page.evaluate("dispatchEvent(new Event('beforeunload', { cancelable: true }))")
    page.click("#filing button")
    page.click('[data-draft="return"] summary')
    page.locator('[data-draft="return"] [name="grounds"]').first.check()
    page.click(".tabs a[href$='/comments/']")
    page.click(".tabs a")
    expect(page.locator('[data-draft="return"] [name="grounds"]').first).to_be_checked()
    page.press('[data-draft="return"] [name="number"]', "Enter")
    page.reload()
    assert page.get_attribute("#state", "class") == "state-submitted"
    faults += faults_of(page)
    page.click('[data-draft="return"] button')
    expect(page.locator("#state")).to_have_class("state-returned")
    with page.expect_download() as download:
        page.click('a[href^="/letters/"][href$=".pdf"]')
    assert "დანართი 8, სვეტი 2" in " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())
    for address in ("/queue/?past", "/paper-permits/"):
        page.goto(address)
        faults += faults_of(page)
    assert faults == []
