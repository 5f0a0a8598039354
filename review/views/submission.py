"""One frozen submission: what it holds, and the steps that can be taken on it."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late
from accounts.access import user_of
from accounts.models import Kind, Organisation
from accounts.receipts import keyed_digest
from dispersion.findings import result_findings
from dispersion.result import CriterionResult
from inventory.checks import check
from inventory.differences import differences
from inventory.formatting import plain
from inventory.store import uploads
from reports import result_tables
from reports._inventory_report.summary import outlets_table, totals_table
from reports.annexes.results import annex_8, annex_10
from reports.blocks import Block, Table
from reports.study import Study
from review import _disclosure, checking, flow, points, readiness, services
from review.forms import CommentForm, StepForm
from review.letters.grounds import grounds_of
from review.letters.wording import DECISIONS, TICKING
from review.models import ReviewJob, Standing, State, Submission, are_live
from review.own_factors import own_factor_tables
from review.plants import permits, terms
from review.plants.register import permit_table
from review.views.audit import audit_context
from workspace.common.editing import _telling_unlocked, download, posted, telling
from workspace.common.places import describe
from workspace.dossier.editions import chapter_shown
from workspace.results.views import progress_of

JOB_KINDS = ("filed", "approved", "recompute", "combined")


def submission_for(request: HttpRequest, submission_id: int) -> Submission:
    rows = Submission.objects.for_user(request.user).select_related("standing__plant", "project", "applicant")
    submission: Submission = get_object_or_404(rows, pk=submission_id)
    return submission


def calculated_submission_for(request: HttpRequest, submission_id: int) -> Submission:
    """An inventory has no dispersion, and neither has a paper permit without its dossier."""
    submission = submission_for(request, submission_id)
    if not submission.filing_kind.has_dispersion:
        raise Http404
    return submission


def page_of_tab(request: HttpRequest, submission: Submission, template: str, tab: str, **context: Any) -> HttpResponse:
    user = user_of(request)
    context |= {
        "submission": submission,
        "tab": tab,
        "filing_kind": submission.filing_kind,
        "is_entered": submission.filing_kind.is_entered,
        "reviews": user.kind in (Kind.NATIONAL, submission.region),
        "has_project": user.membership.organisation_id
        in (submission.project.organisation_id, submission.project.operator_id),
    }
    return render(request, f"review/{template}.html", context)


def _latest_jobs(request: HttpRequest, submission: Submission) -> dict[str, ReviewJob]:
    return {job.kind: job for job in ReviewJob.objects.for_user(request.user).filter(submission=submission)}


def _transfer_to_confirm(request: HttpRequest, given: dict[str, Any]) -> dict[str, Any] | None:
    """The page first shows who would get the plant. A script's request goes through."""
    transfer = {"owner": given["owner"], "code": given["owner_code"], "operator": given["operator"]}
    digest = keyed_digest(given["owner"], given["owner_code"], given["operator"] and given["operator"].pk)
    is_confirmed = request.POST.get("seen_transfer", digest) == digest
    return None if is_confirmed or not given["owner"] else transfer | {"digest": digest}


def _tell_outcome(request: HttpRequest, submission: Submission, name: str) -> None:
    standing = Standing.objects.get(pk=submission.pk)
    messages.success(request, flow.logged(name, standing))
    if name == "annul" and standing.plant.standings.filter(are_live()).exists():
        messages.warning(
            request, _("The plant has another agreed document, which is not annulled. The letter names it.")
        )


