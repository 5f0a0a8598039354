"""The little of a result that a list shows, stored beside it so that the list need not read it."""

from datetime import date

from dispersion.result import CriterionResult, Part, Result

# Raise it with a new rule, so that stored counts of doubts are made again.
_EDITION_OF_RULES = 2


class Summary(Part):
    complies: bool | None
    highest_share: float | None = None  # None where no substance has a limit
    limit: float = 1.0
    exceeds_beyond_line: bool = False
    after_measures: bool = False
    is_tried: bool = False
    doubts: int = 0
    unanswered: int = 0
    basis: str = ""  # of the doubts' counts


def audit_basis(whole_hash: str) -> str:
    """Doubts depend on the whole document, on the year, and on the rules."""
    return f"{whole_hash} {date.today().year} {_EDITION_OF_RULES}"


def worst_criterion(result: Result) -> CriterionResult | None:
    return max(result.criteria, key=lambda criterion: criterion.worst.total_share, default=None)


def summary_of(result: Result) -> Summary:
    worst = worst_criterion(result)
    if worst is None:
        return Summary(complies=result.complies)
    return Summary(
        complies=result.complies,
        highest_share=worst.worst.total_share,
        limit=worst.limit,
        after_measures=bool(result.before_measures),
        exceeds_beyond_line=any(criterion.excess_beyond_line for criterion in result.criteria),
    )
