"""A filled workbook, or any table with its columns, as a patch to a log."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from inventory.document import Part
from inventory.findings import BadInput, Finding, error, warning
from inventory.importing.assembly import _grids_of, tables_among
from inventory.importing.reading import Line, Notes, lines_of
from inventory.importing.tables import Table
from inventory.project_file import validated
from inventory.values import quoted
from monitoring._workbook.columns import COLUMNS, OTHER_COLUMNS, REQUIRED, TITLES, WORDS
from monitoring._workbook.memory import is_memory, recalled
from monitoring._workbook.merging import COLUMN_OF_FIELD, CONCENTRATION_FIELDS, changes, differing, paired
from monitoring._workbook.rows import Fields, laboratory_fields, plain_fields, substance_code
from monitoring.log import Log, MeasureDone, Sample, Work
from monitoring.report import Basis

_TOTAL = re.compile(r"(total|sum|სულ|ჯამი|итого|всего)\b", re.IGNORECASE)
_HEADING = ("products", "fuel", "hours")
# Each list of the log: its items, and the fields by which a row of the file finds the item that it changes.
_LISTS: dict[str, tuple[type[Part], tuple[str, ...]]] = {
    "work": (Work, ("period", "source", "unit")),
    "samples": (Sample, ("date", "source", "substance")),
    "measures_done": (MeasureDone, ("measure",)),
}
_Read = tuple[Line, Fields]


@dataclass(frozen=True)
class LogImport:
    """The log may be used only if `notes.obstacles` is empty. It has not been through `check_log`."""

    tables: list[Table]
    notes: Notes
    log: Log
    lines: Mapping[str, Line]  # by place in the log, such as work[3]; the heading's is ""

    def at_cells(self, findings: Sequence[Finding]) -> list[Finding]:
        """The findings of `check_log`, each at its cell if it is about a row of the file."""
        # The workbook counts the measures from 1, so the log's index would mislead.
        reworded = {"unknown_measure": _("The agreed project has no chosen measure with this number.")}
        return [replace(f, place=self._cell(f.place), message=reworded.get(f.code, f.message)) for f in findings]

    def _cell(self, place: str) -> str:
        item, name = place.partition(".")[::2] if "[" in place else ("", place)
        line, name = self.lines.get(item), name.partition("[")[0]
        if line is None or not (item or name in line.table.fields):
            return place
        return line.place(COLUMN_OF_FIELD.get(name, name))


def import_log(
    files: Sequence[tuple[str, bytes]], into: Log, bases: Sequence[Basis], answers: Mapping[str, str], origin: str = ""
) -> LogImport:
    """Rows and columns that the files do not have stay as they are, and so does a row that is left empty.

    `origin` names a stored log. Of a workbook written with that name, only what was changed in it is taken.
    """
    notes = Notes(answers)
    books = _grids_of(files, notes)
    downloaded = recalled(books[0][1], origin, notes) if len(books) == 1 else None
    tables = tables_among([(name, [one for one in grids if not is_memory(one)]) for name, grids in books], WORDS, notes)
    read: dict[str, list[_Read]] = defaultdict(list)
    for table in tables:
        if table.kind and _has_needed_columns(table, notes):
            rows = ((line, _fields_of(line, bases)) for line in lines_of(table, notes, TITLES))
            read[table.kind] += [(line, fields) for line, fields in rows if fields]
    log, lines = into, dict[str, Line]()
    for line, fields in read["year"]:
        if downloaded:
            written = {name: value for name in _HEADING if (value := fields.pop(name, None)) not in (None, "")}
            fields.update(changes(written, dict(downloaded), dict(into), line))
        log, lines[""] = _with_heading(log, line, fields, bases), line
    for line, fields in (*read["work"], *read["samples"]):
        log = _with_heading(log, line, {"year": fields.pop("year", None)}, bases)
    _refuse_repeats(read["work"])
    if downloaded:
        patched = {name: _merged(into, downloaded, read[name], name, lines) for name in _LISTS}
        if downloaded != into:
            message = _(
                "The log has changed since you downloaded this file. ZDG takes only what you changed in the file."
            )
            notes.add(warning("log_changed", "", message))
    else:
        patched = {name: _patched(getattr(into, name), read[name], name, lines) for name in _LISTS}
    kept = sum(f"samples[{i}]" not in lines for i in range(len(into.samples)))
    if kept and read["samples"]:
        message = _("Samples that are in the log but not in the file: %(count)s. They stay in the log.")
        notes.add(warning("samples_kept", "", message, count=kept))
    return LogImport(tables, notes, log.model_copy(update=patched), lines)


def _has_needed_columns(table: Table, notes: Notes) -> bool:
    if lacking := [f"“{TITLES[name]}”" for name in REQUIRED[table.kind] if name not in table.fields]:
        notes.add(error("no_table", table.title, _("Missing columns: %(fields)s."), fields="; ".join(lacking)))
        return False
    for x, name in enumerate(table.fields):
        is_filled = any(table.grid.rows[y][x : x + 1] not in ([], [""]) for y in table.rows)
        is_read = name in (*COLUMNS[table.kind], *OTHER_COLUMNS[table.kind])
        if is_filled and not is_read and x not in table.grid.unseen_columns:
            notes.add(warning("unread_column", table.column_place(x), _("Not read from this kind of table.")))
    return True


def _fields_of(line: Line, bases: Sequence[Basis]) -> Fields:
    """Nothing, for a row in which nothing is typed."""
    kind, filled = line.table.kind, line.filled
    is_remark = len(filled) == 1 and not re.fullmatch(r"[-\d\s.,]+", filled[0])
    if kind != "year" and (is_remark or (filled and _TOTAL.match(filled[0]))):
        line.warn("", _("This row is left out as a note or a total: “%(text)s”."), text=quoted(filled[0]))
        return {}
    given = {"work": (*_LISTS["work"][1], "unit_name", "planned_hours", "year"), "measures_done": COLUMNS[kind][:3]}
    if line.values.keys() <= set(given.get(kind, ())):
        return {}
    fields = plain_fields(line, (*COLUMNS[kind], *OTHER_COLUMNS[kind]))
    for name in _LISTS[kind][1] if kind in _LISTS else ():
        if name not in line.values:
            line.fail(name, _("This value is required."))
    if kind == "samples":
        known = {code: one for basis in bases for code, one in basis.document.substance_by_code.items()}
        fields |= {"substance": substance_code(line, known), **laboratory_fields(line, fields)}
    if fields.get("measure") is not None:
        fields["measure"] -= 1  # People count from 1.
    if kind == "work" and fields["hours"] is None:
        del fields["hours"]
    return fields


def _with_heading(log: Log, line: Line, fields: Fields, bases: Sequence[Basis]) -> Log:
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    names = {" ".join(basis.document.enterprise.name.split()) for basis in bases}
    if (name := given.pop("enterprise", None)) and name not in names:
        line.warn("enterprise", _("The file is for “%(name)s”. Check that it is this plant's."), name=quoted(name))
    if log.year and given.get("year", log.year) != log.year:
        message = _("The file is for the year %(found)s, but the log is for %(year)s.")
        line.fail("year", message, found=given.pop("year"), year=log.year)
    present = log.periods or (4 if any(basis.document.kind == "norms" for basis in bases) else 2)
    if log.work and given.get("periods", present) != present:
        message = _("The file divides the year into %(found)s periods, but the log's hours are for %(count)s.")
        line.fail("periods", message, found=given.pop("periods"), count=present)
    changed: Log = _valid(Log, dict(log) | given, line) or log if given else log
    return changed


def _key(name: str, get: Callable[[str], Any]) -> Hashable:
    return tuple(map(get, _LISTS[name][1]))


def _refuse_repeats(rows: Sequence[_Read]) -> None:
    first: dict[Hashable, Line] = {}
    for line, fields in rows:
        if (earlier := first.setdefault(_key("work", fields.get), line)) is not line:
            line.fail("unit", _("This unit and period are also in %(place)s. Keep one row."), place=earlier.place())


def _patched(present: Sequence[Part], rows: Sequence[_Read], name: str, lines: dict[str, Line]) -> tuple[Part, ...]:
    """Samples of one day, source and substance are paired in their order. `lines` gets each item's row."""
    items = list(present)
    unpaired: dict[Hashable, list[int]] = defaultdict(list)
    for i, item in enumerate(items):
        unpaired[_key(name, dict(item).get)].append(i)
    for line, fields in rows:
        twins = unpaired[_key(name, fields.get)]
        i = twins.pop(0) if twins else len(items)
        before = dict(items[i]) if i < len(items) else {}
        if differing(fields, before) & CONCENTRATION_FIELDS:
            before = {field: value for field, value in before.items() if field not in CONCENTRATION_FIELDS}
        if item := _valid(_LISTS[name][0], before | fields, line):
            items[i : i + 1], lines[f"{name}[{i}]"] = [item], line
    return tuple(items)


