"""Excel and OpenDocument workbooks as grids."""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime, time
from typing import Any
from zipfile import ZipFile

from django.utils.translation import gettext as _

from inventory.importing.acadnusx import in_font
from inventory.importing.grid import MOST_CELLS, MOST_ROWS, Grid, Range, Uncomputed, Value, collected, too_many

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNCOMPUTED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def _value(value: Any) -> Value:
    if isinstance(value, datetime):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    return float(value) if type(value) in (int, float) else "" if value is None else str(value)


def read_xlsx(content: bytes, archive: ZipFile) -> list[Grid]:
    """Read row by row, since a whole sheet in memory makes a cell for every place of a merged range."""
    from openpyxl import load_workbook
    from openpyxl.utils import coordinate_to_tuple

    grids = []
    sheets: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=True, rich_text=True).worksheets
    for sheet in sheets:
        xml = archive.read(sheet._worksheet_path)
        uncomputed = {coordinate_to_tuple(found.decode()) for found in _UNCOMPUTED.findall(xml)}
        sheet.reset_dimensions()
        merged: list[Range] = []
        for found in _MERGED.findall(xml):
            (top, left), (bottom, right) = map(coordinate_to_tuple, found.decode().split(":"))
            merged.append((top - 1, left - 1, bottom - 1, right - 1))
        grids.append(Grid(sheet.title, collected(_xlsx_rows(sheet, uncomputed)), merged))
    return grids


def _xlsx_rows(sheet: Any, uncomputed: set[tuple[int, int]]) -> Iterator[list[Value]]:
    seen = 0
    for y, row in enumerate(sheet.iter_rows(), start=1):
        seen += len(row) + 1
        if seen > 5 * MOST_CELLS:
            raise too_many(_("cells"), MOST_CELLS)
        yield [Uncomputed() if (y, x) in uncomputed else _xlsx_value(cell) for x, cell in enumerate(row, start=1)]


def _xlsx_value(cell: Any) -> Value:
    if cell.value is None:
        return ""
    if isinstance(cell.value, list):
        return "".join(_run_text(run, cell.font.name) for run in cell.value)
    value = _value(cell.value)
    if isinstance(value, float) and re.search(r'%(?=[^"]*$)', cell.number_format.replace("\\%", "")):
        return float(f"{100 * value:.15g}")  # What the reader sees.
    return in_font(value, cell.font.name) if isinstance(value, str) else value


def _run_text(run: Any, cell_font: str | None) -> str:
    if isinstance(run, str):
        return in_font(run, cell_font)
    return ("^" if run.font.vertAlign == "superscript" else "") + in_font(run.text, run.font.rFont or cell_font)


def read_without_fonts(content: bytes) -> list[Grid]:
    """.xls and .ods."""
    from python_calamine import CalamineWorkbook

    book, grids = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        bottom, right = sheet.end or (0, 0)
        if (bottom + 1) * (right + 1) > MOST_CELLS:
            raise too_many(_("cells"), MOST_CELLS)
        rows = collected(map(_value, row) for row in sheet.to_python(skip_empty_area=False))
        grids.append(Grid(name, rows, [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]))
    return grids


def require_small_ods(xml: bytes) -> None:
    """A few bytes can repeat a cell a billion times."""
    from lxml import etree

    def repeats(element: Any, what: str) -> int:
        return int(next((value for name, value in element.items() if name.endswith(f"number-{what}-repeated")), 1))

    cells = 0
    for table in etree.fromstring(xml, etree.XMLParser(resolve_entities=False)).iter("{*}table"):
        rows = height = width = 0
        for row in table.iter("{*}table-row"):
            rows, columns = rows + repeats(row, "rows"), 0
            for cell in row:
                columns += repeats(cell, "columns")
                if len(cell) or any("value" in name for name in cell.attrib):
                    height, width = rows, max(width, columns)
        cells += height * width
        if height > MOST_ROWS or cells > MOST_CELLS:
            raise too_many(_("cells"), MOST_CELLS)
