"""A cell that cannot be read is a question about that cell. The rest of the dossier is checked without it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from inventory.findings import Finding
from inventory.glossary import LABELS
from inventory.importing.annexes import Amount
from inventory.importing.grid import Grid, text_of
from inventory.importing.headings import AMOUNTS, PERCENTS
from inventory.importing.reading import Line, Notes
from inventory.importing.tables import Table
from review.outside import particulars
from review.outside._proof.addresses import row_key
from review.outside._proof.neighbours import SourceRows
from review.outside._proof.suspicion import Case, Suspicion
from review.outside.claim import Lead
from review.outside.printed import Entry
from review.outside.sheets import spot_of_row

# With more, it is a table that was misunderstood, and the dossier is refused with the list of them.
MOST_UNREAD_CELLS = 50
_NAMING = ("", "source", "code", "substance")
# The entries of annexes 1 and 2 that a calculation uses.
_CALCULATED_WITH = {
    "enterprise.settlement_distance_m": 1,
    **{f"climate.{name}": 2 for name in ("stratification", "relief", "hottest_month_c", "wind_95_m_s")},
}


def unread_in_tables(
    notes: Notes, amounts: Mapping[str, Sequence[Amount]], sources: Sequence[SourceRows], own: Sequence[Table]
) -> list[Case]:
    """Takes the errors of annexes 4 to 6 out of `notes`, and the open questions that are about one cell."""
    errors = [finding for finding in notes.findings if (finding.code, finding.severity) == ("bad_cell", "error")]
    of_annexes = (cell for cell in notes._cells if cell[1].table.kind in amounts)
    cells = {(cause, *_cell_of(line, name, cause)): line for cause, line, name in of_annexes}
    counts = Counter(cause for cause, _name, _y in cells)
    asked = {key: question for key, question in notes.questions.items() if not question.answer and counts[key] == 1}
    if len({*errors, *(cause for cause in counts if isinstance(cause, Finding))}) + len(asked) > MOST_UNREAD_CELLS:
        return []
    notes.findings[:] = [finding for finding in notes.findings if finding not in errors]
    numbers = {row_key(table.grid, y): source.number for source in sources for table, y in source.rows}
    cases = []
    for (cause, name, y), line in cells.items():
        if isinstance(cause, Finding) or cause in asked:
            fault = cause.message if isinstance(cause, Finding) else notes.questions.pop(cause).text
            source = numbers.get(row_key(line.table.grid, y), "")
            is_own = any(line.table is table for table in own)
            cases.append(_of_line(line, name, y, fault, source, amounts[line.table.kind] if is_own else None))
    for finding in (finding for finding in errors if finding not in counts):
        suspicion = Suspicion(kind="cell", annex=5, lead=Lead(), fault=str(finding))
        cases.append(Case(suspicion, (5, 9), (5, 9), shares=None, is_always_told=True))
    return list({case.suspicion.key or case.suspicion: case for case in reversed(cases)}.values())[::-1]


def _cell_of(line: Line, name: str, cause: Finding | str) -> tuple[str, int]:
    """Its field and row. The fault of a whole source begins with the field that has it."""
    if not name and isinstance(cause, Finding):
        name = cause.message.partition(":")[0].replace("diameter_m", "size")
    return name if name in line.table.fields else "", line.merged_from.get(name, line.y)


def _of_line(line: Line, name: str, y: int, fault: str, source: str, amounts: Sequence[Amount] | None) -> Case:
    """A neighbour's row has no `amounts`: it is in no sum, but it is dispersed."""
    grid, annex = line.table.grid, int(line.table.kind)
    x = line.table.fields.index(name) if name else None
    lead = Lead(sources=(source,) if source else (), spots=(spot_of_row(grid, y, x),))
    text = "" if x is None else "".join(map(text_of, grid.rows[y][x : x + 1]))
    suspicion = Suspicion(kind="cell", annex=annex, lead=lead, text=text, fault=fault)
    if amounts is None:
        return Case(suspicion, shares=None if annex == 5 else (), is_always_told=True)
    is_of_row = name in (*AMOUNTS, *PERCENTS)
    codes = {
        amount.code for amount in amounts if (_is_same_row(amount.line, line) if is_of_row else amount.source == source)
    }
    known = None if name in _NAMING or not codes else codes
    annexes = (annex,) if is_of_row or name in _NAMING else ()
    is_dispersed = (annex == 5 and name != "t_year") or name in PERCENTS
    # A source's position moves the 500 m line, and so every share.
    shares = (None if name[:1] in "xy" or name == "position" else known) if is_dispersed else ()
    return Case(suspicion, annexes, annexes, known, name if name in AMOUNTS else "", shares, is_always_told=True)


def _is_same_row(one: Line | None, other: Line) -> bool:
    return one is not None and one.table.grid is other.table.grid and one.y == other.y


def unread_in_particulars(grids: Sequence[Grid], notes: Notes) -> dict[str, Case]:
    """By the field's path."""
    cases = {}
    for path in (finding.place for finding in notes.findings if finding.code == "unread_entry"):
        if annex := _CALCULATED_WITH.get(path):
            name = path.partition(".")[2]
            _text, grid, y, x = particulars._values_in(grids)[name]
            fault = _("It must give one number for “%(field)s”.") % {"field": LABELS[name]}
            lead, text = Lead(spots=(spot_of_row(grid, y, x),)), text_of(grid.rows[y][x])
            suspicion = Suspicion(kind="cell", annex=annex, lead=lead, text=text, fault=fault)
            cases[path] = Case(suspicion, shares=None if annex == 2 else (), is_always_told=True)
    return cases


def unread_in_entries(entries: Mapping[int, Sequence[Entry]]) -> Iterator[Case]:
    """By annex. A dash or an empty cell is no question."""
    for annex, own in entries.items():
        for entry in own:
            # The daily limit counts only where there is no one-time limit.
            unused = {"class", "daily"} if entry.figures.get("once") else {"class"}
            for key, x in entry._places.items():
                if entry.row and entry.row.text(x) and not entry.figures[key] and key not in unused:
                    lead = Lead(sources=(entry.source,) if entry.source else (), spots=(entry.spot_of(key),))
                    fault = _("This is not a number.")
                    suspicion = Suspicion(kind="cell", annex=annex, lead=lead, text=entry.row.text(x), fault=fault)
                    shares = (entry.code,) if annex == 3 else ()
                    yield Case(suspicion, (annex,), (annex,), (entry.code,), key, shares, is_always_told=True)
