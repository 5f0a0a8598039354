"""What a reviewer changes in ZDG's reading of a dossier. Each change is an answer, whose key is an address."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from django.utils.translation import gettext as _

from dispersion.result import Part
from inventory.findings import warning
from inventory.formatting import DASH
from inventory.importing.grid import Grid, text_of
from inventory.importing.reading import Notes
from inventory.importing.tables import letter
from review.outside._proof.addresses import ADDRESS, AddressedGrid
from review.outside.claim import Spot
from review.outside.sheets import spot_of_row

LONGEST_TEXT = 500


class Correction(Part):
    kind: Literal["cell", "neighbour", "own"]
    spot: Spot
    read: str  # the cell's text, or the source's number
    entered: str = ""

    def __str__(self) -> str:
        sentence = {
            "cell": _("%(place)s: ZDG read “%(read)s”. This was corrected to “%(entered)s”."),
            "neighbour": _("%(place)s: source %(read)s was marked as a neighbour's source."),
            "own": _("%(place)s: source %(read)s was marked as the plant's own source."),
        }[self.kind]
        place = f"{self.spot} ({self.spot.address})"
        return sentence % {"place": place, "read": self.read or DASH, "entered": self.entered or DASH}

    def as_data(self) -> dict[str, object]:
        place = {"key": self.spot.address, "page": self.spot.page, "where": str(self.spot)}
        return self.model_dump(exclude={"spot"}) | place | {"message": str(self)}


def corrected(grids: Sequence[Grid], notes: Notes) -> tuple[list[Grid], list[Correction]]:
    """With the cells that the answers give."""
    by_row: dict[str, dict[str, str]] = {}
    for key, text in notes.answers.items():
        if (address := ADDRESS.fullmatch(key)) and address[2]:
            by_row.setdefault(address[1], {})[address[2]] = text.strip()[:LONGEST_TEXT]
    corrections: list[Correction] = []
    return [_with_cells(grid, by_row, corrections) for grid in grids], corrections


def _with_cells(grid: Grid, by_row: dict[str, dict[str, str]], corrections: list[Correction]) -> Grid:
    if not isinstance(grid, AddressedGrid) or by_row.keys().isdisjoint(grid.keys):
        return grid
    rows, width = list(grid.rows), max(map(len, grid.rows), default=0)
    columns = {letter(x): x for x in range(width)}
    for y, key in enumerate(grid.keys[: len(rows)]):
        for column, text in by_row.get(key, {}).items():
            if (x := columns.get(column)) is not None:
                rows[y] = [*rows[y], *[""] * (x + 1 - len(rows[y]))]
                read, rows[y][x] = text_of(rows[y][x]), text
                corrections.append(Correction(kind="cell", spot=spot_of_row(grid, y, x), read=read, entered=text))
    return replace(grid, rows=rows, rows_in_file=rows)


def tell_of_unused(corrections: Sequence[Correction], notes: Notes) -> None:
    used = {correction.spot.address for correction in corrections}
    for key in notes.answers:
        if ADDRESS.fullmatch(key) and key not in used:
            message = _(
                "This correction is not used. It must give a cell its text, or give a source's row the word "
                "“neighbour” or “own”."
            )
            notes.add(warning("unused_correction", key, message))
