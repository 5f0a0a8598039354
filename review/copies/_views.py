"""A copy's page: its files, and the authority's answer."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late, start_writing
from accounts.access import user_of
from dispersion.jobs import Status
from inventory.files import digest_of
from inventory.findings import BadInput, Conflict
from inventory.measures._private import without_private
from inventory.store import uploads
from inventory.store.storage import Stored
from review._progress import copy_mark
from review.agreements import agreement_of
from review.copies import services
from review.copies._forms import AnswerForm
from review.copies.models import CopyFile, FiledCopy, PaperAnswer
from workspace.common._waiting import keep_files
from workspace.common.editing import download, posted, project_for, project_page, telling
from workspace.results.views import progress_of


def _copy_for(request: HttpRequest, project_id: int, copy_id: int) -> FiledCopy:
    return get_object_or_404(FiledCopy, project=project_for(request, project_id), pk=copy_id)


@locks_late
@project_page
def page(request: HttpRequest, stored: Stored, copy_id: int) -> HttpResponse:
    copy = get_object_or_404(FiledCopy, project=stored.project, pk=copy_id)
    form = AnswerForm(copy, posted(request), request.FILES or None)
    if form.is_bound and _is_recorded(request, stored, copy, form):
        messages.success(request, _("The answer has been recorded."))
        return redirect(request.path)
    if form.is_bound:
        messages.error(request, _("Nothing has been saved yet. Correct the marked fields."))
    agreement, files = agreement_of(copy), list(copy.files.all())
    context = {
        "stored": stored,
        "copy": copy,
        "mark": copy_mark(copy, agreement),
        "agreement": agreement,
        "is_backdated": agreement and agreement.agreed_on < timezone.localdate(copy.created_at),
        "is_changed": without_private(copy.document).whole_hash != without_private(stored.document).whole_hash,
        "files": files,
        "has_failed": any(job.state.status in (Status.FAILED, Status.CANCELLED) for job in files),
        "answers": copy.answers.select_related("user").reverse(),
        "form": form,
    }
    return render(request, "review/copy.html", context)


def _is_recorded(request: HttpRequest, stored: Stored, copy: FiledCopy, form: AnswerForm) -> bool:
    scan = keep_files(request, stored, form).get("scan")
    if not form.is_valid():
        return False
    start_writing(request)
    try:
        with transaction.atomic():
            services.record_answer(copy, user_of(request), form.letter(uploads.read(scan.file.name) if scan else None))
    except BadInput as problem:
        for finding in problem.findings:
            form.add_error(finding.place if finding.place in form.fields else None, finding.message)
    return not form.errors


@require_POST
def write_again(request: HttpRequest, project_id: int, copy_id: int) -> HttpResponse:
    with telling(request):
        services.write_missing_files(_copy_for(request, project_id, copy_id), user_of(request))
    return redirect("filed-copy", project_id, copy_id)


@require_POST
def renew(request: HttpRequest, project_id: int, copy_id: int) -> HttpResponse:
    with telling(request):
        return redirect("project", services.renew(_copy_for(request, project_id, copy_id), user_of(request)).pk)
    return redirect("filed-copy", project_id, copy_id)


@require_safe
def progress(request: HttpRequest, copy_file_id: int) -> HttpResponse:
    return progress_of(request, CopyFile.objects.for_user(request.user), copy_file_id)


def copy_file(copy: FiledCopy, ending: str) -> HttpResponse:
    """One of its editions, or its whole project file."""
    title = f"{copy.enterprise[:45]} v{copy.version}"
    if ending == "json":
        return download(uploads.read(copy.project_file.name), title, ending)
    written = get_object_or_404(copy.files.exclude(file=""), ending=ending)
    content = uploads.read(written.file.name)
    if digest_of(content) != written.sha256:
        raise Conflict.of("damaged_file", _("A frozen file no longer matches its checksum."))
    return download(content, f"{title} final", ending)


def scan_file(answer: PaperAnswer) -> HttpResponse:
    if not answer.scan:
        raise Http404
    title = f"{answer.copy.enterprise[:45]} v{answer.copy.version} letter"
    return download(uploads.read(answer.scan.name), title, answer.scan_ending)


@require_safe
def file(request: HttpRequest, project_id: int, copy_id: int, ending: str) -> HttpResponse:
    try:
        return copy_file(_copy_for(request, project_id, copy_id), ending)
    except Conflict as problem:
        messages.error(request, problem.findings[0].message)
        return redirect("filed-copy", project_id, copy_id)


@require_safe
def scan(request: HttpRequest, project_id: int, copy_id: int, answer_id: int) -> HttpResponse:
    return scan_file(get_object_or_404(_copy_for(request, project_id, copy_id).answers, pk=answer_id))
