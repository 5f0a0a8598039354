"""A source's chimney screening, or why it has none."""

from django.utils.translation import gettext as _

from dispersion.weather.screening import screen
from inventory.document import Document, Source
from inventory.findings import BadInput
from inventory.paths import describe
from reports.blocks import Block, Heading, Paragraph
from reports.chapters.weather import screening_blocks


def screening_or_reason(document: Document, source: Source) -> list[Block]:
    heading = Heading(_("Chimney screening by the South African guideline (advisory)"), 3)
    try:
        found = screen(document, source)
    except BadInput as problem:
        advice = Paragraph(_("The screening needs these corrections in the Real weather settings:"), "note")
        causes = (f"{describe(document, wrong.place)}: {wrong.message}" for wrong in problem.findings)
        return [heading, advice, *(Paragraph(cause, "item") for cause in causes)]
    limited = {*document.gaussian.tlv_mg_m3, *document.gaussian.tlv_ppm}
    if not limited:
        return screening_blocks([])
    released = {release.substance for unit in source.units for release in unit.releases}
    reasons = [
        (
            released - limited,
            _("These substances are not screened, because they have no TLV in the Real weather settings: %(codes)s."),
        ),
        (
            (limited & released if found else limited) - {one.code for one in found},
            _("These substances have a TLV, but this source does not emit them, or only in salvos: %(codes)s."),
        ),
    ]
    notes = (Paragraph(reason % {"codes": ", ".join(sorted(codes))}, "note") for codes, reason in reasons if codes)
    return [*(screening_blocks(found) if found else [heading]), *notes]
