"""Measures and plans in words, for the pages, the command line and the dossier alike."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from dispersion.result import CriterionResult
from inventory.document import Document, Measure, Source
from inventory.formatting import plain, share
from inventory.measures.reach import chosen_measures
from inventory.methods.common import CONTROLS, _translated_back, device_name
from reports.annexes.results import share_cell
from reports.blocks import Paragraph, Table, simple_table, text
from reports.study import criterion_title

if TYPE_CHECKING:
    from dispersion.planning.planner import Plan


def _percent(value: float | None) -> str:
    return f"{plain(value)}\u00a0%"


def effect_in_words(measure: Measure) -> str:
    if measure.height_m is not None:
        return _("height %(height)s m") % {"height": plain(measure.height_m)}
    if measure.cleaning:
        means = device_name(measure.cleaning.device)
        effect = _("cleaning of %(percent)s") % {"percent": _percent(measure.cleaning.percent)}
    else:
        means = _translated_back(measure.name, CONTROLS)
        effect = _("amount generated reduced by %(percent)s") % {"percent": _percent(measure.reduction_percent)}
    words = [means, effect] if means and means != measure.name else [effect]
    if measure.unit is not None:
        words.append(_("unit %(number)s") % {"number": measure.unit})
    return ", ".join([*words, *measure.substances])


def measure_in_words(measure: Measure) -> str:
    return f"{measure.name} ({effect_in_words(measure)})" if measure.name else effect_in_words(measure)


def measures_notes(document: Document, source: Source) -> list[Paragraph]:
    """For a page that shows other figures than the source's own form does."""
    listed = "; ".join(measure_in_words(m) for m in chosen_measures(document) if m.source == source.number)
    note = _("This is the source after its measures: %(measures)s.")
    return [Paragraph(note % {"measures": listed}, "lead")] if listed else []


def plan_in_words(document: Document, plan: "Plan") -> str:
    values = {
        "cost": plain(plan.cost),
        "share": share(plan.highest_share, document.site.limit),
        "code": plan.highest_code,
    }
    if plan.complies and not plan.chosen:
        return _("The plant complies as entered, and needs no measure.")
    if plan.complies:
        sentence = _(
            "The cheapest set of measures that makes the plant comply costs %(cost)s. With this set, the highest "
            "share is %(share)s MPC, for %(code)s."
        )
    elif plan.chosen:
        sentence = _(
            "No set of these measures makes the plant comply. The set that lowers the highest share the most costs "
            "%(cost)s and leaves %(share)s MPC for %(code)s. Add more measures. Otherwise the emissions must be "
            "reduced further after these measures."
        )
    else:
        sentence = _(
            "No set of these measures makes the plant comply or lowers the highest share, which is %(share)s MPC for "
            "%(code)s. Add measures for that substance."
        )
    return sentence % values


def plan_lines(document: Document, plan: "Plan") -> list[str]:
    chosen = (document.measures[i] for i in plan.chosen)
    return [f"{measure.source}: {measure_in_words(measure)}" for measure in chosen]


def highest_shares(document: Document, before: Sequence[CriterionResult], after: Sequence[CriterionResult]) -> Table:
    """A measure that stops a substance makes its groups cease to apply."""
    later = {criterion.code: criterion.worst for criterion in after}
    rows = [
        [text(criterion_title(document, c.code)), share_cell(c.worst, c.limit), share_cell(later.get(c.code), c.limit)]
        for c in sorted(before, key=lambda criterion: -criterion.worst.total_share)
    ]
    return simple_table("", [_("Highest share of the MPC"), _("Before"), _("After")], rows)
