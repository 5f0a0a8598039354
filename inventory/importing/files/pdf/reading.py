"""A whole PDF, page by page, within the limits."""

import io
import logging
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from django.utils.translation import gettext as _

from inventory.files import _Glance, _glances
from inventory.findings import BadInput, refusal
from inventory.importing._gaps import Gap
from inventory.importing.files.pdf._choosing import Sought, chosen_pages
from inventory.importing.files.pdf._flow import tables_in
from inventory.importing.files.pdf._furniture import without_furniture
from inventory.importing.files.pdf._old_fonts import OldFonts
from inventory.importing.files.pdf.pages import Piece, _Page, _read_page
from inventory.importing.grid import MOST_CELLS, Grid, too_many
from inventory.importing.reading import Notes

MOST_PAGES = 600
_MOST_PAGES_READ_WHOLE = 30
# A page with more drawn segments or letters than this is a map, and would take minutes.
MOST_SEGMENTS = 30_000
MOST_LETTERS = 30_000
# A scan may carry a stamp or a page number as text.
LEAST_LETTERS = 30

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


def read_pdf(
    content: bytes,
    notes: Notes,
    progress: Callable[[float], None] = lambda _done: None,
    sought: Sought | None = None,
) -> list[Grid]:
    """All its tables. Of a long file, only those on the pages that may hold what is `sought`."""
    glances = _glances(content, MOST_PAGES)
    if all(len(glance.text) < LEAST_LETTERS for glance in glances):
        message = _("This PDF is a scan: it contains pictures of pages and no text. Ask for the Word file.")
        raise refusal("scanned_pdf", message)
    with _opened(content) as pdf:
        reader = _Reader(pdf.pages, glances, progress)
        if sought and len(glances) > _MOST_PAGES_READ_WHOLE:
            grids = reader.grids(chosen_pages(glances, sought, reader.page), notes)
            if sought.is_among(grids):
                return grids
        return reader.grids(range(1, len(glances) + 1), notes)


class _Reader:
    """Pages count from 1, and each is read once."""

    def __init__(self, pages: Sequence[Any], glances: Sequence[_Glance], progress: Callable[[float], None]) -> None:
        if len(pages) != len(glances):
            raise _damaged()
        self._pages, self._glances, self._progress = pages, glances, progress
        self._read: dict[int, _Page] = {}
        self._fonts = OldFonts()
        self._cells = 0

    def page(self, number: int) -> _Page:
        if number not in self._read:
            self._progress(len(self._read) / len(self._glances))
            page = self._read[number] = self._at_a_glance(number) or self._closely(number)
            self._cells += sum(len(row.cells) for part in page.parts if isinstance(part, Piece) for row in part.rows)
            if self._cells > MOST_CELLS:
                raise too_many(_("cells"), MOST_CELLS)
        return self._read[number]

    def _at_a_glance(self, number: int) -> _Page | None:
        glance = self._glances[number - 1]
        if not glance.text:
            return _Page(number, [Gap(number, "scan" if glance.has_pictures or glance.segments else "blank")])
        if glance.segments > MOST_SEGMENTS or len(glance.text) > MOST_LETTERS:
            return _Page(number, [Gap(number, "map")])
        return None

    def _closely(self, number: int) -> _Page:
        with closing(self._pages[number - 1]) as page:
            return _read_page(page, self._fonts)

    def grids(self, chosen: Container[int], notes: Notes) -> list[Grid]:
        pages = [
            self.page(number)
            if number in chosen
            else self._at_a_glance(number) or _Page(number, [Gap(number, "unread")])
            for number in range(1, len(self._glances) + 1)
        ]
        pages, notes._numbered_pages = without_furniture(_each_once(pages, self._glances))
        gaps = (part for page in pages for part in page.parts if isinstance(part, Gap))
        notes._unread_pages = [gap for gap in gaps if gap.reason not in ("picture", "blank")]
        return [whole.as_grid() for whole in tables_in(pages)]


def _damaged() -> BadInput:
    return refusal("not_a_pdf", _("This PDF is damaged, or locked by a password."))


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    try:
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            yield pdf
    except (MalformedPDFException, PdfminerException):
        raise _damaged() from None


def _each_once(pages: Sequence[_Page], glances: Sequence[_Glance]) -> list[_Page]:
    """Two scans under one running header have the same text too."""
    seen, kept = set[str](), []
    for page, glance in zip(pages, glances, strict=False):
        is_copy = glance.text in seen and not any(isinstance(part, Gap) for part in page.parts)
        kept.append(_Page(page.number, [Gap(page.number, "repeated")]) if is_copy else page)
        seen |= set() if page.parts[:1] == [Gap(page.number, "unread")] else {glance.text}
    return kept
