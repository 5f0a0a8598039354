"""Whether a project can be submitted, and what its edits mean for norms that are in force."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from dispersion.services import latest_results
from inventory.findings import errors_in
from inventory.measures._lowering import lowered_stacks
from inventory.models import Confirmation, Project
from inventory.paths import describe
from inventory.store.storage import Stored
from reports._readiness import obstacles_to_filing
from review._changes import counts_in_words
from review._lapses import lapses as lapses
from review._progress import Versions, versions_by_project
from review.models import PENDING, Submission, are_in_force, are_live
from review.plants import holders, matching
from workspace.common.marks import Mark
from workspace.common.steps import Step


def in_force(project: Project) -> Submission | None:
    found: Submission | None = project.submissions.filter(are_in_force("standing__")).last()
    return found


def confirmation_of(stored: Stored) -> Confirmation | None:
    return stored.project.confirmations.filter(document_hash=stored.document.data_hash).first()


def obstacles(stored: Stored) -> Iterator[str]:
    yield from _obstacles_in_register(stored)
    yield from _own_obstacles(stored)


def _obstacles_in_register(stored: Stored) -> Iterator[str]:
    """Those that stop a submission, but not a copy to file."""
    project, document = stored.project, stored.document
    has_errors = bool(errors_in(stored.findings))
    if project.submissions.filter(standing__state__in=PENDING).exists():
        yield _("A version is already under review. Withdraw it, or wait for the decision.")
    elif project.submissions.filter(are_live("standing__"), whole_hash=document.whole_hash).exists():
        yield _("Nothing has changed since the approved version.")
    plant, confirmation = None if has_errors else matching.plant_for(project, document), confirmation_of(stored)
    if plant and not holders.may_file(project, plant, confirmation.user if confirmation else None):
        yield holders.sold_message()
    elif plant:
        yield from holders._sellers_code(plant, document)


def _seller_remark(stored: Stored) -> str:
    plant = None if errors_in(stored.findings) else matching.plant_for(stored.project, stored.document)
    return holders._seller_remark(plant, stored.document) if plant else ""


def _own_obstacles(stored: Stored) -> Iterator[str]:
    """Those that apply whoever receives the dossier."""
    done, result = latest_results(stored), None
    if errors_in(stored.findings):
        yield _("The project has errors.")
    elif done and done.is_fresh_for(stored.document):
        result = done.result
    else:
        yield _("The results are missing or out of date. Calculate the project.")
    for finding in obstacles_to_filing(stored.document, result):
        field = f"{describe(stored.document, finding.place)}: " if finding.code == "missing_sign" else ""
        yield field + finding.message


def _obstacles_to_copy(stored: Stored) -> list[str]:
    """Those that stop a copy to file, but not a submission."""
    return [finding.message for finding in lowered_stacks(stored.document)]


def is_confirmed(stored: Stored) -> bool:
    return confirmation_of(stored) is not None


def review_step(stored: Stored) -> Step:
    project = stored.project
    versions = versions_by_project([project]).get(project.pk, Versions())
    mark, advice = versions.progress(stored.document.whole_hash)
    agreement = versions.present_agreement
    if agreement and (counts := counts_in_words(agreement, stored.document)):
        mark = Mark("warning", " · ".join([mark.words, *counts]))
    return Step("review", _("Review"), reverse("review", args=[project.pk]), *mark, [], advice)
