"""Names for a file's rows and cells, by which a reviewer corrects them.

`p4r7` is the 7th table row on page 4 of a PDF. `t5r7` is row 7 of the 5th table of another file. `t5r7.H` is a cell.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from inventory.importing.grid import Grid, Value
from inventory.importing.tables import letter

ADDRESS = re.compile(r"([pt]\d{1,6}r\d{1,6})(?:\.([A-Z]{1,2}))?")


@dataclass
class AddressedGrid(Grid):
    """A copy that is fitted to the columns of the table above it keeps both fields."""

    keys: list[str] = field(default_factory=list)
    rows_in_file: list[list[Value]] = field(default_factory=list)


def addressed(grids: Sequence[Grid]) -> list[Grid]:
    on_page: Counter[int] = Counter()
    found: list[Grid] = []
    for number, grid in enumerate(grids, start=1):
        keys = [] if grid.pages else [f"t{number}r{y + 1}" for y in range(len(grid.rows))]
        for page in grid.pages:
            on_page[page] += 1
            keys.append(f"p{page}r{on_page[page]}")
        found.append(AddressedGrid(**vars(grid), keys=keys, rows_in_file=grid.rows))
    return found


def row_key(grid: Grid, y: int) -> str:
    return grid.keys[y] if isinstance(grid, AddressedGrid) else ""


def column_letter(grid: Grid, y: int, x: int) -> str:
    """As the file has it. Fitting moves a row's cells, but keeps their order."""
    if isinstance(grid, AddressedGrid) and grid.rows is not grid.rows_in_file:
        return letter(dict(zip(_filled(grid.rows[y]), _filled(grid.rows_in_file[y]), strict=False)).get(x, x))
    return letter(x)


def _filled(row: Sequence[Value]) -> list[int]:
    return [x for x, value in enumerate(row) if value != ""]
