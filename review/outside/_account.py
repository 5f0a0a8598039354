"""Every page and row between an annex's heading and its end that was not read, with the reason."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from django.utils.translation import gettext as _

from dispersion.result import Part
from inventory.findings import warning
from inventory.importing._forms import BALANCE
from inventory.importing._gaps import HARMLESS, Reason, reason_in_words
from inventory.importing.files.documents.writing import OBJECT
from inventory.importing.files.pdf._flow import CONTINUED
from inventory.importing.grid import Grid, text_of
from inventory.importing.reading import Notes, _ranges, row_ranges
from inventory.importing.tables import Table, is_data
from review.outside import particulars, printed
from review.outside.claim import Spot
from review.outside.naming import Namer
from review.outside.sheets import Row, Sheet, _is_numbering, figure_in, spot_of_row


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
    omissions = [found for annex, own in held.items() for grid in own for found in _entries_passed_over(annex, grid)]
    for table in (table for table in tables if table.kind.isdecimal()):
        held.setdefault(int(table.kind), []).append(table.grid)
    for annex, sheet in printed._annex_sheets(sheets).items():
        if not any(table.kind == BALANCE == str(annex) for table in tables):
            held[annex] = [sheet.grid, *(row.grid for row in sheet.rows if row.grid)]
            omissions += _rows_passed_over(annex, sheet, namer)
            omissions += _unseen_rows(annex, held[annex])
            seconds = (other for other in sheets if other.headings == sheet.headings and other is not sheet)
            omissions += (Omission(annex=annex, reason="second", spot=other.rows[0].spot) for other in seconds)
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


def _entries_passed_over(annex: int, grid: Grid) -> Iterator[Omission]:
    """Of annex 1 or 2. A row with no value names the rows under it."""
    names = particulars._ENTERPRISE if annex == 1 else particulars._CLIMATE
    for y, row in enumerate(grid.rows):
        texts = [text for text in map(text_of, row) if text]
        is_heading = _is_numbering(texts) or (annex == 2 and y == 0 and not is_data(row))
        is_read = any(particulars._pairs(replace(grid, rows=[row], unseen_rows={}), names))
        if len(texts) > 1 and not (is_heading or is_read or y in grid.unseen_rows):
            yield Omission(annex=annex, reason="entry", spot=spot_of_row(grid, y))
    yield from _unseen_rows(annex, [grid])


def _unseen_rows(annex: int, grids: Sequence[Grid]) -> Iterator[Omission]:
    for grid in {id(grid): grid for grid in grids}.values():
        rows = (y for y in grid.unseen_rows if any(grid.rows[y : y + 1]))
        yield from (Omission(annex=annex, reason="unseen", spot=spot_of_row(grid, y)) for y in rows)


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
        parts = [_("page %(number)s") % {"number": _ranges(pages)}] if pages else _by_table(spots)
        for part in parts:
            notes.leave_out(place, reason_in_words(reason), part)


def _by_table(spots: Sequence[Spot]) -> Iterator[str]:
    for (sheet, table), own in groupby(spots, key=lambda spot: (spot.sheet, spot.table)):
        name = sheet or _("table %(number)s, counting from the start of the file") % {"number": table}
        yield f"{name}, {row_ranges([spot.row - 1 for spot in own if spot.row])}"
