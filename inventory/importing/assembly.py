"""From files of tables to the project that they make. `_patching` lays their rows over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from inventory.checks import limits
from inventory.document import Document, Substance
from inventory.findings import BadInput, warning
from inventory.geography.display import new_origin_in_words
from inventory.geography.locating import Locator
from inventory.importing._forms import BALANCE, balance_rows, with_utilisation, words_for
from inventory.importing._operation_tables import Listing, listings_apart, operation_in
from inventory.importing._patching import sharing
from inventory.importing._patching.receptors import of_row, with_receptors
from inventory.importing._patching.sources import with_sources
from inventory.importing._printouts import with_flat_printouts
from inventory.importing.accounting import account_for, no_table
from inventory.importing.annexes import Annexes
from inventory.importing.files.formats import read_grids
from inventory.importing.grid import Grid
from inventory.importing.reading import Notes
from inventory.importing.tables import Table, Vocabulary, survey_tables

# Released names.
ROUNDING = sharing.ROUNDING
OUTLET = ("geometry", "width_m", "height_m", "diameter_m", "mouth_m", "velocity_m_s", "flow_m3_s", "temperature_c")


@dataclass(frozen=True)
class Import:
    tables: list[Table]
    notes: Notes
    document: Document


def read_tables(files: Sequence[tuple[str, bytes]], words: Vocabulary, notes: Notes) -> list[Table]:
    return tables_among(_grids_of(files, notes), words, notes)


def _grids_of(files: Sequence[tuple[str, bytes]], notes: Notes) -> list[tuple[str, list[Grid]]]:
    grids = []
    for name, content in files:
        try:
            grids.append((name, with_flat_printouts(name, read_grids(content, notes, name), notes)))
        except BadInput as problem:
            notes.add(replace(problem.findings[0], place=name))
    return grids


def tables_among(files: Sequence[tuple[str, list[Grid]]], words: Vocabulary, notes: Notes) -> list[Table]:
    """The notes get what is left out, and a refusal for each file that has no table to import."""
    survey = survey_tables(files, words, notes.answers)
    account_for(survey, notes)
    for name, grids in files:
        own = [table for table in survey.tables if table.file == name]
        if not any(table.kind or table.is_withheld or notes.answers.get(table.key) == "skip" for table in own):
            notes.add(no_table(name, grids, own, words))
    return survey.tables


def import_tables(
    files: Sequence[tuple[str, bytes]], into: Document, catalogue: Mapping[str, Substance], answers: Mapping[str, str]
) -> Import:
    """Only the fields that the tables have are changed, unless the answer "replace" is "yes"."""
    notes = Notes(answers)
    listings, grids = listings_apart(_grids_of(files, notes))
    tables, locator = tables_among(grids, words_for(into), notes), Locator(into, notes)
    document = with_tables(into, tables, {**catalogue, **into.substance_by_code}, locator, listings)
    return concluded(tables, document, locator)


def with_tables(
    into: Document,
    tables: Sequence[Table],
    substances: Mapping[str, Substance],
    locator: Locator,
    listings: Sequence[Listing] = (),
) -> Document:
    """`listings` are the tables of modes, short releases, salvos and parts of a dust."""
    annexes = _annexes_in(tables, substances, locator)
    document = with_sources(into, annexes, operation_in(listings, locator.notes))
    document = with_receptors(document, [*map(of_row, annexes.receptors)], locator.notes, "move")
    return with_utilisation(document, balance_rows(tables, substances, locator.notes))


def _annexes_in(tables: Sequence[Table], substances: Mapping[str, Substance], locator: Locator) -> Annexes:
    annexes = Annexes(locator.notes, substances, locator=locator)
    for table in tables:
        if table.kind not in ("", BALANCE):
            annexes.read(table)
    for totals in annexes.totals.values():
        totals.check()
    return annexes


def concluded(tables: list[Table], document: Document, locator: Locator) -> Import:
    """With the origin that the import has set, and checked against the limits."""
    notes = locator.notes
    if locator.origin != document.enterprise.utm:
        notes.add(warning("origin_set", "", new_origin_in_words(locator.origin)))
    for finding in limits.sizes(document):
        notes.add(finding)
    return Import(tables, notes, locator.with_origin(document))
