"""The authority's yearly page and totals, and the page of one form, which its sender reads too."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import user_of
from inventory.findings import BadInput
from inventory.glossary import CHOICES
from monitoring._authority import services, totals
from monitoring._authority.lists import FORM_LISTS, TITLES, ListFilter, TotalsFilter, require_reviewer
from monitoring._authority.models import AnnualForm, FormState, decision_day, filing_day
from monitoring._authority.printing import form_blocks, form_file
from monitoring.models import YearVersion
from review.models import Plant
from workspace.common.editing import download, telling

ROWS_ON_PAGE = 25
LONGEST_COMMENTS = 50_000


class DecisionForm(forms.Form):
    action = forms.ChoiceField(choices=[("accept", ""), ("return", "")])
    text = forms.CharField(label=gettext_lazy("What must be corrected"), required=False, max_length=LONGEST_COMMENTS)


@require_safe
def yearly(request: HttpRequest) -> HttpResponse:
    require_reviewer(user := user_of(request))
    chosen = ListFilter(request.GET, user)
    context: dict[str, Any] = {"form": chosen}
    if chosen.is_valid():
        year, show, counts = chosen.cleaned_data["year"], chosen.cleaned_data["show"] or "waiting", chosen.counts()
        context |= {"year": year, "show": show, "filing_day": filing_day(year), "decision_day": decision_day(year)}
        context["tabs"] = [(name, title, counts[name]) for name, title in TITLES.items()]
        context |= _page_of(chosen, show, counts[show], request.GET.get("page"))
    return render(request, "monitoring/authority/yearly.html", context)


def _page_of(chosen: ListFilter, show: str, count: int, number: str | None) -> dict[str, Any]:
    listed = chosen.missing() if show == "missing" else chosen.forms().filter(FORM_LISTS[show])
    pages: Paginator[Any] = Paginator(listed.values_list("pk", flat=True), ROWS_ON_PAGE)
    pages.count = count  # It is known already.
    page = pages.get_page(number)
    if show == "missing":
        sent = AnnualForm.objects.filter(plant__in=list(page), year=chosen.cleaned_data["year"])
        last = {form.plant_id: form for form in sent}
        plants = Plant.objects.filter(pk__in=list(page)).order_by("name", "pk").prefetch_related("holdings")
        rows = [(plant, last.get(plant.pk), _holders_in(plant, chosen.cleaned_data["year"])) for plant in plants]
    else:
        forms = AnnualForm.objects.filter(pk__in=list(page)).select_related("plant")
        rows = [(form.plant, form, form.enterprise) for form in forms]
    return {"page": page, "rows": [(plant, CHOICES["region"].get(plant.region), *rest) for plant, *rest in rows]}


def _holders_in(plant: Plant, year: int) -> str:
    """A buyer owes no form for the years before the sale."""
    holdings = list(plant.holdings.all()) if plant.sold_at else []
    begun = [holding for holding in holdings if holding.since <= date(year, 1, 1)][-1:] or holdings[:1]
    later = (holding for holding in holdings if date(year, 1, 1) < holding.since <= date(year, 12, 31))
    return "; ".join(dict.fromkeys(holding.name for holding in (*begun, *later))) or plant.holder


@require_safe
def totals_page(request: HttpRequest) -> HttpResponse:
    require_reviewer(user := user_of(request))
    chosen = TotalsFilter(request.GET, user)
    context: dict[str, Any] = {"form": chosen}
    if chosen.is_valid() and (found := totals.totals_for(chosen)):
        year, names = chosen.cleaned_data["year"], totals.substance_names(key.substance for key in found)
        typed = chosen.cleaned_data["substance"]
        substance = typed if typed in names else totals.largest_substance(found, year)
        context |= {"substances": names, "substance": substance}
        context["blocks"] = [totals.by_substance(found, year), *totals.of_substance(found, year, substance)]
    return render(request, "monitoring/authority/totals.html", context)


@require_safe
def export_totals(request: HttpRequest) -> HttpResponse:
    from reports.excel import write_tables

    require_reviewer(user := user_of(request))
    chosen = TotalsFilter(request.GET, user)
    if not chosen.is_valid():
        return redirect(f"{reverse('annual-totals')}?{request.GET.urlencode()}")
    year, found = chosen.cleaned_data["year"], totals.totals_for(chosen)
    tables = [totals.by_substance(found, year), totals.every_total(found)]
    return download(write_tables(tables), f"totals-{year}", "xlsx")


@require_POST
def send(request: HttpRequest, year_version_id: int) -> HttpResponse:
    version = get_object_or_404(YearVersion.objects.for_user(request.user), pk=year_version_id)
    with telling(request):
        form = services.send_form(version, user_of(request))
        messages.success(request, _("The annual form has been sent to the authority."))
        return redirect("annual-form", form.pk)
    return redirect("plant-year", version.plant_year_id)


@require_http_methods(["GET", "HEAD", "POST"])
def form_page(request: HttpRequest, annual_form_id: int) -> HttpResponse:
    user = user_of(request)
    form = get_object_or_404(AnnualForm.objects.for_user(user), pk=annual_form_id)
    decision = DecisionForm(request.POST if request.method == "POST" else None)
    may_decide = services.may_decide(user, form)
    if request.method == "POST" and not may_decide:
        raise PermissionDenied(_("You are not allowed to take this step."))
    if decision.is_valid():
        try:
            services.decide(form, user, decision.cleaned_data["action"] == "accept", decision.cleaned_data["text"])
            return redirect("annual-form", form.pk)
        except BadInput as problem:
            decision.add_error("text", problem.findings[0].message)
    others = AnnualForm.objects.for_user(user).filter(plant=form.plant_id).exclude(pk=form.pk)
    context = {
        "sent": form,
        "region": CHOICES["region"].get(form.region),
        "blocks": form_blocks(form),
        "others": others.select_related("version").order_by("-year", "-pk"),
        "decision": decision if may_decide and (form.state == FormState.WAITING or decision.errors) else None,
        "is_own": user.membership.organisation_id in form.version.plant_year.parties,
    }
    return render(request, "monitoring/authority/form.html", context)


@require_safe
def file(request: HttpRequest, annual_form_id: int, ending: str) -> HttpResponse:
    return form_file(get_object_or_404(AnnualForm.objects.for_user(request.user), pk=annual_form_id), ending)
