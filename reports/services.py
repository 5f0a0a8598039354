"""Asking for a dossier, and finding the ones that exist."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from dispersion import jobs
from dispersion.models import Calculation
from dispersion.services import is_large, latest_done
from inventory.document import DESCRIPTIVE_PARTS
from inventory.findings import Conflict
from inventory.models import Project
from inventory.storage import Stored
from reports.models import Edition


def editions_of(project: Project) -> QuerySet[Edition]:
    """The newest first."""
    return Edition.objects.filter(calculation__project=project).order_by("-pk")


def is_current(edition: Edition, stored: Stored, calculation: Calculation | None) -> bool:
    is_latest = calculation is not None and edition.calculation_id == calculation.pk
    return is_latest and edition.project_hash == stored.document.whole_hash


def cancel_edition(project: Project, edition_id: int) -> None:
    """Its worker stops when it next tells its progress. One that has just finished stays."""
    editions_of(project).filter(pk=edition_id, status__in=jobs.UNFINISHED).delete()


@transaction.atomic
def start_edition(stored: Stored, language: str, ending: str = "pdf") -> Edition:
    """Call it with the project locked. It replaces the last edition of its kind, unless that is current."""
    if not (calculation := latest_done(stored.project)):
        raise Conflict.of("no_results", _("The dossier needs results. Calculate the project first."))
    same_kind = editions_of(stored.project).filter(language=language, ending=ending)
    for edition in same_kind:
        if is_current(edition, stored, calculation) and edition.state.status in (*jobs.UNFINISHED, jobs.Status.DONE):
            return edition
    same_kind.delete()
    edition = Edition.objects.create(
        calculation=calculation,
        asked_by_id=stored.project.organisation_id,
        is_large=is_large(stored.document),
        language=language,
        ending=ending,
        descriptive_parts=stored.document.model_dump(mode="json", include=set(DESCRIPTIVE_PARTS)),
        is_stale=not calculation.is_fresh_for(stored.document),
        project_hash=stored.document.whole_hash,
    )
    jobs.queue(edition)
    return edition
