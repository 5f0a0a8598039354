"""What only a measure can claim. Its cleaning and its height are judged as a source's are."""

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory.document import Document
from inventory.formatting import plain


@rule("measures[i].reduction_percent", f"Chosen, and over {at.REDUCTION_PERCENT} %")
def reduction_too_good(document: Document) -> Doubts:
    for i, measure in enumerate(document.measures):
        if measure.chosen and (measure.reduction_percent or 0) > at.REDUCTION_PERCENT:
            message = _(
                "A reduction of %(percent)s percent is more than any control in the tables gives. What shows it?"
            )
            message %= {"percent": plain(measure.reduction_percent)}
            place = f"measures[{i}].reduction_percent"
            yield doubt(document, "reduction_too_good", place, measure.reduction_percent, message)


MEASURE_RULES = (reduction_too_good,)
