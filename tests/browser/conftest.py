import io
import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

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
LIGHT = [f"--disable-features={OFF_IN_PLAYWRIGHT},WebUIOmniboxPopup,WebUIOmniboxAimPopup", "--disable-gpu"]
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
def server(tmp_path_factory, tile_server):
    tiles = {"ZDG_TILES": tile_server.address + "/{z}/{x}/{y}.png", "ZDG_TILES_CREDIT": "Invented tiles"}
    settings = {"DJANGO_SETTINGS_MODULE": "tests.server_settings", "PYTHONPATH": str(ROOT)}
    with serving(tmp_path_factory.mktemp("server"), **tiles, **settings) as running:
        yield running


@pytest.fixture(scope="package")
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    found = os.environ.get("ZDG_CHROMIUM") or next(filter(None, map(shutil.which, names)))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET + LIGHT)


@pytest.fixture
def sign_in(server, chromium, tile_server):
    """Opens a window for a demo user. The test fails on any console error, and on any request to another host."""
    problems, windows = [], []
    own = (server.address, tile_server.address, "data:", "blob:")

    def window(user, language="ka"):
        windows.append(chromium.new_context(base_url=server.address, locale=language))
        windows[-1].grant_permissions(["clipboard-read", "clipboard-write"])
        page = windows[-1].new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith(own) or problems.append(r.url))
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
