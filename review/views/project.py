"""A project's review step: sharing it with its operator, confirming it, and submitting it or making its copy."""

from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import user_of
from accounts.models import AUTHORITIES, Kind, Organisation
from accounts.repeats import mark_as_edit
from accounts.services import add_organisation
from accounts.views import tell_invited
from dispersion.audit.doubt import Doubt
from dispersion.audit.stored import present_doubts, save_answers
from inventory._filing_kinds import kind_of
from inventory.checked_limits import unchecked_substances
from inventory.differences import Difference
from inventory.document import ANSWER_LENGTH, Document
from inventory.findings import BadInput
from inventory.models import Change, Project
from inventory.store.storage import Stored, load
from review import readiness, services
from review._progress import copy_mark, expiring
from review.agreements import agreements_of, present_agreement
from review.copies import services as copy_services
from review.copies.models import FiledCopy, Outcome
from review.forms import ShareForm, _receipt_in
from review.models import Event, State
from workspace.common.editing import posted, project_for, project_page, telling, url_of
from workspace.common.marks import Mark
from workspace.doubts import doubts

MOST_CHANGES_SHOWN = 20


def _changes_after(stored: Stored, change_id: str) -> list[tuple[Change, list[Difference]]]:
    """The newest first, and one more than is shown."""
    if not (change_id.isdecimal() and len(change_id) < 18):
        return []
    changes = stored.project.changes.filter(pk__gt=int(change_id)).select_related("user").order_by("-pk")
    return [
        (change, [Difference(*item) for item in change.differences]) for change in changes[: MOST_CHANGES_SHOWN + 1]
    ]


def _sent_back(stored: Stored) -> Event | None:
    """The decision that returned or rejected the last version."""
    last = stored.project.submissions.select_related("standing").last()
    is_back = last is not None and last.standing.present in (State.RETURNED, State.REJECTED)
    return last.events.filter(action__in=("return", "reject")).last() if last and is_back else None


def _copies_listed(project: Project) -> list[tuple[FiledCopy, Mark]]:
    """The newest first."""
    copies = list(FiledCopy.objects.filter(project=project).prefetch_related("answers").reverse())
    agreements = {agreement.version: agreement for agreement in agreements_of(project)} if copies else {}
    return [(copy, copy_mark(copy, agreements.get(copy))) for copy in copies]


def _returned_copy(project: Project, newest_first: list[FiledCopy]) -> FiledCopy | None:
    """The last version, if it is a copy that the authority returned."""
    last = next(iter(newest_first), None)
    if not (last and last.answer and last.answer.outcome == Outcome.RETURNED):
        return None
    return None if project.submissions.filter(created_at__gt=last.created_at).exists() else last


def _absent(document: Document, present: set[str]) -> str:
    """The authorities that must agree to it, but have no organisation here."""
    region = document.site.region
    needed = [region if name == "regional" else name for name in kind_of(document).authorities.get(region, ())]
    return ", ".join(str(Kind(kind).label) for kind in needed if kind not in present)


def _unanswered(stored: Stored) -> list[Doubt]:
    return [doubt for doubt in present_doubts(stored) if not doubt.answer]


def _with_typed_answers(request: HttpRequest, stored: Stored) -> Stored:
    """Each is saved even if the submission then fails. One that cannot be saved is quoted back."""
    for key, text in doubts.typed_answers(request.POST).items():
        try:
            save_answers(stored, {key: text})
        except BadInput as problem:
            messages.error(request, f"{problem.findings[0].message} {_('Answer')}: {text[:ANSWER_LENGTH]}")
        stored.project.refresh_from_db()
        stored = load(stored.project)
    return stored


