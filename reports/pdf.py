"""The dossier as a PDF."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import get_language
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from dispersion.stages import StageProgress, unwatched
from reports.blocks import Block, Chapter, Dossier, Figure, Paragraph, Table
from reports.figures.canvas import render
from reports.fonts import FILES, font_path
from reports.html import paragraph_html, table_html
from reports.layout import lay_out

# A table with more rows than this may start on one page and end on the next.
MOST_ROWS_KEPT_TOGETHER = 14


class OwnAssets(URLFetcher):  # type: ignore[misc]
    """Serves the dossier's fonts and figures. Nothing in a document can make it read a file or an address."""

    def __init__(self, assets: dict[str, tuple[bytes, str]]) -> None:
        super().__init__(allowed_protocols=())
        self._assets = assets

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url not in self._assets:
            raise ValueError(f"Not one of the dossier's own assets: {url}")
        content, media_type = self._assets[url]
        return URLFetcherResponse(url, content, {"Content-Type": media_type})


def write_pdf(dossier: Dossier, progress: StageProgress = unwatched) -> bytes:
    assets = {f"zdg:{name}": (font_path(name).read_bytes(), "font/ttf") for name in FILES}
    figures = [block for chapter in dossier.chapters for block in chapter.blocks if isinstance(block, Figure)]
    for done, figure in enumerate(figures):
        progress("figures", done / len(figures))
        assets[f"zdg:figure-{done}"] = (render(figure.draw, "svg"), "image/svg+xml")
    progress("pages", 0)
    addresses = {id(figure): f"zdg:figure-{i}" for i, figure in enumerate(figures)}
    chapters = [(c, [_for_template(block, c, addresses) for block in c.blocks]) for c in dossier.chapters]
    page = render_to_string(
        "reports/dossier.html", {"dossier": dossier, "chapters": chapters, "language": get_language()}
    )
    fetcher, fonts = OwnAssets(assets), FontConfiguration()
    style = Path(settings.ASSETS_DIR, "templates", "reports", "dossier.css").read_text(encoding="utf-8")
    sheet = CSS(string=style, url_fetcher=fetcher, font_config=fonts)
    with _collector_paused():
        content: bytes = HTML(string=page, url_fetcher=fetcher).write_pdf(stylesheets=[sheet], font_config=fonts)
    return content


def _for_template(block: Block, chapter: Chapter, addresses: dict[int, str]) -> dict[str, Any]:
    shown: dict[str, Any] = {"block": block, "address": addresses.get(id(block))}
    if isinstance(block, Table):
        shown["html"] = table_html(block, lay_out(block, chapter.is_landscape))
        shown["is_short"] = len(block.rows) <= MOST_ROWS_KEPT_TOGETHER
    elif isinstance(block, Paragraph):
        shown["html"] = paragraph_html(block)
    return shown


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes millions of objects that all stay alive, and the collector would walk them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
