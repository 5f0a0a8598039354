"""The list of projects, and a project's way in and out."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import require_editor, user_of
from inventory import services
from inventory.findings import BadInput
from inventory.forms.project import NewProjectForm, ProjectFileForm
from inventory.models import Project
from inventory.project_file import read_project, write_project
from inventory.storage import Stored
from inventory.text_files import LARGEST_FILE_BYTES, file_name
from inventory.views.editing import posted, project_page

PROJECTS_ON_PAGE = 50
MOST_ERRORS_SHOWN = 20


@require_safe
def projects(request: HttpRequest) -> HttpResponse:
    if not user_of(request).role:
        return redirect("organisation")
    rows = Project.objects.for_user(request.user).select_related("enterprise").annotate(source_count=Count("sources"))
    page = Paginator(rows.order_by("-changed_at"), PROJECTS_ON_PAGE).get_page(request.GET.get("page"))
    return render(request, "inventory/projects.html", {"page": page})


def new_project(request: HttpRequest) -> HttpResponse:
    organisation = require_editor(request).membership.organisation
    form = NewProjectForm(posted(request))
    if form.is_valid():
        return redirect("project", services.create_project(organisation, form.part).pk)
    return render(request, "inventory/new_project.html", {"form": form})


def import_project(request: HttpRequest) -> HttpResponse:
    organisation = require_editor(request).membership.organisation
    form = ProjectFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            document = read_project(form.cleaned_data["file"].read(LARGEST_FILE_BYTES + 1))
            return redirect("project", services.create_project(organisation, document).pk)
        except BadInput as problem:
            form.add_error("file", [str(finding) for finding in problem.findings[:MOST_ERRORS_SHOWN]])
    return render(request, "inventory/import_project.html", {"form": form})


@require_safe
@project_page
def export_project(request: HttpRequest, stored: Stored) -> HttpResponse:
    disposition = content_disposition_header(True, file_name(stored.document.enterprise.name, "json"))
    headers = {"Content-Type": "application/json", "Content-Disposition": disposition}
    return HttpResponse(write_project(stored.document), headers=headers)


@project_page
def delete_project(request: HttpRequest, stored: Stored) -> HttpResponse:
    if request.method == "POST":
        stored.project.delete()
        messages.success(request, _("The project is deleted."))
        return redirect("projects")
    return render(request, "inventory/delete_project.html", {"stored": stored})
