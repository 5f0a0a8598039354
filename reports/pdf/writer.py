"""A dossier is typeset whole, or a large one in parts, so that memory does not grow with its rows."""

import gc
import io
from typing import Any

from dispersion.stages import StageProgress, unwatched
from reports.blocks import Dossier, Table
from reports.pdf.faults import MissingSign, refusal_of_sign
from reports.pdf.pieces import Piece, as_html, first_part, pieces_of
from reports.pdf.typesetting import as_pdf, lay_out_pages
from reports.text import blocks_as_text

PART_WEIGHT = 8000
# A group of rows with no text longer than this fits a page, and is never split between two.
LONGEST_SAFE_TEXT = 200
MOST_PAGES_SET_AGAIN = 6
# The page's margin of 20 mm and less than a line, so that nothing stands above what starts here.
TOP_OF_PAGE_PX = 23.5 * 96 / 25.4


def write_pdf(dossier: Dossier, progress: StageProgress = unwatched) -> bytes:
    """PDF/A-3b, with the project file inside. The same dossier gives the same bytes."""
    try:
        content = _typeset(dossier, progress)
    except MissingSign as fault:
        raise refusal_of_sign(fault.sign, _words_of(dossier)) from None
    progress("pages", 1)  # A job that is past its time limit ends here, before anything is stored.
    return content


def _words_of(dossier: Dossier) -> str:
    parties = (*dossier.signing, dossier.prepared)
    title_page = [*(f"{party.body} {party.head}" for party in parties), *dossier.notices, dossier.town_and_year]
    return " ".join([*title_page, *(f"{c.title} {blocks_as_text(c.blocks)}" for c in dossier.chapters)])


def _as_pdf(dossier: Dossier, pages: Any, project_file: bytes = b"") -> bytes:
    """An approved dossier repeats the filed text, which nobody can correct any more."""
    return as_pdf(pages, project_file, allows_missing_signs=not dossier.draft_mark)


def _typeset(dossier: Dossier, progress: StageProgress) -> bytes:
    pieces = pieces_of(dossier)
    if sum(piece.weight for piece in pieces) > 2 * PART_WEIGHT:
        return _in_parts(dossier, pieces, progress)
    progress("figures", 0)
    html, assets = as_html(dossier, pieces)
    progress("pages", 0)
    return _as_pdf(dossier, lay_out_pages(html, assets), dossier.project_file)


def _in_parts(dossier: Dossier, pieces: list[Piece], progress: StageProgress) -> bytes:
    """The pages up to the contents are typeset first for their count, and last for their numbers."""
    contents = next(i for i, piece in enumerate(pieces) if dossier.chapters[piece.chapter].is_contents)
    front, rest = pieces[: contents + 1], pieces[contents + 1 :]
    numbers: dict[str, int] = {"": 0}
    count = _note_anchors(lay_out_pages(*as_html(dossier, front, numbers), 1).pages, 0, numbers)
    whole, parts = sum(piece.weight for piece in rest), []
    while rest:
        progress("parts", 1 - sum(piece.weight for piece in rest) / whole)
        part = first_part(rest, PART_WEIGHT)
        laid = lay_out_pages(*as_html(dossier, part), count + 1)
        kept, rest = _whole_pages(laid.pages, part, rest)
        count = _note_anchors(kept, count, numbers)
        parts.append(_as_pdf(dossier, laid.copy(kept)))
        del laid, kept
        gc.collect()
    numbered_front = _as_pdf(dossier, lay_out_pages(*as_html(dossier, front, numbers), 1), dossier.project_file)
    return _joined(dossier, numbered_front, parts, numbers)


def _note_anchors(pages: list[Any], before: int, numbers: dict[str, int]) -> int:
    for number, page in enumerate(pages, start=before + 1):
        for anchor in page.anchors:
            numbers.setdefault(anchor, number)
    return before + len(pages)


def _whole_pages(pages: list[Any], part: list[Piece], pieces: list[Piece]) -> tuple[list[Any], list[Piece]]:
    """A part's last page is left to the next part, which fills it. Returns the pages kept and the pieces left."""
    last, after = part[-1], pieces[len(part) :]
    if last.is_cut and isinstance(last.block, Table):
        first = min((int(anchor[1:]) for anchor in pages[-1].anchors if anchor.startswith("g")), default=0)
        if first and all(len(cell.text) <= LONGEST_SAFE_TEXT for row in last.block.groups[first - 1] for cell in row):
            return pages[:-1], [pieces[len(part) - 1].split(first)[1], *after]
        return pages, [pieces[len(part) - 1].split(len(last.block.groups))[1], *after]
    for count in range(len(pages) - 1, max(len(pages) - MOST_PAGES_SET_AGAIN, 0), -1) if after else ():
        on_top = {anchor for anchor, (_x, y, *_corner) in pages[count].anchors.items() if y < TOP_OF_PAGE_PX}
        if start := next((i for i, piece in enumerate(part) if piece.anchor in on_top), 0):
            return pages[:count], pieces[start:]
    return pages, after


def _joined(dossier: Dossier, front: bytes, parts: list[bytes], numbers: dict[str, int]) -> bytes:
    from pypdf import PdfWriter

    writer = PdfWriter(clone_from=io.BytesIO(front), keep_initial_header=True)
    writer.root_object.pop("/Outlines", None)
    for part in parts:
        writer.append(io.BytesIO(part), import_outline=False)
    latest: dict[int, Any] = {}
    for anchor, level, title in dossier.contents():
        parent = latest.get(level - 1)
        latest[level] = writer.add_outline_item(title=title, page_number=numbers[anchor] - 1, parent=parent)
    writer.write(content := io.BytesIO())
    return content.getvalue()
