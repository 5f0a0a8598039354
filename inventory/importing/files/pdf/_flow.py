"""Following the tables from page to page, and giving each the gaps that it may run through."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from inventory.importing._gaps import HARMLESS, Gap
from inventory.importing.files.pdf.joining import Whole, _is_headless
from inventory.importing.files.pdf.lettering import Line, paragraphs
from inventory.importing.files.pdf.pages import Piece, Row, _Page

CONTINUED = re.compile(r"continu|გაგრძელებ|продолжен|окончание", re.IGNORECASE)
CAPTION = re.compile(r"table|annex|ცხრილ|დანართ|таблиц|приложени", re.IGNORECASE)
# Footnotes may stand between two pages of a table. After more text than this, the table has ended.
MOST_LINES_WITHIN = 4
# A box in a page's margin that was not known for a running header or footer.
MOST_STRAY_ROWS = 4


@dataclass
class _Between:
    """What lies between two pieces, in its order, each with its page."""

    parts: list[tuple[int, Line | Gap]] = field(default_factory=list)

    @property
    def gaps(self) -> list[Gap]:
        return [part for _page, part in self.parts if isinstance(part, Gap)]

    def lines(self, page: int | None = None) -> list[Line]:
        return [part for at, part in self.parts if isinstance(part, Line) and page in (None, at)]

    def gaps_after(self, page: int) -> Iterator[Gap]:
        """Those that a table which stops on this page may go on in."""
        count = 0
        for at, part in self.parts:
            if isinstance(part, Gap):
                yield part
            elif is_of_figures(part):
                yield Gap(at, "no table")
            elif not CONTINUED.search(part.text):
                count += 1
                if at > page or count > MOST_LINES_WITHIN or CAPTION.match(part.text):
                    return

    def gaps_before(self) -> Iterator[Gap]:
        """Those that the next table may have begun in."""
        for _page, part in reversed(self.parts):
            if isinstance(part, Gap):
                yield part
            elif not CONTINUED.search(part.text):
                return


def is_of_figures(line: Line) -> bool:
    """A table's row that has no rules round it."""
    words = line.text.split()
    numbers = [word for word in words if re.fullmatch(r"[-−<]?\d+([.,]\d+)?|[-–]", word)]
    is_measured = any(re.search(r"\d[.,]\d", number) for number in numbers)
    return len(numbers) > 1 and is_measured and words[-1] in numbers and "=" not in line.text


def tables_in(pages: Sequence[_Page]) -> list[Whole]:
    tables: list[Whole] = []
    between = _Between()
    for page in pages:
        for part in page.parts:
            if isinstance(part, Piece):
                # Joining adds to cells, and the page may be used again.
                rows = [replace(row, cells=[replace(c, lines=[*c.lines]) for c in row.cells]) for row in part.rows]
                _add(tables, rows, between)
                between = _Between()
            else:
                between.parts.append((page.number, part))
    if tables:
        _close(tables[-1], between)
    return tables


def _add(tables: list[Whole], rows: list[Row], between: _Between) -> None:
    if tables and rows[0].page > tables[-1].rows[-1].page and _join(tables[-1], rows, between):
        return
    texts = _paragraphs(between.lines(), tables[-1].rows if tables else rows)
    if tables:
        _close(tables[-1], between)
    # A list of names and values needs no heading.
    if _is_headless(rows) and any(len(row.cells) > 2 for row in rows) and (above := _cut_off(tables, rows)):
        above.gaps.append(Gap(rows[0].page, "apart"))
    gaps = [gap for gap in between.gaps_before() if gap.reason not in HARMLESS]
    tables.append(Whole(rows, texts[-2:], gaps=gaps[::-1]))


def _join(last: Whole, rows: list[Row], between: _Between) -> bool:
    """Whether these rows continue the table. If they do, they are added to it."""
    if not last.goes_on_in(rows):
        return False
    has_gap = any(gap.reason not in HARMLESS for gap in between.gaps)
    texts = [text for text in _paragraphs(between.lines(), last.rows) if not CONTINUED.search(text)]
    if texts or has_gap:
        # The caption of another table may be lost in the gap, so the rows must show whose they are.
        own_text = [line for line in between.lines(rows[0].page) if not CONTINUED.search(line.text)]
        repeats_heading = len(last._without_heading(rows)) < len(rows) and not own_text
        is_ended = len(between.lines()) > MOST_LINES_WITHIN or any(map(CAPTION.match, texts))
        if is_ended or not (last._has_same_columns(rows) and (_is_headless(rows) or repeats_heading)):
            return False
        last.notes += texts
        if own_text:
            last._add_band(own_text, rows[0])
    unruled = (Gap(page, "no table") for page, part in between.parts if isinstance(part, Line) and is_of_figures(part))
    last.gaps += [*between.gaps, *unruled]
    last.extend(rows, is_after_gap=has_gap or bool(texts))
    return True


def _cut_off(tables: Sequence[Whole], rows: list[Row]) -> Whole | None:
    """The table that rows with no heading may belong to, although something parts them from it."""
    for table in reversed(tables[-3:]):
        if table.rows[-1].page >= rows[0].page - 1 and table._has_same_columns(rows):
            return table
        if len(table.rows) > MOST_STRAY_ROWS:
            break
    return None


def _close(table: Whole, between: _Between) -> None:
    table.notes += _paragraphs(between.lines(), table.rows)
    table.gaps += (gap for gap in between.gaps_after(table.rows[-1].page) if gap.reason not in HARMLESS)


def _paragraphs(lines: list[Line], rows: Sequence[Row]) -> list[str]:
    """Text is as wide as the table beside it, where none of its own lines shows more."""
    cells = rows[0].cells
    table_width = max(cell.right for cell in cells) - min(cell.left for cell in cells) if cells else 0.0
    return list(paragraphs(lines, 0.95 * table_width))
