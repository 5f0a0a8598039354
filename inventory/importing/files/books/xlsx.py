"""Office Open XML workbooks, transitional and strict: .xlsx and .xlsm (ECMA-376, part 1, section 18)."""

import re
from functools import lru_cache

from inventory.importing.files._empty_rows import without_empty_end
from inventory.importing.files.books.cells import PLAIN, Font, Run, Stored, Style, Text, error_cell, iso_moment, truth
from inventory.importing.files.books.markup import Element, attributes, elements, is_on, name_of
from inventory.importing.files.books.number_formats import BUILT_IN, parse_format
from inventory.importing.files.books.package import Package
from inventory.importing.files.books.sheets import LEAST_SEEN_POINTS, POINTS_IN_A_CHARACTER, Book, Sheet
from inventory.importing.grid import Uncomputed

_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")


def read(package: Package) -> Book:
    book = Book()
    listed = []
    for element in elements(package.read(package.workbook_path), "sheet", "workbookPr", "calcPr"):
        book.is_1904 |= is_on(element.get("date1904"))
        book.asks_for_calculation |= is_on(element.get("fullCalcOnLoad"))
        if name_of(element) == "sheet":
            listed.append(attributes(element))
    strings = package.shared_part("sharedStrings")
    texts = [_text(item) for item in elements(strings, "si")] if strings else []
    styles = _styles(package.shared_part("styles"))
    for entry in listed:
        if (xml := package.worksheet(entry.get("id", ""))) is not None:
            sheet = book.add_sheet(entry.get("name", ""), entry.get("state") in ("hidden", "veryHidden"))
            _fill(sheet, without_empty_end(xml), texts, styles)
    return book


def _styles(xml: bytes) -> list[Style]:
    codes, fonts, used = dict(BUILT_IN), {}, []
    for group in elements(xml, "numFmts", "fonts", "cellXfs") if xml else ():
        if name_of(group) == "numFmts":
            codes |= {int(entry.get("numFmtId")): entry.get("formatCode", "") for entry in group.iter("{*}numFmt")}
        elif name_of(group) == "fonts":
            fonts = dict(enumerate(map(_font, group.iter("{*}font"))))
        else:
            used = [(int(xf.get("fontId") or 0), int(xf.get("numFmtId") or 0)) for xf in group.iter("{*}xf")]
    return [Style(fonts.get(font, Font()), parse_format(codes.get(code, ""))) for font, code in used]


def _font(element: Element) -> Font:
    settings = {name_of(setting): setting.get("val", "1") for setting in element}
    name = settings.get("name") or settings.get("rFont", "")
    return Font(name, is_on(settings.get("strike")), settings.get("vertAlign") == "superscript")


def _text(item: Element) -> Text:
    runs = []
    for part in item:
        if (name := name_of(part)) == "t":
            runs.append(Run(_unescaped(part.text)))
        elif name == "r":
            look = part.find("{*}rPr")
            runs.append(Run(_unescaped(part.findtext("{*}t")), None if look is None else _font(look)))
    return runs[0].text if len(runs) == 1 and not runs[0].font else tuple(runs)


def _unescaped(text: str | None) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text or "")


def _fill(sheet: Sheet, xml: bytes, texts: list[Text], styles: list[Style]) -> None:
    y = -1
    for element in elements(xml, "row", "col", "mergeCell"):
        name = name_of(element)
        if name == "row" and name_of(element.getparent()) == "sheetData":
            y = _row_number(element, y + 1)
            if is_on(element.get("hidden")) or float(element.get("ht") or "inf") < LEAST_SEEN_POINTS:
                sheet.hide_rows(y)
            _fill_row(sheet, y, element, texts, styles)
        elif name == "col" and element.get("min"):
            width = float(element.get("width") or "inf") * POINTS_IN_A_CHARACTER
            if is_on(element.get("hidden")) or width < LEAST_SEEN_POINTS:
                first = int(element.get("min"))
                sheet.hide_columns(first - 1, int(element.get("max") or first) - first + 1)
        elif name == "mergeCell" and len(corners := _REFERENCE.findall(element.get("ref", ""))) == 2:
            (left, top), (right, bottom) = corners
            sheet.merge(int(top) - 1, _column(left), int(bottom) - 1, _column(right))


def _row_number(row: Element, following: int) -> int:
    if row.get("r"):
        return int(float(row.get("r"))) - 1
    first = _REFERENCE.fullmatch(row[0].get("r", "")) if len(row) else None
    return int(first[2]) - 1 if first else following


def _fill_row(sheet: Sheet, y: int, row: Element, texts: list[Text], styles: list[Style]) -> None:
    x = -1
    for cell in row.iterchildren("{*}c"):
        reference = cell.get("r")
        x = _column(reference.rstrip("0123456789")) if reference else x + 1
        if len(cell):
            parts = {name_of(part): part for part in cell}
            style = int(cell.get("s") or 0)
            stored = _stored(cell.get("t"), parts, texts)
            sheet.put(y, x, stored, styles[style] if style < len(styles) else PLAIN, "f" in parts)


def _stored(kind: str | None, parts: dict[str, Element], texts: list[Text]) -> Stored:
    if "is" in parts:
        return _text(parts["is"])
    written = parts["v"].text if "v" in parts else None
    if not written:
        is_empty_text = kind == "str" and "v" in parts
        return Uncomputed() if "f" in parts and not is_empty_text else ""
    match kind:
        case "s":
            return texts[int(written)]
        case "str" | "inlineStr":
            return _unescaped(written)
        case "e":
            return error_cell(written)
        case "b":
            return truth(is_on(written))
        case "d":
            return iso_moment(written)
    try:
        return float(written)
    except ValueError:  # Some programs leave out the type of a text.
        return str(written)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    number = 0
    for letter in letters.strip("$").upper()[:4]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
