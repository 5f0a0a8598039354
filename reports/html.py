"""Tables and paragraphs as HTML, for the pages and the PDF. A template would take seconds over a large table."""

import re
from collections.abc import Iterable

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from reports.blocks import Cell, Paragraph, Row, Run, Table, typeset
from reports.layout import Layout


def _cell(cell: Cell, tag: str) -> str:
    spans = "".join(
        f' {name}="{count}"' for name, count in (("rowspan", cell.rows), ("colspan", cell.columns)) if count > 1
    )
    style = f' class="{cell.kind}{" over" * cell.is_alert}"' if tag == "td" else ""
    words: str = "".join(map(_run, typeset(cell.text))) if cell.kind == "symbol" else escape(cell.text)
    if tag == "th":  # A unit like მ/წმ must not break at its slash.
        words = re.sub(r"\S+/\S+", r"<span>\g<0></span>", words)
    return f"<{tag}{style}{spans}>{words}</{tag}>"


def _rows(rows: Iterable[Row], tag: str) -> str:
    return "".join(f"<tr>{''.join(_cell(cell, tag) for cell in row)}</tr>" for row in rows)


def table_html(table: Table, layout: Layout | None = None, has_anchors: bool = False) -> SafeString:
    """With a layout, for paper; without one, the browser chooses the widths."""
    style = columns = ""
    if layout:
        style = f' style="font-size:{layout.font_pt}pt"'
        columns = "".join(f'<col style="width:{width:.2f}mm">' for width in layout.widths_mm)
    numbers = "".join(f"<th>{number}</th>" for number in table.column_numbers)
    header = _rows(table.header, "th") + (f'<tr class="numbers">{numbers}</tr>' if numbers else "")
    bodies = "".join(
        f"<tbody{f' id=g{i}' * has_anchors}>{_rows(group, 'td')}</tbody>" for i, group in enumerate(table.groups)
    )
    return mark_safe(
        f'<table class="sheet"{style}>{columns}{f"<thead>{header}</thead>" if header else ""}{bodies}</table>'
    )


def paragraph_html(paragraph: Paragraph) -> SafeString:
    return mark_safe(f'<p class="is-{paragraph.style}">{"".join(map(_run, paragraph.runs))}</p>')


def _run(run: Run) -> str:
    words = f"<em>{escape(run.text)}</em>" if run.is_italic else escape(run.text)
    words = f"<{run.shift}>{words}</{run.shift}>" if run.shift else words
    return f"<strong>{words}</strong>" if run.is_bold else words
