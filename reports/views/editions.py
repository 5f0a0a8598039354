"""Making and downloading the dossier."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from dispersion.jobs import Status
from dispersion.services import latest_done
from dispersion.views import progress_response
from inventory import services as projects
from inventory import uploads
from inventory.forms.project import DossierTextForm
from inventory.storage import Stored
from inventory.views.editing import download, project_for, project_page, telling, url_of
from inventory.views.parts import edit_parts
from reports import services
from reports.forms import EditionForm
from reports.models import Edition


@require_safe
@project_page
def dossier(request: HttpRequest, stored: Stored) -> HttpResponse:
    done = latest_done(stored.project)
    context = {
        "stored": stored,
        "calculation": done,
        "is_stale": done and not done.is_fresh_for(stored.document),
        "editions": [(e, services.is_current(e, stored, done)) for e in services.editions_of(stored.project)],
    }
    return render(request, "reports/editions.html", context)


@project_page
def dossier_text(request: HttpRequest, stored: Stored) -> HttpResponse:
    return edit_parts(request, stored, DossierTextForm, "reports/dossier_text.html", "dossier")


@require_POST
def make(request: HttpRequest, project_id: int) -> HttpResponse:
    """It changes nothing in the project, so a reader may ask for it too."""
    form = EditionForm(request.POST)
    with projects.locked(project_for(request, project_id)) as stored:
        if form.is_valid():
            with telling(request):
                services.start_edition(stored, form.cleaned_data["language"], form.cleaned_data["ending"] or "pdf")
    return redirect(url_of(stored, "dossier"))


@require_safe
def progress(request: HttpRequest, edition_id: int) -> HttpResponse:
    return progress_response(request, get_object_or_404(Edition.objects.for_user(request.user), pk=edition_id).state)


def edition_file(edition: Edition) -> HttpResponse:
    title = f"{edition.descriptive_parts['enterprise']['name'][:55]} {edition.language}"
    return download(uploads.read(edition.file.name), title, edition.ending)


@require_safe
def download_edition(request: HttpRequest, edition_id: int) -> HttpResponse:
    return edition_file(get_object_or_404(Edition.objects.for_user(request.user), pk=edition_id, status=Status.DONE))
