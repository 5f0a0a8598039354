"""One invented annex 5, and files that hold it as people would save it."""

import csv
import io

import docx
import openpyxl
from openpyxl.styles import Font

ENGLISH = (
    "Source No|Height, m|Diameter, m|Velocity, m/s|Flow, m3/s|Temperature, °C|Substance code|g/s|t/year|X|Y|X1|Y1|X2|Y2"
)
RUSSIAN = (
    "№ источника|Высота, м|Диаметр, м|Скорость, м/с|Объём, м³/с|Температура, °C|Код вещества|г/с|т/год|Х|У|Х1|У1|Х2|У2"
)
ACADNUSX = [
    "gafrqvevis wyaros nomeri|wyaros parametrebi||airnarevis parametrebi|||nivTierebis kodi|raodenoba||koordinatebi, "
    "m|||||",
    "|simaRle|diametri|siCqare, m/wm|moculoba, m3/wm|temperatura||g/wm|t/weli|wertilovani||erTi bolosTvis||meore "
    "bolosTvis|",
    "|||||||||X|Y|X|Y|X|Y",
]
ROWS = [
    ["g-1", 12.5, 0.6, 7.07, 2, 140, 301, 0.42, 1210.5, -10, 4, "-", "-", "-", "-"],
    ["", "", "", "", "", "", 337, 1.25, 9, "", "", "", "", "", ""],
    ["g-2", 6, "0,4x0,25", 5, 0.5, "-", 2909, 0.000059, 0.001, 30, -8.5, "-", "-", "-", "-"],
    ["g-3", 2, "-", "-", "-", "-", 2909, 0.07, 0.5, "-", "-", 40, -12, 80, -2],
]
EXPECTED = [
    ("გ-1", 12.5, 0.6, (-10, 4), {"0301": (0.42, 1210.5), "0337": (1.25, 9)}),
    ("გ-2", 6, (0.4, 0.25), (30, -8.5), {"2909": (0.000059, 0.001)}),
    ("გ-3", 2, None, ((40, -12), (80, -2)), {"2909": (0.07, 0.5)}),
]


def summary(document):
    return [
        (
            *(s.number, s.height_m, s.mouth_m or s.diameter_m, s.geometry.coordinates),
            {r.substance: (r.g_s, r.t_year) for unit in s.units for r in unit.releases},
        )
        for s in document.sources
    ]


def with_commas(rows):
    return [[str(v).replace(".", ",").replace("-", "−") if isinstance(v, int | float) else v for v in r] for r in rows]


def as_text(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(row.split("|") if isinstance(row, str) else row for row in rows)
    return text.getvalue().encode(encoding)


def as_xlsx(*sheets, font="Calibri", merged=()):
    book = openpyxl.Workbook()
    book.active.append(["Notes", 1])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row.split("|") if isinstance(row, str) else row)
        for row in sheet.rows:
            for cell in row:
                cell.font = Font(name=font)
        for cells in merged:
            sheet.merge_cells(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def acadnusx_workbook():
    rows = [["danarTi 5"], *ACADNUSX, list(range(1, 16)), *ROWS, ["sul", *[""] * 6, 1.74]]
    merged = ("A2:A4", "B2:C2", "D2:F2", "G2:G4", "H2:I2", "J2:O2", "J3:K3", "L3:M3", "N3:O3", "A6:A7", "B6:B7")
    return as_xlsx(rows, font="AcadNusx", merged=merged)


def as_docx(*tables):
    """A cell is a text, or a list of (text, font)."""
    document = docx.Document()
    for rows in tables:
        rows = [row.split("|") if isinstance(row, str) else row for row in rows]
        table = document.add_table(len(rows), len(rows[0]))
        for row, values in zip(table.rows, rows, strict=True):
            for cell, value in zip(row.cells, values, strict=True):
                for text, font in value if isinstance(value, list) else [(str(value), None)]:
                    cell.paragraphs[0].add_run(text).font.name = font
        document.add_paragraph()
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()