@locks_late
def overview(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission, user = submission_for(request, submission_id), user_of(request)
    form = StepForm(posted(request), organisation=user.membership.organisation)
    name = request.POST.get("preview") or request.POST.get("action", "")
    if request.method == "POST" and name not in flow.ACTIONS:
        raise PermissionDenied(_("You are not allowed to take this step."))
    status, letter = 200, None
    asks = form.is_valid() and name == "transfer" and name in flow.open_actions(user, submission)
    transfer = _transfer_to_confirm(request, form.cleaned_data) if asks else None
    if form.is_valid() and "preview" in request.POST:
        with _telling_unlocked(request):
            letter = services._letter_if(submission, user, name, form.cleaned_data)
    elif form.is_valid() and not transfer:
        try:
            with telling(request):
                services.act(submission, user, name, **form.cleaned_data)
                _tell_outcome(request, submission, name)
                return redirect(
                    request.path if Submission.objects.for_user(user).filter(pk=submission_id).exists() else "home"
                )
        except PermissionDenied as refusal:
            # A colleague may have passed it on meanwhile. This page shows that, and the text that was not sent.
            messages.error(request, str(refusal))
            status = 403
        submission = submission_for(request, submission_id)
    actions = flow.open_actions(user, submission)
    if "approve" in actions and any(term.is_short for term in terms.terms_for(submission)):
        actions["approve"] = replace(actions["approve"], button=_("Approve for the term shown"))
    standing = submission.standing
    pdfs, latest = {pdf.kind: pdf for pdf in submission.pdfs.all()}, _latest_jobs(request, submission)
    page = page_of_tab(
        request,
        submission,
        "overview",
        "overview",
        form=form,
        tried=name,
        letter=letter,
        transfer=transfer,
        later=services._later_norms(submission, user) if "annul" in actions else [],
        has_pdf="filed" in pdfs,
        filed_job=latest.get("filed"),
        is_barred="approve" in actions and any(permits.obstacles(submission)),
        actions=actions,
        decisions=DECISIONS,
        ticking=TICKING,
        grounds=grounds_of(submission) if "return" in actions else {},
        open_points=sum(not point.resolved_by for point in points.points_before(submission, user)),
        may_renew=standing.approved_on and standing.valid_until and flow.may_renew(user, submission),
        may_correct=standing.approved_on and flow._may_correct(user, submission),
        **_contents(submission),
        pdfs=[(kind, pdfs.get(kind), latest.get(kind)) for kind in ("approved", "filed") if kind in pdfs | latest],
        keeps_private=_disclosure.sees_whole(user.membership.organisation, submission)
        and _disclosure.has_private(submission),
        recompute=latest.get("recompute"),
        events=[
            (event, flow.logged(event.action, submission.standing))
            for event in submission.events.select_related("user", "decision")
        ],
    )
    page.status_code = status
    return page


def _contents(submission: Submission) -> dict[str, Any]:
    if submission.filing_kind.is_entered:
        norms = {"tables": [permit_table(submission)]}
        return norms | (audit_context(submission) if submission.filing_kind.has_sources else {})
    study = _disclosure.disclosed_study(submission)
    document = study.entered
    found = [*result_findings(study.document, study.result), *check(document)]
    makers = (annex_8, annex_10) if submission.filing_kind.has_dispersion else (totals_table, outlets_table)
    return audit_context(submission) | {
        "findings": [(describe(document, finding.place), finding.message) for finding in found],
        "tables": [*own_factor_tables(document), *(make(study) for make in makers)],
    }


@require_safe
def chapter(request: HttpRequest, submission_id: int, number: int) -> HttpResponse:
    """The dossier's own chapters, with their annexes and maps."""
    submission = submission_for(request, submission_id)
    if submission.filing_kind.is_entered:
        raise Http404
    study = _disclosure.disclosed_dossier_study(submission)
    return page_of_tab(request, submission, "chapter", "chapters", **chapter_shown(study, number))


@require_safe
def worksheet(request: HttpRequest, submission_id: int, number: int) -> HttpResponse:
    from reports.worksheet.sheet import worksheet

    submission = calculated_submission_for(request, submission_id)
    sources = submission.document.sources
    if number >= len(sources):
        raise Http404
    blocks = worksheet(_disclosure.disclosed_document(submission), sources[number])
    return page_of_tab(request, submission, "worksheet", "worksheets", sources=sources, number=number, blocks=blocks)


def _norms_of(submission: Submission) -> Table:
    if submission.filing_kind.is_entered or not submission.filing_kind.has_dispersion:
        return permit_table(submission)
    return annex_10(Study(submission.document, submission.result))


def _changed_norms(previous: Submission, submission: Submission) -> list[dict[str, str]]:
    """What the authority enters has its norms beside its data. A calculated project's follow from its data."""
    if not (previous.filing_kind.is_entered or submission.filing_kind.is_entered):
        return []
    old, new = (
        {(permit.code, name): getattr(permit, name) for permit in one.permits.all() for name in ("g_s", "t_year")}
        for one in (previous, submission)
    )
    title, units = permit_table(submission).title, {"g_s": _("g/s"), "t_year": _("t/year")}
    return [
        {"where": f"{title} › {key[0]} › {units[key[1]]}", "before": plain(old.get(key)), "after": plain(new.get(key))}
        for key in sorted(old | new)
        if old.get(key) != new.get(key)
    ]


def _is_other_file(previous: Submission, submission: Submission) -> bool:
    old, new = (
        one.pdfs.filter(kind="filed").values_list("sha256", flat=True).first() for one in (previous, submission)
    )
    return submission.filing_kind.is_entered and old != new


@require_safe
def comparison(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission = submission_for(request, submission_id)
    previous = submission.previous
    if previous is None or not Submission.objects.for_user(request.user).filter(pk=previous.pk).exists():
        return page_of_tab(request, submission, "comparison", "comparison")
    old, new = map(_disclosure.disclosed_document, (previous, submission))
    changed = differences(old, new)
    was_approved = previous.standing.state in (State.APPROVED, State.REPLACED)
    context = {
        "previous": previous,
        "agreement": previous.standing,
        "differences": [*_changed_norms(previous, submission), *changed],
        "is_other_file": _is_other_file(previous, submission),
        "points": [(p, p.changes_among(changed)) for p in points.points_before(submission, user_of(request))],
        "may_resolve": flow.is_impartial(user_of(request), submission),
        "lapses": readiness.lapses(old, new) if was_approved else {},
    }
    norms = [_norms_of(found) for found in (previous, submission)]
    return page_of_tab(request, submission, "comparison", "comparison", norms=norms, **context)


@require_safe
def neighbours(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission = calculated_submission_for(request, submission_id)
    if user_of(request).kind not in (Kind.NATIONAL, submission.region):
        raise PermissionDenied(_("Only reviewers can see other plants."))
    job, blocks, failing = _latest_jobs(request, submission).get("combined"), list[Block](), ""
    if job and job.outcome:
        criteria = [CriterionResult.model_validate(found) for found in job.outcome["criteria"]]
        blocks = [result_tables.control_points(Study(submission.document, submission.result), criteria)]
        failing = ", ".join(criterion.code for criterion in criteria if not criterion.complies)
    plants = checking.plants_near(submission)
    return page_of_tab(
        request, submission, "neighbours", "neighbours", plants=plants, job=job, blocks=blocks, failing=failing
    )


def comments(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission, user = submission_for(request, submission_id), user_of(request)
    form = CommentForm(posted(request), initial={"pin": request.GET.get("pin", "")})
    if form.is_valid():
        given = form.cleaned_data
        answered = get_object_or_404(submission.comments, pk=given["reply_to"]) if given["reply_to"] else None
        with telling(request):
            services.comment(submission, user, given["text"], given["pin"], answered)
            return redirect(request.path)
    pins = dict(services.pins_of(submission))
    first = submission.comments.filter(reply_to=None).select_related("user").prefetch_related("replies__user")
    threads = [(pins.get(comment.pin), [comment, *comment.replies.all()]) for comment in first]
    may_write = flow.is_applicant(user, submission) or flow.is_impartial(user, submission)
    return page_of_tab(
        request, submission, "comments", "comments", form=form, pins=pins.items(), threads=threads, may_write=may_write
    )


@require_POST
def start_job(request: HttpRequest, submission_id: int, kind: str) -> HttpResponse:
    submission = submission_for(request, submission_id)
    if kind not in JOB_KINDS:
        raise Http404
    with telling(request):
        services.start_check(submission, user_of(request), kind)
    is_from_tab = kind == "combined" and "on_overview" not in request.POST
    return redirect("submission-neighbours" if is_from_tab else "submission", submission_id)


@require_safe
def progress(request: HttpRequest, job_id: int) -> HttpResponse:
    return progress_of(request, ReviewJob.objects.for_user(request.user), job_id)


@require_POST
def renew(request: HttpRequest, submission_id: int) -> HttpResponse:
    with telling(request):
        return redirect("project", services.renew(submission_for(request, submission_id), user_of(request)).pk)
    return redirect("submission", submission_id)


def frozen_file(submission: Submission, kind: str, reader: Organisation | None = None) -> HttpResponse:
    """A `reader` outside the applicant's side gets the project without its prices and unchosen measures."""
    title = f"{submission.enterprise[:45]} v{submission.version} {kind}"
    if kind == "project" and reader and not _disclosure.sees_whole(reader, submission):
        return download(_disclosure.disclosed_project_file(submission), title, "json")
    if kind == "project":
        return download(uploads.read(submission.project_file.name), title, "json")
    if kind == "receipt" and submission.receipt:
        return download(uploads.read(submission.receipt.name), title, submission.receipt_ending)
    content = uploads.read(get_object_or_404(submission.pdfs, kind=kind).file.name)
    is_original = kind == "filed" and submission.filing_kind.is_entered
    return download(content, title, submission.origin.file_name.rpartition(".")[2] if is_original else "pdf")


@require_safe
def file(request: HttpRequest, submission_id: int, kind: str) -> HttpResponse:
    return frozen_file(submission_for(request, submission_id), kind, user_of(request).membership.organisation)
