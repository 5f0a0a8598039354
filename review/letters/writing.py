"""A letter's PDF and Word files."""

import io
from typing import TYPE_CHECKING

from django.template.loader import render_to_string

from reports._printing import with_boxes, with_texts_changed
from reports.signs import with_known_signs
from review.letters.wording import Letter, Section

if TYPE_CHECKING:
    from docx.table import Table

ENDINGS = ("pdf", "docx")
BLANK = "_" * 40


def write_letter(letter: Letter, ending: str) -> bytes:
    """The decision is taken, so a character that the fonts lack must not keep its letter from anyone."""
    write, change = (_as_pdf, with_boxes) if ending == "pdf" else (_as_word, with_known_signs)
    return write(Letter.model_validate(with_texts_changed(letter.model_dump(), change)))


def _as_pdf(letter: Letter) -> bytes:
    from reports.pdf.typesetting import as_pdf, lay_out_pages

    html = render_to_string("review/letter.html", {"letter": letter, "blank": BLANK})
    return as_pdf(lay_out_pages(html, {}), allows_missing_signs=True)


def _as_word(letter: Letter) -> bytes:
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.shared import Mm

    from reports.word.styles import styled_document

    document = styled_document()
    page = document.sections[0]
    page.page_width, page.page_height, page.left_margin, page.right_margin = Mm(210), Mm(297), Mm(25), Mm(20)
    document.core_properties.title, document.core_properties.author = letter.reference, letter.authority[:200]
    document.add_paragraph(style="Centred").add_run(letter.authority).bold = True
    document.add_paragraph(letter.reference)
    document.add_paragraph("\n".join(letter.addressee)).alignment = WD_ALIGN_PARAGRAPH.RIGHT
    document.add_paragraph(style="Centred").add_run(letter.subject).bold = True
    for words in letter.paragraphs:
        document.add_paragraph(words).alignment = WD_ALIGN_PARAGRAPH.LEFT
    for section in letter.sections:
        document.add_paragraph(section.title, "Heading 2")
        for number, item in enumerate(section.items, start=1):
            document.add_paragraph(f"{number}. {item}" if section.is_numbered else item)
        if section.rows:
            _fill(document.add_table(len(section.rows), len(section.rows[0]), "Table Grid"), section)
    for number, words in enumerate(letter.closing):
        document.add_paragraph(words if number else f"\n{words}").alignment = WD_ALIGN_PARAGRAPH.LEFT
    document.add_paragraph(f"\n\n{BLANK}\n{letter.signature}").alignment = WD_ALIGN_PARAGRAPH.LEFT
    document.save(content := io.BytesIO())
    return content.getvalue()


def _fill(table: "Table", section: Section) -> None:
    from docx.enum.text import WD_ALIGN_PARAGRAPH

    for y, (row, texts) in enumerate(zip(table.rows, section.rows, strict=True)):
        for cell, words in zip(row.cells, texts, strict=True):
            cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.LEFT
            cell.paragraphs[0].add_run(words).bold = y == 0
