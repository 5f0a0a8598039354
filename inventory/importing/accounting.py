"""Saying which tables, rows and columns of a file are not imported, and why."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from inventory.findings import Finding, error, warning
from inventory.importing.grid import Grid, text_of
from inventory.importing.headings import FIELDS_READ, NEEDLESS
from inventory.importing.reading import Notes, row_ranges
from inventory.importing.tables import DEEPEST_HEADING, Survey, Table, Vocabulary, is_data, letter, normalised
from inventory.importing.units import COORDINATE
from inventory.values import is_blank, quoted

# A dossier's other tables share up to three measured columns with the annexes.
LEAST_SHARED_COLUMNS = 4
MOST_SHEETS_NAMED = 20


def account_for(survey: Survey, notes: Notes) -> None:
    for table in survey.tables:
        if notes.answers.get(table.key) == "skip":
            notes.leave_out(table.file, _("Left out at your request."), _name(table))
        elif table.is_withheld:
            _tell_hidden(table, survey, notes)
        elif not table.kind and any(other.kind for other in survey.tables if other.file == table.file):
            notes.add(warning("left_out", table.title, _lacking_in_words(table)))
        else:
            _tell_unseen_columns(table, notes)
    for table in survey.others:
        if any(other.kind for other in survey.tables if other.file == table.file) and _data_rows(table):
            _tell_other(table, survey, notes)


def _name(table: Table) -> str:
    """With its rows, where it is not all of its sheet."""
    rows = _data_rows(table) or table.rows
    is_part = not table.grid.name or sum(map(is_data, table.grid.rows)) > len(rows) + 1
    return ", ".join(filter(None, [table.grid.name, row_ranges(rows) if is_part else ""]))


def _data_rows(table: Table) -> list[int]:
    rows = table.grid.rows
    return [y for y in table.rows if is_data(rows[y]) and sum(value != "" for value in rows[y]) > 1]


def _tell_hidden(table: Table, survey: Survey, notes: Notes) -> None:
    if any(other.kind for other in survey.tables if other.file == table.file):
        message = _("This sheet is hidden, so it is left out. To import it, tick its box or use --answer %(key)s=take.")
        notes.add(warning("left_out", table.title, message, key=table.key))
    else:
        options = {"take": _("Import this hidden sheet"), "skip": _("Leave this table out")}
        notes.ask(table.key, table.title, _("Only a hidden sheet has the needed columns."), options)


def _tell_unseen_columns(table: Table, notes: Notes) -> None:
    for x, why in table.grid.unseen_columns.items():
        rows = (table.grid.rows[y] for y in table.rows)
        if x < len(table.fields) and not table.fields[x] and any(row[x] != "" for row in rows if x < len(row)):
            state = (
                _("This column is hidden, so it is left out.")
                if why == "hidden"
                else _("This column is struck out, so it is left out.")
            )
            notes.add(
                warning("left_out", table.column_place(x), f"{' '.join(table.headings[x][-1:])}: {state}".lstrip(": "))
            )


def _tell_other(table: Table, survey: Survey, notes: Notes) -> None:
    """A dossier is full of other tables. Only one that looks like those imported is a warning."""
    place = ", ".join(filter(None, [table.title, row_ranges(_data_rows(table))]))
    if table.grid.is_hidden:
        notes.leave_out(table.file, _("The sheet is hidden."), table.grid.name)
    elif _may_continue(table, survey):
        message = _(
            "These rows have no heading, so they are left out. If they continue a table, repeat the table's heading "
            "above them."
        )
        notes.add(warning("left_out", place, message))
    elif len(_measured(table)) >= LEAST_SHARED_COLUMNS:
        notes.add(warning("left_out", place, _lacking_in_words(table)))
    else:
        notes.leave_out(table.file, _("Other tables, without the columns that this import needs."), _name(table))


def _measured(table: Table) -> set[str]:
    return {name for name in table.fields if table.quantity(name) not in (None, COORDINATE)}


def _may_continue(table: Table, survey: Survey) -> bool:
    if any(table.fields) or all(sum(value != "" for value in table.grid.rows[y]) < 3 for y in table.rows):
        return False
    imported = [other for other in survey.tables if other.kind and other.file == table.file]
    is_as_wide = any(len(other.fields) == len(table.fields) for other in imported)
    # A row of words at the top of a piece passes for its heading.
    return (table.follows_a_table and is_as_wide) if any(table.headings) else (table.follows_a_table or is_as_wide)


def tell_unread_columns(table: Table, notes: Notes) -> None:
    """A temperature that is left out unnoticed changes every result."""
    for x, path in enumerate(table.headings):
        cells = [row[x] for y in table.rows if x < len(row := table.grid.rows[y]) and not is_blank(text_of(row[x]))]
        if table.fields[x] in FIELDS_READ[table.kind] or x in table.grid.unseen_columns or not cells:
            continue
        is_needless = re.search(f"{NEEDLESS}|^no?\\.?$", normalised(" ".join(path)))
        counts_rows = not path and all(text_of(cell) == str(i) for i, cell in enumerate(cells, start=1))
        if table.fields[x] or is_needless or counts_rows or table.kind == "receptors" or not is_data(cells):
            notes.leave_out(table.title, _("Not read from this kind of table."), table.column_name(x))
        else:
            message = _("The numbers under “%(heading)s” are not imported.")
            heading = quoted(path[-1]) if path else letter(x)
            notes.add(warning("unread_column", table.column_place(x), message, heading=heading))


def lacking(fields: set[str], words: Vocabulary) -> list[list[str]]:
    """Columns that would make a table of these: one out of each group."""
    absent = [name for name in words.fields if name not in fields]
    if words.kind_of(fields, True):
        return []
    if words.needs:
        return min(([list(group) for group in kind if fields.isdisjoint(group)] for kind in words.needs), key=len)
    if enough := [name for name in absent if words.kind_of(fields | {name}, True)]:
        return [enough]
    needed = set(absent)
    for name in reversed(absent):
        if words.kind_of(fields | (needed - {name}), True):
            needed.remove(name)
    return [
        [other for other in absent if words.kind_of(fields | (needed - {name}) | {other}, True)] or [name]
        for name in absent
        if name in needed
    ]


def _lacking_columns(fields: set[str], words: Vocabulary) -> str:
    groups = (f" {_('or')} ".join(f"“{words.fields[name]}”" for name in group) for group in lacking(fields, words))
    listed = "; ".join(groups)
    return _("Missing columns: %(fields)s.") % {"fields": listed} if listed else ""


def _lacking_in_words(table: Table) -> str:
    assert table.words
    return f"{_('This table is left out.')} {_lacking_columns(set(table.fields), table.words)}".strip()


def no_table(file: str, grids: Sequence[Grid], tables: Sequence[Table], words: Vocabulary) -> Finding:
    """Of the table that comes nearest."""
    # A heading with no rows under it makes no table, and that of a single column passes for a title.
    tops = (row for grid in grids[:MOST_SHEETS_NAMED] for row in grid.rows[:DEEPEST_HEADING])
    found = [table.fields for table in tables if any(table.fields)]
    found = found or [words.recognise([[normalised(text_of(value)[:300])] for value in row]) for row in tops]
    nearest = max((list(filter(None, fields)) for fields in found), key=lambda fields: len(set(fields)), default=[])
    known = "; ".join(dict.fromkeys(str(words.fields[name]) for name in nearest))
    message = _("ZDG found no table that has both the needed columns and rows of data. Recognised columns: %(fields)s.")
    sentences = [message % {"fields": known or "–"}, _lacking_columns(set(nearest), words)]
    if any(table.grid.unseen_columns for table in tables):
        sentences.append(_("Hidden and struck-out columns are not read."))
    if names := [f"{grid.name} ({_('hidden')})" if grid.is_hidden else grid.name for grid in grids if grid.name]:
        listed = ", ".join(names[:MOST_SHEETS_NAMED]) + ", …" * (len(names) > MOST_SHEETS_NAMED)
        sentences.append(_("Searched in: %(sheets)s.") % {"sheets": listed})
    return error("no_table", file, " ".join(filter(None, sentences)))


def account_in_words(notes: Notes) -> dict[str, list[str]]:
    """What the preview and the command show beside the findings, under its titles."""
    parts = {
        _("Converted"): [f"{found.place} ({quoted(found.heading)}): {found}" for found in notes.conversions.values()],
        _("A column for each substance"): [f"{place}: {found}" for place, found in notes.substance_columns.items()],
        _("Unrecognised words in headings"): [
            f"{place} ({quoted(heading)}): {', '.join(words)}"
            for (place, heading), words in notes.unknown_words.items()
            if place not in notes.substance_columns
        ],
        _("Left out"): notes.left_out,
    }
    return {title: lines for title, lines in parts.items() if lines}
