"""Reading the tables of modes, short releases, salvos and parts of a dust that a dossier of ZDG's prints."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from inventory.document import NAME_LENGTH, ModeSet
from inventory.findings import error
from inventory.importing.grid import Grid, text_of
from inventory.importing.reading import Notes, row_ranges
from inventory.importing.tables import DEEPEST_HEADING
from inventory.values import is_blank, parse_code, parse_number, parse_source_number, parse_text, parse_whole_number

_SET = "^setofmodes|^რეჟიმებისნაკრებ"
_AT_ONCE = "modesatonetime|ერთდროულირეჟიმების"
_REASON = "^why|^რატომ"
_CODE = "^code$|^კოდი$"
_MEAN = "^meanover20minutes|^20წუთისსაშუალო"
_SECONDS = "inany20minutes|20წუთში"
_SALVOS = "salvosayear|ზალპურიგაფრქვევებისრაოდენობა"
_PART_OF = "^partofthedust|^შედისმტვერში"
_WIDEST = 8


def _name(text: str) -> str:
    return parse_text(text)[:NAME_LENGTH]


def _code(text: str) -> str:
    return parse_code(text.replace(" ", "")[:20])


_OF_A_UNIT: dict[str, tuple[str, Callable[[str], Any]]] = {
    "mode_set": (_SET, _name),
    "mode": ("^mode$|^რეჟიმი$", _name),
    "seconds_per_20_min": (_SECONDS, parse_number),
    "salvos_per_year": (_SALVOS, parse_whole_number),
    "salvo_reason": (_REASON, _name),
}


@dataclass(frozen=True)
class Listing:
    """A table: its squeezed headings, and its rows of texts, each with its place."""

    headings: Sequence[str]
    rows: Sequence[tuple[str, Sequence[str]]] = ()

    def column(self, pattern: str) -> int | None:
        return next((x for x, heading in enumerate(self.headings) if re.search(pattern, heading)), None)

    def _has(self, *patterns: str) -> bool:
        return len(self.headings) <= _WIDEST and all(self.column(pattern) is not None for pattern in patterns)

    @property
    def is_of_sets(self) -> bool:
        return self._has(_SET, _AT_ONCE)

    @property
    def is_of_units(self) -> bool:
        is_of_parts = self._has(_CODE, _PART_OF) and len(self.headings) == 4
        return is_of_parts or self._has(_CODE, _MEAN, f"{_SET}|{_SECONDS}|{_SALVOS}")


@dataclass
class KnownUnit:
    """What the annexes cannot say of one unit."""

    place: str
    fields: dict[str, Any] = field(default_factory=dict)
    means: dict[str, float] = field(default_factory=dict)  # g/s over 20 minutes, after cleaning, by code
    wholes: dict[str, str] = field(default_factory=dict)


@dataclass
class Operation:
    sets: dict[str, ModeSet] = field(default_factory=dict)  # by their squeezed names
    # By the source's number, and then by `unit_key`.
    units: dict[str, dict[str, KnownUnit]] = field(default_factory=dict)


def squeezed(text: str) -> str:
    """Words break anywhere inside a narrow heading, so headings are compared with no spaces or hyphens."""
    return re.sub(r"[\s\xad^*‐‑–-]", "", unicodedata.normalize("NFKC", text).casefold())


def unit_key(number: int | None, name: str) -> str:
    return squeezed(name) if number is None else str(number)


def listings_apart(files: Sequence[tuple[str, list[Grid]]]) -> tuple[list[Listing], list[tuple[str, list[Grid]]]]:
    """These tables, and the files without them."""
    found = [(name, [(grid, _listing_in(name, grid)) for grid in grids]) for name, grids in files]
    listings = [listing for _name, grids in found for _grid, listing in grids if listing]
    return listings, [(name, [grid for grid, listing in grids if not listing]) for name, grids in found]


def _listing_in(file: str, grid: Grid) -> Listing | None:
    for top, heading in enumerate(() if grid.is_hidden else grid.rows[: 2 * DEEPEST_HEADING]):
        found = Listing([squeezed(text_of(value)[:300]) for value in heading])
        if found.is_of_sets or found.is_of_units:
            title = " › ".join(filter(None, [file, grid.name]))
            rows = [
                (f"{title}, {row_ranges([y])}", [*map(text_of, row)])
                for y, row in enumerate(grid.rows)
                if y > top and y not in grid.unseen_rows and row != heading and sum(v != "" for v in row) > 1
            ]
            return Listing(found.headings, rows)
    return None


def operation_in(listings: Sequence[Listing], notes: Notes) -> Operation:
    operation = Operation()
    for listing in sorted(listings, key=lambda listing: not listing.is_of_sets):
        means: dict[tuple[int, str], float] = defaultdict(float)  # A unit may release one substance in two rows.
        for place, texts in listing.rows if listing.is_of_sets or listing.is_of_units else ():
            try:
                row = _Row(listing, place, texts)
                if listing.is_of_sets:
                    _add_set(operation, row)
                else:
                    _add_unit(operation, row, means)
            except ValueError as problem:
                notes.add(error("bad_cell", place, str(problem)))
    return operation


@dataclass(frozen=True)
class _Row:
    listing: Listing
    place: str
    texts: Sequence[str]

    def text(self, x: int | None) -> str:
        return " ".join(self.texts[x].split()) if x is not None and x < len(self.texts) else ""

    def under(self, heading: str) -> str:
        text = self.text(self.listing.column(heading))
        return "" if is_blank(text) else text


def _add_set(operation: Operation, row: _Row) -> None:
    if name := _name(row.under(_SET)):
        at_once, reason = parse_whole_number(row.under(_AT_ONCE)), _name(row.under(_REASON))
        is_stated = squeezed(reason) not in ("noreasonisstated.", "მიზეზიმითითებულიარარის.")
        operation.sets[squeezed(name)] = ModeSet(name=name, at_once=at_once, reason=reason if is_stated else "")


def _add_unit(operation: Operation, row: _Row, means: dict[tuple[int, str], float]) -> None:
    if row.text(0).endswith("*"):  # A neighbour's.
        return
    numbered = re.search(r"\(no(\d+)\)$", name := squeezed(row.text(1)))
    of_source = operation.units.setdefault(parse_source_number(row.text(0)), {})
    known, code = of_source.setdefault(numbered[1] if numbered else name, KnownUnit(row.place)), _code(row.under(_CODE))
    fields = {name: parse(text) for name, (heading, parse) in _OF_A_UNIT.items() if (text := row.under(heading))}
    if named := operation.sets.get(squeezed(fields.get("mode_set", ""))):
        fields["mode_set"] = named.name
    if "mode" in fields:
        spellings = (other.fields.get("mode", "") for units in operation.units.values() for other in units.values())
        mode = squeezed(fields["mode"])
        # A mode without a name is printed as its source's and its unit's numbers.
        is_nameless = numbered and mode == squeezed(f"{row.text(0)}/{numbered[1]}")
        fields["mode"] = "" if is_nameless else next((s for s in spellings if squeezed(s) == mode), fields["mode"])
    known.fields |= fields
    if whole := row.under(_PART_OF):
        known.wholes[code] = _code(whole)
    elif row.listing.column(_MEAN) is not None:
        means[id(known), code] += parse_number(row.under(_MEAN))
        known.means[code] = means[id(known), code]
