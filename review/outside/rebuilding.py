"""From a dossier's file to the project that it describes, and to the figures that it prints."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from inventory._filing_kinds import FILING_KINDS
from inventory._modes import most_at_once
from inventory.catalogue import with_catalogue
from inventory.document import Climate, Document, Enterprise, Group, Substance
from inventory.emissions import Emission, emissions_of
from inventory.findings import BadInput, refusal, warning
from inventory.geography.locating import Locator
from inventory.glossary import LABELS
from inventory.importing._forms import BALANCE, are_forms, balance_rows, words_for
from inventory.importing._operation_tables import Listing, listings_apart
from inventory.importing.accounting import _may_continue
from inventory.importing.annexes import Amount, Annexes
from inventory.importing.assembly import with_tables
from inventory.importing.files.formats import kind_of, read_grids
from inventory.importing.files.kinds import Kind
from inventory.importing.files.libreoffice import readable
from inventory.importing.files.pdf.reading import read_pdf
from inventory.importing.grid import Grid
from inventory.importing.headings import ANNEXES
from inventory.importing.reading import Line, Notes, _ranges
from inventory.importing.tables import Table, Vocabulary, survey_tables
from inventory.project_file import FORMAT, read_project, validated
from inventory.text_files import LARGEST_PROJECT_BYTES, require_size
from review.outside import particulars, printed
from review.outside._account import Omission, account_of, list_as_left_out
from review.outside._proof.addresses import addressed
from review.outside._proof.cells import unread_in_particulars, unread_in_tables
from review.outside._proof.corrections import Correction, corrected, tell_of_unused
from review.outside._proof.neighbours import NEIGHBOURS, SourceRows, marks_of, parted, sources_in
from review.outside._proof.originals import ReadTable, originals_of
from review.outside._proof.suspicion import Case
from review.outside._sought import ANNEX_PAGES
from review.outside.naming import Namer
from review.outside.printed import Entry
from review.outside.sheets import Sheet, sheets_of, spot_of_row, squeezed

DOSSIER_KINDS = (Kind.PDF, Kind.WORD, Kind.ODT, Kind.DOC, Kind.RTF, Kind.WORD_2003, Kind.WORKBOOK)
_OF_A_REPORT = r"^(form|ფორმა|форма)(no\.?|n|#)?[1-4](?!\d)|inventoryreport|ინვენტარიზაციის(ტექნიკური)?ანგარიში$"


@dataclass(frozen=True)
class Dossier:
    """`document` holds only what the dossier prints. `amounts` are annexes 4, 5 and 6, by their numbers."""

    document: Document
    amounts: Mapping[str, Sequence[Amount]]
    limits: Sequence[Entry]
    balance: Sequence[Entry]
    shares: Sequence[Entry]
    source_norms: Sequence[Entry]
    plant_norms: Sequence[Entry]
    states_cut: bool
    notes: Notes
    _form_4: Sequence[tuple[str, Line]] = ()  # of an inventory report, each row with its code
    _is_all_read: bool = True  # No table or row that may belong to the sources is left out.
    _account: Sequence[Omission] = ()
    _sources: Sequence[SourceRows] = ()
    _unread: Sequence[Case] = ()  # the cells that could not be read
    _unread_entries: Mapping[str, Case] = field(default_factory=dict)  # in annexes 1 and 2, by the field's path
    _corrections: Sequence[Correction] = ()
    _originals: Sequence[ReadTable] = ()
    _ends_its_page: bool = False  # No table follows annex 5 on its last page.

    @property
    def emitted(self) -> dict[str, tuple[float, float]]:
        """Annex 5's sums, g/s and t/year. Where equipment takes turns, the g/s is the most at one time."""
        sums: dict[str, tuple[float, float]] = {}
        for amount in (amount for amount in self.amounts["5"] if amount.code):
            g_s, t_year = sums.get(amount.code, (0.0, 0.0))
            sums[amount.code] = (round(g_s + (amount.g_s or 0), 12), round(t_year + (amount.t_year or 0), 12))
        for code, (g_s, t_year) in sums.items():
            rates = [(amount.source, amount.g_s or 0.0) for amount in self.amounts["5"] if amount.code == code]
            sums[code] = (round(g_s - self._idle_g_s(code, rates), 12), t_year)
        return sums

    def _idle_g_s(self, code: str, rates: Iterable[tuple[str, float]]) -> float:
        """By how much the sum of some sources' highest g/s exceeds the most that they emit at one time."""
        emissions = [e for e in self._emissions if e.substance == code]
        in_sets = {emission.source.number for emission in emissions if emission.mode}
        printed = {source: g_s for source, g_s in rates if source in in_sets}
        highest = {source: most_at_once(e for e in emissions if e.source.number == source) for source in printed}
        factors = {source: printed[source] / g_s for source, g_s in highest.items() if g_s}
        together = most_at_once(emissions, lambda emission: emission.g_s * factors.get(emission.source.number, 0.0))
        return sum(printed[source] for source in factors) - together

    @cached_property
    def _emissions(self) -> list[Emission]:
        return [emission for emission in emissions_of(self.document) if not emission.source.neighbour]

    @property
    def norms(self) -> dict[str, tuple[float, float]]:
        """Annex 10's; for a substance that it lacks, annex 5's sums."""
        rows = ((entry.code, entry.figures["g_s"], entry.figures["t_year"]) for entry in self.plant_norms)
        return self.emitted | {code: (g_s.value, tonnes.value) for code, g_s, tonnes in rows if code and g_s and tonnes}


