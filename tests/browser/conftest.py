import io
import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.fresh_rows import rows_restored_afterwards
from tests.plants import ROOT
from tests.processes import serving

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Chromium keeps only the last list that it is given, so Playwright's own has to be repeated.
OFF_IN_PLAYWRIGHT = (
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,"
    "HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,"
    "OptimizationHints,PaintHolding,PreconnectToSearch,ThirdPartyStoragePartitioning"
)
# Each window would spend a second on loading the menus of an address bar that nobody sees.
LIGHT = [f"--disable-features={OFF_IN_PLAYWRIGHT},WebUIOmniboxPopup,WebUIOmniboxAimPopup,RenderDocument"]
# A test's page is gone before optimising its scripts could pay.
LIGHT += ["--disable-gpu", "--js-flags=--no-maglev --no-turbofan --min-semi-space-size=32 --single-threaded-gc"]
SAME_TEXT_WIDTHS = "--font-render-hinting=none"  # In the headless shell as in a window.
TILE_COLOUR = (0, 160, 60)
expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def tile_server():
    """On loopback. Every tile is one plain colour, and `asked` lists each request's path and Referer."""
    Image.new("RGB", (256, 256), TILE_COLOUR).save(tile := io.BytesIO(), "PNG")

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            tiles.asked.append((self.path, self.headers["Referer"]))
            self.send_response(200)
            self.send_header("Content-Type", "image/png")
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(tile.getvalue())

        def log_message(self, *_arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as tiles:
        tiles.asked, tiles.address = [], f"http://127.0.0.1:{tiles.server_port}"
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        yield tiles
        tiles.shutdown()


@pytest.fixture(scope="package")
def shared_server(tmp_path_factory, tile_server):
    tiles = {"ZDG_TILES": tile_server.address + "/{z}/{x}/{y}.png", "ZDG_TILES_CREDIT": "Invented tiles"}
    settings = {"DJANGO_SETTINGS_MODULE": "tests.server_settings", "PYTHONPATH": str(ROOT), "ZDG_TEST_TITLES_ONLY": "1"}
    with serving(tmp_path_factory.mktemp("server"), **tiles, **settings) as running:
        yield running


@pytest.fixture
def server(shared_server, tile_server):
    tile_server.asked.clear()
    with rows_restored_afterwards(shared_server):
        yield shared_server


@pytest.fixture
def real_pdfs(server):
    """Without it, a dossier's PDF holds only its titles."""
    with server.sign("real-pdfs"):
        yield


@pytest.fixture(scope="package")
def driver():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def chromium(driver):
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    found = os.environ.get("ZDG_CHROMIUM") or next(filter(None, map(shutil.which, names)))
    return driver.chromium.launch(executable_path=found, args=[*QUIET, *LIGHT, SAME_TEXT_WIDTHS])


@pytest.fixture
def browser(chromium):
    """The one that `sign_in` uses. A folder of tests may choose another."""
    return chromium


@pytest.fixture
def sign_in(server, browser, tile_server):
    """Opens a window for a demo user, or for nobody. A console error or a request to another host fails the test."""
    problems, windows = [], []
    own = (server.address, tile_server.address, "data:", "blob:")

    def window(user, language="ka"):
        # Without transitions, so that no colour is judged halfway to its end.
        windows.append(browser.new_context(base_url=server.address, locale=language, reduced_motion="reduce"))
        if browser.browser_type.name == "chromium":  # Firefox has no such permissions.
            windows[-1].grant_permissions(["clipboard-read", "clipboard-write"])
        page = windows[-1].new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith(own) or problems.append(r.url))
        page.on("dialog", lambda dialog: dialog.accept())
        if user:
            sign_in_unseen(windows[-1], user, server.password)
        page.goto("/")
        return page

    yield window
    for opened in windows:
        opened.close()
    assert not problems


def sign_in_unseen(window, user, password):
    """As in another tab."""
    token = window.request.get("/sign-in/state/").json()["csrf_token"]
    form = {"username": user, "password": password, "csrfmiddlewaretoken": token}
    assert window.request.post("/sign-in/", form=form, max_redirects=0).status == 302


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"#id_{name}", value)
