"""The annexes' rows as ZDG read them, which a check keeps to show them and to have them corrected."""

from collections.abc import Iterator, Mapping, Sequence

from dispersion.result import Part
from inventory.importing._gaps import Box
from inventory.importing.grid import Grid, text_of
from inventory.importing.tables import DEEPEST_HEADING, Table, is_data
from review.outside import particulars, printed
from review.outside._proof.addresses import row_key
from review.outside._proof.neighbours import SourceRows
from review.outside.claim import Spot
from review.outside.sheets import Sheet, _is_numbering, spot_of_row

ROWS_AROUND = 2


class ReadRow(Part):
    spot: Spot
    cells: tuple[str, ...]  # before any correction
    merged: dict[int, tuple[int, int]] = {}  # by column: how many rows and columns that cell covers
    box: Box | None = None
    is_neighbour: bool | None = None  # only in the row that a source is marked by


class ReadTable(Part):
    annex: int
    head: tuple[ReadRow, ...]
    rows: tuple[ReadRow, ...]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in (*self.head, *self.rows))


class Excerpt(Part):
    """One row among those around it."""

    table: ReadTable
    row: ReadRow


def excerpt_of(tables: Sequence[ReadTable], key: str) -> Excerpt | None:
    for table in tables:
        for y, row in enumerate(table.rows):
            if row.spot.key == key:
                around = table.rows[max(y - ROWS_AROUND, 0) : y + ROWS_AROUND + 1]
                return Excerpt(table=table.model_copy(update={"rows": around}), row=row)
    return None


def originals_of(
    in_file: Sequence[Grid], tables: Sequence[Table], sheets: Sequence[Sheet], sources: Sequence[SourceRows]
) -> list[ReadTable]:
    """`tables` and `sheets` were read from the corrected grids, and `in_file` are the grids before that."""
    places = {row_key(grid, y): (grid, y) for grid in in_file for y in range(len(grid.rows))}
    owners = {source.spot.key: source.is_neighbour for source in sources}
    keys: dict[int, dict[str, None]] = {}
    for annex, grid, y in _rows_read(in_file, tables, sheets):
        keys.setdefault(annex, {})[row_key(grid, y)] = None
    found = []
    for annex, own in sorted(keys.items()):
        rows = [places[key] for key in own if key in places]
        head = _heading_above(*rows[0]) if annex > 2 else []
        found.append(ReadTable(annex=annex, head=_kept(head, {}), rows=_kept(rows, owners)))
    return found


def _rows_read(
    grids: Sequence[Grid], tables: Sequence[Table], sheets: Sequence[Sheet]
) -> Iterator[tuple[int, Grid, int]]:
    for annex, own in particulars._annex_grids(grids).items():
        yield from ((annex, grid, y) for grid in own for y, row in enumerate(grid.rows) if row)
    for table in (table for table in tables if table.kind.isdecimal()):
        yield from ((int(table.kind), table.grid, y) for y in table.rows)
    for annex, sheet in printed._annex_sheets(sheets).items():
        yield from ((annex, row.grid, row.y) for row in sheet.rows if row.grid)


def _heading_above(grid: Grid, first: int) -> list[tuple[Grid, int]]:
    top = first
    while top and first - top <= DEEPEST_HEADING and (row := grid.rows[top - 1]):
        if is_data(row) and not _is_numbering([*map(text_of, row)]):
            break
        top -= 1
    return [(grid, y) for y in range(top, first)]


def _kept(rows: Sequence[tuple[Grid, int]], owners: Mapping[str, bool]) -> tuple[ReadRow, ...]:
    merged: dict[str, dict[int, tuple[int, int]]] = {}
    for grid in {id(grid): grid for grid, _y in rows}.values():
        for top, left, bottom, right in (span for span in grid.merged if span[0] < len(grid.rows)):
            merged.setdefault(row_key(grid, top), {})[left] = (bottom - top + 1, right - left + 1)
    return tuple(
        ReadRow(
            spot=spot_of_row(grid, y),
            cells=tuple(map(text_of, grid.rows[y])),
            merged=merged.get(row_key(grid, y), {}),
            box=grid.boxes[y] if grid.boxes else None,
            is_neighbour=owners.get(row_key(grid, y)),
        )
        for grid, y in rows
    )
