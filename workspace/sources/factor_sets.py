"""The pages of sets of factors: the list, an import's preview, and one set."""

import base64
import hashlib

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late
from accounts.access import require_editor, user_of
from inventory.catalogue import substance_name
from inventory.factor_sets import services
from inventory.factor_sets.blank import blank_form
from inventory.factor_sets.reading import FIELDS, read_factors
from inventory.factor_sets.units import usual_units
from inventory.models import FactorSet
from inventory.store.stored_catalogue import catalogue_substances
from workspace.common.editing import download, posted, telling
from workspace.forms.factor_sets import CarriedSetForm, SetUploadForm
from workspace.site.positions import answers_in
from workspace.sources.imports import understood


def _readable(request: HttpRequest, factor_set_id: int) -> FactorSet:
    return get_object_or_404(FactorSet.objects.for_user(request.user), pk=factor_set_id)


def _substance_names() -> dict[str, str]:
    return {code: substance_name(substance) for code, substance in catalogue_substances().items()}


@locks_late
def factor_sets(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        require_editor(request)
        if (carried := CarriedSetForm(request.POST)).is_valid():
            return _preview(request, *(carried.cleaned_data[name] for name in ("name", "file_name", "content")))
    form = SetUploadForm(posted(request), request.FILES or None, label_suffix="")
    if form.is_valid():
        return _preview(request, form.cleaned_data["name"], *form.cleaned_data["file"])
    listed = FactorSet.objects.for_user(request.user).select_related("organisation").annotate(size=Count("processes"))
    context = {"form": form, "sets": listed.order_by("-is_published", "name"), "units": usual_units()}
    return render(request, "inventory/factor_sets.html", context)


def _preview(request: HttpRequest, name: str, file_name: str, content: bytes) -> HttpResponse:
    user = user_of(request)
    reading = read_factors(file_name, content, catalogue_substances(), answers_in(request))
    processes = [(listed.name, listed.rows) for listed in reading.processes]
    replaced = user.membership.organisation.factor_sets.filter(name=name).first()
    replacing = replaced and (replaced.pk, replaced.is_published)
    shown = hashlib.sha256(repr((processes, replacing)).encode()).hexdigest()
    if "commit" in request.POST and not reading.notes.obstacles:
        if request.POST.get("shown") == shown:
            with telling(request):
                stored = services.store_set(user, name, reading.processes)
                messages.success(request, _("The set has been imported. Saved projects have not changed."))
                return redirect("factor-set", stored.pk)
        else:
            messages.warning(request, _("The data to import has changed since the preview. Check the preview again."))
    context = {
        "carried": {
            "name": name,
            "file_name": file_name,
            "content": base64.b64encode(content).decode(),
            "shown": shown,
        },
        "processes": processes,
        "count": sum(len(rows) for _name, rows in processes),
        "replaced": replaced,
        "names": _substance_names(),
    }
    context |= understood(reading.tables, reading.notes, FIELDS)
    return render(request, "inventory/factor_set_preview.html", context)


@require_safe
def blank(request: HttpRequest) -> HttpResponse:
    return download(blank_form(), "zdg-factors", "xlsx")


@require_safe
def factor_set(request: HttpRequest, factor_set_id: int) -> HttpResponse:
    found, user = _readable(request, factor_set_id), user_of(request)
    context = {
        "set": found,
        "processes": found.processes.values_list("name", "rows"),
        "names": _substance_names(),
        "may_change": services.may_change(user, found),
        "may_publish": services.may_publish(user, found),
    }
    return render(request, "inventory/factor_set.html", context)


@require_POST
def publish(request: HttpRequest, factor_set_id: int) -> HttpResponse:
    services.set_published(user_of(request), _readable(request, factor_set_id), "withdraw" not in request.POST)
    return redirect("factor-set", factor_set_id)


@require_POST
def delete(request: HttpRequest, factor_set_id: int) -> HttpResponse:
    services.delete_set(user_of(request), _readable(request, factor_set_id))
    messages.success(request, _("The set has been deleted. Saved projects have not changed."))
    return redirect("factor-sets")
