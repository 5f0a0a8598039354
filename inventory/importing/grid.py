"""A sheet of any format as rows of values, within the limits."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from django.utils.translation import gettext as _

from inventory.findings import refusal
from inventory.importing._gaps import Box, Gap

MOST_ROWS = 100_000
MOST_COLUMNS = 256
MOST_CELLS = 2_000_000
LARGEST_UNPACKED_BYTES = 60 * 2**20


@dataclass(frozen=True)
class Uncomputed:
    """A formula whose value the file does not hold."""

    def __str__(self) -> str:
        return "=…"


@dataclass(frozen=True)
class Unreadable:
    """A cell that cannot be trusted, such as #DIV/0!. It is refused at its place if its column is used."""

    shown: str
    reason: str  # a whole sentence, translated

    def __str__(self) -> str:
        return self.shown


Value = str | float | datetime | Uncomputed | Unreadable
Unseen = Literal["hidden", "struck"]
Range = tuple[int, int, int, int]  # top, left, bottom, right, all included


@dataclass
class Grid:
    """A merged cell has its value in its first place only. A raised run of text begins with ^.

    Rows and columns count from 0. Those that a reader does not see keep their values in `rows`.
    """

    name: str
    rows: list[list[Value]]
    merged: list[Range] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_word: bool = False
    unseen_rows: dict[int, Unseen] = field(default_factory=dict)
    unseen_columns: dict[int, Unseen] = field(default_factory=dict)
    is_hidden: bool = False
    # By row and column: a warning, translated, to show if that cell is used.
    doubts: dict[tuple[int, int], str] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)  # in a document, the paragraphs just above the table
    pages: list[int] = field(default_factory=list)  # in a PDF, each row's
    boxes: list[Box] = field(default_factory=list)  # and its place on that page
    gaps: list[Gap] = field(default_factory=list)  # the pages, or parts of them, that the table may run through unread


def too_many(things: str, most: int) -> Exception:
    return refusal("too_many", _("The file has too many %(things)s: the limit is %(most)s."), things=things, most=most)


def collected(rows: Iterable[Iterable[Value]]) -> list[list[Value]]:
    """Trimmed, without the empty cells and rows at the end."""
    kept: list[list[Value]] = []
    blank = cells = 0
    for row in rows:
        values = [value.strip(" \t\r\n\xa0\ufeff\u200b") if isinstance(value, str) else value for value in row]
        while values and values[-1] == "":
            values.pop()
        if not values:
            blank += 1
            continue
        cells += len(values)
        for count, most, things in (
            (len(kept) + blank + 1, MOST_ROWS, "rows"),
            (len(values), MOST_COLUMNS, "columns"),
            (cells, MOST_CELLS, "cells"),
        ):
            if count > most:
                raise too_many({"rows": _("rows"), "columns": _("columns"), "cells": _("cells")}[things], most)
        kept += [*([] for _row in range(blank)), values]
        blank = 0
    return kept


def text_of(value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return f"{value:%d.%m.%Y}" if isinstance(value, datetime) else str(value)
