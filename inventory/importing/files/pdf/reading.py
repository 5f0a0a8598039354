"""A whole PDF, page by page, within the limits."""

import io
import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.utils.translation import gettext as _

from inventory.files import _Glance, _glances
from inventory.findings import refusal
from inventory.importing._gaps import Gap
from inventory.importing.files.pdf._flow import tables_in
from inventory.importing.files.pdf._furniture import without_furniture
from inventory.importing.files.pdf._old_fonts import OldFonts
from inventory.importing.files.pdf.pages import Piece, _Page, _read_page
from inventory.importing.grid import MOST_CELLS, Grid, too_many
from inventory.importing.reading import Notes

MOST_PAGES = 600
# A page with more drawn segments or letters than this is a map, and would take minutes.
MOST_SEGMENTS = 30_000
MOST_LETTERS = 30_000
# A scan may carry a stamp or a page number as text.
LEAST_LETTERS = 30

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


def read_pdf(content: bytes, notes: Notes, progress: Callable[[float], None] = lambda _done: None) -> list[Grid]:
    glances = _glances(content, MOST_PAGES)
    if all(len(glance.text) < LEAST_LETTERS for glance in glances):
        message = _("This PDF is a scan: it contains pictures of pages and no text. Ask for the Word file.")
        raise refusal("scanned_pdf", message)
    pages, cells, fonts = list[_Page](), 0, OldFonts()
    with _opened(content) as pdf:
        for page, glance in zip(pdf.pages, glances, strict=False):
            progress(len(pages) / len(glances))
            pages.append(_page(page, glance, fonts))
            cells += sum(len(row.cells) for part in pages[-1].parts if isinstance(part, Piece) for row in part.rows)
            if cells > MOST_CELLS:
                raise too_many(_("cells"), MOST_CELLS)
    pages = without_furniture(_each_once(pages, glances))
    gaps = (part for page in pages for part in page.parts if isinstance(part, Gap))
    notes._unread_pages = [gap for gap in gaps if gap.reason not in ("picture", "blank")]
    return [whole.as_grid() for whole in tables_in(pages)]


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    try:
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            yield pdf
    except (MalformedPDFException, PdfminerException):
        raise refusal("not_a_pdf", _("This PDF is damaged, or locked by a password.")) from None


def _page(page: Any, glance: _Glance, fonts: OldFonts) -> _Page:
    number = page.page_number
    if not glance.text:
        return _Page(number, [Gap(number, "scan" if glance.has_pictures or glance.segments else "blank")])
    if glance.segments > MOST_SEGMENTS or len(glance.text) > MOST_LETTERS:
        return _Page(number, [Gap(number, "map")])
    with closing(page):
        return _read_page(page, fonts)


def _each_once(pages: list[_Page], glances: list[_Glance]) -> list[_Page]:
    """Two scans under one running header have the same text too."""
    seen, kept = set[str](), []
    for page, glance in zip(pages, glances, strict=False):
        is_copy = glance.text in seen and not any(isinstance(part, Gap) for part in page.parts)
        kept.append(_Page(page.number, [Gap(page.number, "repeated")]) if is_copy else page)
        seen.add(glance.text)
    return kept
