"""One page's tables and the lines of text between them, from the top down."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from inventory.importing._gaps import Box, Gap
from inventory.importing.files.pdf._drawing import SAME_RULE as SAME_RULE
from inventory.importing.files.pdf._drawing import Bounds, Drawing, drawing_of
from inventory.importing.files.pdf._old_fonts import OldFonts
from inventory.importing.files.pdf.lettering import Letter, Line, lines_of

_SHORTEST_RULE = 3
_MOST_CELLS_OF_A_HEADER = 8
_WHOLE_PAGE = Box(0, 0, 1, 1)


@dataclass
class Cell:
    left: float
    right: float
    rows: int
    room: float  # between its rules, along its text
    lines: list[Line]


@dataclass
class Row:
    page: int
    cells: list[Cell]  # those that begin in it
    box: Box = _WHOLE_PAGE


@dataclass(frozen=True)
class Piece:
    """What one page holds of a table."""

    top: float
    rows: list[Row]


@dataclass
class _Page:
    number: int
    parts: list[Piece | Line | Gap]
    margins: list[Line] = field(default_factory=list)  # turned text, such as the number of a page that lies on its side


def parts_of(page: Any) -> list[Piece | Line]:
    """`page` is pdfplumber's."""
    return [part for part in _read_page(page, OldFonts()).parts if not isinstance(part, Gap)]


def _read_page(page: Any, fonts: OldFonts) -> _Page:
    drawing, number = drawing_of(page), page.page_number
    chars, parts = fonts.as_seen(drawing.chars), list[tuple[float, Piece | Line | Gap]]()
    tables = _ruled_tables(drawing)
    for cells in tables:
        left, top, right, bottom = _around(cells)
        is_inside = [left < x < right and top < y < bottom for x, y in map(_middle, chars)]
        if inside := [char for char, flag in zip(chars, is_inside, strict=True) if flag]:
            parts.append((top, Piece(top, _rows(cells, inside, number, drawing))))
            chars = [char for char, flag in zip(chars, is_inside, strict=True) if not flag]
    upright = [char for char in chars if char["upright"]]
    offset = upright[0]["bottom"] - Letter.of(upright[0]).baseline if upright else 0.0
    parts += [(line.baseline + offset - line.size / 2, line) for line in lines_of(map(Letter.of, upright))]
    # A running header's box over a scan is no table on it.
    large = [_around(cells) for cells in tables if len(cells) > _MOST_CELLS_OF_A_HEADER]
    pictures = (picture for picture in drawing.pictures if _may_be_a_table(picture, drawing, large))
    parts += [(picture[1], Gap(number, "picture")) for picture in pictures]
    margins = lines_of(Letter.of(char) for char in chars if not char["upright"])
    return _Page(number, [part for _top, part in sorted(parts, key=lambda found: found[0])], margins)


def _ruled_tables(drawing: Drawing) -> list[list[Bounds]]:
    """Each as its cells, without a frame round the page."""
    from pdfplumber import table

    edges = table.merge_edges([*map(_edge, drawing.rules)], SAME_RULE, SAME_RULE, SAME_RULE, SAME_RULE)
    edges = [edge for edge in edges if max(edge["width"], edge["height"]) >= _SHORTEST_RULE]
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, SAME_RULE, SAME_RULE))
    tables = table.cells_to_tables([cell for cell in cells if not _is_frame(drawing.box_of(cell))])
    return [found for found in tables if len(found) > 1]


def _edge(rule: Bounds) -> dict[str, Any]:
    left, top, right, bottom = rule
    is_level = right - left > bottom - top
    right, bottom = (right, top) if is_level else (left, bottom)
    place = {"x0": left, "x1": right, "top": top, "bottom": bottom, "width": right - left, "height": bottom - top}
    return place | {"orientation": "h" if is_level else "v"}


def _is_frame(box: Box) -> bool:
    return box.right - box.left > 0.75 and box.bottom - box.top > 0.6


def _around(cells: Sequence[Bounds]) -> Bounds:
    lefts, tops, rights, bottoms = zip(*cells, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _may_be_a_table(picture: Bounds, drawing: Drawing, tables: Sequence[Bounds]) -> bool:
    """A logo is too narrow, and a watermark or a background lies under a ruled table."""
    box, (left, top, right, bottom) = drawing.box_of(picture), picture
    if box.right - box.left < 0.4 or bottom - top < 8:
        return False
    return not any(x1 < right and left < x2 and y1 < bottom and top < y2 for x1, y1, x2, y2 in tables)


def _middle(char: dict[str, Any]) -> tuple[float, float]:
    return (char["x0"] + char["x1"]) / 2, (char["top"] + char["bottom"]) / 2


def _rows(boxes: Sequence[Bounds], chars: Iterable[dict[str, Any]], page: int, drawing: Drawing) -> list[Row]:
    xs = sorted({x for box in boxes for x in (box[0], box[2])})
    ys = sorted({y for box in boxes for y in (box[1], box[3])})
    box_at = {
        (x, y): box
        for box in boxes
        for x in range(xs.index(box[0]), xs.index(box[2]))
        for y in range(ys.index(box[1]), ys.index(box[3]))
    }
    held = defaultdict(list)
    for char in chars:
        x, y = _middle(char)
        held[box_at.get((bisect_right(xs, x) - 1, bisect_right(ys, y) - 1))].append(char)
    rows = [Row(page, [], drawing.box_of((xs[0], top, xs[-1], bottom))) for top, bottom in pairwise(ys)]
    for box in sorted(boxes):
        left, top, right, bottom = box
        is_turned = bool(held[box]) and not held[box][0]["upright"]
        room, lines = bottom - top if is_turned else right - left, lines_of(map(Letter.of, held[box]))
        rows[ys.index(top)].cells.append(Cell(left, right, ys.index(bottom) - ys.index(top), room, lines))
    return rows