def is_dossier(content: bytes) -> bool:
    return kind_of(content) in (*DOSSIER_KINDS, Kind.LOCKED)  # Reading a locked one says what to do.


def project_carried_by(content: bytes) -> Document | None:
    """A PDF of ZDG's own carries its project, which supplies what the pages do not print."""
    try:
        return read_project(content) if kind_of(content) is Kind.PDF else None
    except BadInput:
        return None


def read_dossier(
    content: bytes,
    catalogue: Mapping[str, Substance],
    answers: Mapping[str, str],
    progress: Callable[[float], None] = lambda _done: None,
) -> Dossier:
    """Its `notes` hold the questions and the errors, which the caller must heed."""
    notes = Notes(answers)
    in_file = addressed(_grids(content, notes, progress))
    grids, corrections = corrected(in_file, notes)
    sheets = sheets_of(grids)
    limits = printed.limits_in(sheets)
    listed = {entry.code: _substance(entry, catalogue) for entry in limits if entry.code}
    document = _particulars(grids, sheets, notes).changed(substances=tuple(listed.values()))
    document, substances = document.changed(kind=_kind_in(grids, sheets, notes)), {**catalogue, **listed}
    is_workbook = kind_of(content) is Kind.WORKBOOK
    if is_workbook and document.kind == "norms":
        message = _("ZDG checks a workbook only as an inventory report, and found no forms 1 to 4 in this one.")
        raise refusal("not_a_dossier", message)
    tables, neighbours, seconds, is_each_once = _inventory_tables(grids, notes, words_for(document))
    sources = sources_in(tables, document.enterprise.name, printed.source_norms_in(sheets, Namer({})), notes)
    own, among_own = parted(tables, sources, notes)
    corrections += marks_of(sources, answers)
    tell_of_unused(corrections, notes)
    # In a workbook, a table's title stands above its first heading.
    listings = listings_apart([("", grids)])[0] if is_workbook else [*map(_listing, sheets)]
    document, amounts = _with_sources(document, own, [*among_own, *neighbours], listings, substances, notes)
    document = with_catalogue(document, catalogue, ())
    namer = Namer(document.substance_by_code)
    shares, divisors = printed.shares_in(sheets, namer), printed.divisors_in(sheets, namer)
    groups = dict.fromkeys(entry.code for entry in shares if "+" in entry.code)
    account = account_of(grids, sheets, [*tables, *neighbours], namer, notes)
    apart = {found.annex for found in account if found.reason == "apart"}
    list_as_left_out(account, notes, is_forms=document.kind != "norms")
    return Dossier(
        document=document.changed(
            groups=tuple(Group(members=tuple(code.split("+")), divisor=divisors.get(code, 1)) for code in groups),
            site={"background_mg_m3": printed.background_in(sheets, namer)},
        ),
        amounts=amounts,
        limits=limits,
        balance=printed.balance_in(sheets, namer),
        shares=shares,
        source_norms=printed.source_norms_in(sheets, namer),
        plant_norms=printed.plant_norms_in(sheets, namer),
        states_cut=printed.states_cut([text for grid in grids for text in (*grid.titles, *grid.notes)]),
        notes=notes,
        _form_4=list(balance_rows(own, substances, notes)),
        _is_all_read=is_each_once and all(finding.code != "left_out" for finding in notes.findings),
        _account=[*account, *(found for found in seconds if found.annex not in apart)],
        _sources=sources,
        _unread=unread_in_tables(notes, amounts, sources, own),
        _unread_entries=unread_in_particulars(grids, notes),
        _corrections=corrections,
        _originals=originals_of(in_file, [*tables, *neighbours], sheets, sources),
        _ends_its_page=_ends_its_page(tables, grids),
    )


