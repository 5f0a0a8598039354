"""Starting, watching and cancelling a calculation."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from dispersion import services
from dispersion.job_state import JobState
from inventory.findings import errors_in
from inventory.storage import Stored
from inventory.views.editing import project_for, project_page, telling, url_of


@require_POST
@project_page
def calculate(request: HttpRequest, stored: Stored) -> HttpResponse:
    if errors_in(stored.findings):
        messages.error(request, _("The project cannot be calculated until its errors are corrected."))
    else:
        with telling(request):
            services.start_calculation(stored)
    return redirect(url_of(stored, "results"))


@require_POST
@project_page
def cancel(request: HttpRequest, stored: Stored) -> HttpResponse:
    if calculation := services.latest(stored.project):
        services.cancel_calculation(calculation)
    return redirect(url_of(stored, "results"))


@require_safe
def progress(request: HttpRequest, project_id: int) -> HttpResponse:
    calculation = services.latest(project_for(request, project_id))
    return progress_response(request, calculation.state if calculation else None)


def progress_response(request: HttpRequest, state: JobState | None) -> HttpResponse:
    """The bar while the work lasts; after that the page is told to load itself again."""
    if state and state.is_unfinished:
        return render(request, "dispersion/progress.html", {"state": state})
    return HttpResponse(headers={"HX-Refresh": "true"})
