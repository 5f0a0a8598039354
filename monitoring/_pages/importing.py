"""A filled workbook or a log file, with a preview of what it changes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts._late_locks import locks_late, start_writing
from accounts.access import user_of
from inventory.document import Attachment
from inventory.findings import refusal
from inventory.formatting import DASH, day, plain
from inventory.importing.reading import Notes
from inventory.store import uploads
from inventory.text_files import LARGEST_FILE_BYTES, require_size
from monitoring import _years
from monitoring._agreed import bases_of
from monitoring._pages.frame import address_of, show, year_page
from monitoring._pages.places import in_words, row_name
from monitoring._pages.rows import HeadingForm, MeasureForm, WorkForm
from monitoring._pages.samples import SampleForm
from monitoring._workbook.columns import WORDS
from monitoring._workbook.reading import LogImport, import_log
from monitoring.log import Log, MeasureDone, Sample, Work, read_log
from monitoring.models import PlantYear
from monitoring.report import check_log
from workspace.common.editing import _telling_unlocked
from workspace.forms.files import TABLES
from workspace.site.positions import answers_in
from workspace.sources.imports import understood

ACCEPTED = f"{TABLES},.json"
# No row names the file, so the sweep removes it after a day.
_KEPT_SECONDS = 12 * 3600


class Change(NamedTuple):
    where: str
    before: str
    after: str


@locks_late
@year_page
def page(request: HttpRequest, plant_year: PlantYear) -> HttpResponse:
    if request.method == "POST":
        with _telling_unlocked(request):
            return _preview_or_import(request, plant_year)
    return redirect(address_of(plant_year))


def _preview_or_import(request: HttpRequest, plant_year: PlantYear) -> HttpResponse:
    signer = signing.TimestampSigner(salt=f"log import {plant_year.pk}")
    ticket = _keep_file(request, signer) or request.POST.get("ticket", "")
    try:
        name, stored_name = signer.unsign_object(ticket, max_age=_KEPT_SECONDS)
        content = uploads.read(stored_name)
    except (signing.BadSignature, FileNotFoundError):
        raise refusal("missing_file", _("ZDG no longer has the file that you chose. Choose it again.")) from None
    log, bases = plant_year.log, bases_of(plant_year)
    if name.lower().endswith(".json"):
        found = LogImport([], Notes({}), read_log(content), {})
    else:
        found = import_log([(name, content)], log, bases, answers_in(request), origin=str(plant_year.pk))
    errors = _years.new_errors(log, found.log, bases)
    warnings = [one for one in check_log(found.log, bases) if one.severity == "warning"]
    for finding in found.at_cells([*errors, *warnings]):
        found.notes.add(replace(finding, place=in_words(finding.place, found.log) or finding.place))
    shown = _years.mark_of(log) + _years.mark_of(found.log)
    if "commit" in request.POST and not found.notes.obstacles:
        if request.POST.get("shown") == shown:
            start_writing(request)
            _years.save_log(plant_year, found.log, user_of(request))
            messages.success(request, _("The tables have been imported."))
            return redirect("plant-year", plant_year.pk)
        message = _("The data to import has changed, because your answers or the log have changed. Check it again.")
        messages.warning(request, message)
    context = understood(found.tables, found.notes, WORDS.fields)
    context |= {"ticket": ticket, "shown": shown, "differences": list(changes_between(log, found.log))}
    return show(request, plant_year, "monitoring/import.html", **context)


def _keep_file(request: HttpRequest, signer: signing.TimestampSigner) -> str:
    if not (files := request.FILES.getlist("file")):
        return ""
    require_size(content := files[0].read(LARGEST_FILE_BYTES + 1))
    return signer.sign_object([files[0].name or "", uploads.storing(content)])


def changes_between(before: Log, after: Log) -> Iterator[Change]:
    old, new = _in_words(before), _in_words(after)
    for key in dict.fromkeys([*new, *old]):
        was, now = old.get(key, []), new.get(key, [])
        if was != now:
            sides = ([fact for fact in own if fact not in other] for own, other in ((was, now), (now, was)))
            yield Change(key[0], *("\n".join(facts) or DASH for facts in sides))


def _in_words(log: Log) -> dict[tuple[str, int], list[str]]:
    """Each row's facts, by its name and by how many rows before it have that name."""
    labels = {
        name: field.label
        for form in (SampleForm, MeasureForm, WorkForm)
        for name, field in form.base_fields.items()
        if name not in ("source", "substance")
    }
    labels |= {"date": _("Date"), "mg_m3": _("mg/m³"), "normal": _("mg/Nm³"), "flow_m3_s": _("m³/s")}
    heading = {name: field.label for name, field in HeadingForm.base_fields.items()} | {"periods": _("Periods")}
    rows, counts = {(_("Heading of the annual form"), 0): _facts(log, heading)}, Counter[str]()
    listed: list[Work | Sample | MeasureDone] = [*log.work, *log.samples, *log.measures_done]
    for row in listed:
        counts[name := row_name(row, log)] += 1
        rows[name, counts[name]] = _facts(row, labels)
    return rows


def _facts(row: Any, labels: dict[str, Any]) -> list[str]:
    given = (name for name, field in type(row).model_fields.items() if getattr(row, name) != field.default)
    return [f"{labels[name]}: {_printed(getattr(row, name))}" for name in given if name in labels]


def _printed(value: object) -> str:
    match value:
        case bool():
            return "✓"
        case float():
            return plain(value)
        case date():
            return day(value)
        case tuple():
            return ", ".join(map(str, value))
        case Attachment():
            return value.name
    return str(value)
