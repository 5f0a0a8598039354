"""Importing map files, tables and other projects as a fence, sources, neighbours, receptors or buildings."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory.document import Document, Substance
from inventory.findings import BadInput, error, warning
from inventory.geography import _buildings, fences, merging
from inventory.geography.locating import Locator, Unanswered
from inventory.geography.map_files import corners, read_map_file
from inventory.geography.map_files.features import Feature, MapFile
from inventory.geography.placing import ALL_LAYERS, Placed, counted, placed_shapes, sound_shapes
from inventory.geography.strays import _SOURCE, without_strays
from inventory.importing._operation_tables import Listing, listings_apart
from inventory.importing._patching.sources import is_replacing
from inventory.importing.accounting import account_for
from inventory.importing.assembly import Import, _annexes_in, concluded, import_tables, with_tables
from inventory.importing.files.formats import read_grids, unpacked
from inventory.importing.grid import Grid, text_of
from inventory.importing.headings import ANNEXES, _recognise, has_place
from inventory.importing.reading import Notes
from inventory.importing.tables import Table, letter, normalised, survey_tables
from inventory.text_files import decode_table

ROLES = {
    "fence": gettext_lazy("Fence"),
    "sources": gettext_lazy("The plant's own sources"),
    "neighbours": gettext_lazy("Neighbours' sources"),
    "receptors": gettext_lazy("Settlements and other receptors"),
    "buildings": gettext_lazy("Buildings"),
}
File = tuple[str, bytes]


@dataclass
class _Given:
    maps: list[MapFile] = field(default_factory=list)
    projects: list[tuple[str, Document]] = field(default_factory=list)
    table_files: list[File] = field(default_factory=list)


def import_files(
    files: Sequence[File],
    into: Document,
    catalogue: Mapping[str, Substance],
    answers: Mapping[str, str],
    role: str = "",
) -> Import:
    """Without a role, tables are read as the annexes or receptors that they hold, and anything else is a question."""
    notes = Notes(answers)
    given = _sorted_out(files, notes)
    role = answers["as"] if answers.get("as") in ROLES else role
    if not role and len(given.table_files) == len(files):
        return import_tables(files, into, catalogue, answers)
    if not role and not notes.obstacles:
        names = ", ".join(name for name, _content in files)
        notes.ask("as", names, _("What does this file show?"), {name: str(title) for name, title in ROLES.items()})
    if not role:
        return Import([], notes, into)
    importer = _Importer(into, {**catalogue, **into.substance_by_code}, role, Locator(into, notes))
    for name, other in given.projects:
        with _naming(name, notes):
            importer.add_project(name, other)
    tables = importer.add_tables(given)
    importer.add_maps(given.maps)
    return concluded(tables, importer.document, importer.locator)


@contextmanager
def _naming(file: str, notes: Notes) -> Iterator[None]:
    """What goes wrong with this file becomes a note."""
    try:
        yield
    except Unanswered:
        pass
    except ValueError as problem:
        notes.add(error("unusable_file", file, str(problem)))
    except BadInput as problem:
        first = problem.findings[0]
        notes.add(replace(first, place=", ".join(filter(None, [file, first.place]))))


def _sorted_out(files: Sequence[File], notes: Notes) -> _Given:
    given = _Given()
    for name, content in files:
        with _naming(name, notes):
            found = read_map_file(name, content, notes)
            if isinstance(found, Document):
                given.projects.append((name, found))
            elif found is None:
                given.table_files.append((name, content))
            elif found.features:
                given.maps.append(found)
            else:
                only = (
                    _("It contains only: %(things)s.") % {"things": counted(found.left_out)} if found.left_out else ""
                )
                raise ValueError(f"{_('The file contains no points, lines or areas.')} {only}".strip())
    return given


class _Importer:
    def __init__(self, document: Document, substances: Mapping[str, Substance], role: str, locator: Locator) -> None:
        self.document, self.substances, self.role = document, substances, role
        self.locator, self.notes = locator, locator.notes

    def add_project(self, name: str, other: Document) -> None:
        if self.role != "neighbours":
            raise ValueError(_("This is a project file. It can be imported only as the neighbours' sources."))
        self.document = merging.with_plant_as_neighbour(self.document, other, name, self.locator)

    def add_tables(self, given: _Given) -> list[Table]:
        """Annexes and lists of receptors are read at once. A table of mere places joins the map files."""
        grids = []
        for name, content in given.table_files:
            with _naming(name, self.notes):
                if self.role == "buildings":
                    raise ValueError(_("This is not a map file. You can paste a table of buildings on the map page."))
                grids.append((name, content, read_grids(content, self.notes, name)))
        listings, others = listings_apart([(name, found) for name, _content, found in grids])
        survey = survey_tables(others, ANNEXES, self.notes.answers)
        for table in survey.tables if self.role in ("sources", "neighbours") else ():
            _number_sources(table, self.notes.answers)
        account_for(survey, self.notes)
        tables = survey.tables
        wanted = [table for table in tables if self._is_wanted(table)]
        for name, content, found in grids:
            own = [table for table in tables if table.file == name and self.notes.answers.get(table.key) != "skip"]
            if any(table.file == name for table in wanted):
                self._tell_left_out([table for table in own if table.kind and not self._is_wanted(table)])
            elif own or not any(table.file == name for table in tables):
                with _naming(name, self.notes):
                    given.maps.append(self._places_in(name, content, found, own))
        self._read(wanted, listings if self.role == "sources" else ())
        return tables

    def _is_wanted(self, table: Table) -> bool:
        if self.role == "receptors":
            return table.kind == "receptors" and not _may_be_corners(table)
        return self.role != "fence" and table.kind in ("4", "5", "6")

    def _tell_left_out(self, tables: Sequence[Table]) -> None:
        for table in tables:
            message = _("This table is left out, because you are importing other data: %(role)s.")
            self.notes.add(warning("left_out", table.title, message, role=ROLES[self.role]))

    def _read(self, tables: Sequence[Table], listings: Sequence[Listing]) -> None:
        if self.role != "neighbours":
            self.document = with_tables(self.document, tables, self.substances, self.locator, listings)
        elif tables:
            annexes = _annexes_in(tables, self.substances, self.locator)
            self.document = merging._with_neighbours_tables(self.document, annexes)
            if self.locator.has_met_metres:
                message = _(
                    "The X and Y in this table are read as local metres from your plant's origin, not from the "
                    "neighbour's origin."
                )
                self.notes.add(warning("doubtful_file", tables[0].title, message))

    def _places_in(self, name: str, content: bytes, grids: list[Grid], tables: list[Table]) -> MapFile:
        tables = [table for table in tables if not table.is_withheld]
        lists = [table for table in tables if table.kind in ("", "receptors") and has_place(set(table.fields))]
        if not lists and any(table.kind for table in tables):
            raise ValueError(_("This table lists emission sources. Import it as sources or as neighbours."))
        if lists:
            groups = [corners.corners_in_table(table, self.notes) for table in lists]
            for table in lists:
                corners._leave_out_other_columns(table, self.role, self.notes)
        elif grids and not grids[0].name:  # Text, whose commas may be decimal marks and no separators.
            groups = [corners.corners_in_lines(decode_table(unpacked(content)).splitlines())]
        else:
            groups = [corners.corners_in_lines(corners.lines_of_grid(grid)) for grid in grids if not grid.is_hidden]
        found = MapFile(name)
        for group in filter(None, groups):
            group = corners._of_one_thing(group, name, self.notes) if self.role == "fence" else group
            (corners.add_as_outlines if self._is_outline(name, len(group)) else corners.add_as_points)(group, found)
        if not found.features and not self.notes.obstacles:
            raise ValueError(_("No positions were found. A table needs X and Y, or latitude and longitude."))
        return found

    def _is_outline(self, name: str, count: int) -> bool:
        if self.role != "receptors" or count < 3:
            return self.role == "fence"
        options = {"outline": _("The corners of one outline"), "points": _("Separate points")}
        return self.notes.ask("rows", name, _("What are the rows of this table?"), options) == "outline"

    def add_maps(self, maps: Sequence[MapFile]) -> None:
        preferences = {"fence": (fences._nearly_encloses, fences.could_enclose), "receptors": (_has_receptors,)}
        preferences["buildings"] = (_has_walls,)
        shapes: list[Placed] = []
        for number, found in enumerate(maps, start=1):
            with _naming(found.name, self.notes):
                key = f"f{number}." if len(maps) > 1 else ""
                shapes += placed_shapes(found, key, self.locator, *preferences.get(self.role, (bool,)))
                if self.role == "fence":
                    self._show_layers(found, key)
        if maps and not self.notes.obstacles:
            self.document = self._with_shapes(shapes, ", ".join(found.name for found in maps))

    def _show_layers(self, found: MapFile, key: str) -> None:
        """While the layer is not chosen, a trial reading of them all gives the map something to choose from."""
        question = self.notes.questions.get(f"{key}layer")
        if question and not question.answer:
            trial = Locator(self.document, Notes({**self.notes.answers, question.key: ALL_LAYERS}))
            with suppress(ValueError, BadInput):
                shapes = placed_shapes(found, key, trial, fences._nearly_encloses, fences.could_enclose)
                fences._show_layers(shapes, question.key, self.notes)

    def _with_shapes(self, shapes: list[Placed], where: str) -> Document:
        document, notes = self.document, self.notes
        if self.role == "fence":
            fence = fences.fence_from(shapes, where, notes)
            return document.changed(site=document.site.model_copy(update={"outline": fence})) if fence else document
        shapes = list(sound_shapes(without_strays(shapes, self.role, notes), notes))
        if hidden := sum(placed.feature.is_hidden for placed in shapes):
            message = _("Objects that are hidden in the file are imported too: %(count)s.")
            notes.add(warning("doubtful_file", where, message, count=hidden))
        if self.role == "buildings":
            return _buildings.with_buildings(document, shapes, where, notes)
        if self.role == "receptors":
            if shapes and all(placed.shape.geom_type == "LineString" for placed in shapes):
                notes.add(
                    error(
                        "no_outline",
                        where,
                        _("The file contains only open lines. A receptor must be a point or a closed outline."),
                    )
                )
            _buildings.warn_of_floors(shapes, where, notes)
            return merging.with_receptors(document, shapes, notes)
        if self.role == "neighbours":
            return merging.with_neighbours(document, [merging.as_source(placed, is_own=False) for placed in shapes])
        return merging.with_sources(document, shapes, is_replacing(notes))


def _number_sources(table: Table, answers: Mapping[str, str]) -> None:
    """In a list of positions, “No” and “Name” are the sources', unless the names hold numbers like გ-3."""
    if table.kind not in ("", "receptors") or not has_place(set(table.fields)) or answers.get(table.key) == "skip":
        return
    headings = _recognise([[*map(normalised, path)] for path in table.headings])
    x = headings.index("number") if "number" in headings else None
    if x is None or table.is_withheld or table.fields[x] or f"{table.key}.{letter(x)}" in answers:
        return
    names = (text_of(cell) for y in table.rows for i, cell in enumerate(table.grid.rows[y]) if i != x)
    if x not in table.grid.unseen_columns and not any(map(_SOURCE.match, names)):
        table.fields = ["source" if i == x else {"name": "source_name"}.get(f, f) for i, f in enumerate(table.fields)]
        table.offered, table.kind = list(table.fields), "5"


def _has_receptors(features: Sequence[Feature]) -> bool:
    return any(feature.shape == "point" for feature in features) or fences.encloses(features)


def _has_walls(features: Sequence[Feature]) -> bool:
    return any(feature.shape != "point" for feature in features)


def _may_be_corners(table: Table) -> bool:
    """Rows with no kind, that are only numbered or all bear one name."""
    column, rows = table.fields.index("name"), [table.grid.rows[y] for y in table.rows]
    names = {text_of(row[column]) for row in rows if column < len(row)} - {""}
    return "kind" not in table.fields and len(rows) > 2 and (len(names) < 2 or all(map(str.isdecimal, names)))
