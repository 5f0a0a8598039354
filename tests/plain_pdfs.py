"""Small PDFs of an invented plant, drawn directly, which is far quicker than typesetting them."""

import io
import math

import pypdfium2
from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject, NumberObject

WIDTH, HEIGHT, LEFT, RIGHT, TOP, ROW = 842, 595, 40, 800, 60, 20
BOX = ("Invented Ltd", "Emission norms", "Page {page} of {pages}")
WATERMARK = (30, 80, 0.8)  # its degrees, size and lightness
ANNEX_5 = ["Source number", "Height, m", "Diameter, m", "Speed, m/s", "Temperature", "Code", "g/s", "t/year", "X", "Y"]


def english_pages(sources, on_a_page=3):
    """Annexes 5 and 10. Source n emits n/10 g/s and n t/year."""
    heading = [ANNEX_5, [str(number) for number in range(1, 11)]]
    rows = [
        [str(n), "20", "0.5", "8", "90", "0301", f"{n / 10:.2f}", f"{n}.0", str(5 * n), "0"]
        for n in range(1, sources + 1)
    ]
    pages = [[heading + rows[first : first + on_a_page]] for first in range(0, sources, on_a_page)]
    total = sum(range(sources + 1))
    norms = [
        ["Name of the substance", "Norm, g/s", "Norm, t/year"],
        ["Nitrogen dioxide 0301", f"{total / 10}", f"{total}"],
    ]
    pages[0].insert(0, "Table 5")
    return [*pages, ["Table 10", norms]]


def _text(text, x, y, size=8, degrees=0):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    matrix = f"{cos:.3f} {sin:.3f} {-sin:.3f} {cos:.3f} {x} {HEIGHT - y}"
    return f"BT /F {size} Tf {matrix} Tm <{text.encode('cp1252').hex()}> Tj ET"


def _table(rows, top, is_ruled=True):
    for y, row in enumerate(rows):
        width = (RIGHT - LEFT) / len(row)
        for x, text in enumerate(row):
            yield _text(text, LEFT + x * width + 5, top + y * ROW + 13)
            if is_ruled:
                yield f"{LEFT + x * width} {HEIGHT - top - (y + 1) * ROW} {width} {ROW} re S"


def _body(parts):
    """A part is a line of text, a table's rows, or a pair: “unruled” or “picture”, and rows."""
    top = TOP
    for part in parts:
        kind, rows = part if isinstance(part, tuple) else ("ruled", part)
        if isinstance(part, str):
            yield _text(part, LEFT, top + 13)
        elif kind == "picture":
            yield f"q 760 0 0 60 {LEFT} {HEIGHT - top - 60} cm BI /W 1 /H 1 /CS /G /BPC 8 ID A EI Q"
        else:
            yield from _table(rows, top, kind == "ruled")
        top += ROW if isinstance(part, str) else ROW * len(rows) + 10


def drawn_pdf(pages, header=None, footer=None, frame=False, watermark=None, font="Helvetica"):
    writer = PdfWriter()
    names = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": f"/{font}", "/Encoding": "/WinAnsiEncoding"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(key): NameObject(name) for key, name in names.items()})}
    if font != "Helvetica":  # Every reader knows the widths of that one.
        widths = {"/FirstChar": NumberObject(0), "/Widths": ArrayObject([NumberObject(500)] * 256)}
        widths["/FontDescriptor"] = DictionaryObject({NameObject("/FontName"): NameObject(f"/{font}")})
        fonts["/F"].update({NameObject(key): value for key, value in widths.items()})
    for number, parts in enumerate(pages, start=1):
        marks = list(_body(parts))
        for box, top in ((header, 20), (footer, 560)):
            marks += _table([[text.format(page=number, pages=len(pages)) for text in box]], top) if box else ()
        if frame:
            marks += ["10 10 822 575 re S", "10 10 600 30 re S", "610 10 222 30 re S", _text("Invented Ltd", 20, 575)]
        if not (header or footer):
            marks.append(_text(str(number), 700, 575))
        if watermark:
            degrees, size, lightness = watermark
            marks += [f"{lightness} g", _text("DRAFT 2026", 100, 140 + 4 * degrees, size, degrees)]
        page, stream = writer.add_blank_page(WIDTH, HEIGHT), DecodedStreamObject()
        stream.set_data("\n".join(marks).encode())
        page.replace_contents(stream)
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
    writer.write(content := io.BytesIO())
    return content.getvalue()


def scanned(content, number):
    """A PDF of one page, which is a picture of that page."""
    picture = pypdfium2.PdfDocument(content)[number - 1].render(scale=0.3).to_pil()
    picture.save(written := io.BytesIO(), "PDF", resolution=0.3 * 72)
    return written.getvalue()
