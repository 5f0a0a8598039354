"""Making and downloading the dossier."""

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from dispersion.jobs import Status
from dispersion.services import latest_done
from dispersion.views import progress_response
from inventory import services as projects
from inventory.forms.project import DossierTextForm
from inventory.storage import Stored
from inventory.text_files import file_name
from inventory.views.editing import project_for, project_page, url_of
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
        if not (done := latest_done(stored.project)):
            messages.error(request, _("The dossier needs results. Calculate the project first."))
        elif form.is_valid():
            services.start_edition(stored, done, **form.cleaned_data)
    return redirect(url_of(stored, "dossier"))


@require_safe
def progress(request: HttpRequest, edition_id: int) -> HttpResponse:
    return progress_response(request, get_object_or_404(Edition.objects.for_user(request.user), pk=edition_id).state)


@require_safe
def download(request: HttpRequest, edition_id: int) -> FileResponse:
    edition = get_object_or_404(Edition.objects.for_user(request.user), pk=edition_id, status=Status.DONE)
    name = file_name(f"{edition.descriptive_parts['enterprise']['name']} {edition.language}", edition.ending)
    return FileResponse(edition.file.open("rb"), as_attachment=True, filename=name)
