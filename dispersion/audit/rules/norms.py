"""The norms themselves. These rules read the result too."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts
from dispersion.result import Result
from inventory.document import Document

# A solver's zero.
LEAST_FACTOR = 1e-9


@dataclass(frozen=True)
class ResultRule:
    place: str
    when: str
    test: Callable[[Document, Result], Doubts]


def past_years(document: Document, result: Result) -> Doubts:
    """By the year of the audit, so that a filed project does not become doubtful as time passes."""
    if result.trials and document.first_year < result.trials.year:
        message = _("The norms begin in %(first)s, which is past.") % {"first": document.first_year}
        yield doubt(document, "past_years", "first_year", document.first_year, message)


def zero_norm(document: Document, result: Result) -> Doubts:
    sources: dict[str, list[str]] = {}
    for norm in result.norms:
        if norm.g_s == 0 or norm.factor < LEAST_FACTOR:
            sources.setdefault(norm.substance, []).append(norm.source)
    for code, numbers in sorted(sources.items()):
        message = _("The norm of %(code)s is zero at %(sources)s, so any emission there would break it.")
        message %= {"code": code, "sources": ", ".join(numbers)}
        yield replace(doubt(document, "zero_norm", "norms", numbers, message, "norms.method"), subject=code)


RESULT_RULES = (
    ResultRule("first_year", "In the past", past_years),
    ResultRule("norms", "A norm is zero. One doubt a substance", zero_norm),
)
