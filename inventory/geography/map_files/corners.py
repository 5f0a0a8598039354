"""A table or a list that holds only places: a fence's corners, or points."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from django.utils.translation import gettext as _

from inventory.findings import warning
from inventory.geography.map_files.features import MapFile
from inventory.geography.positions import LONGEST_POSITION, Position, paired, read_ordinate, read_position
from inventory.geography.strays import _SOURCE
from inventory.importing.grid import Grid, text_of
from inventory.importing.headings import _OF_A_PLACE, FIELDS, has_place
from inventory.importing.places import POINTS, position_in
from inventory.importing.reading import Notes, lines_of
from inventory.importing.tables import Table, is_data, normalised
from inventory.values import quoted

Corner = tuple[str, Position]  # with its name
_MOST_OFFERED = 30


def corners_in_table(table: Table, notes: Notes) -> list[Corner]:
    corners = []
    for line in lines_of(table, notes, FIELDS) if has_place(set(table.fields)) else ():
        is_row = line.values.keys() & {"x", "y", "position"} and is_data(table.grid.rows[line.y])
        if is_row and (position := position_in(line, POINTS[0])):
            corners.append((line.words(_naming_field(table)), position))
    return corners


def _naming_field(table: Table) -> str:
    return "name" if "name" in table.fields else "source_name"


def _leave_out_other_columns(table: Table, role: str, notes: Notes) -> None:
    """Only names and positions are stored from such a table, so the preview must call nothing else understood."""
    read = {_naming_field(table), *_OF_A_PLACE}
    unread = [x for x, name in enumerate(table.fields) if name and name not in read]
    columns = ", ".join(map(table.column_name, unread))
    if unread and role in ("sources", "neighbours"):
        message = _(
            "The table has no source numbers, so only names and positions are imported. To import %(columns)s too, "
            "add a column with the sources' numbers."
        )
        notes.add(warning("unread_column", table.title, message, columns=columns))
    elif unread:
        notes.leave_out(table.title, _("Not read from this kind of table."), columns)
    table.offered = [name if name in read else "" for name in table.offered or table.fields]


def corners_in_lines(lines: Sequence[str]) -> list[Corner]:
    """Where no heading is understood, each line is a position. A title may stand above them."""
    corners: list[Corner] = []
    for number, line in enumerate(lines, start=1):
        if re.match(r"# *[^\W\d]{3}", line):  # A program's note, such as the day of the export.
            continue
        if re.search(r"\d", line) if corners else len(re.findall(r"\d+", line)) > 1:
            try:
                corners.append(_corner_in(line))
            except ValueError as problem:
                raise ValueError(_("Line %(line)s: %(problem)s") % {"line": number, "problem": problem}) from None
    return corners


def _corner_in(line: str) -> Corner:
    try:
        position = read_position(line.replace('"', " ") if line.startswith('"') else line)
    except ValueError:
        if corner := _surveyed(line):
            return corner
        raise
    return ("", position) if position.kind in ("utm", "degrees") else _surveyed(line) or ("", position)


def _surveyed(line: str) -> Corner | None:
    """A surveyor's point: its number, a position in UTM or degrees, its height and a description."""
    for separator, first in product(";\t, ", (1, 0)):
        with suppress(ValueError, IndexError, csv.Error):
            cells = next(csv.reader([line.strip()[:LONGEST_POSITION]], delimiter=separator, skipinitialspace=True))
            position = paired(read_ordinate(cells[first]), read_ordinate(cells[first + 1]))
            if position.kind in ("utm", "degrees") and cells[2:]:
                words = [cell.strip() for cell in cells[first + 2 :] if re.search(r"[^\W\d]", cell)]
                label = [cell for cell in cells[:first] if re.search(r"[^\W\d]", cell)]
                # Beside a description, a label counts only if it is a source's number.
                return " ".join([*label, *words] if not words or _SOURCE.match(cells[0]) else words), position
    return None


def _of_one_thing(corners: list[Corner], where: str, notes: Notes) -> list[Corner]:
    """A survey of a whole site describes each point: fence, stack, road. The user says which make the fence."""
    things = [re.sub(r"\W+", "-", normalised(name)).strip("-") for name, _position in corners]
    counts = Counter(things)
    options = {thing: f"{quoted(thing)} ({count})" for thing, count in counts.most_common(_MOST_OFFERED) if count > 2}
    if len(counts) < 2 or not options or "" in counts:
        return corners
    question = _("The points have different descriptions. Which points are the corners of the fence?")
    answer = notes.ask("points", where, question, options | {"all": _("All of them")})
    return [corner for corner, thing in zip(corners, things, strict=True) if answer in ("all", thing)]


def lines_of_grid(grid: Grid) -> list[str]:
    return ["; ".join(filter(None, map(text_of, row))) for row in grid.rows]


def add_as_points(corners: Sequence[Corner], found: MapFile) -> None:
    for name, position in corners:
        found.add("point", [[position]], name=name)


def add_as_outlines(corners: Sequence[Corner], found: MapFile) -> None:
    names = {name for name, _position in corners}
    for ring in _rings([position for _name, position in corners]):
        found.add("area", [ring], name=names.pop() if len(names) == 1 else "")


def _rings(positions: list[Position]) -> Iterator[list[Position]]:
    """A ring ends where its first corner comes again."""
    ring: list[Position] = []
    for position in positions:
        ring.append(position)
        if len(ring) > 3 and (position.first, position.second) == (ring[0].first, ring[0].second):
            yield ring
            ring = []
    if ring:
        yield ring
