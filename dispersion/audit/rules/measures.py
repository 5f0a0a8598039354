"""What only a measure can claim. Its cleaning and its height are judged as a source's are."""

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory.document import Document
from inventory.formatting import day, plain


@rule(
    "measures[i].reduction_percent",
    f"The measure is chosen, and its reduction is over {at.REDUCTION_PERCENT} %",
    "tables",
    "measures.reduction_percent",
)
def reduction_too_good(document: Document) -> Doubts:
    for i, measure in enumerate(document.measures):
        if measure.chosen and (measure.reduction_percent or 0) > at.REDUCTION_PERCENT:
            message = _(
                "A reduction of %(percent)s percent is more than any control method in the calculators' tables "
                "achieves. What is the evidence for it?"
            )
            message %= {"percent": plain(measure.reduction_percent)}
            place = f"measures[{i}].reduction_percent"
            yield doubt(document, "reduction_too_good", place, measure.reduction_percent, message)


@rule(
    "measures[i].due",
    "A chosen measure is due after the norms' last year, or over a year before their first year",
    "project",
    "measures.due",
)
def impossible_deadline(document: Document) -> Doubts:
    for i, measure in enumerate(document.measures):
        if measure.chosen and measure.due and not document.first_year - 1 <= measure.due.year <= document.last_year:
            message = _(
                "The reduction measure is due on %(date)s, but the norms that depend on this measure are for "
                "%(first)s–%(last)s."
            )
            message %= {"date": day(measure.due), "first": document.first_year, "last": document.last_year}
            yield doubt(document, "impossible_deadline", f"measures[{i}].due", measure.due.isoformat(), message)


MEASURE_RULES = (reduction_too_good, impossible_deadline)
