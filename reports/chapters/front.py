"""The annotation and the terms."""

from collections.abc import Mapping

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from dispersion.findings import result_findings
from inventory.formatting import amount
from inventory.outlets import has_outlet
from reports.blocks import Block, Cell, Chapter, Paragraph, simple_table, text
from reports.own_text import own_text
from reports.study import Amount, Study
from reports.verdict import verdict


def notices(study: Study) -> list[str]:
    """What must not be overlooked, for the title page and the annotation."""
    found = []
    if study.is_stale:
        found.append(
            _(
                "The project was changed after this calculation. The dossier "
                "shows the earlier data and is not for filing."
            )
        )
    if study.document.fixed_wind.is_set:
        found.append(
            _("The wind is fixed, so the worst one may be missed. Such results are for comparison, not for filing.")
        )
    if study.result.obstacles:
        found.append(
            _("For %(codes)s no norm is admissible.") % {"codes": ", ".join(sorted(study.result.refused_codes))}
        )
    if study.result.cuts:
        found.append(_("The plant meets these norms only after it cuts its emissions."))
    return found


def _tonnes(amounts: Mapping[tuple[str, str], Amount]) -> str:
    """PM10 and PM2.5 are a part of their source's dust, and are not added to it."""
    dusty = {source for source, code in amounts if code.startswith("29")}
    counted = (sums for (source, code), sums in amounts.items() if not (code in ("0008", "0010") and source in dusty))
    return amount(float(sum(sums.t_year for sums in counted)))


def annotation(study: Study) -> Chapter:
    document, sources = study.document, study.document.own_sources
    organised = sum(map(has_outlet, sources))
    scope = _(
        "This project sets the maximum permissible emission norms of the enterprise %(name)s for %(first)s–%(last)s. "
        "It follows the technical regulation approved by Resolution No. 408 of "
        "the Government of Georgia of 31 December 2013. "
        "It describes the sources, gives the amounts that they emit, and calculates how these disperse in the air."
    )
    figures = _(
        "Emission sources: %(sources)s (organised: %(organised)s, fugitive: %(fugitive)s). "
        "Generating units: %(units)s. Substances emitted: %(substances)s, in all %(tonnes)s t a year."
    )
    counts = {
        "sources": len(sources),
        "organised": organised,
        "fugitive": len(sources) - organised,
        "units": sum(len(source.units) for source in sources),
        "substances": len(study.by_substance),
        "tonnes": _tonnes(study.emitted),
    }
    blocks: list[Block] = [
        *(Paragraph(notice, "alert") for notice in notices(study)),
        Paragraph(scope % {"name": document.enterprise.name, "first": document.first_year, "last": document.last_year}),
        Paragraph(figures % counts),
        Paragraph(verdict(study)),
        *(Paragraph(finding.message) for finding in result_findings(document, study.result)),
    ]
    if study.result.cuts and not study.result.obstacles:
        total = _tonnes(study.norms)
        blocks.append(Paragraph(_("The norms add up to %(tonnes)s t a year.") % {"tonnes": total}))
    if written := own_text(document, document.dossier.annotation_text):
        blocks = [*(Paragraph(notice, "alert") for notice in notices(study)), *written]
    if signatories := document.dossier.signatories:
        rows = [[text(person.position), text(person.name), Cell(" " * 40, "code")] for person in signatories]
        blocks.append(simple_table(_("Signatories"), [_("Position"), _("Name and surname"), _("Signature")], rows))
    return Chapter(_("Annotation"), blocks, starts_page=True)


def terms(study: Study) -> Chapter:
    meanings = [
        (_("Ambient air"), _("the air of the atmosphere, outside buildings.")),
        (
            pgettext("term", "Harmful substance"),
            _(
                "any substance that human activity emits into the air and that "
                "harms, or may harm, health or the environment."
            ),
        ),
        (_("Air pollution"), _("a change in the air's composition caused by harmful substances.")),
        (
            _("Maximum permissible concentration (MPC)"),
            _("the highest concentration, averaged over a set time, that harms neither people nor the environment."),
        ),
        (_("One-time MPC"), _("the MPC for samples taken over 20 to 30 minutes.")),
        (_("Daily MPC"), _("the MPC for the mean of a day's samples.")),
        (
            _("Maximum permissible emission (norm)"),
            _(
                "the amount that a stationary source may emit so that, with all other sources, "
                "the concentration at ground level stays within the MPC."
            ),
        ),
        (_("Generating unit"), _("the equipment or operation in which a harmful substance arises.")),
        (
            _("Emission source"),
            _(
                "the place where the substance enters the air. An organised source has a "
                "stack or another outlet; a fugitive one has none."
            ),
        ),
        (_("Background concentration"), _("the concentration that the area's other sources cause.")),
        (_("Share of the MPC"), _("a concentration divided by its MPC.")),
        (_("500 m line"), _("the line that runs 500 m outside the site.")),
        (
            _("Control point"),
            _(
                "a place where the limit is checked: the worst place on the 500 m line, "
                "or a receptor such as a settlement or a school."
            ),
        ),
        (
            "Cm, Xm, Um",
            _(
                "a source's highest concentration at ground level, its distance from the "
                "source, and the wind speed at which it arises."
            ),
        ),
        (
            _("Zone of influence"),
            _("the larger of 10·Xm and the distance beyond which a source brings at most 0.05 MPC."),
        ),
    ]
    if any("+" in criterion.code for criterion in study.result.criteria):
        meanings.append(
            (
                _("Summation group"),
                _("substances whose effects add up, so that the sum of their shares is held against the limit."),
            )
        )
    listed = (study.document.substance_by_code[code] for code in study.by_substance)
    if any(substance.mpc_once_mg_m3 is None and substance.obuv_mg_m3 for substance in listed):
        meanings.append((_("OBUV"), _("a provisional safe level, used for a substance that has no one-time MPC.")))
    blocks = [Paragraph(f"– {meaning}", lead=term) for term, meaning in meanings]
    return Chapter(_("Definitions of the main terms"), blocks, starts_page=True)
