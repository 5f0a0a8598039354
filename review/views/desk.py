"""The lists: a reviewer's queue and the register. And the public page of one approval."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from accounts.access import user_of
from accounts.models import Kind, User
from dispersion.summary import Summary
from inventory.document import FixedWind
from inventory.glossary import CHOICES
from review import flow, queue
from review.models import PENDING, Assignment, Plant, Submission
from review.plants import identity
from review.plants import register as registers
from review.plants.plant_map import map_of
from workspace.common.editing import download
from workspace.common.marks import Mark, summary_mark

ROWS_ON_PAGE = 50


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    return redirect("desk" if user_of(request).is_reviewer else "projects")


@require_safe
def desk(request: HttpRequest) -> HttpResponse:
    user, is_past = user_of(request), "past" in request.GET
    form, rows = queue.QueueForm(request.GET, user), Submission.objects.for_user(user)
    if is_past:
        rows = rows.exclude(queue._undecided(user)).exclude(origin__is_paper=True).reverse()
    else:
        rows = rows.filter(queue.waiting(user)).order_by("due_on", "pk")
    page = Paginator(form.narrowed(rows).values_list("pk", flat=True), ROWS_ON_PAGE).get_page(request.GET.get("page"))
    shown = rows.filter(pk__in=list(page))
    queue.ensure_dockets(shown)
    assignees = dict(Assignment.objects.for_user(user).filter(submission__in=shown).values_list("submission", "user"))
    shown = shown.select_related("standing", "applicant", "docket", "origin", "project")
    context = {"page": page, "form": form, "is_past": is_past}
    context["rows"] = [_row(user, submission, assignees.get(submission.pk)) for submission in shown]
    context["pairs"] = identity.open_pairs() if user.kind == Kind.NATIONAL else ()
    return render(request, "review/desk.html", context)


def _row(user: User, submission: Submission, assignee: int | None) -> dict[str, Any]:
    row = {
        "submission": submission,
        "region": CHOICES["region"][submission.region],
        "is_pending": submission.standing.state in PENDING,
        "days": (submission.due_on - timezone.localdate()).days,
        "assignee": assignee,
        "may_assign": flow.is_impartial(user, submission),
    }
    if not hasattr(submission, "docket"):
        return row
    summary = Summary.model_validate_json(submission.docket.summary_json)
    kind = submission.filing_kind
    mark = summary_mark(summary, FixedWind()) if kind.has_dispersion else Mark("open", str(kind.name))
    return row | {"summary": summary, "mark": mark}


@require_safe
def register(request: HttpRequest) -> HttpResponse:
    form = registers.RegisterForm(request.GET, label_suffix="")
    entries = form.entries(user_of(request))
    page = Paginator(entries, ROWS_ON_PAGE).get_page(request.GET.get("page"))
    rows = [(row, CHOICES["region"][row.region]) for row in page]
    doubtful = {key for pair in identity.open_pairs().values_list("first", "second") for key in pair}
    return render(request, "review/register.html", {"form": form, "page": page, "rows": rows, "doubtful": doubtful})


@require_safe
def register_map(request: HttpRequest) -> HttpResponse:
    """The plants that the filters leave, with the borders and towns to draw them on."""
    entries = registers.RegisterForm(request.GET).entries(user_of(request))
    return JsonResponse(map_of(Plant.objects.filter(pk__in=entries.values("standing__plant"))))


@require_safe
def register_totals(request: HttpRequest) -> HttpResponse:
    """Apart from the list, which then does not wait for a sum over the whole country."""
    entries = registers.RegisterForm(request.GET).entries(user_of(request))
    return render(request, "reports/blocks.html", {"blocks": registers.totals_by_kind(entries)})


@require_safe
def export_register(request: HttpRequest) -> HttpResponse:
    from reports.excel import write_tables

    form = registers.RegisterForm(request.GET)
    if not form.is_valid():
        return redirect(f"{reverse('register')}?{request.GET.urlencode()}")
    entries = form.entries(user_of(request))
    return download(write_tables([registers.listing(entries), *registers.totals_by_kind(entries)]), "register", "xlsx")


@login_not_required
@require_safe
def public(request: HttpRequest, token: str) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.filter(standing__approved_on__isnull=False), token=token)
    context = {"submission": submission, "standing": submission.standing, "pdfs": submission.pdfs.order_by("kind")}
    response = render(request, "review/public.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
