"""Who saved the value that a cell clashes with, or deleted its row."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from inventory._merging import Path
from inventory.differences import name_of
from inventory.store._authors import last_change_of
from inventory.store.storage import Stored
from workspace.sheets.columns import PLACE
from workspace.sheets.rows import Row

# The lists that lead to a sheet's row. Its first cells name an item of each.
_LISTS = {
    "sources": ("sources",),
    "units": ("sources", "units"),
    "releases": ("sources", "units", "releases"),
    "receptors": ("receptors",),
    "buildings": ("buildings",),
}


def author_of_cell(stored: Stored, sheet: str, row: Row, column: str) -> str:
    path = _path_of(stored, row)
    # A renamed source or unit has its earlier changes under its old name, so the whole row is tried last.
    return _author(stored, [*([*path, *field] for field in _fields_of(sheet, column)), path])


def author_of_deletion(stored: Stored, sheet: str, seen: Sequence[str]) -> str:
    return _author(stored, [[[name, item] for name, item in zip(_LISTS[sheet], seen, strict=False)]] if seen else [])


def _author(stored: Stored, paths: Iterable[Path]) -> str:
    change = next(filter(None, (last_change_of(stored.project, path) for path in paths)), None)
    return change.user.username if change and change.user else ""


def _path_of(stored: Stored, row: Row) -> Path:
    path: Path = []
    part: Any = stored.document
    for name, index in re.findall(r"(\w+)\[(\d+)\]", row.place):
        part = getattr(part, name)[int(index)]
        path.append([name, name_of(part) or f"#{int(index) + 1}"])
    return path


def _fields_of(sheet: str, column: str) -> list[list[str]]:
    if column == "size":
        return [["diameter_m"], ["mouth_m"]]
    return [["geometry"] if sheet == "sources" and column in PLACE else column.split("__")]