def _merged(into: Log, downloaded: Log, rows: Sequence[_Read], name: str, lines: dict[str, Line]) -> tuple[Part, ...]:
    """As `_patched`, but a cell that is as it was downloaded changes nothing."""
    kind, key = _LISTS[name]
    items = list(getattr(into, name))
    old, now = (dict(enumerate(map(dict, getattr(log, name)))) for log in (downloaded, into))
    typed = {
        y: {field: value for field, value in dict(item).items() if field in fields}
        for y, (line, fields) in enumerate(rows)
        if (item := _valid(kind, fields, line))
    }
    old_of_row, now_of_old = paired(typed, old, key), paired(old, now, key)
    known = set(now_of_old.values())
    added = {y: row for y, row in typed.items() if y not in old_of_row}
    now_of_added = paired(added, {i: row for i, row in now.items() if i not in known}, key)
    for y, written in typed.items():
        line, is_added = rows[y][0], y in added
        before = dict(kind()) | {field: written[field] for field in key} if is_added else old[old_of_row[y]]
        i = now_of_added.get(y) if is_added else now_of_old.get(old_of_row[y])
        if i is not None:
            items[i] = items[i].model_copy(update=changes(written, before, now[i], line))
        elif is_added or differing(written, before):
            if not is_added:
                line.warn("", _("This row was removed in ZDG after you downloaded the file. The file adds it again."))
            i = len(items)
            items.append(kind().model_copy(update=before | written))
        else:
            continue
        lines[f"{name}[{i}]"] = line
    return tuple(items)


def _valid(kind: Any, fields: Fields, line: Line) -> Any:
    try:
        return validated(kind, fields)
    except BadInput as problem:
        for finding in problem.findings:
            line.fail(COLUMN_OF_FIELD.get(finding.place, finding.place), finding.message)
        return None
