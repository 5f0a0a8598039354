"""The tables of a web page (HTML or MHT) as grids. Many programs save one under the name of .xls or .doc."""

import codecs
import email
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import webencodings
from django.utils.translation import gettext as _
from lxml import etree

from inventory.findings import refusal
from inventory.importing.files.documents.counting import spelled, unknown_label
from inventory.importing.files.documents.css import Declarations, Sheet
from inventory.importing.files.documents.layout import Draft, Drafts, Row, RowSpans, length_pt
from inventory.importing.files.documents.markup import Element, whole
from inventory.importing.files.documents.writing import Look, Piece, Writing
from inventory.importing.grid import MOST_COLUMNS, MOST_ROWS, Grid
from inventory.text_files import decode_table

_NOT_TEXT = {"head", "script", "style", "template", "title", "xml", "rt", "noscript"}
_PICTURES = {"img", "svg", "math", "object", "embed", "canvas", "iframe", "v:shape"}
_BLOCKS = {"p", "div", "li", "ul", "ol", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "caption", "dd", "dt"}
_FOOTNOTE = re.compile(r"#(_ftn|_edn|sdfootnote|sdendnote)\d")
_SPACES = re.compile(r"[ \t\r\n]+")
_CHARSET = re.compile(rb"<(?:meta[^>]{0,200}charset|\?xml[^>]{0,50}encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_SPREADSHEET = re.compile(r"office:excel|Excel\.Sheet|Microsoft Excel", re.IGNORECASE)
_SHOWN_NUMBER = re.compile(r"([-−]?\d(?:[\d\s.,'’]{0,40}\d)?)(?:[eE]([-+]\d\d?))?(\s?(?:%|[^\W\d]\D{0,12}3?\D{0,6})?)")
_SHEET_NAME = re.compile(r"<x:ExcelWorksheet>(.{0,3000}?)</x:ExcelWorksheet>", re.DOTALL)


@dataclass(frozen=True)
class _Place:
    writing: Writing = field(default_factory=Writing)
    look: Look = field(default_factory=Look)
    is_in_cell: bool = False


def read_html(content: bytes) -> list[Grid]:
    return _read_pages([_decoded(content, None)])


def read_mht(content: bytes) -> list[Grid]:
    """Excel keeps each sheet as a page of its own, and their styles in one more part."""
    parts = list(email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8).lstrip()).walk())
    texts: dict[str, list[tuple[str, str]]] = {"text/html": [], "text/css": []}
    for part in parts:
        payload = part.get_payload(decode=True)
        if part.get_content_type() in texts and isinstance(payload, bytes) and payload.strip():
            text = _decoded(payload, part.get_content_charset())
            texts[part.get_content_type()].append((str(part.get("Content-Location", "")), text))
    pages = texts["text/html"]
    hidden = _hidden_sheets(pages[0][1]) if pages else set()
    hidden_pages = {i for i, (address, _text) in enumerate(pages) if address.rpartition("/")[2] in hidden}
    return _read_pages([text for _address, text in pages], "\n".join(t for _a, t in texts["text/css"]), hidden_pages)


def _hidden_sheets(front_page: str) -> set[str]:
    sheets = (sheet for sheet in _SHEET_NAME.findall(front_page) if re.search(r"Sheet(Very)?Hidden", sheet))
    return {address.rpartition("/")[2] for sheet in sheets for address in re.findall(r'HRef="([^"]*)"', sheet)}


