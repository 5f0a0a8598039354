"""An empty Word file with the dossier's styles and its font."""

from typing import Any
from uuid import UUID

import docx
from django.utils.translation import get_language
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_LINE_SPACING, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from reports.fonts import font_path
from reports.layout import PORTRAIT_MM

FONT = "FiraGO"
BLUE, RED, GREY, INK = map(RGBColor.from_string, ("1F4E79", "B3261E", "5A6672", "14191F"))
CENTRE, RIGHT = WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT
TOP_MM, BOTTOM_MM = 20, 18
_FONT_KEY = UUID("5a444720-466f-6e74-204b-657920303031")
# The size in points, the colour, whether it is bold, the room before and after in points, and other settings.
STYLES: dict[str, tuple[float, RGBColor, bool, float, float, dict[str, Any]]] = {
    "Normal": (10, INK, False, 0, 6, {}),
    "Title": (18, BLUE, True, 14, 14, {"alignment": CENTRE}),
    "Enterprise": (16, INK, True, 100, 6, {"alignment": CENTRE}),
    "Centred": (10, INK, False, 0, 6, {"alignment": CENTRE}),
    "Heading 1": (12.5, BLUE, True, 20, 8, {"keep_with_next": True}),
    "Heading 2": (11, BLUE, True, 14, 6, {"keep_with_next": True}),
    "Heading 3": (10, BLUE, True, 11, 4, {"keep_with_next": True}),
    "TOC Heading": (12.5, BLUE, True, 20, 8, {"keep_with_next": True}),
    "toc 1": (9, INK, False, 3, 0, {"right_indent": Mm(8)}),
    "toc 2": (8.5, INK, False, 1, 0, {"left_indent": Mm(6), "right_indent": Mm(8)}),
    "toc 3": (8.5, INK, False, 1, 0, {"left_indent": Mm(12), "right_indent": Mm(8)}),
    "List Bullet": (10, INK, False, 0, 3, {}),
    "Lead": (10, INK, False, 8, 4, {"keep_with_next": True}),
    "Note": (8, GREY, False, 3, 2, {}),
    "Alert": (10, RED, False, 4, 6, {}),
    "Equation": (9, INK, False, 0, 3, {"left_indent": Mm(12), "first_line_indent": Mm(-6)}),
    "Label": (9.5, INK, True, 10, 0, {"alignment": RIGHT, "keep_with_next": True}),
    "Table Title": (9.5, INK, True, 6, 3, {"keep_with_next": True}),
    "Caption": (9, INK, False, 0, 8, {"alignment": CENTRE}),
    "Cell": (6, INK, False, 1.5, 1.5, {"line_spacing_rule": WD_LINE_SPACING.SINGLE}),
    "Gap": (6, INK, False, 0, 0, {}),
    "Header": (7.5, GREY, False, 0, 0, {}),
    "Footer": (7.5, GREY, False, 0, 0, {"alignment": RIGHT}),
}


def line_pt(size_pt: float) -> float:
    """More than the font asks for, so that every program sets a page alike."""
    return round(1.35 * size_pt, 1)


def styled_document() -> Any:
    document: Any = docx.Document()
    for name, (size, colour, is_bold, before, after, settings) in STYLES.items():
        if name not in document.styles:
            document.styles.add_style(
                name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc")
            ).base_style = document.styles["Normal"]
        style = document.styles[name]
        for old in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            old.getparent().remove(old)
        style.font.name, style.font.size, style.font.bold, style.font.color.rgb = FONT, Pt(size), is_bold, colour
        style.element.rPr.rFonts.set(qn("w:cs"), FONT)
        style.paragraph_format.line_spacing = Pt(line_pt(size))
        style.paragraph_format.line_spacing_rule = WD_LINE_SPACING.AT_LEAST
        spacing = {"space_before": Pt(before), "space_after": Pt(after), "widow_control": True}
        for setting, value in (spacing | settings).items():
            setattr(style.paragraph_format, setting, value)
        if name.startswith("toc"):
            style.paragraph_format.tab_stops.add_tab_stop(Mm(PORTRAIT_MM), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "ka-GE" if get_language() == "ka" else "en-GB")
    _embed_font(document)
    return document


def _embed_font(document: Any) -> None:
    """Few computers have it, and the columns' widths are measured in it."""
    fonts, faces = document.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE), ""
    for face in ("Regular", "Bold"):
        content = font_path(face.lower()).read_bytes()
        # The format wants the first 32 bytes mixed with the key.
        mixed = bytes(byte ^ key for byte, key in zip(content, _FONT_KEY.bytes[::-1] * 2, strict=False)) + content[32:]
        media_type = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
        link = fonts.relate_to(
            Part(PackURI(f"/word/fonts/{face}.odttf"), media_type, mixed, fonts.package), RELATIONSHIP_TYPE.FONT
        )
        faces += f'<w:embed{face} r:id="{link}" w:fontKey="{{{str(_FONT_KEY).upper()}}}"/>'
    font = f'<w:font w:name="{FONT}"><w:altName w:val="Sylfaen"/>{faces}</w:font>'
    fonts._blob = f"<w:fonts {nsdecls('w', 'r')}>{font}</w:fonts>".encode()
    settings = document.settings.element
    settings.insert(
        1 if settings.find(qn("w:zoom")) is not None else 0, parse_xml(f"<w:embedTrueTypeFonts {nsdecls('w')}/>")
    )
    settings.find(qn("w:compat")).addprevious(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))
