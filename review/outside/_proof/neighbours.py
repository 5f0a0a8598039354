"""The rows of annexes 4 to 6 that describe a neighbour's sources: by a caption above them, or by a reviewer's mark."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from inventory.findings import warning
from inventory.importing.annexes import _source_number
from inventory.importing.grid import text_of
from inventory.importing.headings import TOTAL
from inventory.importing.reading import Notes
from inventory.importing.tables import Table, is_data
from inventory.values import is_blank, quoted
from review.outside._proof.corrections import Correction
from review.outside.claim import Spot
from review.outside.printed import Entry
from review.outside.sheets import spot_of_row, squeezed

NEIGHBOURS = "მეზობ|მომიჯნავე|ფონურიწყარო|ფონისსახით|neighbo|сосед|фоновыеисточ"
_CAPTION = re.compile(f"{NEIGHBOURS}|ფონურ|background|фонов")
_LEGAL_FORM = re.compile(r"\b(შ\.?პ\.?ს|ს\.?ს|სპს|ი[./]?მ|llc|ltd|jsc|inc|gmbh|ооо|[оз]?ао|ип)\b", re.IGNORECASE)


@dataclass
class SourceRows:
    """All that annexes 4 to 6 hold of one source."""

    number: str
    rows: list[tuple[Table, int]] = field(default_factory=list)
    caption: str = ""  # the words above it that name a neighbour
    is_neighbour: bool = False
    is_marked: bool = False

    @property
    def spot(self) -> Spot:
        """Its first row in annex 5, if that lists it."""
        table, y = min(self.rows, key=lambda row: row[0].kind != "5")
        return spot_of_row(table.grid, y)


def sources_in(tables: Sequence[Table], plant: str, annex_9: Sequence[Entry], notes: Notes) -> list[SourceRows]:
    """A source that has a norm in annex 9 is the plant's own, whatever stands above it."""
    theirs = {name for name in {entry.name for entry in annex_9} if _names_neighbour(name, plant)}
    with_norms = {entry.source for entry in annex_9 if entry.name not in theirs}
    found: dict[tuple[str, bool], SourceRows] = {}
    for annex in "456":
        above_captions: set[str] = set()
        own = [table for table in tables if table.kind == annex]
        for table, y, number, caption in _rows(own, plant, bool(with_norms)):
            above_captions |= set() if caption else {number}
            is_second = bool(caption) and number in above_captions  # A neighbour may count its sources from 1.
            source = found.setdefault((number, is_second), SourceRows(number))
            source.rows.append((table, y))
            source.caption = source.caption or caption
            source.is_neighbour = bool(source.caption) and (is_second or number not in with_norms)
    sources = list(found.values())
    is_all_captioned = all(source.is_neighbour for source in sources)
    for source in sources:
        mark = _mark_of(source, notes.answers)
        source.is_marked = mark is not None
        source.is_neighbour = mark.kind == "neighbour" if mark else source.is_neighbour and not is_all_captioned
    return sources


def _rows(tables: Sequence[Table], plant: str, has_norms: bool) -> Iterator[tuple[Table, int, str, str]]:
    """Each row of a source, with its number and the neighbour's caption that it stands under."""
    number = caption = ""
    for table in tables:
        for y in table.rows:
            row = table.grid.rows[y]
            cells = {name: text_of(value) for name, value in zip(table.fields, row, strict=False) if value != ""}
            filled = [text for text in map(text_of, row) if not is_blank(text)]
            if filled and TOTAL.match(filled[0].casefold()) and "code" not in cells:
                number = ""
            elif len(filled) == 1 and not is_data(row) and not re.fullmatch(r"\w?\W?\d+", filled[0]):
                # Other words may name the neighbour's workshop. Only annex 9 can show where its sources end.
                caption = filled[0] if _names_neighbour(filled[0], plant) else caption * has_norms
            elif filled:
                number = _number(cells.get("source", "")) or number
                workshop = cells.get("workshop", "")
                if number:
                    yield table, y, number, workshop if has_norms and _names_neighbour(workshop, plant) else caption


def _number(text: str) -> str:
    try:
        return "" if is_blank(text) or not re.search(r"\w", text) else _source_number(text)
    except ValueError:  # The annex's reader reports it.
        return ""


def _names_neighbour(words: str, plant: str) -> bool:
    if _CAPTION.search(squeezed(words)):
        return True
    name, own = (re.sub(r"\W", "", squeezed(_LEGAL_FORM.sub("", text))) for text in (words, plant))
    return bool(_LEGAL_FORM.search(words)) and not (own and (own in name or name in own))


def _mark_of(source: SourceRows, answers: Mapping[str, str]) -> Correction | None:
    for table, y in source.rows if answers else ():
        spot = spot_of_row(table.grid, y)
        if (answer := answers.get(spot.key)) in ("neighbour", "own"):
            return Correction(kind="own" if answer == "own" else "neighbour", spot=spot, read=source.number)
    return None


def marks_of(sources: Sequence[SourceRows], answers: Mapping[str, str]) -> list[Correction]:
    return [mark for source in sources if (mark := _mark_of(source, answers))]


def parted(tables: Sequence[Table], sources: Sequence[SourceRows], notes: Notes) -> tuple[list[Table], list[Table]]:
    """The tables with the plant's own rows, and their copies with the neighbours' rows."""
    by_caption: dict[str, list[SourceRows]] = {}
    for source in sources:
        if source.is_neighbour and not source.is_marked:
            by_caption.setdefault(source.caption, []).append(source)
    for caption, listed in by_caption.items():
        message = _("These sources stand under “%(caption)s”, so ZDG takes them as a neighbour's: %(sources)s.")
        values = {"caption": quoted(caption), "sources": ", ".join(source.number for source in listed)}
        notes.add(warning("neighbours_rows", str(listed[0].spot), message, **values))
    theirs = {(id(table), y) for source in sources if source.is_neighbour for table, y in source.rows}

    def part(table: Table, is_theirs: bool) -> Table:
        rows = [y for y in table.rows if ((id(table), y) in theirs) is is_theirs]
        return replace(table, rows=rows, fields=list(table.fields), units={})

    neighbours = [copy for table in tables if (copy := part(table, True)).rows]
    return [copy for table in tables if (copy := part(table, False)).rows], neighbours
