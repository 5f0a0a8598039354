"""Saving a sheet's edits cell by cell. A cell that someone else has changed is reported, never overwritten."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from pydantic import Field

from inventory import models, services
from inventory._merging import is_clash
from inventory._numbering import renumbered
from inventory._typed_numbers import thousands_remark, unit_in, without_unit
from inventory.catalogue import code_named
from inventory.checks.limits import MOST_RELEASES
from inventory.document import Building, Part, Receptor, Release, Source, Substance, Unit, Whole
from inventory.duplicates import duplicate_of
from inventory.findings import BadInput, refusal
from inventory.geography.entry import Entry
from inventory.glossary import LABELS
from inventory.project_file import validated
from inventory.store import storage
from inventory.store.storage import Stored, columns
from inventory.store.stored_catalogue import catalogue_substances
from inventory.values import is_blank
from workspace.sheets._authors import author_of_cell, author_of_deletion
from workspace.sheets._exact import undone_texts
from workspace.sheets.columns import (
    _LATER_WIDTHS,
    CLEANING,
    FIRST_WIDTHS,
    NUMBER,
    ORDINATE,
    PLACE,
    SIZE,
    WHOLE,
    Column,
    _columns_for,
    column_of,
    data_of,
)
from workspace.sheets.parents import delete_bare_parents, may_take_parents_along
from workspace.sheets.places import PLACE_COLUMNS, expect_places, read_places
from workspace.sheets.rows import Row, rows_of

KINDS: dict[str, tuple[type[Part], Any]] = {
    "sources": (Source, models.Source),
    "units": (Unit, models.Unit),
    "releases": (Release, models.Release),
    "receptors": (Receptor, models.Receptor),
    "buildings": (Building, models.Building),
}
_OWN_SETTINGS = (*CLEANING, "settling", "part_of")  # What a calculator leaves to the consultant.
_MOST_AUTHORS = 20  # The page lists no more clashes.


class Parents(Part):
    source: Whole | None = None
    unit: Whole | None = None


class Edit(Part):
    """One row: `cells` as typed and `seen` as last read from the server. Without cells it is deleted."""

    key: Whole
    id: Whole | None = None
    cells: tuple[str, ...] | None = None
    seen: tuple[str, ...] = ()
    before: Whole | None = None  # a new row goes above the row with this id
    restores: bool = False  # the row with this id was deleted, and is wanted back
    copies: Whole | None = None  # a new row starts as a copy of the row with this id, and of all that is under it
    created: Parents = Parents()  # those of its parents that this page's own rows have created
    removed: dict[str, Any] | None = None  # as its deletion has answered; sources and units are in the history
    exact: dict[str, str] = {}  # by column, the stored values behind the texts that undo has put back
    number_looked_free: bool = False  # so if another source has it, someone else has just added that one


class Edits(Part):
    token: str = Field(max_length=100)
    edits: tuple[Edit, ...] = Field(max_length=MOST_RELEASES)
    answers: dict[str, str] = {}  # to the questions about positions that the last save has raised


def save(
    stored: Stored, sheet: str, edits: tuple[Edit, ...], entry: Entry | None = None
) -> tuple[Stored, dict[int, Any]]:
    """The project afterwards, and for each edit its row's `id` and any `errors` and `conflicts` by column."""
    saving = _Saving(stored, sheet, entry := entry or Entry(stored.document))
    # No two kinds have the same number of different columns, so a page from before a change of kind is refused.
    earlier = (FIRST_WIDTHS.get(sheet), _LATER_WIDTHS.get(sheet)) if stored.document.kind == "norms" else ()
    widths = {len(saving.columns), *earlier}
    if any(len(texts) not in widths for edit in edits for texts in (edit.cells, edit.seen) if texts):
        raise refusal("old_page", _("This page is out of date. Copy what you typed, and reload the page."))
    expect_places(entry, sheet, [edit.cells for edit in edits if edit.cells])
    outcomes = {edit.key: saving.take(edit) for edit in edits}
    saving.renumber(outcomes)
    saving.name_authors(edits, outcomes)
    saving.write()
    saving.delete_left_parents(edits)
    services.save_origin(stored, entry.locator.origin)
    for key, row in saving.rows_by_key.items():
        outcomes[key]["id"] = row.pk
    for key, parents in saving.created.items():
        outcomes[key]["created"] = {name: parent.pk for name, parent in parents.items()}
    return services.settle(stored), outcomes


