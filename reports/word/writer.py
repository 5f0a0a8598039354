"""The dossier's parts, one after another."""

import io
from typing import Any

from django.utils.translation import gettext as _
from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from PIL import Image

from dispersion.stages import StageProgress, unwatched
from reports.blocks import Block, Chapter, Dossier, Figure, Heading, Paragraph, Party, Picture, Run, Table
from reports.figures.canvas import DOTS_IN_INCH, MM_IN_INCH, render
from reports.layout import PORTRAIT_MM, lay_out
from reports.word import markup
from reports.word.markup import paragraph, run
from reports.word.styles import styled_document

_STYLES = {"body": "Normal", "item": "ListBullet", "formula": "Centred"}
BLANK = "_" * 20
NEW_PAGE = "<w:pageBreakBefore/>"


class _Writer:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.document, self.bookmarks = dossier, styled_document(), 0
        self.listed = {anchor for anchor, _level, _title in dossier.contents()}

    def add(self, xml: str) -> None:
        for element in list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")):
            self.document.element.body.sectPr.addprevious(element)

    def title(self, words: str, anchor: str, style: str, settings: str = "") -> None:
        self.bookmarks += 1
        self.add(paragraph(markup.bookmarked(run(words), anchor, self.bookmarks), style, settings))

    def picture(self, content: bytes, most_mm: tuple[float, float], keeps_next: bool) -> None:
        pixels = Image.open(io.BytesIO(content)).size
        scale = min(most_mm[0] / pixels[0], most_mm[1] / pixels[1], 2 * MM_IN_INCH / DOTS_IN_INCH)
        holder = self.document.add_paragraph(style="Centred")
        holder.paragraph_format.keep_with_next = keeps_next
        holder.add_run().add_picture(io.BytesIO(content), Mm(pixels[0] * scale), Mm(pixels[1] * scale))

    def title_page(self) -> None:
        dossier = self.dossier
        self.add(markup.side_by_side(_party(dossier.agrees, "Normal"), _party(dossier.approves, "Normal"), PORTRAIT_MM))
        crowded = len(dossier.enterprise) // 45 + 2 * len(dossier.notices) + 4 * bool(dossier.logo)
        self.add(
            paragraph(
                run(dossier.enterprise, 16 if len(dossier.enterprise) < 160 else 11),
                "Enterprise",
                _room(130 - 8 * crowded),
            )
        )
        self.add(paragraph(run(dossier.title), "Title") + paragraph(run(dossier.years, 12), "Centred"))
        for notice in filter(None, [dossier.draft_mark, *dossier.notices]):
            self.add(paragraph(run(notice, 9), "Alert", '<w:jc w:val="center"/>'))
        self.add(paragraph("", "Centred", _room(220 - 15 * crowded)))
        if dossier.logo:
            self.picture(dossier.logo, (60, 18), False)
        self.add(_party(dossier.prepared, "Centred"))

    def contents(self, chapter: Chapter) -> None:
        self.add(paragraph(run(chapter.title), "TOCHeading"))
        entries = list(self.dossier.contents())
        for i, (anchor, level, title) in enumerate(entries):
            name = markup.bookmark_name(anchor)
            page = markup.field(f"PAGEREF {name}")
            link = f'<w:hyperlink w:anchor="{name}">{run(title)}<w:r><w:tab/></w:r>{page}</w:hyperlink>'
            start = "" if i else markup.field_start(r'TOC \o "1-2" \h \z \u')
            self.add(paragraph(start + link + markup.field_mark("end") * (i == len(entries) - 1), f"toc{level}"))

    def block(self, block: Block, anchor: str, is_landscape: bool) -> None:
        if isinstance(block, Heading):
            self.title(block.text, anchor, f"Heading{block.level}")
        elif isinstance(block, Paragraph):
            self.add(paragraph("".join(map(run, block.runs)), _STYLES.get(block.style, block.style.title())))
        elif isinstance(block, Table) and block.groups:
            self.add(paragraph(run(block.label), "Label") if block.label else "")
            if block.title:
                self.title(block.title, anchor, "TableTitle", '<w:outlineLvl w:val="1"/>' * (anchor in self.listed))
            self.add(markup.table(block, lay_out(block, is_landscape)))
            self.add("".join(paragraph(run(note), "Note") for note in block.notes) or paragraph("", "Cell"))
        elif isinstance(block, Figure | Picture):
            content = render(block.draw, "png") if isinstance(block, Figure) else block.jpeg()
            widest = (
                Image.open(io.BytesIO(content)).width * MM_IN_INCH / DOTS_IN_INCH
                if isinstance(block, Figure)
                else PORTRAIT_MM
            )
            self.picture(content, (widest, 228), bool(block.caption))
            self.add(paragraph(run(block.caption), "Caption") if block.caption else "")


def _room(points: float) -> str:
    return f'<w:spacing w:before="{20 * max(points, 6)}"/>'


def _party(party: Party, style: str) -> str:
    lines: list[Run | str] = [Run(party.role, is_bold=True), party.body or BLANK * 2, f"{BLANK} {party.head or BLANK}"]
    signed = paragraph(run(_("signature; the head's name"), 7), style) + paragraph(run(f"{_('Date')} {BLANK}"), style)
    return "".join(paragraph(run(line, 8 if len(party.body) > 160 else None), style) for line in lines) + signed


def _set_page(section: Any, is_landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if is_landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = (Mm(297), Mm(210)) if is_landscape else (Mm(210), Mm(297))
    section.left_margin, section.right_margin = Mm(15 if is_landscape else 20), Mm(15)
    section.top_margin, section.bottom_margin = Mm(20), Mm(18)
    section.header_distance = section.footer_distance = Mm(9)


def write_word(dossier: Dossier, progress: StageProgress = unwatched) -> bytes:
    writer = _Writer(dossier)
    document, first = writer.document, writer.document.sections[0]
    properties = document.core_properties
    properties.title, properties.author, properties.comments = dossier.title, dossier.prepared.body[:200], ""
    _set_page(first, False)
    first.different_first_page_header_footer = True
    first.header.paragraphs[0].text = " · ".join(filter(None, [dossier.enterprise[:70], dossier.draft_mark]))
    first.footer.paragraphs[0]._p.extend(
        parse_xml(f"<w:p {nsdecls('w')}>{markup.field('PAGE')}{run(' / ')}{markup.field('NUMPAGES')}</w:p>")
    )
    writer.title_page()
    was_landscape = False
    for i, chapter in enumerate(dossier.chapters):
        if is_turned := chapter.is_landscape != was_landscape:
            _set_page(section := document.add_section(), was_landscape := chapter.is_landscape)
            section.different_first_page_header_footer = False
            document.paragraphs[-1].style = "Cell"
        if chapter.is_contents:
            writer.contents(chapter)
        else:
            writer.title(chapter.title, f"c{i}", "Heading1", NEW_PAGE * (chapter.starts_page and not is_turned))
        for j, block in enumerate(chapter.blocks):
            progress("word", (i + j / len(chapter.blocks)) / len(dossier.chapters))
            writer.block(block, f"c{i}-{j}", chapter.is_landscape)
    document.save(content := io.BytesIO())
    return content.getvalue()
