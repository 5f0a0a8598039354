"""A document's content as plain data, which each writer turns into its own format."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from inventory.formatting import DASH

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

# A merged cell cannot cross a page, so a longer run of rows repeats it.
MOST_MERGED_ROWS = 6
_SHIFTS = {"_": "sub", "^": "sup"}


@dataclass(frozen=True)
class Cell:
    """`code` is text that is centred and never broken, like გ-1 or 0301. `band` is a heading inside a table."""

    text: str
    kind: Literal["text", "code", "number", "band", "symbol"] = "text"
    rows: int = 1
    columns: int = 1
    is_alert: bool = False


Row = Sequence[Cell]


def text(value: object, columns: int = 1) -> Cell:
    return Cell(DASH if value in (None, "") else str(value), columns=columns)


def code(value: object) -> Cell:
    return Cell(DASH if value in (None, "") else str(value), "code")


def number(printed: str, is_alert: bool = False) -> Cell:
    return Cell(printed, "number", is_alert=is_alert)


def head(title: object, rows: int = 1, columns: int = 1) -> Cell:
    return Cell(str(title), rows=rows, columns=columns)


def heads(*titles: object) -> list[Cell]:
    return [head(title) for title in titles]


def merged(before: Row, rows: Sequence[Row], after: Row = ()) -> Iterator[list[Row]]:
    """Groups of rows that share their first and last cells."""
    for first in range(0, len(rows), MOST_MERGED_ROWS):
        top, *rest = rows[first : first + MOST_MERGED_ROWS]
        left, right = ([replace(cell, rows=1 + len(rest)) for cell in cells] for cells in (before, after))
        yield [[*left, *top, *right], *rest]


def placed(rows: Sequence[Row]) -> Iterator[tuple[int, int, Cell]]:
    """Each cell with its row and its first column, counting the cells that are merged from above."""
    free_from: dict[int, int] = {}
    for row, cells in enumerate(rows):
        column = 0
        for cell in cells:
            while free_from.get(column, 0) > row:
                column += 1
            yield row, column, cell
            free_from |= dict.fromkeys(range(column, column + cell.columns), row + cell.rows)
            column += cell.columns


@dataclass(frozen=True)
class Heading:
    kind: ClassVar = "heading"
    text: str
    level: int = 2


class Run(NamedTuple):
    text: str
    is_bold: bool = False
    is_italic: bool = False
    shift: str = ""  # "sub" or "sup"


def typeset(formula: str) -> list[Run]:
    """With its indices lowered, as in k_TSP, and its powers raised, as in s^1.5."""
    parts = re.split(r"(_\w+|\^\d+(?:[.,]\d+)?)", formula)
    return [Run(part[1:], shift=_SHIFTS[part[0]]) if i % 2 else Run(part) for i, part in enumerate(parts) if part]


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar = "paragraph"
    text: str
    style: Literal["body", "lead", "note", "alert", "item", "formula", "equation"] = "body"
    lead: str = ""  # bold words before the text
    marks: Sequence[Run] = ()  # the text once more, where parts of it are bold or italic

    @property
    def runs(self) -> list[Run]:
        return [*([Run(f"{self.lead} ", is_bold=True)] if self.lead else []), *(self.marks or [Run(self.text)])]


@dataclass(frozen=True)
class Table:
    """Each of the `groups` stays on one page. An annex has a `label` and the numbered row under its header."""

    kind: ClassVar = "table"
    title: str
    header: Sequence[Row]
    groups: Sequence[Sequence[Row]]
    label: str = ""
    notes: Sequence[str] = ()

    @property
    def column_count(self) -> int:
        return sum(cell.columns for cell in (self.header or self.groups[0])[0])

    @property
    def column_numbers(self) -> range:
        return range(1, self.column_count + 1) if self.label and self.header else range(0)

    @property
    def rows(self) -> list[Row]:
        return [row for group in self.groups for row in group]


def simple_table(title: str, titles: Sequence[object], rows: Sequence[Row], notes: Sequence[str] = ()) -> Table:
    return Table(title, [heads(*titles)], [[row] for row in rows], notes=notes)


@dataclass(frozen=True)
class Figure:
    kind: ClassVar = "figure"
    caption: str
    draw: Callable[[], "Drawing"]


@dataclass(frozen=True)
class Picture:
    """The consultant's own, or a page of an attachment."""

    kind: ClassVar = "picture"
    caption: str
    jpeg: Callable[[], bytes]
    is_page: bool = False


Block = Heading | Paragraph | Table | Figure | Picture


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block] = ()
    is_landscape: bool = False
    starts_page: bool = False
    is_contents: bool = False


@dataclass(frozen=True)
class Party:
    """Someone who signs the title page."""

    role: str
    body: str
    head: str


@dataclass(frozen=True)
class Dossier:
    title: str
    enterprise: str
    years: str
    agrees: Party
    approves: Party
    prepared: Party
    notices: Sequence[str]
    chapters: Sequence[Chapter] = field(repr=False)
    draft_mark: str = ""
    logo: bytes = field(default=b"", repr=False)
    project_file: bytes = field(default=b"", repr=False)

    def contents(self) -> Iterator[tuple[str, int, str]]:
        """Each entry's anchor, level and title. An anchor is c3 for a chapter, and c3-5 for one of its blocks."""
        for i, chapter in enumerate(self.chapters):
            if not chapter.is_contents:
                yield f"c{i}", 1, chapter.title
            for j, block in enumerate(chapter.blocks):
                if isinstance(block, Heading) and block.level == 2:
                    yield f"c{i}-{j}", 2, block.text
                elif isinstance(block, Table) and block.label and block.title:
                    yield f"c{i}-{j}", 2, f"{block.label}. {block.title}"
