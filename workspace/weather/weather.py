"""The pages of real weather. The model is imported only by them."""

import re
from functools import cache
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts._late_locks import locks_late, start_writing
from dispersion import services as calculations
from dispersion.jobs import Status, cancel
from inventory import services
from inventory.checks import gaussian
from inventory.checks.common import repeats
from inventory.document import AirStandard, Attachment, Climate, Document, Gaussian, Measurement, SeriesWinds
from inventory.findings import BadInput, error, errors_in, refusal
from inventory.formatting import share
from inventory.project_file import validated
from inventory.store import uploads
from inventory.store.storage import Stored
from reports.blocks import Figure
from reports.figures.plots import wind_rose
from workspace.common.editing import (
    _needs_dispersion,
    _telling_unlocked,
    edit,
    posted,
    project_for,
    project_page,
    stay_or_go_on,
    substance_choices,
    telling,
    url_of,
)
from workspace.common.places import locate
from workspace.forms.base import rows_of
from workspace.forms.weather import (
    MeasuredForm,
    MeasurementForm,
    OfSubstance,
    OfSubstanceForm,
    SeriesForm,
    WeatherForm,
    _StandardForm,
    by_substance,
)
from workspace.results.views import progress_response
from workspace.site.positions import entry_for
from workspace.weather.waiting import waiting_file

LEAST_CLIMATE_DAYS = 360


@require_safe
@project_page
@_needs_dispersion
def results(request: HttpRequest, stored: Stored) -> HttpResponse:
    from dispersion.weather.runs import Run
    from reports.chapters import weather
    from reports.chapters._wakes import gaps_in_words
    from reports.weather_shares import HOUR, worst_first

    document, job = stored.document, stored.project.plume_runs.last()
    wrong = errors_in(stored.findings) or [*gaussian.settings(document), *gaussian.weather(document)]
    context: dict[str, Any] = {
        "stored": stored,
        "job": job,
        "errors": [locate(stored, f) for f in wrong],
        "note": weather.advisory_note(),
    }
    if job and job.status == Status.DONE:
        run, done = Run.from_bytes(uploads.read(job.file.name)), calculations.latest_done(stored.project)
        used = uploads.with_files(
            stored.project,
            job.document.changed(
                plan=document.plan,
                situation=document.situation,
                dossier={},
                gaussian=job.document.gaussian.model_copy(update={"series": Attachment()}),
            ),
        )
        ranked = worst_first(used, run)
        found, highest = next((pair for pair in ranked if pair[0].code == request.GET.get("substance")), ranked[0])
        statistics = weather.mapped_statistics(used, run, found.code)
        worst_statistic = highest.statistic if highest else HOUR
        statistic = next((i for i in statistics if str(i) == request.GET.get("statistic")), worst_statistic)
        worst, top = ranked[0]
        context |= {
            "is_stale": run.is_of_older_reader or not job.is_fresh_for(document),
            "blocks": weather.summary(used, run, done.result if done and done.is_fresh_for(used) else None),
            "highest": top and weather.highest_in_words(used, worst, top),
            "gaps": gaps_in_words(run),
            "is_over": top and top.part_of_admissible > 1,
            "shares": weather.shares_table(used, run),
            "map": weather.map_of(used, run, found, statistic),
            "section": weather.section_of(used, run, found),
            "substances": [
                (
                    s.code,
                    used.substance_by_code[s.code],
                    s is found,
                    its and share(its.share, its.limit.admissible_share),
                )
                for s, its in ranked
            ],
            "statistics": [(i, weather.statistic_names(used)[i], i == statistic) for i in statistics],
        }
        context |= _standards_on_page(request, used, run)
    return render(request, "reports/weather.html", context)


def _standards_on_page(request: HttpRequest, document: Document, run: Any) -> dict[str, Any]:
    from reports.chapters._standards import standard_map, standard_title, standards_blocks, worst_standard

    context: dict[str, Any] = {"standard_blocks": standards_blocks(document, run)}
    if standards := run.outcome.standards:
        shown = next((i for i in range(len(standards)) if str(i) == request.GET.get("standard")), worst_standard(run))
        context["standards"] = [(i, standard_title(document, one), i == shown) for i, one in enumerate(standards)]
        context["is_standard_exceeded"] = any(at.complies is False for one in standards for at in one.receptors)
        context["standard_map"] = standard_map(document, run, shown)
    return context


@require_POST
@project_page
@_needs_dispersion
def start(request: HttpRequest, stored: Stored) -> HttpResponse:
    with telling(request):
        if "cancel" in request.POST:
            cancel(stored.project.plume_runs.all())
        else:
            calculations.start_plume_run(stored)
    return redirect(url_of(stored, "weather"))


@require_safe
def progress(request: HttpRequest, project_id: int) -> HttpResponse:
    job = project_for(request, project_id).plume_runs.defer("document_json").last()
    return progress_response(request, job.state if job else None)


def _series(stored: Stored) -> Any:
    from dispersion.weather.series import read_series

    settings = stored.document.gaussian
    content = uploads.upload_content(stored.project, settings.series.file)
    return read_series(settings.series.name, content, stored.document, settings.series_answers)


def _climate_of(series: Any, document: Document) -> Climate:
    winds = {"wind_rose_percent": series.rose, "calm_percent": series.calm_percent, "wind_95_m_s": series.wind_95_m_s}
    days = {"first_day": series.first.date(), "last_day": series.last.date()}
    credit = SeriesWinds(name=document.gaussian.series.name, **days, **winds)
    return document.climate.model_copy(update=winds | {"from_series": credit})