@project_page
def review(request: HttpRequest, stored: Stored) -> HttpResponse:
    project, user = stored.project, user_of(request)
    form = ShareForm(
        posted(request), initial={"operator": project.operator_id}, organisation=user.membership.organisation
    )
    if form.is_valid():
        with telling(request):
            operator = form.cleaned_data["operator"]
            if name := form.cleaned_data["name"]:
                operator, address = add_organisation(name, Kind.OPERATOR, form.cleaned_data["email"], user)
                tell_invited(request, address)
            else:
                mark_as_edit(request)
            services.share(stored, operator, user)
            if form.cleaned_data["code"]:
                messages.success(request, _("The project is now shared with %(name)s.") % {"name": operator.name})
            return redirect(request.path)
    approved = present_agreement(project)
    is_changed = approved and approved.version.whole_hash != stored.document.whole_hash
    unseen = _changes_after(stored, request.GET.get("after", ""))
    obstacles, copies = list(readiness._own_obstacles(stored)), _copies_listed(project)
    has_term = kind_of(stored.document).valid_months is not None
    authorities = set(Organisation.objects.filter(kind__in=AUTHORITIES).values_list("kind", flat=True))
    context = {
        "sent_back": _sent_back(stored),
        "unseen": unseen[:MOST_CHANGES_SHOWN],
        "has_more_unseen": len(unseen) > MOST_CHANGES_SHOWN or any(c.count > len(kept) for c, kept in unseen),
        "last_change": project.changes.aggregate(last=Max("pk", default=0))["last"],
        "stored": stored,
        "form": form,
        "obstacles": obstacles,
        "names_seller": readiness._seller_remark(stored),
        "fast_procedure": kind_of(stored.document).fast_procedure_in(stored.document.site.region),
        "has_authority": bool(authorities),
        "absent_authorities": _absent(stored.document, authorities),
        "obstacles_to_submitting": list(readiness._obstacles_in_register(stored)) if authorities else [],
        "obstacles_to_copy": readiness._obstacles_to_copy(stored),
        "agreement": approved,
        "expiring": approved and expiring(approved),
        "copies": copies,
        "same_copy": next((copy for copy, _mark in copies if copy.whole_hash == stored.document.whole_hash), None),
        "returned_copy": _returned_copy(project, [copy for copy, _mark in copies]),
        "doubts": [] if obstacles else doubts.listed(stored, _unanswered(stored), QueryDict()),
        "unchecked": [substance.code for substance in unchecked_substances(stored.document)],
        "submissions": project.submissions.select_related("standing").reverse(),
        "confirmation": readiness.confirmation_of(stored),
        "has_begun": not obstacles and has_term and stored.document.first_year < timezone.localdate().year,
        "may_confirm": user.kind == Kind.OPERATOR and user.edits_for(user.membership.organisation_id),
        "is_changed": is_changed,
    }
    return render(request, "review/project.html", context)


def _held_back(request: HttpRequest, stored: Stored, if_changed: str, if_unanswered: str) -> Stored | HttpResponse:
    """The project with the answers that were typed, or else the way back to the page."""
    is_as_seen = request.POST.get("seen") in (None, stored.document.whole_hash)
    stored = _with_typed_answers(request, stored)
    if not is_as_seen:
        messages.error(request, if_changed)
        return redirect(f"{url_of(stored, 'review')}?{urlencode({'after': request.POST.get('last_change', '')[:20]})}")
    # Only the page that has asked for the answers waits for them. A script's request goes through.
    if any(name.startswith(doubts.PREFIX) for name in request.POST) and _unanswered(stored):
        messages.error(request, if_unanswered)
        return redirect(url_of(stored, "review"))
    return stored


@require_POST
@project_page
def make_copy(request: HttpRequest, stored: Stored) -> HttpResponse:
    answered = _held_back(
        request,
        stored,
        _("No copy was made, because the project has changed since you opened this page. Read the changes first."),
        _("No copy was made, because a point to check has no answer."),
    )
    if isinstance(answered, HttpResponse):
        return answered
    with telling(request):
        return redirect(url_of(stored, "filed-copy", copy_services.make_copy(answered, user_of(request)).pk))
    return redirect(url_of(stored, "review"))


@require_POST
@project_page
def submit(request: HttpRequest, stored: Stored) -> HttpResponse:
    answered = _held_back(
        request,
        stored,
        _("The project was not submitted, because it has changed since you opened this page. Read the changes first."),
        _("The project was not submitted, because a point to check has no answer."),
    )
    if isinstance(answered, HttpResponse):
        return answered
    with telling(request):
        submission = services.submit(answered, user_of(request), _receipt_in(request.FILES))
        messages.success(
            request,
            _(
                "The project has been submitted. This version is now frozen. Any further edits go into the next "
                "version."
            ),
        )
        return redirect("submission", submission.pk)
    return redirect(url_of(stored, "review"))


@require_POST
def confirm(request: HttpRequest, project_id: int) -> HttpResponse:
    with telling(request):
        services.confirm(project_for(request, project_id), user_of(request), request.POST.get("seen", ""))
    return redirect("review", project_id)
