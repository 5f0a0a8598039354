"""Making and downloading the dossier."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late
from dispersion.audit.stored import tried_if_quick
from dispersion.jobs import Status
from dispersion.services import latest_results
from inventory import services as projects
from inventory.document import DESCRIPTIVE_PARTS, Attachment, Signatory
from inventory.store import uploads
from inventory.store.storage import Stored, load
from reports import services
from reports._picture_tags import with_tags_following
from reports.dossier import build_dossier
from reports.models import Edition
from reports.study import Study
from workspace.common._waiting import keep_files
from workspace.common.editing import download, edit, posted, project_for, project_page, stay_or_go_on, telling, url_of
from workspace.forms.base import rows_of
from workspace.forms.files import DossierFilesForm
from workspace.forms.project import AttachmentForm, DossierTextForm, SignatoryForm
from workspace.results.forms import EditionForm
from workspace.results.views import progress_of


@require_safe
@project_page
def dossier(request: HttpRequest, stored: Stored) -> HttpResponse:
    done = latest_results(stored)
    context = {
        "stored": stored,
        "calculation": done,
        "language": request.COOKIES.get("dossier_language"),
        "is_stale": done and not done.is_fresh_for(stored.document),
        "editions": [(e, services.is_up_to_date(e, stored, done)) for e in services.editions_shown(stored.project)],
    }
    return render(request, "reports/editions.html", context)


@locks_late
@project_page
def dossier_text(request: HttpRequest, stored: Stored) -> HttpResponse:
    data, text = posted(request), stored.document.dossier
    form, files = DossierTextForm(data, value=stored.document), DossierFilesForm(data, request.FILES or None)
    lists = {
        "signatories": rows_of(SignatoryForm, data, "signatories", text.signatories, Signatory()),
        "pictures": rows_of(AttachmentForm, data, "pictures", text.pictures, Attachment()),
        "attachments": rows_of(AttachmentForm, data, "attachments", text.attachments, Attachment()),
    }
    chosen = keep_files(request, stored, files)

    def added(field: str) -> list[Attachment]:
        upload = chosen.get(field)
        return [Attachment(name=upload.name.rpartition(".")[0], file=upload.digest)] if upload else []

    def save() -> str:
        logo = next((new.file for new in added("logo")), "" if files.cleaned_data["remove_logo"] else text.logo)
        parts: dict[str, Any] = {"logo": logo, "signatories": lists["signatories"].parts}
        for name, field in (("pictures", "picture"), ("attachments", "attachment")):
            parts[name] = (*(kept for kept in lists[name].parts if kept.file), *added(field))
        projects.save_parts(stored, dossier=with_tags_following(text, form.part.dossier.model_copy(update=parts)))
        return stay_or_go_on(request, stored, "dossier")

    return edit(request, stored, "reports/dossier_text.html", {"form": form, "files": files, **lists}, text, save)


@require_safe
@project_page
def preview(request: HttpRequest, stored: Stored, number: int) -> HttpResponse:
    """One chapter with its annexes, as the dossier would print it now."""
    if not (done := latest_results(stored)):
        return redirect(url_of(stored, "dossier"))
    document = done.document.changed(**{name: getattr(stored.document, name) for name in DESCRIPTIVE_PARTS})
    result, is_stale = tried_if_quick(document, done.result), not done.is_fresh_for(stored.document)
    study = Study(uploads.with_files(stored.project, document), result, done.fields, is_stale)
    return render(
        request, "reports/preview.html", {"stored": stored, "is_stale": study.is_stale} | chapter_shown(study, number)
    )


def chapter_shown(study: Study, number: int) -> dict[str, Any]:
    chapters = [chapter for chapter in build_dossier(study).chapters if chapter.blocks]
    if number >= len(chapters):
        raise Http404
    return {"chapters": chapters, "number": number, "blocks": chapters[number].blocks}


@require_POST
def make(request: HttpRequest, project_id: int) -> HttpResponse:
    """It changes nothing in the project, so a reader may ask for it too."""
    form = EditionForm(request.POST)
    with projects.locked(project_for(request, project_id)) as stored:
        if form.is_valid():
            with telling(request):
                services.start_edition(stored, form.cleaned_data["language"], form.cleaned_data["ending"] or "pdf")
    return redirect(url_of(stored, "dossier"))


@require_POST
def cancel(request: HttpRequest, project_id: int, edition_id: int) -> HttpResponse:
    if services.cancel_edition(project_for(request, project_id), edition_id):
        messages.info(request, _("Making the dossier was cancelled."))
    return redirect("dossier", project_id)


@require_safe
def progress(request: HttpRequest, edition_id: int) -> HttpResponse:
    return progress_of(request, Edition.objects.for_user(request.user), edition_id)


def edition_file(edition: Edition) -> HttpResponse:
    return _named_file(edition, _is_up_to_date(edition))


def _is_up_to_date(edition: Edition) -> bool:
    stored = load(edition.calculation.project)
    return services.is_up_to_date(edition, stored, latest_results(stored))


def _named_file(edition: Edition, is_up_to_date: bool) -> HttpResponse:
    name = edition.descriptive_parts["enterprise"]["name"]
    title = name if is_up_to_date else f"{_('Out of date')} {name}"
    return download(uploads.read(edition.file.name), f"{title[:55]} {edition.language}", edition.ending)


@require_safe
def download_edition(request: HttpRequest, edition_id: int) -> HttpResponse:
    edition = get_object_or_404(Edition.objects.for_user(request.user), pk=edition_id, status=Status.DONE)
    project, is_up_to_date = edition.calculation.project, _is_up_to_date(edition)
    # The page that calls it current may be an old one: in another tab, or after Back.
    is_outdated = "current" in request.GET and not is_up_to_date
    if is_outdated or edition not in services.editions_shown(project):
        message = _("The project or its dossier has changed since you opened this page, so nothing was downloaded.")
        messages.warning(request, message)
        return redirect("dossier", project.pk)
    return _named_file(edition, is_up_to_date)