@locks_late
@project_page
@_needs_dispersion
def settings(request: HttpRequest, stored: Stored) -> HttpResponse:
    from workspace.weather.series_upload import shown_series

    document, data = stored.document, posted(request)
    form, upload = WeatherForm(data, value=document), SeriesForm(data, request.FILES or None)
    rows = rows_of(OfSubstanceForm, data, "substances", OfSubstance.listed(document.gaussian), OfSubstance())
    # A script that does not send these rows does not erase them.
    sent = data if data and "gaussian__standards-TOTAL_FORMS" in data else None
    standards = rows_of(_StandardForm, sent, "gaussian__standards", document.gaussian.standards, AirStandard())
    waiting = waiting_file(request, stored, upload, "series")
    shown = shown_series(request, stored, form.part if form.is_valid() else document, waiting)

    def save() -> str:
        for _place, code in repeats(("", row.code) for row in rows.parts):
            raise refusal("duplicate_substance", _("Substance %(code)s is listed twice."), code=code)
        changed = dict(form.part.gaussian) | by_substance(rows.parts) | ({"standards": standards.parts} if sent else {})
        if waiting and not shown.series:
            raise BadInput(shown.errors or [error("question", "", _("Answer the questions below, and save again."))])
        if waiting:
            changed |= {"series": Attachment(name=waiting.name, file=waiting.digest), "weather": "series"}
        changed["series_answers"] = shown.answers
        services.save_parts(stored, gaussian=validated(Gaussian, changed))
        # How a new file was read is to be seen before its results.
        has_news = waiting and shown.series and (shown.series.remarks or shown.series.warnings)
        return f"{request.path}#series" if has_news else stay_or_go_on(request, stored, "weather")

    context: dict[str, Any] = {"choices": substance_choices(stored), "shown": shown, "waiting": waiting}
    context["notes"] = None if shown.series else shown.notes
    if shown.series:
        climate = _climate_of(shown.series, document)
        context["rose"] = Figure(_("Wind rose, %"), lambda: wind_rose(climate))
    forms: Any = {"form": form, "upload": upload, "substances": rows}
    (context if data and not sent else forms)["standards"] = standards
    return edit(request, stored, "reports/weather_settings.html", forms, document.gaussian, save, **context)


@require_POST
@locks_late
@project_page
@_needs_dispersion
def fill_annex_2(request: HttpRequest, stored: Stored) -> HttpResponse:
    with _telling_unlocked(request):
        if not stored.document.gaussian.series.file:
            raise refusal("missing_value", _("Upload an hourly series."))
        series = _series(stored)
        start_writing(request)
        with transaction.atomic():
            services.save_parts(stored, climate=_climate_of(series, stored.document))
        messages.success(request, _("The wind rose, the calms and u* now come from the hourly series."))
        if (series.last - series.first).days < LEAST_CLIMATE_DAYS:
            message = _(
                "The series covers less than a year, so these values do not describe the climate. Note that u* "
                "affects the norms. Upload a longer series, or correct the values here."
            )
            messages.warning(request, message)
    return redirect(url_of(stored, "site"))


@locks_late
@project_page
@_needs_dispersion
def measurements(request: HttpRequest, stored: Stored) -> HttpResponse:
    from dispersion.weather._comparing import new_among, with_only
    from dispersion.weather.measurements import read_measurements
    from reports.chapters.weather import comparison

    document, data = stored.document, posted(request)
    entry = entry_for(request, stored)
    if request.FILES:  # Answers about another table's columns do not count for this one.
        entry.notes.answers = {key: value for key, value in entry.notes.answers.items() if not re.match(r"t\d+\.", key)}
    rows = rows_of(MeasurementForm, data, "measurements", document.gaussian.measurements, Measurement(), entry)
    upload = MeasuredForm(data, request.FILES or None)
    waiting = waiting_file(request, stored, upload, "table")

    @cache
    def read_table() -> list[Measurement]:
        try:
            return read_measurements(waiting.name, uploads.read(waiting.file.name), entry.locator) if waiting else []
        except BadInput as problem:
            errors = [found for found in problem.findings if found.code != "question"]
            asked = error("question", "", _("Answer the questions below, and save again."))
            raise BadInput(errors or [asked]) from None

    def save() -> str:
        new = new_among(read := read_table(), rows.parts)
        services.save_parts(stored, gaussian=with_only(document, (*rows.parts, *new)).gaussian)
        if len(new) < len(read):
            message = _("Rows of the table that are already in the list were not added again: %(count)s.")
            messages.info(request, message % {"count": len(read) - len(new)})
        return request.path

    blocking = [found for found in errors_in(stored.findings) if not found.place.startswith("gaussian.measurements")]
    wrong = [locate(stored, found) for found in blocking or gaussian.settings(document)]
    blocks = comparison(document) if document.gaussian.measurements and not wrong and not data else []
    forms: Any = {"measurements": rows, "upload": upload}
    context = {"blocks": blocks, "errors": wrong, "choices": substance_choices(stored), "waiting": waiting}
    original = document.gaussian.measurements
    return edit(request, stored, "reports/measurements.html", forms, original, save, read_table, entry=entry, **context)
