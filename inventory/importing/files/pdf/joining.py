"""Joining the pieces of a table that runs over pages, and laying it out as a grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from inventory.importing._gaps import Gap
from inventory.importing.files.pdf.lettering import USUAL_MARGINS, Line, cell_text, is_broken, is_wrapped
from inventory.importing.files.pdf.pages import SAME_RULE, Cell, Row
from inventory.importing.grid import Grid, Value, collected


@dataclass
class Whole:
    rows: list[Row]
    titles: list[str]
    notes: list[str] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    def goes_on_in(self, rows: Sequence[Row]) -> bool:
        """A page may hold only rows that lack some rules, as a heading's upper ones do."""
        own, theirs = _rules(self.rows), _rules(rows)
        fewer, more = sorted((own, theirs), key=len)
        is_as_wide = abs(own[0] - theirs[0]) <= SAME_RULE and abs(own[-1] - theirs[-1]) <= SAME_RULE
        return is_as_wide and all(abs(more[_nearest(more, x)] - x) <= SAME_RULE for x in fewer)

    def _has_same_columns(self, rows: Sequence[Row]) -> bool:
        return self.goes_on_in(rows) and len(_rules(rows)) == len(_rules(self.rows))

    def _without_heading(self, rows: list[Row]) -> list[Row]:
        heading = [_letters(row) for row in self.rows[:8]]
        while rows and _letters(rows[0]) in heading and _is_heading(rows[0]):
            rows = rows[1:]
        return rows

    def _add_band(self, lines: list[Line], above: Row) -> None:
        """Text between two of its pieces, which may say whose the rows under it are."""
        rules = _rules(self.rows)
        self.rows.append(Row(above.page, [Cell(rules[0], rules[-1], 1, rules[-1] - rules[0], lines)], above.box))

    def extend(self, rows: list[Row], is_after_gap: bool = False) -> None:
        """Without the heading that each page repeats."""
        rows = self._without_heading(rows)
        if rows and not is_after_gap and self._is_rest_of_row(rows[0]):
            for cell in rows[0].cells:
                if above := self._last_cell_at(cell):
                    above.lines += cell.lines
            rows = [Row(rows[0].page, [], rows[0].box), *rows[1:]]
        self.rows += rows

    def _last_cell_at(self, cell: Cell) -> Cell | None:
        for y in reversed(range(max(len(self.rows) - 60, 0), len(self.rows))):
            for found in self.rows[y].cells:
                if found.left < (cell.left + cell.right) / 2 < found.right:
                    return found if abs(found.room - cell.room) <= SAME_RULE else None
        return None

    def _is_rest_of_row(self, row: Row) -> bool:
        """A page can end in the middle of a row, and even of a number."""
        filled, margins = [cell for cell in row.cells if cell.lines], self.margins()
        for cell in filled:
            above = self._last_cell_at(cell)
            has_words = any(map(str.isalpha, cell.lines[0].text))
            goes_on = is_wrapped if has_words else is_broken
            if not (above and above.lines and goes_on(above.lines[-1], cell.lines[0], cell.room - margins)):
                return False
        return 0 < len(filled) < len(row.cells)

    def margins(self) -> float:
        """The least that any cell leaves free."""
        free = (cell.room - (line.end - line.start) for row in self.rows for cell in row.cells for line in cell.lines)
        return max(min(USUAL_MARGINS, *free), 0.0) + 0.5

    def as_grid(self) -> Grid:
        rules, margins = _rules(self.rows), self.margins()
        grid = Grid(_pages(self.rows), [], notes=self.notes, is_word=True, titles=self.titles)
        rows: list[list[Value]] = []
        for y, row in enumerate(self.rows):
            rows.append([""] * len(rules))
            for cell in row.cells:
                left, right = _nearest(rules, cell.left), _nearest(rules, cell.right) - 1
                rows[y][left] = cell_text(cell.lines, cell.room - margins)
                if right > left or cell.rows > 1:
                    grid.merged.append((y, left, y + cell.rows - 1, max(right, left)))
        grid.rows, grid.pages = collected(rows), [row.page for row in self.rows]
        grid.boxes, grid.gaps = [row.box for row in self.rows], self.gaps
        return grid


def _pages(rows: Sequence[Row]) -> str:
    first, last = rows[0].page, rows[-1].page
    return _("page %(number)s") % {"number": first if first == last else f"{first}–{last}"}


def _rules(rows: Sequence[Row]) -> list[float]:
    rules: list[float] = []
    for x in sorted({x for row in rows for cell in row.cells for x in (cell.left, cell.right)}):
        if not rules or x - rules[-1] > SAME_RULE:
            rules.append(x)
    return rules


def _nearest(rules: Sequence[float], x: float) -> int:
    return min(range(len(rules)), key=lambda i: abs(rules[i] - x))


def _letters(row: Row) -> list[str]:
    return ["".join(line.text for line in cell.lines).replace(" ", "") for cell in row.cells]


def _is_heading(row: Row) -> bool:
    """Words, or the columns' numbers. Two rows of amounts may be alike, and both count."""
    texts = _letters(row)
    is_numbering = texts == [str(number) for number in range(1, len(texts) + 1)]
    return is_numbering or not any(re.fullmatch(r"[-−]?[\d.,]+", text) for text in texts)


def _is_headless(rows: Sequence[Row]) -> bool:
    """It begins with figures or with the columns' numbers, perhaps under a band."""
    first = next((texts for texts in map(_letters, rows) if len(texts) > 1), [])
    return any(re.fullmatch(r"[-−<]?[\d.,]+", text) for text in first)
