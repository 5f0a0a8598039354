"""A dossier's tables as headings over rows, and their figures as they are printed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation

from inventory.importing import _operation_tables
from inventory.importing.acadnusx import to_georgian
from inventory.importing.grid import Grid, text_of
from inventory.importing.number_spellings import with_plain_power
from inventory.values import is_blank
from review.outside._proof.addresses import column_letter, row_key
from review.outside.claim import Spot

_FIGURE = re.compile(r"([<≤])?(-?\d{1,12}(?:\.\d{1,30})?(?:e[-+]?\d{1,2})?)")


@dataclass(frozen=True)
class Figure:
    """`rounding` is half its last digit."""

    value: float
    rounding: float
    is_bound: bool = False


def squeezed(text: str) -> str:
    return _operation_tables.squeezed(text)


def figure_in(text: str) -> Figure | None:
    """“<0,01” stands for anything from zero to that."""
    plain = with_plain_power(re.sub(r"(\s*\^?\*+|\s*(ზდკ|mpc|пдк))+$", "", text.strip(), flags=re.IGNORECASE))
    plain = re.sub(r"(?<=\d)\s(?=\d{3}\b)|(?<=[<≤])\s", "", plain).replace(",", ".").replace("−", "-")
    if not (found := _FIGURE.fullmatch(plain)):
        return None
    try:
        number = Decimal(found[2])
    except InvalidOperation:
        return None
    if found[1]:
        return Figure(float(number) / 2, float(number) / 2, is_bound=True)
    return Figure(float(number), 10.0 ** int(number.as_tuple().exponent) / 2)


def spot_of_row(grid: Grid, y: int, x: int | None = None) -> Spot:
    key, column = row_key(grid, y), "" if x is None else column_letter(grid, y, x)
    if grid.pages:
        return Spot(page=grid.pages[y], key=key, column=column)
    if grid.name and not grid.is_word:
        return Spot(sheet=grid.name, row=y + 1, key=key, column=column)
    return Spot(table=int("".join(filter(str.isdecimal, grid.name))[:9] or 1), row=y + 1, key=key, column=column)


@dataclass(frozen=True)
class Row:
    texts: list[str]
    spot: Spot
    grid: Grid | None = field(default=None, compare=False, repr=False)
    y: int = 0  # in that grid

    def text(self, column: int | None) -> str:
        text = self.texts[column] if column is not None and column < len(self.texts) else ""
        return "" if is_blank(text) else " ".join(text.split())

    def figure(self, column: int | None) -> Figure | None:
        return figure_in(self.text(column))

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text.strip()]


@dataclass
class Sheet:
    grid: Grid
    headings: list[str]  # each column's, top first, squeezed
    rows: list[Row] = field(default_factory=list)
    numbers: dict[int, int] = field(default_factory=dict)  # by column, the number that is printed under its heading

    def columns(self, pattern: str) -> list[int]:
        return [x for x, heading in enumerate(self.headings) if re.search(pattern, heading)]

    def column(self, pattern: str) -> int | None:
        """The first that fits and holds anything."""
        found = self.columns(pattern)
        return next((x for x in found if any(row.text(x) for row in self.rows)), found[0] if found else None)

    def number_of(self, column: int) -> int:
        return self.numbers.get(column, column + 1)

    @property
    def title(self) -> str:
        return squeezed(" ".join(self.grid.titles[-1:]))


def sheets_of(grids: Sequence[Grid]) -> list[Sheet]:
    """A table that was cut at the end of a page, and goes on with no heading or the same one, is one sheet."""
    sheets: list[Sheet] = []
    for grid in (grid for grid in grids if not grid.is_hidden):
        for sheet in _sheets_in(grid):
            last = sheets[-1] if sheets and len(sheets[-1].headings) == len(sheet.headings) else None
            is_bare = not any(sheet.headings) or (last is not None and sheet.headings == last.headings)
            if last and any(last.headings) and is_bare and not _has_own_title(sheet):
                last.rows += sheet.rows
            else:
                sheets.append(sheet)
    return sheets


def _has_own_title(sheet: Sheet) -> bool:
    return bool(sheet.title) and not re.search("continu|გაგრძელებ|продолжен|окончание", sheet.title)


def _sheets_in(grid: Grid) -> Iterator[Sheet]:
    texts = {y: [*map(text_of, row)] for y, row in enumerate(grid.rows) if row and y not in grid.unseen_rows}
    part: dict[int, list[str]] = {}
    for y, row in texts.items():
        if _starts_another(row, part):
            yield from _sheet(grid, part)
            part = {}
        part[y] = row
    yield from _sheet(grid, part)


def _starts_another(row: list[str], above: dict[int, list[str]]) -> bool:
    """Two annexes may share one table, with nothing but the second's heading between them."""
    is_heading = sum(map(bool, row)) > 1 and re.search("დასახელებ|name|наименован", squeezed(row[0]))
    if not is_heading or _has_figures(row) or row in above.values():
        return False
    return any(map(_has_figures, above.values()))


def _sheet(grid: Grid, texts: dict[int, list[str]]) -> Iterator[Sheet]:
    width = max(map(len, texts.values()), default=0)
    first = next((y for y, row in texts.items() if _has_figures(row)), len(grid.rows))
    above = [y for y in texts if y < first]
    while above and _is_band(grid, above[-1], texts[above[-1]], width):
        first = above.pop()
    sheet = Sheet(grid, _headings(grid, texts, above, width))
    heading_rows = [texts[y] for y in above]
    for y, row in texts.items():
        if y >= first and _is_numbering(row):
            sheet.numbers = {x: int(text.strip("()")) for x, text in enumerate(row) if text}
        elif y >= first and row not in heading_rows:
            sheet.rows.append(Row(row, spot_of_row(grid, y), grid, y))
    if sheet.rows:
        yield sheet


def _has_figures(row: list[str]) -> bool:
    return any(figure_in(text) for text in row)


def _is_band(grid: Grid, y: int, row: list[str], width: int) -> bool:
    """One text across the table, just above its figures: a substance's name, and no heading."""
    is_across = any(top == y and right - left >= width - 2 for top, left, _bottom, right in grid.merged)
    return y > 0 and sum(map(bool, row)) == 1 and (is_across or bool(row[0]))


def _is_numbering(row: list[str]) -> bool:
    filled = [text.strip("()") for text in row if text]
    return len(filled) > 1 and filled == [str(number) for number in range(1, len(filled) + 1)]


def _headings(grid: Grid, texts: dict[int, list[str]], rows: list[int], width: int) -> list[str]:
    padded = {y: [*texts[y], *[""] * (width - len(texts[y]))] for y in rows}
    for top, left, _bottom, right in grid.merged:
        if top in padded and left < width:
            padded[top][left : right + 1] = [padded[top][left]] * len(padded[top][left : right + 1])
    headings = ["|".join(padded[y][x] for y in rows if padded[y][x]) for x in range(width)]
    # Georgian typed for an old font reads as Latin letters.
    if re.search(r"nivTiereb|dasaxeleb|gafrqvev", "".join(headings)):
        headings = [*map(to_georgian, headings)]
    return [*map(squeezed, headings)]
