"""The list of projects, and a project's way in and out."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late, start_writing
from accounts.access import require_editor, user_of
from inventory import services
from inventory._numbering import fitted_into
from inventory._profile import with_profile
from inventory._short_forms import SHORT_FORMS
from inventory.differences import Difference
from inventory.document import Source
from inventory.findings import BadInput
from inventory.models import Project
from inventory.project_file import read_project, write_project
from inventory.store.storage import Stored
from inventory.store.uploads import with_files
from inventory.text_files import LARGEST_PROJECT_BYTES
from workspace.common.editing import download, posted, project_page, telling, url_of
from workspace.forms.project import NewProjectForm, ProjectFileForm, ProjectFilterForm
from workspace.forms.variants import VariantForm
from workspace.project._clients import ClientFilterForm

PROJECTS_ON_PAGE = 50
CHANGES_ON_PAGE = 20
MOST_ERRORS_SHOWN = 20


@require_safe
def projects(request: HttpRequest) -> HttpResponse:
    if not user_of(request).role:
        return redirect("organisation")
    form = ProjectFilterForm(request.GET, label_suffix="")
    clients = ClientFilterForm(request.GET, user_of(request))
    readable = Project.objects.for_user(request.user)
    deadlines = import_string(settings.ZDG_NEXT_DEADLINES)(readable)
    rows = clients.of_responsible(form.narrowed(readable))
    if not clients.takes(None):
        rows = rows.filter(pk__in=[key for key, deadline in deadlines.items() if clients.takes(deadline.day)])
    page = Paginator(rows.order_by("-changed_at").values_list("pk", flat=True), PROJECTS_ON_PAGE).get_page(
        request.GET.get("page")
    )
    shown = rows.filter(pk__in=list(page)).select_related("enterprise", "responsible")
    listed = list(shown.annotate(source_count=Count("sources")).order_by("-changed_at"))
    for project in listed:
        project.next_deadline = deadlines.get(project.pk)  # type: ignore[attr-defined]
    context = {"page": page, "projects": listed, "form": form, "clients": clients}
    return render(request, "inventory/projects.html", context)


def new_project(request: HttpRequest) -> HttpResponse:
    organisation = require_editor(request).membership.organisation
    form = NewProjectForm(posted(request))
    if form.is_valid():
        return redirect("project", services.create_project(organisation, with_profile(form.part, organisation)).pk)
    return render(request, "inventory/new_project.html", {"form": form, "short_forms": SHORT_FORMS})


@locks_late
def import_project(request: HttpRequest) -> HttpResponse:
    organisation = require_editor(request).membership.organisation
    form = ProjectFileForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            document = read_project(form.cleaned_data["file"].read(2 * LARGEST_PROJECT_BYTES + 1))
            start_writing(request)
            return redirect("project", services.create_project(organisation, document).pk)
        except BadInput as problem:
            form.add_error("file", [str(finding) for finding in problem.findings[:MOST_ERRORS_SHOWN]])
    return render(request, "inventory/import_project.html", {"form": form})


@require_safe
@project_page
def export_project(request: HttpRequest, stored: Stored) -> HttpResponse:
    return download(write_project(with_files(stored.project, stored.document)), stored.document.enterprise.name, "json")


@project_page
def copy_project(request: HttpRequest, stored: Stored) -> HttpResponse:
    form = VariantForm(posted(request), label_suffix="")
    if form.is_valid():
        copy = services.copy_project(stored, stored.project.organisation)
        services.name_variant(copy, form.cleaned_data["variant"])
        messages.success(request, _("This is the copy. The original is unchanged."))
        return redirect("project", copy.pk)
    # The page asks for a name, but a script may still post without one.
    form.fields["variant"].widget.attrs["required"] = True
    context = {"stored": stored, "form": form, "title": _("Make a copy"), "button": _("Make a copy")}
    return render(request, "inventory/variant.html", context)


@project_page
def name_variant(request: HttpRequest, stored: Stored) -> HttpResponse:
    form = VariantForm(posted(request), initial={"variant": stored.project.variant}, label_suffix="")
    if form.is_valid():
        services.name_variant(stored.project, form.cleaned_data["variant"])
        return redirect(url_of(stored, "project"))
    context = {"stored": stored, "form": form, "title": _("Rename the variant"), "button": _("Save")}
    return render(request, "inventory/variant.html", context)


@require_safe
@project_page
def history(request: HttpRequest, stored: Stored) -> HttpResponse:
    changes = stored.project.changes.select_related("user").annotate(snapshot_size=F("snapshot__size"))
    page = Paginator(changes, CHANGES_ON_PAGE).get_page(request.GET.get("page"))
    context = {
        "stored": stored,
        "page": page,
        "changes": [(change, [Difference(*item) for item in change.differences]) for change in page],
        "removals": stored.project.removals.filter(kind="source").select_related("user")[:PROJECTS_ON_PAGE],
    }
    return render(request, "inventory/history.html", context)


@require_POST
@project_page
def restore_source(request: HttpRequest, stored: Stored, removal_id: int) -> HttpResponse:
    removal = get_object_or_404(stored.project.removals, pk=removal_id, kind="source")
    with telling(request):
        remarks = fitted_into(stored.document, Source.model_validate(removal.part)).remarks
        services.restore_source(stored, removal)
        told = " ".join([_("The source has been restored, with its units."), *remarks])
        messages.add_message(request, messages.WARNING if remarks else messages.SUCCESS, told)
    return redirect(url_of(stored, "sources"))


@project_page
def delete_project(request: HttpRequest, stored: Stored) -> HttpResponse:
    if request.method == "POST":
        with telling(request):
            services.delete_project(stored)
            messages.success(request, _("The project has been deleted."))
            return redirect("projects")
    return render(request, "inventory/delete_project.html", {"stored": stored})
