"""Checking a dossier made elsewhere, and what follows from it: a filing, a paper permit or a new project."""

from functools import partial
from typing import Any

import numpy as np
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late
from accounts.access import require_editor, user_of
from accounts.models import Kind
from dispersion.models import CELL_TYPE
from dispersion.summary import worst_criterion
from inventory import services as projects
from inventory._filing_kinds import kind_of
from inventory.document import Document
from inventory.findings import BadInput
from inventory.importing.reading import Question
from inventory.paths import describe
from inventory.project_file import FORMAT
from inventory.store import uploads
from inventory.text_files import LARGEST_PROJECT_BYTES
from reports.figures.canvas import render as render_figure
from reports.figures.maps import isoline_map, site_plan
from review.models import DossierCheck
from review.outside import services
from review.outside.checking import Checked
from review.outside.filing import file_dossier
from review.outside.forms import DossierFileForm, FilingForm, SuppliedFileForm, SuppliedForm
from review.outside.starting import new_project_from
from review.outside.supplying import with_entries_of
from review.paper.entering import enter_permits
from review.paper.forms import TermForm
from review.views._originals import reading_context
from review.views.audit import claims_context, outside_context
from workspace.common.editing import posted, telling
from workspace.results.views import progress_of

CHECKS_ON_PAGE = 50


def _check_for(request: HttpRequest, check_id: int) -> DossierCheck:
    check: DossierCheck = get_object_or_404(DossierCheck.objects.for_user(request.user), pk=check_id)
    return check


def checks(request: HttpRequest) -> HttpResponse:
    form = DossierFileForm(posted(request), request.FILES or None, label_suffix="")
    user = require_editor(request) if request.method == "POST" else user_of(request)
    if form.is_valid():
        upload = form.cleaned_data["file"]
        try:
            check = services.start_check(user, upload.name or "", upload.read(LARGEST_PROJECT_BYTES + 1))
            return redirect("check", check.pk)
        except BadInput as problem:
            form.add_error("file", problem.findings[0].message)
    rows = DossierCheck.objects.for_user(user).only("name", "created_at", "submission").order_by("-pk")
    page = Paginator(rows, CHECKS_ON_PAGE).get_page(request.GET.get("page"))
    return render(request, "review/checks.html", {"form": form, "page": page})


@locks_late
def check_page(request: HttpRequest, check_id: int) -> HttpResponse:
    check = _check_for(request, check_id)
    user = require_editor(request) if request.method == "POST" else user_of(request)
    checked, step = services.checked_in(check.checked_file.name), request.POST.get("step")
    supplied = Document.model_validate_json(check.supplied_json) if check.supplied_json else Document(format=FORMAT)
    known = (
        {"enterprise": checked.document.enterprise, "norms": checked.norms, "kind": checked.document.kind}
        if checked
        else {}
    )
    calculated = checked.document if checked and checked.result else None  # Any other may have no site to look for.
    forms: dict[str, Any] = {
        "supplied": SuppliedForm(request.POST if step == "again" else None, value=supplied),
        "supplied_file": SuppliedFileForm(
            request.POST if step == "again" else None, request.FILES or None, label_suffix=""
        ),
        "filing": FilingForm(request.POST if step == "file" else None, calculated, user),
        "term": TermForm(request.POST if step == "paper" else None, known),
    }
    if checked:
        forms["supplied"]._fit_to(checked.document)
    if step:
        forms["supplied_file"].is_valid()  # It reads the file, which needs no lock.
        with telling(request):
            if response := _take(request, step, check, checked, forms):
                return response
    context: dict[str, Any] = {
        "check": check,
        "step": step,
        "notes": {"questions": {asked["key"]: Question(**asked) for asked in check.questions}},
        "is_national": user.kind == Kind.NATIONAL,
    }
    if checked and not check.state.is_unfinished:
        context |= _found(checked) | reading_context(checked, check.file.name)
        if checked.tables and user.may_edit and not check.submission_id:
            context["reading_address"] = reverse("check-reading", args=[check.pk])
    return render(request, "review/check.html", context | forms)


def _take(
    request: HttpRequest, step: str, check: DossierCheck, checked: Checked | None, forms: dict[str, Any]
) -> HttpResponse | None:
    user = user_of(request)
    if step == "again" and all([forms["supplied"].is_valid(), forms["supplied_file"].is_valid()]):
        keys = [asked["key"] for asked in check.questions if asked["key"] in request.POST]
        answers = check.answers | {key: request.POST.get(key, "")[:100] for key in keys}
        typed, uploaded = forms["supplied"].part, forms["supplied_file"].cleaned_data["project"]
        supplied = with_entries_of(uploaded, typed) if uploaded else typed
        services.check_again(check, user, answers, None if supplied == Document(format=FORMAT) else supplied)
        return redirect(request.path)
    if step == "file" and forms["filing"].is_valid():
        given = forms["filing"].cleaned_data
        filed = file_dossier(check, user, given["received_on"], given["applicant"], forms["filing"].corrected)
        if filed.due_on < timezone.localdate():
            message = _("The deadline for the decision passed on %(day)s. If the date is wrong, strike out the entry.")
            messages.warning(request, message % {"day": f"{filed.due_on:%d.%m.%Y}"})
        return redirect("submission", filed.pk)
    if step == "paper" and checked and forms["term"].is_valid():
        return redirect("submission", enter_permits([forms["term"].permit], user, check)[0].pk)
    if step == "project" and checked:
        project = projects.create_project(user.membership.organisation, new_project_from(checked))
        messages.success(request, _("The project has been created from the dossier. Update its figures."))
        return redirect("project", project.pk)
    return None


def _found(checked: Checked) -> dict[str, Any]:
    findings = [
        (f.severity, describe(checked.document, f.place) if _is_field(f.place) else f.place, f.message)
        for f in checked.findings
    ]
    context = {"checked": checked, "findings": findings, "has_dispersion": kind_of(checked.document).has_dispersion}
    return context | (outside_context(checked) if checked.result else claims_context(checked))


def _is_field(place: str) -> bool:
    """And not a table's cell."""
    return place.partition(".")[0].partition("[")[0] in Document.model_fields


@require_safe
def progress(request: HttpRequest, check_id: int) -> HttpResponse:
    return progress_of(request, DossierCheck.objects.for_user(request.user), check_id)


@require_safe
def map_picture(request: HttpRequest, check_id: int) -> HttpResponse:
    check = _check_for(request, check_id)
    checked = services.checked_in(check.checked_file.name)
    if checked and checked.result and not kind_of(checked.document).has_dispersion:
        return HttpResponse(render_figure(partial(site_plan, checked.document), "svg"), content_type="image/svg+xml")
    if not (checked and (result := checked.result) and (worst := worst_criterion(result))):
        raise Http404
    values = np.frombuffer(uploads.read(check.fields_file.name), CELL_TYPE).astype(float)
    field = values.reshape(-1, result.grid.rows, result.grid.columns)[result.criteria.index(worst)]
    picture = render_figure(partial(isoline_map, checked.document, result.grid, worst, field), "svg")
    return HttpResponse(picture, content_type="image/svg+xml")


@require_POST
def delete(request: HttpRequest, check_id: int) -> HttpResponse:
    """A filed dossier keeps its own record of the file and of what was found."""
    check = _check_for(request, check_id)
    require_editor(request)
    check.delete()
    return redirect("checks")
