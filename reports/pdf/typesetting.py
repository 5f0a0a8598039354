"""All that WeasyPrint does: from HTML to pages, and from pages to PDF/A-3b."""

import gc
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from django.conf import settings
from PIL import ImageFile
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.ffi import ffi, fontconfig, pangoft2
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from inventory.files import EMBEDDED_NAME
from reports.fonts import FILES, font_path
from reports.pdf.faults import raising_logged_faults

Assets = dict[str, tuple[bytes, str]]
VARIANT = "pdf/a-3b"
# How Matplotlib puts the plan inside a figure.
_INLINE_PIXELS = "data:image/png;base64,"
# WeasyPrint turns this on for the whole process, and half a picture would then pass for a whole one.
ImageFile.LOAD_TRUNCATED_IMAGES = False
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)
ffi.cdef("FcConfig * FcConfigCreate (void);", override=True)


class OwnFonts(FontConfiguration):  # type: ignore[misc]
    """Knows none of the machine's fonts or rules for them, so every machine sets the same glyphs."""

    def __init__(self) -> None:
        super().__init__()
        self._config = fontconfig.FcConfigCreate()
        pangoft2.pango_fc_font_map_set_config(ffi.cast("PangoFcFontMap *", self.font_map), self._config)
        fontconfig.FcConfigDestroy(self._config)  # The font map keeps it.


class OwnAssets(URLFetcher):  # type: ignore[misc]
    """Serves the dossier's fonts and figures. Nothing in a document can make it read a file or an address."""

    def __init__(self, assets: Assets) -> None:
        super().__init__(allowed_protocols=())
        self._assets = {f"zdg:{name}": (font_path(name).read_bytes(), "font/ttf") for name in FILES} | assets

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith(_INLINE_PIXELS):
            content = b64decode(unquote(url.removeprefix(_INLINE_PIXELS)))
            return URLFetcherResponse("zdg:pixels", content, {"Content-Type": "image/png"})
        if url not in self._assets:
            raise ValueError(f"Not one of the dossier's own assets: {url}")
        content, media_type = self._assets[url]
        return URLFetcherResponse(url, content, {"Content-Type": media_type})


def lay_out_pages(html: str, assets: Assets, first_page: int | None = None) -> Any:
    """With `first_page`, they are one part of a larger document."""
    fetcher, fonts = OwnAssets(assets), OwnFonts()
    style = Path(settings.ASSETS_DIR, "templates", "reports", "dossier.css").read_text(encoding="utf-8")
    if first_page:
        style += "@page { @bottom-right { content: counter(page) } }"
        style += f"@page :first {{ counter-reset: page {first_page} }}"
    with _collector_paused(), raising_logged_faults():
        sheet = CSS(string=style, url_fetcher=fetcher, font_config=fonts)
        return HTML(string=html, url_fetcher=fetcher).render(
            stylesheets=[sheet], font_config=fonts, pdf_variant=VARIANT
        )


def as_pdf(pages: Any, project_file: bytes = b"", allows_missing_signs: bool = False) -> bytes:
    options = {"name": EMBEDDED_NAME, "relationship": "Source", "created": _NO_DATE, "modified": _NO_DATE}
    attachments = [Attachment(string=project_file, **options)] if project_file else []
    with _collector_paused(), raising_logged_faults(allows_missing_signs):
        content: bytes = pages.write_pdf(pdf_variant=VARIANT, attachments=attachments)
    return content


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes millions of objects that all stay alive, and the collector would walk them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
