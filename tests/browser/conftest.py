import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import serving

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="package")
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    found = os.environ.get("ZDG_CHROMIUM") or next(filter(None, map(shutil.which, names)))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def sign_in(server, chromium):
    """Opens a window for a demo user. The test fails on any console error, and on any request to another host."""
    problems, windows = [], []

    def window(user, language="ka"):
        windows.append(chromium.new_context(base_url=server.address, locale=language))
        windows[-1].grant_permissions(["clipboard-read", "clipboard-write"])
        page = windows[-1].new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith((server.address, "data:", "blob:")) or problems.append(r.url))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/")
        fill(page, username=user, password=server.password)
        page.click("main button")
        page.wait_for_url(lambda address: "sign-in" not in address)
        return page

    yield window
    for opened in windows:
        opened.close()
    assert not problems


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"#id_{name}", value)
