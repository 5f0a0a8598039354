"""The tables of a Word file as grids."""

import io
from functools import cache
from itertools import takewhile
from typing import Any

from django.utils.translation import gettext as _

from inventory.importing.acadnusx import in_font
from inventory.importing.grid import MOST_COLUMNS, Grid, Range, Value, collected, too_many

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def _setting(element: Any, path: str, name: str = "val") -> str | None:
    found = None if element is None else element.find("/".join(W + step for step in path.split("/")))
    return None if found is None else str(found.get(W + name, ""))


class _Reader:
    def __init__(self, styles: Any) -> None:
        self._styles = {style.get(f"{W}styleId"): style for style in styles.iter(f"{W}style")}
        defaults = (key for key, s in self._styles.items() if s.get(f"{W}default") and s.get(f"{W}type") == "paragraph")
        self._plain = next(defaults, None)
        self._default_font = _setting(styles, "docDefaults/rPrDefault/rPr/rFonts", "ascii")
        self._style_font = cache(self._find_style_font)

    def _find_style_font(self, key: str | None) -> str | None:
        for _depth in range(20):
            style = self._styles.get(key)
            if style is None or (font := _setting(style, "rPr/rFonts", "ascii")):
                return None if style is None else font
            key = _setting(style, "basedOn")
        return None

    def text(self, paragraph: Any) -> str:
        inherited = self._style_font(_setting(paragraph, "pPr/pStyle") or self._plain) or self._default_font
        signs = {f"{W}br": "\n", f"{W}cr": "\n", f"{W}tab": " ", f"{W}noBreakHyphen": "-", f"{W}sym": "?"}
        words, was_raised = [], False
        for run in paragraph.iter(f"{W}r"):
            font = _setting(run, "rPr/rFonts", "ascii") or self._style_font(_setting(run, "rPr/rStyle")) or inherited
            text = "".join((part.text or "") if part.tag == f"{W}t" else signs.get(part.tag, "") for part in run)
            is_raised = _setting(run, "rPr/vertAlign") == "superscript" if text else was_raised
            # A raised digit is marked, so that 10⁻⁶ is not read as 10-6, nor a footnote's number as a decimal.
            words.append(("^" * (is_raised and not was_raised) + text, font))
            was_raised = is_raised
        if len({font for _text, font in words}) == 1:
            return in_font("".join(text for text, _font in words), words[0][1])
        return "".join(in_font(text, font) for text, font in words)

    def grid(self, table: Any, number: int) -> Grid:
        rows: list[list[Value]] = []
        merged: dict[tuple[int, int], Range] = {}
        opened: dict[int, tuple[int, int]] = {}
        for y, row in enumerate(table.findall(f"{W}tr")):
            values: list[Value] = [""] * min(int(_setting(row, "trPr/gridBefore") or 0), MOST_COLUMNS)
            for cell in row.findall(f"{W}tc"):
                x, span = len(values), int(_setting(cell, "tcPr/gridSpan") or 1)
                if x + span > MOST_COLUMNS:
                    raise too_many(_("columns"), MOST_COLUMNS)
                continues = _setting(cell, "tcPr/vMerge") in ("", "continue") and x in opened
                opened[x] = opened[x] if continues else (y, x)
                if continues or span > 1:
                    merged[opened[x]] = (*opened[x], y, x + span - 1)
                values += ["" if continues else "\n".join(map(self.text, cell.iter(f"{W}p"))), *[""] * (span - 1)]
            rows.append(values)
        notes = [self.text(p) for p in takewhile(lambda element: element.tag != f"{W}tbl", table.itersiblings())]
        return Grid(_("table %(number)s") % {"number": number}, collected(rows), list(merged.values()), notes, True)


def read_docx(content: bytes) -> list[Grid]:
    import docx

    document = docx.Document(io.BytesIO(content))
    reader = _Reader(document.styles.element)
    return [reader.grid(table, number) for number, table in enumerate(document.element.iter(f"{W}tbl"), start=1)]
