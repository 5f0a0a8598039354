"""What is done to every block before it is printed: its signs, and one precision in each column."""

import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from inventory.formatting import fixed
from reports.blocks import Block, Cell, Chapter, Heading, Paragraph, Table, placed
from reports.signs import printable

# A trace amount keeps its own digits, and does not fill its whole column with zeros.
MOST_COMMON_DECIMALS = 9
_NUMBER = re.compile(r"(-?\d+)(?:[.,](\d+))?(\**)")


def finished(chapter: Chapter) -> Chapter:
    return replace(chapter, title=printable(chapter.title), blocks=[_finished(block) for block in chapter.blocks])


def _finished(block: Block) -> Block:
    if isinstance(block, Table):
        return _printable_table(block if block.is_verbatim else with_even_columns(block))
    if isinstance(block, Heading):
        return replace(block, text=printable(block.text))
    if isinstance(block, Paragraph):
        marks = [run._replace(text=printable(run.text)) for run in block.marks]
        return replace(block, text=printable(block.text), lead=printable(block.lead), marks=marks)
    return replace(block, caption=printable(block.caption))


def _printable_cell(cell: Cell) -> Cell:
    return cell if cell.kind == "number" else replace(cell, text=printable(cell.text))


def _printable_table(table: Table) -> Table:
    return replace(
        table,
        title=printable(table.title),
        header=[list(map(_printable_cell, row)) for row in table.header],
        groups=[[list(map(_printable_cell, row)) for row in group] for group in table.groups],
        notes=list(map(printable, table.notes)),
    )


def with_even_columns(table: Table) -> Table:
    """Every number has as many decimals as the finest in its column."""
    cells = list(placed(table.rows))
    places: dict[int, int] = defaultdict(int)
    for _row, column, cell in cells:
        if (found := _number_in(cell)) and len(found[2] or "") <= MOST_COMMON_DECIMALS:
            places[column] = max(places[column], len(found[2] or ""))
    evened = (_with_places(cell, places[column]) for _row, column, cell in cells)
    return replace(table, groups=[[[next(evened) for _cell in row] for row in group] for group in table.groups])


def _number_in(cell: Cell) -> re.Match[str] | None:
    return _NUMBER.fullmatch(cell.text) if cell.kind == "number" else None


def _with_places(cell: Cell, places: int) -> Cell:
    found = _number_in(cell)
    if not found or len(found[2] or "") >= places:
        return cell
    value = Decimal(f"{found[1]}.{found[2] or 0}") if cell.unrounded is None else cell.unrounded
    return replace(cell, text=fixed(value, places) + found[3])
