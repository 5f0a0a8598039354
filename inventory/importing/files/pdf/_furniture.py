"""Running headers and footers, plain or in ruled boxes, and the page numbers that they print."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from inventory.importing._gaps import Gap
from inventory.importing.files.pdf._flow import CAPTION, CONTINUED, is_of_figures
from inventory.importing.files.pdf.joining import Whole, _is_headless
from inventory.importing.files.pdf.lettering import Line
from inventory.importing.files.pdf.pages import Piece, _Page

MOST_ROWS_OF_A_BOX = 8
MARGIN = 0.2  # of a page's height
_OF_ALL = re.compile(r"(\d{1,4}) ?(?:/|of|из) ?(\d{1,4})\b")


@dataclass(frozen=True)
class _Candidate:
    page: int
    part: Piece | Line | Gap
    text: str

    @property
    def numbers(self) -> list[int]:
        return [int(digits) for digits in re.findall(r"\d{1,9}", self.text)]


def without_furniture(pages: Sequence[_Page]) -> tuple[list[_Page], set[int]]:
    """It stands first or last on many pages, and differs only in its digits.

    Where the printed page numbers jump, there is a gap. Also gives the pages that have such a number.
    """
    written = [page for page in pages if not all(isinstance(part, Gap) for part in page.parts)]
    least = max(min(3, len(written)), 2, len(written) // 4)
    boxes = [alike for alike in _alike(written, _boxes_at_ends) if _runs(alike, min(least, 3)) and _is_one_box(alike)]
    lines = _alike(_without(written, boxes), _lines_at_ends)
    furniture = boxes + [alike for alike in lines if _runs(alike, least) or alike[0].text.isdecimal()]
    kept = _without(pages, furniture)
    kept = _without(kept, [list(_boxes_within_tables(kept))])
    for page in kept:
        if not page.parts or (set(map(type, page.parts)) == {Gap} and Gap(page.number, "picture") in page.parts):
            page.parts = [Gap(page.number, "scan" if page.parts else "blank")]
    counted = [page for page in kept if Gap(page.number, "repeated") not in page.parts[:1]]
    return kept, _mark_jumps(counted, furniture)


def without_margin_boxes(page: _Page) -> list[Piece | Line | Gap]:
    """Where the other pages are not known, any small box at the top or the bottom may be a running one."""
    return _without([page], [list(_boxes_at_ends(page))])[0].parts


def _alike(pages: Sequence[_Page], at_ends: Callable[[_Page], Iterator[_Candidate]]) -> list[list[_Candidate]]:
    groups = defaultdict(list)
    for page in pages:
        for found in at_ends(page):
            top = round(found.part.top / 10) if isinstance(found.part, Piece) else None
            groups[re.sub(r"[\d\s]", "", found.text), top].append(found)
    return list(groups.values())


def _runs(alike: Sequence[_Candidate], least: int) -> bool:
    return len({found.page for found in alike}) >= least


def _is_one_box(alike: Sequence[_Candidate]) -> bool:
    """Small tables of results may differ only in their digits too, but in more than a page's number."""
    changing = [column for column in zip(*(found.numbers for found in alike), strict=False) if len(set(column)) > 1]
    return len(changing) <= 1


def _boxes_within_tables(pages: Sequence[_Page]) -> Iterator[_Candidate]:
    """A footer or a header that changes from page to page is known by the table that it interrupts."""
    for before, after in pairwise(page for page in pages if any(isinstance(part, Piece) for part in page.parts)):
        ends = _outer_pieces(before.parts[::-1], _is_at_foot), _outer_pieces(after.parts, _is_at_head)
        for (footers, above), (headers, below) in product(*ends):
            table = Whole(above.rows, [])
            is_apart = not any(table.goes_on_in(box.rows) for box in (*footers, *headers))
            if is_apart and not _is_at_head(above) and not _is_at_foot(below) and _continues(below, table):
                yield from (_Candidate(before.number, box, "") for box in footers)
                yield from (_Candidate(after.number, box, "") for box in headers)
                break


