"""A dossier's own rows on a page: a picture of them from a PDF, and a table from any other file."""

from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from inventory.importing.tables import letter
from inventory.store import uploads
from review.outside._proof.crops import crops_of
from review.outside._proof.originals import ReadRow, ReadTable, excerpt_of
from review.outside._proof.suspicion import table_name
from review.outside.checking import Checked
from review.outside.claim import Spot
from review.outside.tables import _corrections_in_words, _row, _titles

# Each is a picture inside the page. The others have a link to their row.
MOST_ORIGINALS = 40


@dataclass(frozen=True)
class ShownCell:
    address: str
    text: str
    rows: int
    columns: int
    is_marked: bool


@dataclass
class Original:
    title: str
    spot: Spot
    table: dict[str, Any] | None = None
    picture: str = ""  # a PNG file, in base64


def shown_table(table: ReadTable, marked: Sequence[str] = (), texts: Mapping[str, str] = {}) -> dict[str, Any]:
    """`marked` are addresses of rows or cells, and `texts` replace those of some cells."""
    width, heading = table.width, []
    free_from: dict[int, int] = {}
    for y, row in enumerate(table.head):
        cells = []
        for x, cell in _cells(row, width, len(table.head) - y, marked, texts):
            if free_from.get(x, 0) <= y:
                free_from |= dict.fromkeys(range(x, x + cell.columns), y + cell.rows)
                cells.append(cell)
        heading.append(cells)
    rows = [(row, [cell for _x, cell in _cells(row, width, 1, marked, texts)]) for row in table.rows]
    return {"head": heading, "rows": rows}


def _cells(
    row: ReadRow, width: int, most_rows: int, marked: Sequence[str], texts: Mapping[str, str]
) -> Iterator[tuple[int, ShownCell]]:
    x = 0
    while x < width:
        address, (rows, columns) = f"{row.spot.key}.{letter(x)}", row.merged.get(x, (1, 1))
        text = texts.get(address, "".join(row.cells[x : x + 1]))
        is_marked = address in marked or row.spot.key in marked
        yield x, ShownCell(address, text, min(rows, most_rows), min(columns, width - x), is_marked)
        x += columns


def originals_at(checked: Checked, file_name: str, places: Sequence[Sequence[Spot]]) -> list[list[Original]]:
    """For each list of places. A check that was stored without its rows has none."""
    found: list[list[Original]] = []
    pictured, room = [], MOST_ORIGINALS
    for spots in places:
        found.append([])
        for spot in {spot.key: spot for spot in spots if spot.key}.values():
            if excerpt := excerpt_of(checked.tables, spot.key):
                original = Original(table_name(excerpt.table.annex, checked.document.kind != "norms"), spot)
                found[-1].append(original)
                room -= 1
                if room >= 0 and excerpt.row.box:
                    pictured.append((original, excerpt))
                elif room >= 0:
                    original.table = shown_table(excerpt.table, [spot.address])
    crops = crops_of(uploads.read(file_name), [excerpt for _original, excerpt in pictured]) if pictured else []
    for (original, _excerpt), crop in zip(pictured, crops, strict=True):
        original.picture = b64encode(crop).decode()
    return found


def reading_context(checked: Checked, file_name: str) -> dict[str, Any]:
    """`file_name` is the stored dossier's."""
    false, questions = checked.false_claims, [found for found in checked.suspicions if not found.is_confirmed]
    places = [[claim.spot, *(claim.lead.spots if claim.lead else ())] for claim in false]
    originals = originals_at(checked, file_name, [*places, *(found.lead.spots for found in questions)])
    return {
        "false_titles": _titles(false),
        "false_figures": [(_row(claim), own) for claim, own in zip(false, originals, strict=False)],
        "reading_questions": list(zip(questions, originals[len(false) :], strict=True)),
        "corrections": _corrections_in_words(checked).items(),
    }