def _ends_its_page(tables: Sequence[Table], grids: Sequence[Grid]) -> bool:
    last = [table.grid for table in tables if table.kind == "5"][-1]
    later = grids[[grid.pages is last.pages for grid in grids].index(True) + 1 :] if last.pages else []
    return bool(last.pages) and all(grid.pages[:1] != last.pages[-1:] for grid in later)


def _kind_in(grids: list[Grid], sheets: Sequence[Sheet], notes: Notes) -> str:
    """Both kinds may call their tables forms, so only a table or a column that one kind has is sure."""
    namer = Namer({})
    if printed.shares_in(sheets, namer):
        return "norms"
    if are_forms(survey_tables([("", grids)], ANNEXES, {}).tables):
        return "inventory"
    if printed.source_norms_in(sheets, namer) or printed.plant_norms_in(sheets, namer):
        return "norms"
    tops = ([grid.name, *grid.titles, *(text for row in grid.rows[:3] for text in row[:1])] for grid in grids)
    if any(re.search(_OF_A_REPORT, squeezed(str(text)[:300])) for texts in tops for text in texts):
        options = {key: str(FILING_KINDS[key].name) for key in ("inventory", "norms")}
        return notes.ask("kind", "", _("What kind of document is this?"), options)
    return "norms"


def _grids(content: bytes, notes: Notes, progress: Callable[[float], None]) -> list[Grid]:
    require_size(content, LARGEST_PROJECT_BYTES)
    if kind_of(content) is Kind.PDF:
        return read_pdf(content, notes, progress, ANNEX_PAGES)
    return read_grids(readable(content), notes)


def _substance(entry: Entry, catalogue: Mapping[str, Substance]) -> Substance:
    """Annex 3 prints a provisional level, or ten daily limits, where a substance has no one-time limit."""
    listed = catalogue.get(entry.code, Substance(code=entry.code))
    once, daily, hazard = (figure and figure.value for figure in map(entry.figures.get, ("once", "daily", "class")))
    own = Substance(
        code=entry.code,
        name=entry.name[:500] or listed.name,
        mpc_once_mg_m3=once or None,
        mpc_daily_mg_m3=daily or None,
        hazard_class=int(hazard) if hazard in (1, 2, 3, 4) else None,
        coarse_dust=listed.coarse_dust,
    )
    is_as_listed = own.mpc_mg_m3 == listed.mpc_mg_m3 and own.mpc_daily_mg_m3 == listed.mpc_daily_mg_m3
    return listed.model_copy(update={"name": own.name}) if is_as_listed else own


def _particulars(grids: Sequence[Grid], sheets: Sequence[Sheet], notes: Notes) -> Document:
    parts: dict[str, Any] = {"format": FORMAT, "first_year": printed.first_year_in(sheets)}
    for name, part, read in (
        ("enterprise", Enterprise, particulars.enterprise_in),
        ("climate", Climate, particulars.climate_in),
    ):
        values, unread = read(grids)
        for key, value in values.items():
            try:
                validated(part, {key: value})
            except BadInput:
                unread.append(key)
        parts[name] = {key: value for key, value in values.items() if key not in unread}
        for key in unread:
            message = _("ZDG cannot understand the dossier's entry for “%(field)s”, so the field is left empty.")
            notes.add(warning("unread_entry", f"{name}.{key}", message, field=LABELS[key]))
    return validated(Document, parts)