class _Saving:
    def __init__(self, stored: Stored, sheet: str, entry: Entry) -> None:
        self.entry = entry
        self.stored, self.sheet, (self.kind, self.model) = stored, sheet, KINDS[sheet]
        self.columns = _columns_for(stored.document.kind, sheet)
        self.known = {row.ids[-1]: row for row in rows_of(stored, sheet)}
        self.rows_by_key: dict[int, Any] = {}
        self.changed: list[tuple[Any, Any, Edit]] = []
        self.deleted: list[int] = []
        self.new_parents: dict[type, list[Any]] = {models.Source: [], models.Unit: []}
        self.created: dict[int, dict[str, Any]] = defaultdict(dict)  # the same, by the key of the edit that named them
        self.sources: dict[str, list[models.Source]] = defaultdict(list)
        self.units: dict[str, list[models.Unit]] = defaultdict(list)
        for row in rows_of(stored, "sources"):
            self.sources[row.part.number].append(models.Source(pk=row.ids[0]))
        for row in rows_of(stored, "units"):
            self.units[row.parents["source"]].append(models.Unit(pk=row.ids[1], number=row.part.number))

    @cached_property
    def substances(self) -> dict[str, Substance]:
        return catalogue_substances() | self.stored.document.substance_by_code

    def take(self, edit: Edit) -> dict[str, Any]:
        row, names = self.known.get(edit.id or 0), [column.name for column in self.columns]
        now = row.texts(self.sheet, self.entry.display, self.stored.document.kind) if row else [""] * len(names)
        seen = [*edit.seen, *now[len(edit.seen) :]] if row else now
        compared = zip(self.columns, now, seen, strict=True)
        theirs = {column.name: text for column, text, old in compared if not column.reads_as(old, text)}
        if edit.cells is None:
            return {"id": edit.id, "conflicts": theirs} | (self._delete(row) if row and not theirs else {})
        if edit.id and not row and not edit.restores:
            return {"id": edit.id, "gone": True}
        start = row.part if row else self._removed(edit) or self._copied(edit)
        if start and not row:  # Here too, only the cells that differ are read.
            seen = now = Row((), "", start, {}).texts(self.sheet, self.entry.display, self.stored.document.kind)
        cells = zip(names, [*edit.cells, *now[len(edit.cells) :]], seen, now, strict=True)
        typed = {name: text for name, text, old, new in cells if text not in (old, new)}
        conflicts = {
            column.name: new
            for column, old, new in zip(self.columns, seen, now, strict=True)
            if column.name in typed and _clashes(column, old, typed[column.name], new)
        }
        typed = {name: text for name, text in typed.items() if name not in conflicts}
        undone = undone_texts(edit.exact, typed, theirs)
        typed = {name: self._in_one_line(name, text) for name, text in typed.items() if name not in undone}
        shown = dict(zip(names, now, strict=True))
        plain = {name: text for name, text in typed.items() if name not in PLACE_COLUMNS}
        values, errors = self._parsed(plain | undone, row)
        try:
            values |= read_places(self.entry, typed, shown, start)
        except ValueError as problem:
            errors |= dict.fromkeys(typed.keys() & PLACE_COLUMNS, str(problem))
        if values or (start and not row):
            self._apply(edit, row, start or self.kind(), values, errors)
        outcome = {"id": edit.id if row else None, "errors": errors, "conflicts": conflicts}
        readings = self._readings({name: text for name, text in typed.items() if name not in errors}, shown)
        return outcome | ({"readings": readings} if readings else {})

    def _delete(self, row: Row) -> dict[str, Any]:
        """The history keeps no release, receptor or building, so the page keeps it for undo."""
        self.deleted.append(row.ids[-1])
        is_kept_by_page = isinstance(row.part, Receptor | Building) or (
            isinstance(row.part, Release) and not row.part.calculated
        )
        return {"removed": row.part.model_dump(mode="json", exclude_defaults=True)} if is_kept_by_page else {}

    def _in_one_line(self, name: str, text: str) -> str:
        """A pasted cell may have two lines, and 5 above 120 must not be read as 5 120."""
        is_number = any(c.name == name and c.codec in (NUMBER, SIZE, WHOLE, ORDINATE) for c in self.columns)
        return text.strip().replace("\n", "¶") if is_number else text

    def _readings(self, typed: dict[str, str], shown: dict[str, str]) -> dict[str, str]:
        """How the numbers were read that could mean thousands."""
        names = {column.name for column in self.columns if column.codec in (NUMBER, SIZE)}
        if self.entry.display.system == "metres":
            names |= PLACE_COLUMNS
        remarks = {name: thousands_remark(typed[name], shown[name]) for name in names & typed.keys()}
        return {name: remark for name, remark in remarks.items() if remark}

    def _parsed(self, typed: dict[str, str], row: Row | None) -> tuple[dict[str, Any], dict[str, str]]:
        values, errors = {}, {}
        for column in self.columns:
            if (text := typed.get(column.name)) is None or column.codec is None:
                continue
            try:
                if row and getattr(row.part, "calculated", False) and column.name not in _OWN_SETTINGS:
                    raise ValueError(_("This value comes from the unit's calculator. Change it in the calculator."))
                if column.codec in (NUMBER, SIZE, WHOLE):
                    text = without_unit(text, unit_in(column.label or LABELS[column.name.removeprefix("cleaning__")]))
                value = None if is_blank(text) else column.codec.parse(text)
                values[column.name] = (
                    code_named(value, self.substances) if value and column.choices == "substances" else value
                )
            except ValueError as problem:
                errors[column.name] = str(problem)
        return values, errors

    def renumber(self, outcomes: dict[int, Any]) -> None:
        """Of two sources that were given one number at the same time, the later takes a free one."""
        if self.sheet != "sources":
            return
        rewritten = {row.pk for row, _part, _edit in self.changed}.union(self.deleted)
        others = [row.part for key, row in self.known.items() if key not in rewritten]
        taken = {source.number for source in others} - {""}
        for i, (row, source, edit) in enumerate(self.changed):
            had_number = row.pk and self.known[row.pk].part.number
            if not edit.number_looked_free or had_number or source.number not in taken:
                continue
            sources = (*others, *(part for _row, part, _edit in self.changed))
            fitted = renumbered(source, self.stored.document.model_copy(update={"sources": sources}), True, ())
            row.number = fitted.source.number
            self.changed[i] = (row, fitted.source, edit)
            outcomes[edit.key]["renumbered"] = fitted.remarks[0]

    def name_authors(self, edits: tuple[Edit, ...], outcomes: dict[int, Any]) -> None:
        """`by` has a user's name for each column that clashes, or under "" for a row that is gone."""
        asked = [(edit, name) for edit in edits for name in outcomes[edit.key].get("conflicts", ())]
        asked += [(edit, "") for edit in edits if outcomes[edit.key].get("gone")]
        for edit, name in asked[:_MOST_AUTHORS]:
            if row := self.known.get(edit.id or 0):
                author = author_of_cell(self.stored, self.sheet, row, name)
            else:
                author = author_of_deletion(self.stored, self.sheet, edit.seen)
            outcomes[edit.key].setdefault("by", {})[name] = author

    def _apply(self, edit: Edit, row: Row | None, part: Part, values: dict[str, Any], errors: dict[str, str]) -> None:
        moved: dict[str, Any] = {name: values.pop(name) for name in ("source", "unit") if name in values}
        while True:  # What is wrong is left out, so that the row's other cells are saved.
            try:
                part = validated(self.kind, data_of(part, values))
                break
            except BadInput as problem:
                name = column_of(self.sheet, problem.findings[0].place)
                errors[name] = problem.findings[0].message
                if not (wrong := values.keys() & set(PLACE if name in PLACE else [name])):
                    return
                values = {name: value for name, value in values.items() if name not in wrong}
        try:
            parent = self._parent(edit, row, moved, errors)
        except BadInput as problem:
            errors.setdefault(problem.findings[0].place, problem.findings[0].message)
            return
        written = self.model(pk=row.ids[-1] if row else None, position=0, **parent, **columns(self.model, part))
        self.rows_by_key[edit.key] = written
        self.changed.append((written, part, edit))
        if edit.restores and not row:
            self._removals(edit).delete()

    def _removals(self, edit: Edit) -> QuerySet[models.Removal]:
        return self.stored.project.removals.filter(kind=self.sheet.removesuffix("s"), row_id=edit.id or 0)

    def _removed(self, edit: Edit) -> Part | None:
        """A row that comes back by undo brings its units and releases along."""
        removal = self._removals(edit).first() if edit.restores else None
        if removal:
            return self.kind.model_validate(removal.part)
        is_kept_by_page = edit.restores and edit.removed is not None and self.kind in (Release, Receptor, Building)
        return validated(self.kind, edit.removed) if is_kept_by_page else None

    def _copied(self, edit: Edit) -> Part | None:
        if not (original := self.known.get(edit.copies or 0)):
            return None
        part: Part = original.part
        if isinstance(part, Release):
            return part.model_copy(update={"calculated": False, "basis": ""}) if part.calculated else part
        if isinstance(part, Source):
            document = self.stored.document
            taken = (*document.sources, *(source for _row, source, _edit in self.changed))
            return duplicate_of(document.model_copy(update={"sources": taken}), part)
        return part

    def _parent(self, edit: Edit, row: Row | None, moved: dict[str, Any], errors: dict[str, str]) -> dict[str, Any]:
        """A source or a unit that is named for the first time is created."""
        if self.sheet in ("sources", "receptors", "buildings"):
            return {"project": self.stored.project}
        if row and not moved:
            return {"source_id" if self.sheet == "units" else "unit_id": row.ids[-2]}
        wanted = (row.parents if row else {}) | moved
        number = wanted.get("source")
        if not number or "unit" in errors:
            raise refusal(
                "missing_value", _("Enter the source that this row belongs to."), "unit" if number else "source"
            )
        if len(self.sources[number]) > 1:
            raise refusal(
                "duplicate_source", _("Another source also has the number %(number)s."), "source", number=number
            )
        if not self.sources[number]:
            source = self._new(models.Source, {"number": number}, Source, project=self.stored.project)
            self.sources[number].append(source)
            self.created[edit.key]["source"] = source
        if self.sheet == "units":
            return {"source": self.sources[number][0]}
        units = [unit for unit in self.units[number] if wanted.get("unit") in (None, unit.number)]
        if len(units) > 1:
            raise refusal(
                "which_unit",
                _(
                    "This source has several generating units. Enter the number of one unit. No other unit of this "
                    "source may have the same number."
                ),
                "unit",
            )
        if not units:
            units = [self._new(models.Unit, {"number": wanted.get("unit")}, Unit, source=self.sources[number][0])]
            self.units[number] += units
            self.created[edit.key]["unit"] = units[0]
        return {"unit": units[0]}

    def _new(self, model: Any, data: dict[str, Any], kind: type[Part], **parent: Any) -> Any:
        try:
            row = model(position=0, **parent, **columns(model, validated(kind, data)))
        except BadInput as problem:
            raise refusal("wrong_type", problem.findings[0].message, "source") from None
        self.new_parents[model].append(row)
        return row

    def write(self) -> None:
        mine = self.model.objects.filter(self.model._of_project(self.stored.project))
        mine.filter(pk__in=self.deleted).delete()
        for model, rows in self.new_parents.items():
            storage.append_rows(model, self.stored.project, rows)
        positions = dict(mine.values_list("pk", "position"))
        new = [(row, part, edit) for row, part, edit in self.changed if not row.pk]
        old = [row for row, _part, _edit in self.changed if row.pk in positions]
        for row in old:
            row.position = positions[row.pk]
        storage.save_rows(old)
        storage.append_rows(self.model, self.stored.project, [row for row, _part, _edit in new])
        if any(edit.before for _row, _part, edit in new):
            # As the sheet lists them: positions alone do not order the rows of different parents.
            listed = {key: i for i, key in enumerate(self.known)}
            rows = sorted(mine, key=lambda row: listed.get(row.pk, len(listed)))
            _reorder(rows, {row.pk: edit.before for row, _part, edit in new})
        if self.sheet == "sources":
            storage.write_units([(row.pk, i, unit) for row, part, _edit in new for i, unit in enumerate(part.units)])
        elif self.sheet == "units":
            storage.write_releases([(row.pk, part) for row, part, _edit in new])
        elif self.sheet == "releases":
            kept = {row.pk: part for row, part, _edit in self.changed if row.pk not in self.deleted}
            models.Cleaning.objects.filter(release__in=kept).delete()
            storage.write_cleanings(list(kept.items()))

    def delete_left_parents(self, edits: tuple[Edit, ...]) -> None:
        left = [edit.created for edit in edits if (row := self.known.get(edit.id or 0)) and may_take_parents_along(row)]
        source_ids = {parents.source for parents in left if parents.source}
        unit_ids = {parents.unit for parents in left if parents.unit}
        delete_bare_parents(self.stored, source_ids, unit_ids)


def _clashes(column: Column, seen: str, typed: str, stored: str) -> bool:
    """A text that only spells the stored value in another way is that value."""
    # The first cell of a cleaning brings the defaults of the others, which the user may be typing in by then.
    if not seen and stored == column.text(CLEANING.get(column.name)):
        return False
    base, mine = (stored if column.reads_as(text, stored) else text for text in (seen, typed))
    return is_clash(base, mine, stored)


def _reorder(rows: list[Any], before: dict[int, int | None]) -> None:
    rank = {row.pk: i for i, row in enumerate(rows)}
    rows.sort(key=lambda row: (rank.get(before.get(row.pk) or row.pk, len(rows)), row.pk not in before))
    for position, row in enumerate(rows):
        row.position = position
    storage.save_rows(rows)
