"""Workbooks of Excel 97-2003 and earlier, through xlrd."""

import io
import struct

import olefile
import xlrd
from django.utils.translation import gettext as _

from inventory.importing.files.books.cells import ERRORS, PLAIN, Font, Stored, Style, error_cell, runs_from, truth
from inventory.importing.files.books.number_formats import BUILT_IN, parse_format
from inventory.importing.files.books.sheets import LEAST_SEEN_POINTS, POINTS_IN_A_CHARACTER, Book, Place, Sheet
from inventory.importing.grid import MOST_CELLS, too_many
from inventory.text_files import _is_western

_FORMULA, _END = 0x0006, 0x000A
_EXCEL_97, _CYRILLIC = b"\x00\x06", 204  # its version in the first record, and a font's character set
_BEGINNINGS = (0x0009, 0x0209, 0x0409, 0x0809)


def read(content: bytes) -> Book:
    stream = _workbook_stream(content)
    with _opened(stream, _missing_code_page(stream)) as file:
        book = Book(is_1904=bool(file.datemode))
        fonts = [Font(font.name, bool(font.struck_out), font.escapement == 1) for font in file.font_list]
        codes = BUILT_IN | {key: entry.format_str for key, entry in file.format_map.items() if entry.format_str}
        styles = [
            Style(
                fonts[xf.font_index] if xf.font_index < len(fonts) else Font(),
                parse_format(codes.get(xf.format_key, "")),
            )
            for xf in file.xf_list
        ]
        places = 0
        for i in range(file.nsheets):
            found = file.sheet_by_index(i)
            places += sum(map(found.row_len, range(found.nrows)))
            if places > 5 * MOST_CELLS:  # Empty cells with a border count here too.
                raise too_many(_("cells"), MOST_CELLS)
            sheet = book.add_sheet(found.name, bool(found.visibility))
            _fill(sheet, found, fonts, styles, _formulas(file, i))
            _lay_out(sheet, found)
            file.unload_sheet(i)
    return book


def _opened(stream: bytes, encoding: str | None = None) -> xlrd.Book:
    return xlrd.open_workbook(
        file_contents=stream,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        encoding_override=encoding,
    )


def _missing_code_page(stream: bytes) -> str | None:
    """Before Excel 97 text was not Unicode, and some programs do not say what it is. It is told as a text file's is."""
    if stream[4:6] == _EXCEL_97:
        return None
    with _opened(stream) as file:
        if file.codepage is not None:
            return None
        rows = (sheet.row_values(y) for sheet in file for y in range(sheet.nrows))
        text = "".join(value for row in rows for value in row if isinstance(value, str))
        is_cyrillic = any(font.character_set == _CYRILLIC for font in file.font_list)
    return "cp1251" if is_cyrillic or not _is_western(text.encode("latin-1", "replace")) else "cp1252"


def _workbook_stream(content: bytes) -> bytes:
    """xlrd could find it too, but never ends on a damaged file whose sectors run in a circle."""
    if not content.startswith(olefile.MAGIC):
        return content
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if container.get_size(name) > len(content):
            raise ValueError("a stream is longer than its file")
        stream: bytes = container.openstream(name).read()
    if stream.startswith(olefile.MAGIC):
        raise ValueError("a container within a container")
    return stream


def _formulas(file: xlrd.Book, index: int) -> set[Place]:
    """xlrd gives a formula's value without saying that it is one, so the sheet's records are walked for that."""
    stream, at = file.mem, vars(file)["_sh_abs_posn"][index : index + 1]
    if not stream or not at:  # before Excel 5
        return set()
    found: set[Place] = set()
    position, depth = at[0], 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _FORMULA:
            found.add(struct.unpack_from("<HH", stream, position + 4))
        depth += (kind in _BEGINNINGS) - (kind == _END)  # A chart lies inside its sheet.
        if depth == 0:
            break
        position += 4 + size
    return found


def _fill(sheet: Sheet, found: xlrd.sheet.Sheet, fonts: list[Font], styles: list[Style], formulas: set[Place]) -> None:
    for y in range(found.nrows):
        for x, (kind, value) in enumerate(zip(found.row_types(y), found.row_values(y), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            stored: Stored
            if isinstance(value, float):
                stored = value
            elif kind == xlrd.XL_CELL_TEXT:
                stored = runs_from(str(value), found.rich_text_runlist_map.get((y, x), ()), fonts.__getitem__)
            elif kind == xlrd.XL_CELL_ERROR:
                stored = error_cell(ERRORS.get(int(value), "#N/A"))
            else:
                stored = truth(value) if kind == xlrd.XL_CELL_BOOLEAN else float(value)
            style = found.cell_xf_index(y, x)
            sheet.put(y, x, stored, styles[style] if style < len(styles) else PLAIN, (y, x) in formulas)


def _lay_out(sheet: Sheet, found: xlrd.sheet.Sheet) -> None:
    for top, below, left, beyond in found.merged_cells:
        sheet.merge(top, left, below - 1, beyond - 1)
    for y, row in found.rowinfo_map.items():
        if row.hidden or (row.height_mismatch and (row.height or 0) / 20 < LEAST_SEEN_POINTS):
            sheet.hide_rows(y)
    for x, column in found.colinfo_map.items():
        if column.hidden or column.width / 256 * POINTS_IN_A_CHARACTER < LEAST_SEEN_POINTS:
            sheet.hide_columns(x)