def _with_sources(
    document: Document,
    own: Sequence[Table],
    neighbours: Sequence[Table],
    listings: Sequence[Listing],
    substances: Mapping[str, Substance],
    notes: Notes,
) -> tuple[Document, Mapping[str, Sequence[Amount]]]:
    locator = Locator(document, notes)
    # Assembling the sources changes the amounts, so those that are checked come from a reading of their own.
    annexes = Annexes(quiet := Notes(notes.answers), substances, locator=Locator(document, quiet))
    for table in (table for table in own if table.kind != BALANCE):
        annexes.read(replace(table, fields=list(table.fields), units={}))
    document = with_tables(document, own, substances, locator, listings)
    others = with_tables(document.changed(sources=()), neighbours, substances, locator).sources
    taken, sources = {source.number for source in document.sources}, list(document.sources)
    # A neighbour that only annex 4 names has no outlet to disperse from.
    for source in (source for source in others if source.height_m is not None or source.geometry):
        number = f"{source.number}*" if source.number in taken else source.number
        sources.append(source.model_copy(update={"neighbour": True, "number": number}))
    return locator.with_origin(document.changed(sources=tuple(sources))), annexes.amounts


def _listing(sheet: Sheet) -> Listing:
    """Without the ends of rows that a PDF carries over to its next page."""
    whole = (row for row in sheet.rows if len(row.filled) >= len(sheet.headings) - 1)
    return Listing(sheet.headings, [(str(row.spot), row.texts) for row in whole])


def _inventory_tables(
    grids: list[Grid], notes: Notes, words: Vocabulary
) -> tuple[list[Table], list[Table], list[Omission], bool]:
    """The plant's own, its neighbours', those left out that are just like its own, and whether none is left out.

    A program's printout repeats the sources, so each annex counts once.
    """
    survey = survey_tables([("", grids)], words, notes.answers)
    tables = [table for table in survey.tables if _is_annex(table, words)]
    own: list[Table] = []
    neighbours: list[Table] = []
    seconds: list[Omission] = []
    for before, table in zip([None, *tables], tables, strict=False):
        is_piece = before is not None and before.fields == table.fields and not _is_titled(table)
        is_neighbours = re.search(NEIGHBOURS, squeezed(" ".join(table.grid.titles[-1:])))
        if table.kind == "5" and (is_neighbours or (is_piece and any(before is found for found in neighbours))):
            neighbours.append(table)
        elif all(found.kind != table.kind for found in own) or (is_piece and own[-1] is before):
            own.append(table)
        else:
            notes.leave_out(table.title, _("ZDG has already read an earlier table with these columns."), "")
            if table.kind.isdecimal() and any(found.fields == table.fields for found in own):
                spot = spot_of_row(table.grid, table.rows[0])
                seconds.append(Omission(annex=int(table.kind), reason="second", spot=spot))
    if not any(table.kind == "5" for table in own):
        message = _(
            "No table in this file has the columns of annex 5: the sources' heights, emissions and coordinates."
        )
        if words is not ANNEXES:
            message = _("No table in this file has the columns of form 2: the sources' heights and emissions.")
        if scans := [gap.page - 1 for gap in notes._unread_pages if gap.reason == "scan"]:
            message += " " + _("These pages are pictures or scans, which ZDG cannot read: %(pages)s.") % {
                "pages": _ranges(scans)
            }
        raise refusal("no_annex_5", message)
    is_cut_off = any(_may_continue(table, survey) for table in survey.others)
    return own, neighbours, seconds, len(own) == len(survey.tables) and not is_cut_off


def _is_annex(table: Table, words: Vocabulary) -> bool:
    fields = set(table.fields)
    if table.kind == "5":
        is_placed = bool(fields & {"x", "x1", "position"}) or words is not ANNEXES
        return "height_m" in fields and is_placed and bool(fields & {"g_s", "t_year"})
    return bool(table.kind) and table.kind == words.kind_of(fields, False)


def _is_titled(table: Table) -> bool:
    return any(not re.search("continu|გაგრძელებ|продолжен", title.casefold()) for title in table.grid.titles[-1:])
