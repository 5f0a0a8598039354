"""Paragraphs, fields and tables as Word's XML. Built cell by cell through python-docx, a large table takes minutes."""

from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

from reports.blocks import Cell, Row, Run, Table, placed, typeset
from reports.layout import Layout

TWIPS_IN_MM = 1440 / 25.4
_ALIGNED = {
    "text": "left",
    "band": "left",
    "code": "center",
    "symbol": "center",
    "number": "right",
    "heading": "center",
}
_SHIFTS = {"sub": "subscript", "sup": "superscript"}
_FILLS = {"heading": "EEF2F6", "band": "F7F9FB"}


def run(words: Run | str, size_pt: float | None = None) -> str:
    text, is_bold, is_italic, shift = Run(words) if isinstance(words, str) else words
    size = f'<w:sz w:val="{int(2 * size_pt)}"/>' if size_pt else ""
    size += f'<w:vertAlign w:val="{_SHIFTS[shift]}"/>' if shift else ""
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in text.split("\n"))
    return f"<w:r><w:rPr>{'<w:b/>' * is_bold}{'<w:i/>' * is_italic}{size}</w:rPr>{lines}</w:r>"


def paragraph(content: str, style: str = "Normal", settings: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{settings}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    words = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return field_mark("begin") + words + field_mark("separate")


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field(instruction: str) -> str:
    return field_start(instruction) + run(" ") + field_mark("end")


def bookmark_name(anchor: str) -> str:
    return f"_Toc_{anchor.replace('-', '_')}"


def bookmarked(content: str, anchor: str, key: int) -> str:
    return f'<w:bookmarkStart w:id="{key}" w:name="{bookmark_name(anchor)}"/>{content}<w:bookmarkEnd w:id="{key}"/>'


def _rows(rows: Sequence[Row], layout: Layout, is_header: bool, keeps_last: bool) -> Iterable[str]:
    cells: list[dict[int, tuple[Cell, str]]] = [{} for _row in rows]
    for y, x, cell in placed(rows):
        cells[y][x] = cell, '<w:vMerge w:val="restart"/>' * (cell.rows > 1)
        for below in range(y + 1, y + cell.rows):
            cells[below][x] = Cell("", columns=cell.columns), "<w:vMerge/>"
    for y, row in enumerate(cells):
        keep = "<w:keepNext/>" * (keeps_last or y < len(rows) - 1)
        content = "".join(_cell(cell, merge, x, layout, is_header, keep) for x, (cell, merge) in sorted(row.items()))
        is_tall = any(len(cell.text) > 600 for cell, _merge in row.values())
        yield f"<w:tr><w:trPr>{'<w:cantSplit/>' * (not is_tall)}{'<w:tblHeader/>' * is_header}</w:trPr>{content}</w:tr>"


def _cell(cell: Cell, merge: str, x: int, layout: Layout, is_header: bool, keep: str) -> str:
    kind = "heading" if is_header else cell.kind
    fill = "FBE4E0" if cell.is_alert else _FILLS.get(kind)
    settings = f'<w:tcW w:w="{round(TWIPS_IN_MM * sum(layout.widths_mm[x : x + cell.columns]))}" w:type="dxa"/>'
    settings += f'<w:gridSpan w:val="{cell.columns}"/>' * (cell.columns > 1) + merge
    settings += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' * bool(fill) + '<w:vAlign w:val="center"/>'
    runs = typeset(cell.text) if kind == "symbol" else [Run(cell.text, cell.is_alert or kind == "band")]
    words = "".join(run(part, layout.font_pt) for part in runs if part.text)
    return (
        f"<w:tc><w:tcPr>{settings}</w:tcPr>{paragraph(words, 'Cell', f'{keep}<w:jc w:val={_ALIGNED[kind]!r}/>')}</w:tc>"
    )


def _framed(rows: str, widths_mm: Sequence[float], style: str, margin: int) -> str:
    margins = "".join(f'<w:{side} w:w="{margin}" w:type="dxa"/>' for side in ("left", "right"))
    settings = f'{style}<w:tblW w:w="{round(TWIPS_IN_MM * sum(widths_mm))}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    grid = "".join(f'<w:gridCol w:w="{round(TWIPS_IN_MM * width)}"/>' for width in widths_mm)
    settings += f"<w:tblCellMar>{margins}</w:tblCellMar>"
    return f"<w:tbl><w:tblPr>{settings}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"


def table(shown: Table, layout: Layout) -> str:
    header = [*shown.header, *filter(None, [[Cell(str(number)) for number in shown.column_numbers]])]
    rows = list(_rows(header, layout, True, True))
    for i, group in enumerate(shown.groups, start=1):
        rows += _rows(group, layout, False, layout.is_short and i < len(shown.groups))
    return _framed("".join(rows), layout.widths_mm, '<w:tblStyle w:val="TableGrid"/>', round(6 * layout.font_pt))


def side_by_side(left: str, right: str, width_mm: float) -> str:
    return _framed(f"<w:tr><w:tc>{left}</w:tc><w:tc>{right}</w:tc></w:tr>", [width_mm / 2] * 2, "", 110)