def _decoded(content: bytes, declared: str | None) -> str:
    """Pages often declare a code page and hold UTF-8, which no text in a code page is by chance."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content[:4]:
        return decode_table(content)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        named = _CHARSET.search(content[:20_000])
    for label in (declared, named and named[1].decode()):
        encoding = webencodings.lookup(label) if label and label != "us-ascii" else None
        if encoding and not encoding.name.startswith("utf"):
            return str(encoding.codec_info.decode(content, "replace")[0])
    return decode_table(content)


def _read_pages(pages: list[str], shared_styles: str = "", hidden_pages: set[int] | None = None) -> list[Grid]:
    drafts = Drafts()
    for i, page in enumerate(pages):
        parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, huge_tree=True)
        # A browser goes on after a stray </html>, where this parser would stop.
        root = etree.fromstring(re.sub(r"(?i)</(html|body)\s*>", "", page).encode(), parser)
        if parser.error_log.filter_from_fatals():
            raise ValueError("The parser gave up before the end of the page.")
        if root is None:
            continue
        root.insert(0, etree.Element("style"))
        root[0].text = shared_styles
        place = _Place(look=Look(unseen="hidden" if i in (hidden_pages or ()) else None))
        _Reader(Sheet(root), drafts).walk(root, place)
        drafts.add_notes(place.writing)
    grids = drafts.grids(is_word=not any(_SPREADSHEET.search(page[:5000]) for page in pages))
    if len(pages) == 1 and re.search("(?i)<frameset", pages[0]) and not grids:
        message = _(
            "This file is only the frame of a web page. Its sheets are in a folder next to the file. Save the file "
            "as .xlsx."
        )
        raise refusal("not_a_table", message)
    return grids


class _Reader:
    def __init__(self, sheet: Sheet, drafts: Drafts) -> None:
        self._sheet, self._drafts = sheet, drafts

    def walk(self, parent: Element, place: _Place) -> None:
        _write(parent.text, place)
        number = whole(parent.get("start"), 1) - 1
        for element in parent:
            label = None
            if element.tag == "li" and parent.tag == "ol":
                number = whole(element.get("value"), number + 1)
                text = spelled(number, parent.get("type", "1"))
                label = unknown_label(place.look) if text is None else Piece(f"{text}. ", place.look)
            if isinstance(element.tag, str) and element.tag not in _NOT_TEXT:
                self._element(element, place, label)
            _write(element.tail, place)

    def _element(self, element: Element, outer: _Place, label: Piece | None) -> None:
        tag, writing = element.tag, outer.writing
        style = self._sheet.of(element)
        place = replace(outer, look=_look(element, style, outer.look))
        if tag == "table":
            self._table(element, place)
        elif tag == "br":
            writing.write("\n", place.look)
        elif tag in _PICTURES:
            writing.add_picture(place.look, is_floating=style.get("position") == "absolute")
        elif tag == "a" and _FOOTNOTE.match(element.get("href", "")):
            writing.add_footnote(place.look)
        elif tag == "input" and element.get("type", "text") in ("text", "number"):
            writing.write(element.get("value", ""), place.look)
        elif tag == "select":
            chosen = element.xpath(".//option[@selected]") or element.xpath(".//option")
            writing.write(chosen[0].text or "" if chosen else "", place.look)
        elif tag in _BLOCKS:
            writing.break_line(label)
            self.walk(element, place)
            writing.break_line()
        else:
            self.walk(element, place)

    def _table(self, table: Element, place: _Place) -> None:
        if not place.is_in_cell:
            self._drafts.add_notes(place.writing)
        draft = self._drafts.start(place.is_in_cell)
        draft.is_hidden = place.look.unseen == "hidden"
        self._note_hidden_columns(table, draft)
        spans, group = RowSpans(), None
        rows = sorted(self._within(table, ("tr",), place.look), key=lambda row: row[0].getparent().tag == "tfoot")
        cells = {row: list(self._within(row, ("td", "th"), look)) for row, look in rows}
        gaps = {tuple(self._takes_no_place(cell) for cell, _look in own) for own in cells.values() if len(own) > 1}
        for row, look in rows:
            if row.getparent() is not group and row.getparent().tag in ("thead", "tbody", "tfoot"):
                spans, group = RowSpans(), row.getparent()  # No cell reaches out of its group of rows.
            for cell, cell_look in cells[row]:
                # Missing from every row alike, it is a hidden column. Otherwise the next cells move into its place.
                if len(gaps) == 1 or look.unseen == "hidden" or not self._takes_no_place(cell):
                    self._cell(cell, cell_look, spans)
            self._drafts.add_row(draft, Row(spans.end_row(), "hidden" if look.unseen == "hidden" else None))
        if place.is_in_cell:
            self._drafts.nest(draft, place.writing, place.look)

    def _takes_no_place(self, cell: Element) -> bool:
        return cell.get("hidden") is not None or self._sheet.of(cell).get("display") == "none"

    def _cell(self, cell: Element, look: Look, spans: RowSpans) -> None:
        place = _Place(look=look, is_in_cell=True)
        self.walk(cell, place)
        if stored := _unrounded(str(place.writing.value()).strip(), _stored(cell)):
            place.writing.paragraphs.clear()
            place.writing.write(stored, replace(look, font=""))
        columns = max(whole(cell.get("colspan"), 1), 1)
        rows = max(whole(cell.get("rowspan"), 1), 0) or MOST_ROWS
        # Excel writes a text that only overflows into empty cells as a span.
        is_overflow = "colspan" in self._sheet.of(cell).get("mso-ignore", "")
        spans.place(place.writing, 1 if is_overflow else columns, rows)
        for _column in range(columns - 1 if is_overflow else 0):
            spans.place(Writing(), 1, rows)

    def _within(self, parent: Element, tags: tuple[str, ...], look: Look) -> Iterator[tuple[Element, Look]]:
        for element in parent.iterchildren(etree.Element):
            own = _look(element, self._sheet.of(element), look)
            if element.tag in tags:
                yield element, own
            else:
                yield from self._within(element, tags, own)

    def _note_hidden_columns(self, table: Element, draft: Draft) -> None:
        x = 0
        for column in table.xpath("col | colgroup/col | colgroup[not(col)]"):
            span = min(max(whole(column.get("span"), 1), 1), MOST_COLUMNS)
            if _is_hidden(column, self._sheet.of(column)) and x < MOST_COLUMNS:
                draft.hidden_columns.update(range(x, x + span))
            x += span


def _write(text: str | None, place: _Place) -> None:
    if text:
        place.writing.write(_SPACES.sub(" ", text), place.look)


def _is_hidden(element: Element, style: Declarations) -> bool:
    return (
        element.get("hidden") is not None
        or style.get("display") == "none"
        or style.get("visibility") in ("hidden", "collapse")
        or style.get("mso-hide") == "all"
    )


def _look(element: Element, style: Declarations, outer: Look) -> Look:
    tag = element.tag
    font = (style.get("font-family") or element.get("face", "")).partition(",")[0].strip("'\" ")
    is_raised = tag == "sup" or (style.get("vertical-align") == "super" and tag not in ("td", "th", "tr"))
    lift_pt = -length_pt(style.get("top")) if style.get("position") == "relative" else 0.0
    lines = style.get("text-decoration", "") + style.get("text-decoration-line", "")
    unseen = outer.unseen
    if _is_hidden(element, style):
        unseen = "hidden"
    elif not unseen and (tag in ("s", "strike", "del") or "line-through" in lines):
        unseen = "struck"
    return Look(font or outer.font, is_raised or outer.is_raised, outer.lift_pt + lift_pt, unseen)


def _stored(cell: Element) -> str:
    """As Excel, LibreOffice or Google Sheets keeps a cell's number. LibreOffice uses its language's decimal mark."""
    of_sheets = re.search(r'"3": ?([-+\d.eE]+)', cell.get("data-sheets-value") or "")
    stored = cell.get("x:num") or cell.get("sdval") or (of_sheets[1] if of_sheets else "")
    return stored if re.fullmatch(r"-?\d{0,20}[.,]?\d{1,330}([eE][-+]?\d{1,2})?", stored) else ""


def _unrounded(shown: str, stored: str) -> str:
    """The cell's text with the stored number in it, where it shows that number rounded or in groups of thousands.

    A workbook too is read with all its digits.
    """
    if not stored:
        return ""
    number = float(stored.replace(",", "."))
    if re.fullmatch("#+", shown):  # The column was too narrow.
        return f"{number:.15g}"
    if not (found := _SHOWN_NUMBER.fullmatch(shown)):
        return ""
    digits, power, rest = found[1].replace("−", "-"), int(found[2] or 0), found[3]
    number *= 100 if "%" in rest else 1
    for mark, other in (".,", ",."):
        whole, _mark, decimals = re.sub(rf"[\s'’{other}]", "", digits).partition(mark)
        if mark in decimals or re.search(rf"^-?0[{other}]|[{other}](?!\d{{3}})", digits):
            continue
        difference = abs(float(f"{whole}.{decimals}e{power}") - number)
        if difference <= 0.5001 * 10.0 ** (power - len(decimals)):
            is_plain = difference <= 1e-15 * abs(number) and digits == f"{whole}{_mark}{decimals}"
            return "" if is_plain else f"{number:.15g}".replace(".", "," if "," in (_mark or stored) else ".") + rest
    return ""
