"""A merged cell cannot cross a page, so a group of rows that no page can hold is divided."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.blocks import RestOfGroup, Row, Table, placed
from reports.layout import Layout, heights_mm

# A page's height, less room for a chapter's title and a caption.
PORTRAIT_ROOM_MM, LANDSCAPE_ROOM_MM = 215.0, 138.0
NUMBERED_ROW_MM = 5.0
MOST_ROWS_NEVER_DIVIDED = 3


def _header_mm(table: Table, layout: Layout) -> float:
    return sum(heights_mm(table.header, layout)) + NUMBERED_ROW_MM


def opening_mm(table: Table, layout: Layout) -> float:
    """The room that its header and first group need."""
    return min(_header_mm(table, layout) + sum(heights_mm(table.groups[0], layout)), LANDSCAPE_ROOM_MM)


def with_groups_that_fit(table: Table, layout: Layout, is_landscape: bool) -> Table:
    room_mm = (LANDSCAPE_ROOM_MM if is_landscape else PORTRAIT_ROOM_MM) - _header_mm(table, layout)
    return replace(table, groups=[part for group in table.groups for part in _parts(group, layout, room_mm)])


def _parts(group: Sequence[Row], layout: Layout, room_mm: float) -> Iterator[Sequence[Row]]:
    if len(group) <= MOST_ROWS_NEVER_DIVIDED:
        yield group
        return
    starts, used = [0], 0.0
    for row, height in enumerate(heights_mm(group, layout)):
        if used and used + height > room_mm:
            starts.append(row)
            used = 0.0
        used += height
    for start, end in zip(starts, [*starts[1:], len(group)], strict=True):
        rows = _rows_between(group, start, end)
        yield RestOfGroup(rows) if start else rows


def _rows_between(group: Sequence[Row], start: int, end: int) -> list[Row]:
    """A cell that is merged from above them is repeated."""
    rows: list[Row] = [[] for _row in range(start, end)]
    for row, _column, cell in sorted(placed(group), key=lambda found: found[1]):
        first, last = max(row, start), min(row + cell.rows, end)
        if first < last:
            rows[first - start] = [*rows[first - start], replace(cell, rows=last - first)]
    return rows
