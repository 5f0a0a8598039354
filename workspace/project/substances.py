"""The pages of limits and summation groups, and the catalogue behind them."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts._late_locks import locks_late, start_writing
from accounts.access import user_of
from inventory import services
from inventory.catalogue import checking_act, limit_origin
from inventory.checked_limits import tick_of, unchecked_substances
from inventory.document import NAME_LENGTH, Group, Substance
from inventory.emissions import applying_groups
from inventory.store.storage import Stored
from inventory.store.stored_catalogue import (
    _read_official_list,
    _store_official_list,
    catalogue_groups,
    catalogue_substances,
)
from workspace.common.editing import (
    Forms,
    _as_it_is_now,
    _telling_unlocked,
    edit,
    index_of,
    posted,
    project_page,
    stay_or_go_on,
    url_of,
)
from workspace.forms.base import rows_of
from workspace.forms.files import OfficialListForm
from workspace.forms.substances import GroupForm, SubstanceForm, _TicksForm


@project_page
def substances(request: HttpRequest, stored: Stored) -> HttpResponse:
    groups, present = stored.document.groups, _as_it_is_now(stored)
    rows = rows_of(GroupForm, posted(request), "groups", groups or (), Group())
    document = present.document  # A tick counts only for the limit as it is now.
    ticks = _TicksForm(posted(request), document, request.GET.get("act", "")[:NAME_LENGTH])

    def save() -> str:
        services.save_parts(stored, groups=rows.parts, **ticks.parts)
        return stay_or_go_on(request, stored, "map")

    listed = [
        (key, s, limit_origin(s), tick_of(s), checking_act(document, s))
        for key, s in zip(present.substance_ids, document.substances, strict=True)
    ]
    context = {
        "substances": listed,
        "applying": applying_groups(document),
        "unchecked": [substance.code for substance in unchecked_substances(document)],
    }
    forms: Forms = {"groups": rows, "checking_form": ticks}
    return edit(request, stored, "inventory/substances.html", forms, groups, save, **context)


@require_POST
@project_page
def check_limits(request: HttpRequest, stored: Stored) -> HttpResponse:
    """A released address. The page itself sends its ticks with the rest of its form."""
    form, address = (
        _TicksForm(request.POST, _as_it_is_now(stored).document, must_tick=True),
        url_of(stored, "substances"),
    )
    if not form.is_valid():
        messages.error(request, str(form.errors["act"][0]))
        return redirect(f"{address}?{urlencode({'act': request.POST.get('act', '')[:NAME_LENGTH]})}")
    services.save_parts(stored, **form.parts)
    messages.success(request, _("Saved."))
    return redirect(address)


@project_page
def substance(request: HttpRequest, stored: Stored, substance_id: int | None = None) -> HttpResponse:
    index = None if substance_id is None else index_of(stored.substance_ids, substance_id)
    value = Substance() if index is None else stored.document.substances[index]
    form = SubstanceForm(posted(request), value=value, taken=_as_it_is_now(stored).document.substance_by_code)

    def save() -> str:
        services.save_substance(stored, index, form.part)
        act = checking_act(stored.document, value)
        if act and not checking_act(stored.document, form.part):
            message = _("The limit has changed, so it no longer counts as checked against “%(act)s”. Check it again.")
            messages.warning(request, message % {"act": act})
        return url_of(stored, "substances")

    context = {"substance": value, "substance_id": substance_id, "origin": limit_origin(value)}
    original = None if index is None else value
    return edit(request, stored, "inventory/substance.html", {"form": form}, original, save, **context)


@require_POST
@project_page
def delete_substance(request: HttpRequest, stored: Stored, substance_id: int) -> HttpResponse:
    services.delete_substance(stored, index_of(stored.substance_ids, substance_id))
    messages.success(request, _("The project's own entry has been deleted."))
    return redirect(url_of(stored, "substances"))


@locks_late
def catalogue(request: HttpRequest) -> HttpResponse:
    form = OfficialListForm(posted(request), request.FILES or None)
    if request.method == "POST" and not user_of(request).may_load_limits:
        raise PermissionDenied(_("Only the installation's administrator can do this."))
    if form.is_valid():
        with _telling_unlocked(request):
            name, content = form.cleaned_data["file"]
            read = _read_official_list(name, content, form.cleaned_data["origin"])
            start_writing(request)
            count = _store_official_list(read)
            messages.success(
                request, _("Substances loaded: %(count)s. Existing projects keep their limits.") % {"count": count}
            )
            return redirect("catalogue")
    listed = [(None, substance, limit_origin(substance), "", "") for substance in catalogue_substances().values()]
    return render(
        request, "inventory/catalogue.html", {"substances": listed, "groups": catalogue_groups(), "form": form}
    )
