"""A submission against the approved plants of its activity. For reviewers alone."""

from itertools import islice

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from pydantic import BaseModel

from accounts.access import user_of
from accounts.models import Kind, User
from dispersion.audit import thresholds
from dispersion.audit._peers import differences_from, is_same_activity
from inventory.paths import describe
from inventory.store import uploads
from review.models import Submission, are_in_force
from review.views.submission import page_of_tab, submission_for

_MOST_COMPARED = 30


class _Enterprise(BaseModel):
    activity: str = ""


class _Heading(BaseModel):
    """Much quicker to read than a whole document."""

    enterprise: _Enterprise = _Enterprise()


def _activity_of(submission: Submission) -> str:
    return _Heading.model_validate_json(uploads.read(submission.document_file.name)).enterprise.activity


def _similar_plants(submission: Submission, user: User) -> list[Submission]:
    """The latest of those that the user may read. A plant has one permit in force, and a paper one has no sources."""
    others = (
        Submission.objects.for_user(user)
        .filter(are_in_force("standing__"))
        .exclude(standing__plant=submission.standing.plant_id)
        .exclude(origin__checked_file="")
        .order_by("-pk")
    )
    activity = submission.document.enterprise.activity
    alike = (other for other in others if is_same_activity(activity, _activity_of(other))) if activity else ()
    return list(islice(alike, _MOST_COMPARED))


@require_safe
def page(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission, user = submission_for(request, submission_id), user_of(request)
    if user.kind not in (Kind.NATIONAL, submission.region):
        raise PermissionDenied(_("Only reviewers can see other plants."))
    if not submission.filing_kind.has_sources:
        raise Http404
    document, plants = submission.document, _similar_plants(submission, user)
    found = differences_from(document, [plant.document for plant in plants])
    return page_of_tab(
        request,
        submission,
        "similar",
        "similar",
        activity=document.enterprise.activity,
        plants=plants,
        least=thresholds.LEAST_PEERS,
        differences=[(describe(document, one.place), one.message) for one in found],
    )
