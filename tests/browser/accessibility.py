"""Serious findings by axe, and sideways scrolling on a phone."""

import re
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 800}
NO_PAGE = re.compile(r"\.\w+$|/(export|files?|editions|pictures)/|^/api/(?!docs)")
STILL_LOADING = ".htmx-request, #api:not(:has(.opblock))"
AXE = Axe()


def faults_of(page):
    expect(page.locator(STILL_LOADING)).to_have_count(0)
    found = [
        f"{violation['id']}: {violation['nodes'][0]['html'][:120]}"
        for violation in AXE.run(page, options={"resultTypes": ["violations"]}).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
    if (width := page.evaluate("document.documentElement.scrollWidth")) > PHONE["width"]:
        found.append(f"{width} px wide")
    return [f"{urlsplit(page.url).path} {fault}" for fault in found]


def faults_from(page, first, follows):
    """Follows the links whose path matches, to one page of each kind. Returns the faults and the kinds."""
    page.set_viewport_size(PHONE)
    waiting, faults, seen = list(first), [], set()
    for path in waiting:
        if (kind := re.sub(r"\d+", "", path)) not in seen and not NO_PAGE.search(path):
            seen.add(kind)
            page.goto(path)
            assert page.locator("html").get_attribute("lang") == "ka"
            faults += faults_of(page)
            links = page.evaluate("[...document.links].filter(a => a.origin === origin).map(a => a.pathname)")
            waiting += [link for link in links if re.match(follows, link)]
    return faults, seen
