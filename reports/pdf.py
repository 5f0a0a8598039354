"""The dossier as a PDF."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import get_language
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from dispersion.stages import StageProgress, unwatched
from inventory.files import EMBEDDED_NAME
from reports.blocks import Block, Chapter, Dossier, Figure, Paragraph, Picture, Table
from reports.figures.canvas import render
from reports.fonts import FILES, font_path
from reports.html import paragraph_html, table_html
from reports.layout import MOST_ROWS_KEPT_TOGETHER, lay_out

_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)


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


Assets = dict[str, tuple[bytes, str]]


def write_pdf(dossier: Dossier, progress: StageProgress = unwatched) -> bytes:
    """PDF/A-3b, with the project file inside. The same dossier gives the same bytes."""
    page, assets = as_html(dossier, progress)
    progress("pages", 0)
    return typeset(page, assets, dossier.project_file)


def as_html(dossier: Dossier, progress: StageProgress = unwatched) -> tuple[str, Assets]:
    assets = {f"zdg:{name}": (font_path(name).read_bytes(), "font/ttf") for name in FILES}
    assets["zdg:logo"] = (dossier.logo, "image/jpeg")
    drawn = [block for chapter in dossier.chapters for block in chapter.blocks if isinstance(block, Figure | Picture)]
    for done, block in enumerate(drawn):
        progress("figures", done / len(drawn))
        content = (
            (render(block.draw, "svg"), "image/svg+xml") if isinstance(block, Figure) else (block.jpeg(), "image/jpeg")
        )
        assets[f"zdg:figure-{done}"] = content
    addresses = {id(block): f"zdg:figure-{i}" for i, block in enumerate(drawn)}
    chapters = [(c, [_for_template(block, c, addresses) for block in c.blocks]) for c in dossier.chapters]
    context = {"dossier": dossier, "chapters": chapters, "language": get_language()}
    return render_to_string("reports/dossier.html", context), assets


def typeset(page: str, assets: Assets, project_file: bytes) -> bytes:
    """All that is WeasyPrint's own work."""
    fetcher, fonts = OwnAssets(assets), FontConfiguration()
    style = Path(settings.ASSETS_DIR, "templates", "reports", "dossier.css").read_text(encoding="utf-8")
    embedded = Attachment(
        string=project_file,
        name=EMBEDDED_NAME,
        relationship="Source",
        created=_NO_DATE,
        modified=_NO_DATE,
        url_fetcher=fetcher,
    )
    with _collector_paused():
        content: bytes = HTML(string=page, url_fetcher=fetcher).write_pdf(
            stylesheets=[CSS(string=style, url_fetcher=fetcher, font_config=fonts)],
            font_config=fonts,
            pdf_variant="pdf/a-3b",
            attachments=[embedded],
        )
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
