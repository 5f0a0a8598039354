"""What a file stores behind what it shows: numbers in web pages, text with no code page, and empty rows."""

import io
import struct
import zipfile

import pytest

from inventory.findings import BadInput
from inventory.importing.files import archives
from inventory.importing.files.formats import read_grids
from tests.documents import as_html
from tests.workbooks import Sheet, as_xlsx, zipped


@pytest.mark.parametrize(
    ("attribute", "shown", "read"),
    [
        ('sdval="0,00042"', "0,000", "0,00042"),
        ('sdval="0,00000012"', "0", "1,2e-07"),
        ('sdval="1250"', "1,250", "1250"),
        ('sdval="1,25"', "1,250", "1,250"),
        ('sdval="-1250,75"', "-1.251", "-1250,75"),
        ('sdval="1250.75"', "1&nbsp;250.8", "1250.75"),
        ('x:num="1.234E-5"', "1.2E-05", "1.234e-05"),
        ('x:num="0.9985"', "100%", "99.85%"),
        ('x:num="0.254"', "0.3 m", "0.254 m"),
        ('x:num="8760"', "###", "8760"),
        ("""data-sheets-value='{"1":3,"3":0.0124}'""", "0.01", "0.0124"),
        ('sdval="301"', "0301", "0301"),
        ('sdval="45778"', "01.05", "01.05"),
    ],
)
def test_a_web_pages_cell_gives_its_stored_number(attribute, shown, read):
    (grid,) = read_grids(as_html([[f"<td {attribute}>{shown}</td>"]]).encode())
    assert grid.rows == [[read]]


@pytest.mark.parametrize(("text", "encoding"), [("Высота, м", "cp1251"), ("Flow, m³/s", "cp1252")])
def test_an_old_workbook_that_names_no_code_page(text, encoding):
    def record(kind, body):
        return struct.pack("<HH", kind, len(body)) + body

    label = struct.pack("<HH3xB", 0, 0, len(text)) + text.encode(encoding)
    (grid,) = read_grids(record(0x09, struct.pack("<HH", 2, 0x10)) + record(0x04, label) + record(0x0A, b""))
    assert grid.rows == [[text]]


def formatted_to_the_end(last_row=""):
    with zipfile.ZipFile(io.BytesIO(as_xlsx(Sheet([["a", ""], [1, 2]], merged=[(0, 0, 0, 1)])))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    (name,) = (name for name in parts if "</sheetData>" in parts[name])
    empty = "".join(f'<row r="{y}"><c r="A{y}" s="0"/></row>' for y in range(3, 40_000))
    return zipped(parts | {name: parts[name].replace("</sheetData>", f"{empty}{last_row}</sheetData>")})


def test_empty_rows_at_a_sheets_end_do_not_count_against_the_limits(monkeypatch):
    monkeypatch.setattr("inventory.importing.files.books.markup.MOST_TAGS", 1000)
    for limit in (archives.LARGEST_UNPACKED_BYTES, 50_000):
        monkeypatch.setattr(archives, "LARGEST_UNPACKED_BYTES", limit)
        (grid,) = read_grids(formatted_to_the_end())
        assert (grid.rows, grid.merged) == ([["a"], [1, 2]], [(0, 0, 0, 1)])
    with pytest.raises(BadInput, match="After unpacking"):
        read_grids(formatted_to_the_end('<row r="40000"><c r="A40000"><v>5</v></c></row>'))