def _outer_pieces(
    parts: Sequence[Piece | Line | Gap], is_in_margin: Callable[[Piece], bool]
) -> Iterator[tuple[list[Piece], Piece]]:
    """From a page's edge: each piece that may be its first, with the box before it. A table would have a caption."""
    kept = [p for p in parts if isinstance(p, Piece) or (isinstance(p, Line) and not CONTINUED.search(p.text))]
    at, first = next((i, part) for i, part in enumerate(kept) if isinstance(part, Piece))
    if is_in_margin(first):
        yield from (([first], second) for second in kept[at + 1 : at + 2] if isinstance(second, Piece))
    yield [], first


def _is_at_head(piece: Piece) -> bool:
    return piece.rows[-1].box.bottom < MARGIN


def _is_at_foot(piece: Piece) -> bool:
    return piece.rows[0].box.top > 1 - MARGIN


def _continues(piece: Piece, table: Whole) -> bool:
    repeats_heading = len(table._without_heading(piece.rows)) < len(piece.rows)
    return table._has_same_columns(piece.rows) and (repeats_heading or _is_headless(piece.rows))


def _ends(page: _Page) -> list[Piece | Line]:
    parts = [part for part in page.parts if not isinstance(part, Gap)]
    return parts if len(parts) <= 4 else [*parts[:2], *parts[-2:]]


def _boxes_at_ends(page: _Page) -> Iterator[_Candidate]:
    for part in _ends(page):
        if isinstance(part, Piece) and len(part.rows) <= MOST_ROWS_OF_A_BOX:
            texts = [line.text for row in part.rows for cell in row.cells for line in cell.lines]
            is_in_margin = part.rows[0].box.top < 0.15 or part.rows[-1].box.bottom > 0.85
            if is_in_margin and not any(re.fullmatch(r"[-−]?\d+[.,]\d+", text) for text in texts):
                yield _Candidate(page.number, part, " ".join(texts))


def _lines_at_ends(page: _Page) -> Iterator[_Candidate]:
    for part in (*_ends(page), *page.margins):
        if isinstance(part, Line) and not CAPTION.match(part.text) and not is_of_figures(part):
            yield _Candidate(page.number, part, part.text.replace(" ", "") if _is_digits(part) else part.text)


def _is_digits(line: Line) -> bool:
    return line.text.replace(" ", "").isdecimal()


def _without(pages: Sequence[_Page], furniture: Sequence[Sequence[_Candidate]]) -> list[_Page]:
    gone = {id(found.part) for alike in furniture for found in alike}
    return [_Page(page.number, [part for part in page.parts if id(part) not in gone], page.margins) for page in pages]


def _mark_jumps(pages: Sequence[_Page], furniture: Sequence[Sequence[_Candidate]]) -> set[int]:
    places = {page.number: i for i, page in enumerate(pages)}
    # Each number of each running text, by the place of its page. The one that counts the pages best is theirs.
    series = [
        (alike, sorted({places[found.page]: number for found, number in zip(alike, column, strict=True)}.items()))
        for alike in furniture
        for column in zip(*(found.numbers for found in alike), strict=False)
    ]
    rising = [(alike, s) for alike, s in series if 2 * sum(b > a for (_i, a), (_j, b) in pairwise(s)) >= len(s) > 1]
    if not rising:
        return set()
    alike, printed = max(rising, key=lambda found: sum(b - a == j - i for (i, a), (j, b) in pairwise(found[1])))
    for (i, before), (j, number) in pairwise(printed):
        if number - before > j - i or 1 < number <= before:
            pages[j].parts.insert(0, Gap(pages[j].number, "missing"))
    last, number = printed[-1]
    of_all = _OF_ALL.search(alike[-1].text)
    if of_all and int(of_all[1]) == number and int(of_all[2]) - number > len(pages) - 1 - last:
        pages[-1].parts.append(Gap(pages[-1].number, "missing"))
    return {found.page for found in alike}
