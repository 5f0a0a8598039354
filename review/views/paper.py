"""Entering paper permits, one at a time or from a spreadsheet. They are shown before they are frozen."""

from collections.abc import Sequence

from django.contrib import messages
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts._late_locks import locks_late, start_writing
from accounts.access import user_of
from inventory._filing_kinds import FILING_KINDS
from inventory.findings import BadInput, Finding, errors_in, warning
from inventory.formatting import day, plain
from inventory.geography.display import whereabouts
from inventory.glossary import CHOICES
from inventory.importing.reading import Notes
from inventory.store.stored_catalogue import catalogue_substances
from reports.blocks import Table, code, simple_table, text
from review import flow
from review.forms import NoteForm
from review.paper import _correcting
from review.paper._planning import Plan, plan_of
from review.paper.entering import enter_permits
from review.paper.forms import PaperPermitForm, _form_to_correct
from review.paper.permit import PaperPermit
from review.paper.reading import FIELDS, MOST_PERMITS, read_permits
from review.views.submission import page_of_tab, submission_for
from workspace.common.editing import download, posted, telling
from workspace.forms.files import TableForm

SALT = "paper permits"
MOST_PROBLEMS = MOST_PERMITS


def _require_authority(request: HttpRequest) -> None:
    user = user_of(request)
    if not (user.may_edit and user.is_reviewer):
        raise PermissionDenied(_("You are not allowed to take this step."))


@locks_late
def paper_permits(request: HttpRequest) -> HttpResponse:
    _require_authority(request)
    step = request.POST.get("step")
    if step == "enter":
        return _enter(request)
    form = PaperPermitForm(request.POST if step == "one" else None)
    upload = TableForm(request.POST, request.FILES, label_suffix="") if step == "many" else TableForm(label_suffix="")
    notes, listed = Notes(request.POST) if step == "many" else form.notes, []
    plan = Plan()
    try:
        if form.is_valid():
            listed = [form.permit]
        elif upload.is_valid():
            name, content = upload.cleaned_data["file"]
            listed = read_permits(name, content, catalogue_substances(), notes)
        known = catalogue_substances()
        notes.findings += [warning("odd_permit", one.place, odd) for one in listed for odd in one.oddities(known)]
        if all(question.answer for question in notes.questions.values()):
            plan = plan_of([(one, one.document) for one in listed if not any(one.faults())], user_of(request))
            notes.findings += plan.findings
    except BadInput as problem:
        notes.findings += problem.findings
    context = _findings(notes.findings) | {"form": form, "upload": upload, "notes": notes, "step": step}
    if listed and not notes.obstacles:
        signed = signing.dumps([permit.model_dump(mode="json") for permit in listed], salt=SALT, compress=True)
        context |= {"preview": _preview(listed, plan), "signed": signed, "count": len(listed)}
    return render(request, "review/paper.html", context)


def _findings(found: Sequence[Finding]) -> dict[str, object]:
    """Every error, so that a list is corrected in one go. Then the warnings, those of a double count first."""
    remarks = sorted((one for one in found if one.severity != "error"), key=lambda one: one.code == "odd_permit")
    return {"findings": [*errors_in(found), *remarks[:MOST_PROBLEMS]], "unshown": len(remarks[MOST_PROBLEMS:])}


def _enter(request: HttpRequest) -> HttpResponse:
    try:
        listed = [
            PaperPermit.model_validate(data) for data in signing.loads(request.POST.get("permits", ""), salt=SALT)
        ]
    except signing.BadSignature:
        raise PermissionDenied(_("You are not allowed to take this step.")) from None
    start_writing(request)
    try:
        count = len(enter_permits(listed, user_of(request)))
    except BadInput as problem:
        forms = {"form": PaperPermitForm(), "upload": TableForm(label_suffix="")}
        return render(request, "review/paper.html", _findings(problem.findings) | forms)
    messages.success(request, _("Paper permits entered: %(count)s.") % {"count": count})
    return redirect(f"{reverse('register')}?past=on")


def _preview(listed: Sequence[PaperPermit], plan: Plan) -> Table:
    regions = {id(entry.permit): entry.region for entry in plan.entries}
    rows = [
        [
            *(text(permit.enterprise.name), code(permit.enterprise.identification_code), text(permit.number)),
            text(whereabouts(permit.enterprise.utm) if permit.enterprise.utm.zone else None),
            text(CHOICES["region"][regions[id(permit)]]),
            *(code(day(permit.valid_from)), code(day(permit.valid_until)), text(FILING_KINDS[permit.kind].name)),
            text("; ".join(f"{key}: {plain(g_s)} / {plain(tonnes)}" for key, (g_s, tonnes) in permit.norms.items())),
        ]
        for permit in listed
    ]
    names = ("name", "identification_code", "number", "position", "region", "valid_from", "valid_until", "kind")
    return simple_table("", [*(FIELDS[name] for name in names), f"{_('g/s')} / {_('t/year')}"], rows)


def _correct(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission, user = submission_for(request, submission_id), user_of(request)
    if not flow._may_correct(user, submission):
        raise PermissionDenied(_("You are not allowed to take this step."))
    form = _form_to_correct(posted(request), _correcting.permit_of(submission), submission.filing_kind.has_sources)
    reason, notes = NoteForm(posted(request)), getattr(form, "notes", Notes({}))
    if all([form.is_valid(), reason.is_valid()]) and not notes.obstacles:
        with telling(request):
            new, remarks = _correcting.correct(submission, form.permit, user, reason.cleaned_data["text"])
            messages.success(request, _("The entry has been corrected."))
            for remark in [*(one.message for one in remarks), *form.permit.oddities(catalogue_substances())]:
                messages.warning(request, remark)
            return redirect("submission", new.pk)
        submission = submission_for(request, submission_id)
    return page_of_tab(request, submission, "correction", "", form=form, reason=reason, notes=notes)


@require_safe
def blank_form(request: HttpRequest) -> HttpResponse:
    from reports.excel import write_tables

    _require_authority(request)
    return download(write_tables([simple_table(_("Paper permits"), list(FIELDS.values()), [])]), "permits", "xlsx")
