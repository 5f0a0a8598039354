"""A year's page: a grid for each period, the year's figures beside it, and closing and correcting."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import user_of
from accounts.repeats import mark_as_edit
from inventory.catalogue import substance_name
from inventory.findings import BadInput, Finding, errors_in
from inventory.store.stored_catalogue import catalogue_substances
from monitoring import _years
from monitoring._forms.common import balance
from monitoring._pages.chart import bars_of
from monitoring._pages.files import contents_of
from monitoring._pages.frame import address_of, show, year_page
from monitoring._pages.importing import ACCEPTED
from monitoring._pages.places import in_words, period_name
from monitoring._pages.sheets import Sheet, period_sheet, year_sheet
from monitoring.log import Log
from monitoring.models import PlantYear
from monitoring.report import Basis, Period, Report, check_log, periods_of
from workspace.common.editing import posted, telling


@year_page
def page(request: HttpRequest, plant_year: PlantYear) -> HttpResponse:
    log, versions = plant_year.log, list(plant_year.versions.select_related("user"))
    contents = contents_of(plant_year)
    bases, findings = contents.bases, [] if contents.version else check_log(log, contents.bases)
    report = None if errors_in(findings) else contents.report
    periods = periods_of(log, bases)
    period = _chosen_period(request, periods, report)
    address = address_of(plant_year, period.number if period else None)
    sheet = period_sheet(posted(request), log, bases, period) if period else year_sheet(posted(request), log, bases)
    if request.method == "POST":
        if (errors := _save(request, plant_year, sheet, bases)) is None:
            if "close" in request.POST:
                return _close(request, plant_year, log)
            messages.success(request, _("Saved."))
            is_adding = "add_sample" in request.POST
            return redirect(reverse("new-sample", args=[plant_year.pk]) if is_adding else address)
        messages.error(request, _("Nothing has been saved yet. Correct the marked fields."))
        findings, log = errors, sheet.typed_log()
    names = _substance_names(bases)
    in_stack = {one.sample: one for one in report.stack_concentrations} if report else {}
    context = {
        "sheet": sheet,
        "accepted": ACCEPTED,
        "period": period,
        "period_name": period and period_name(period.number, len(periods)),
        "address": address,
        "tabs": [(one, period_name(one.number, len(periods)), _missing_in(report, one)) for one in periods],
        "findings": [(in_words(one.place, log), one) for one in sheet.place(findings)],
        "samples": [
            (index, sample, names.get(sample.substance, sample.substance), in_stack.get(index))
            for index, sample in enumerate(log.samples)
            if not period or (sample.date and period.first_day <= sample.date <= period.last_day)
        ],
        "versions": versions[::-1],
        "mark": _years.mark_of(plant_year.log),
    }
    return show(request, plant_year, "monitoring/year.html", **context, **(_figures(report, names) if report else {}))


def _missing_in(report: Report | None, period: Period) -> int:
    return sum(one.period == period.number for one in report.missing) if report else 0


def _chosen_period(request: HttpRequest, periods: Sequence[Period], report: Report | None) -> Period | None:
    """Unless the address says which, the first that lacks hours. None is the whole year."""
    if "period" in request.GET or request.method == "POST":
        return next((one for one in periods if str(one.number) == request.GET.get("period")), None)
    return next((one for one in periods if _missing_in(report, one)), None)


def _save(request: HttpRequest, plant_year: PlantYear, sheet: Sheet, bases: Sequence[Basis]) -> list[Finding] | None:
    """Returns the errors, or None once it is saved."""
    if not sheet.is_valid():
        return _years.new_errors(plant_year.log, sheet.typed_log(), bases)
    try:
        with transaction.atomic():
            _years.save_log(plant_year, sheet.typed_log(), user_of(request))
    except BadInput as problem:
        return list(problem.findings)
    mark_as_edit(request)
    return None


def _substance_names(bases: Sequence[Basis]) -> dict[str, str]:
    known = dict(catalogue_substances())
    for basis in bases:
        known |= basis.document.substance_by_code
    return {code: f"{substance_name(substance)} ({code})" for code, substance in known.items()}


def _figures(report: Report, names: dict[str, str]) -> dict[str, Any]:
    return {
        "report": report,
        "bars": bars_of(report, names),
        "annual": [(names.get(row.substance, row.substance), [*balance(row), row.norm_t]) for row in report.annual],
        "today": timezone.localdate(),
    }


def _close(request: HttpRequest, plant_year: PlantYear, before_saving: Log) -> HttpResponse:
    """What was typed stays saved if the year cannot be closed."""
    plant_year.refresh_from_db()
    with telling(request):
        _years.require_unchanged(before_saving, request.POST.get("seen", ""))
        version = _years.close_year(plant_year, user_of(request))
        messages.success(request, _("The year is closed, as version %(version)s.") % {"version": version.version})
    return redirect(address_of(plant_year))


@require_POST
@year_page
def correct(request: HttpRequest, plant_year: PlantYear) -> HttpResponse:
    with telling(request):
        _years.start_correction(plant_year, request.POST.get("reason", ""), user_of(request))
    return redirect(address_of(plant_year))
