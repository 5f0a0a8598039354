"""The doubts that a change would leave, for a page that only tries it."""

from collections.abc import Sequence
from datetime import date

from dispersion.audit.report import doubts_of
from dispersion.audit.stored import tried_if_quick
from dispersion.grid import grid_of
from dispersion.result import CriterionResult, Result, Trials
from dispersion.services import is_large
from dispersion.version import VERSION
from inventory.document import Document


def is_doubted(document: Document, criteria: Sequence[CriterionResult]) -> bool:
    """Whether it complies only with doubts. A large plant cannot wait for its trials, and gets the rules alone."""
    if not all(criterion.complies for criterion in criteria):
        return False
    untried = Trials(year=date.today().year, assumptions=(), highest_outside_fence=None)
    found = {"criteria": tuple(criteria), "grid": grid_of(document), "trials": untried}
    result = Result.model_validate({"version": VERSION, "complies": True, "plumes": (), "norms": ()} | found)
    if doubts_of(document, result):
        return True
    return not is_large(document) and bool(doubts_of(document, tried_if_quick(document, result)))
