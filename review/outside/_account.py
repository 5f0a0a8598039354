"""Every page and row between an annex's heading and its end that was not read, with the reason."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from django.utils.translation import gettext as _

from dispersion.result import Part
from inventory.findings import warning
from inventory.importing._forms import BALANCE
from inventory.importing._gaps import HARMLESS, Reason, reason_in_words
from inventory.importing.files.documents.writing import OBJECT
from inventory.importing.files.pdf._flow import CONTINUED
from inventory.importing.grid import Grid
from inventory.importing.reading import Notes, _ranges
from inventory.importing.tables import Table, is_data
from review.outside import particulars, printed
from review.outside.claim import Spot
from review.outside.naming import Namer
from review.outside.sheets import Row, Sheet, figure_in, spot_of_row


class Omission(Part):
    """Without an `annex`, it is a page that touches none of those that were found. It may hold a whole one."""

    annex: int | None
    reason: Reason
    spot: Spot

    @property
    def may_hide_rows(self) -> bool:
        return self.reason not in HARMLESS

    def __str__(self) -> str:
        return f"{self.spot}: {reason_in_words(self.reason)}"


def account_of(
    grids: Sequence[Grid], sheets: Sequence[Sheet], tables: Sequence[Table], namer: Namer, notes: Notes
) -> list[Omission]:
    """`tables` are those of annexes 4 to 6, whose own reader lists the rows that it passes over."""
    held: dict[int, list[Grid]] = particulars._annex_grids(grids)
    for table in (table for table in tables if table.kind.isdecimal()):
        held.setdefault(int(table.kind), []).append(table.grid)
    omissions = []
    for annex, sheet in printed._annex_sheets(sheets).items():
        if not any(table.kind == BALANCE == str(annex) for table in tables):
            held[annex] = [sheet.grid, *(row.grid for row in sheet.rows if row.grid)]
            omissions += _rows_passed_over(annex, sheet, namer)
        for x in printed._unchecked_shares(sheet) if annex == 8 else ():
            message = _("Column %(column)s of annex 8 is not checked: ZDG does not know which place it is for.")
            notes.add(warning("unread_column", str(sheet.rows[0].spot), message, column=sheet.number_of(x)))
    for annex, own in held.items():
        for grid in {id(grid): grid for grid in own}.values():
            omissions += (Omission(annex=annex, reason=gap.reason, spot=Spot(page=gap.page)) for gap in grid.gaps)
            omissions += (Omission(annex=annex, reason="picture", spot=spot) for spot in _pictures_beside(grid))
    omissions += _pieces_apart(grids, held)
    placed = {(found.spot.page, found.reason) for found in omissions}
    elsewhere = [gap for gap in notes._unread_pages if gap not in placed]
    elsewhere = [gap._replace(reason="skipped") if gap.reason == "unread" else gap for gap in elsewhere]
    omissions += (Omission(annex=None, reason=gap.reason, spot=Spot(page=gap.page)) for gap in elsewhere)
    return sorted(dict.fromkeys(omissions), key=lambda found: (found.annex is None, found.annex or 0))


def _rows_passed_over(annex: int, sheet: Sheet, namer: Namer) -> Iterator[Omission]:
    read = {id(entry.row) for entry in printed._entries_of(annex, sheet, namer)}
    for row in sheet.rows:
        is_band = annex == 9 and len(row.filled) == 1 and not _has_figures(row)  # It names the rows under it.
        if id(row) not in read and not is_band:
            yield Omission(annex=annex, reason=_why_passed_over(row), spot=row.spot)


def _why_passed_over(row: Row) -> Reason:
    if printed._is_total(row):
        return "total"
    if not _has_figures(row):
        return "text"
    return "part" if row.filled[0].startswith("•") else "row"  # ZDG's own annex 9 marks a mode's rate so.


def _has_figures(row: Row) -> bool:
    return any(map(figure_in, row.filled))


def _pictures_beside(grid: Grid) -> Iterator[Spot]:
    """In Word, a scanned page of a table is a picture just above or below it."""
    for texts, y in ((reversed(grid.titles), 0), (grid.notes, len(grid.rows) - 1)):
        nearest = next((text for text in texts if text.strip() and not CONTINUED.search(text)), "")
        if nearest.strip().startswith(OBJECT):
            yield spot_of_row(grid, y)


def _pieces_apart(grids: Sequence[Grid], held: Mapping[int, Sequence[Grid]]) -> Iterator[Omission]:
    """In Word, the next table may be the rest of an annex, if it has no heading and is as wide."""
    annexes = {id(grid): annex for annex, own in held.items() for grid in own}
    for grid, following in pairwise(grid for grid in grids if grid.rows and grid.is_word and not grid.pages):
        is_as_wide = max(map(len, grid.rows)) == max(map(len, following.rows)) > 2
        # A piece that was fitted to its annex's columns is a copy, so it is known by its name.
        is_read = any(following.name == other.name for own in held.values() for other in own)
        if id(grid) in annexes and is_as_wide and is_data(following.rows[0]) and not is_read:
            yield Omission(annex=annexes[id(grid)], reason="apart", spot=spot_of_row(following, 0))


def list_as_left_out(omissions: Sequence[Omission], notes: Notes, is_forms: bool = False) -> None:
    """One line for each annex and reason."""
    groups: dict[tuple[int | None, Reason], list[Spot]] = {}
    for found in omissions:
        groups.setdefault((found.annex, found.reason), []).append(found.spot)
    for (annex, reason), spots in groups.items():
        place = "" if annex is None or is_forms else _("Annex %(number)s") % {"number": annex}
        pages = sorted({spot.page - 1 for spot in spots if spot.page})
        parts = [_("page %(number)s") % {"number": _ranges(pages)}] if pages else map(str, spots)
        for part in parts:
            notes.leave_out(place, reason_in_words(reason), part)
