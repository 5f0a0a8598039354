"""A sample's page. It takes the figures in the laboratory's own units."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from accounts.access import user_of
from accounts.repeats import mark_as_edit
from inventory.catalogue import code_named, names_of
from inventory.document import NAME_LENGTH, Attachment, Substance
from inventory.files import digest_of
from inventory.findings import BadInput, refusal
from inventory.formatting import exact
from inventory.project_file import validated
from inventory.store import uploads
from inventory.store.stored_catalogue import catalogue_substances
from inventory.values import parse_number, parse_section
from monitoring import _years
from monitoring._agreed import bases_of
from monitoring._laboratory import CONCENTRATION, FLOW, Size, sample_figures, unit_names
from monitoring._pages.frame import address_of, show, year_for, year_page
from monitoring._pages.rows import DayField, add_findings
from monitoring.log import Sample
from monitoring.models import PlantYear, SampleProtocol
from monitoring.report import Basis, periods_of
from workspace.common.editing import download, posted
from workspace.forms.fields import Codec, NumberField, flag_field, name_field, show_section
from workspace.forms.files import ContentField

_FIGURES = (
    *("concentration", "concentration_unit", "flow", "flow_unit"),
    *("speed_m_s", "diameter_m", "temperature_c", "moisture_percent"),
)
_AS_TYPED = (
    *("date", "source", "temperature_c", "moisture_percent", "oxygen_percent", "reference_oxygen_percent"),
    *("cleaning_down", "method", "place", "laboratory", "units"),
)
_FIELD_OF = {"mg_m3": "concentration", "flow_m3_s": "flow"}


def _parse_size(text: str) -> Size:
    with suppress(ValueError):
        return parse_section(text)
    return parse_number(text)


class _SizeField(NumberField):
    widget = forms.TextInput({"autocomplete": "off"})
    codec = Codec(_parse_size, lambda size: show_section(size) if isinstance(size, tuple) else exact(size))


class SampleForm(forms.Form):
    date = DayField(label=gettext_lazy("Date"), required=True)
    source = forms.ChoiceField(label=gettext_lazy("Source"))
    substance = name_field(
        label=gettext_lazy("Substance"),
        required=True,
        widget=forms.TextInput({"list": "substances", "autocomplete": "off"}),
        help_text=gettext_lazy("Its code or its name."),
    )
    concentration = NumberField(label=gettext_lazy("Concentration"), required=True)
    concentration_unit = forms.ChoiceField(
        label=gettext_lazy("Unit of the concentration"), help_text=gettext_lazy("Nm³ means dry gas at 0 °C.")
    )
    flow = NumberField(
        label=gettext_lazy("Gas flow"), help_text=gettext_lazy("Enter the flow, or both the speed and the diameter.")
    )
    flow_unit = forms.ChoiceField(label=gettext_lazy("Unit of the flow"))
    speed_m_s = NumberField(label=gettext_lazy("Gas speed, m/s"))
    diameter_m = _SizeField(
        label=gettext_lazy("Diameter at the sampling point, m"),
        help_text=gettext_lazy("For a rectangular duct, write length × width."),
    )
    temperature_c = NumberField(label=gettext_lazy("Gas temperature, °C"), widget=forms.TextInput)  # may be negative
    moisture_percent = NumberField(label=gettext_lazy("Moisture of the gas, %"))
    oxygen_percent = NumberField(label=gettext_lazy("Oxygen in the dry gas, %"))
    reference_oxygen_percent = NumberField(
        label=gettext_lazy("Reference oxygen, %"),
        help_text=gettext_lazy("Only if the laboratory has already converted the concentration to a reference oxygen."),
    )
    units = forms.TypedMultipleChoiceField(
        label=gettext_lazy("Generating units that were running"),
        required=False,
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        help_text=gettext_lazy("If you tick none, all units that release the substance count as running."),
    )
    cleaning_down = flag_field(label=gettext_lazy("The cleaning was down during the sampling"))
    method = name_field(label=gettext_lazy("Method"))
    place = name_field(label=gettext_lazy("Sampling point"))
    laboratory = name_field(label=gettext_lazy("Laboratory"))
    protocol = ContentField("attachment", label=gettext_lazy("Protocol (PDF, PNG or JPEG)"), required=False)
    # The protocol that the sample has, or that was chosen before the page showed an error.
    kept_file = forms.CharField(required=False, widget=forms.HiddenInput)
    kept_name = forms.CharField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest, initial: dict[str, Any], bases: Sequence[Basis]) -> None:
        data = posted(request)
        super().__init__(data and data.copy(), request.FILES or None, initial=initial, label_suffix="")
        self.substances: dict[str, Substance] = dict(catalogue_substances())
        sources, units = {"": ""}, dict[tuple[str, int | None], str]()
        for basis in bases:
            self.substances |= basis.document.substance_by_code
            for source in basis.document.own_sources:
                sources[source.number] = f"{source.number} {source.name}"
                for unit in source.units:
                    units[source.number, unit.number] = f"{source.number} · {unit.number} {unit.name}"
        choices: dict[str, Iterable[tuple[Any, str]]] = {
            "source": sources.items(),
            "units": [(number, name) for (_source, number), name in units.items()],
            "concentration_unit": unit_names(CONCENTRATION).items(),
            "flow_unit": unit_names(FLOW).items(),
        }
        for name, options in choices.items():
            self.fields[name].choices = list(options)  # type: ignore[attr-defined]

    def send_next_time(self, **values: str) -> None:
        for name, value in values.items():
            self.data[name] = value  # type: ignore[index]

    def sample(self) -> Sample:
        typed = self.cleaned_data
        values = {name: typed[name] for name in _AS_TYPED if typed[name] is not None}
        figures = sample_figures(**{name: typed[name] for name in _FIGURES})
        protocol = {"file": self.data.get("kept_file", ""), "name": self.data.get("kept_name", "")}
        try:
            code = code_named(typed["substance"], self.substances)
        except ValueError as problem:
            raise refusal("unknown_substance", str(problem), "substance") from None
        return validated(Sample, values | figures | {"substance": code, "protocol": protocol})


def _mark_of(sample: Sample) -> str:
    return digest_of(sample.model_dump_json().encode())


def _initial(sample: Sample) -> dict[str, Any]:
    """What the other substances of the same protocol share."""
    return {name: getattr(sample, name) for name in _AS_TYPED} | {
        "concentration_unit": "mg/Nm3" if sample.normal else "mg/m3",
        "flow": sample.flow_m3_s,
        "moisture_percent": sample.moisture_percent or None,
        "kept_file": sample.protocol.file,
        "kept_name": sample.protocol.name,
    }


@year_page
def new_sample(request: HttpRequest, plant_year: PlantYear) -> HttpResponse:
    like = next((one for one in plant_year.log.samples if _mark_of(one) == request.GET.get("like")), Sample())
    return _edit(request, plant_year, _initial(like))


@year_page
def sample(request: HttpRequest, plant_year: PlantYear, number: int) -> HttpResponse:
    """A POST finds its sample by what the page showed, since another person's deletion changes the numbers."""
    if request.method == "POST":
        return _edit(request, plant_year, {})
    if number >= len(plant_year.log.samples):
        raise Http404
    found = plant_year.log.samples[number]
    own = {"substance": found.substance, "concentration": found.mg_m3, "seen": _mark_of(found)}
    return _edit(request, plant_year, _initial(found) | own)


def _edit(request: HttpRequest, plant_year: PlantYear, initial: dict[str, Any]) -> HttpResponse:
    bases = bases_of(plant_year)
    form = SampleForm(request, initial, bases)
    if form.is_bound:
        with suppress(_NotSaved):
            saved = _save(request, plant_year, form)
            if "another" in request.POST:
                return redirect(f"{reverse('new-sample', args=[plant_year.pk])}?like={_mark_of(saved)}")
            periods = periods_of(plant_year.log, bases)
            period = next((one.number for one in periods if saved.date and saved.date <= one.last_day), None)
            return redirect(address_of(plant_year, period) + "#samples")
        messages.error(request, _("Nothing has been saved yet. Correct the marked fields."))
    substances = [(code, " · ".join(names_of(one))) for code, one in sorted(form.substances.items())]
    return show(request, plant_year, "monitoring/sample.html", form=form, substances=substances)


class _NotSaved(Exception):
    """The form says why."""


def _save(request: HttpRequest, plant_year: PlantYear, form: SampleForm) -> Sample:
    """Returns the sample that was saved or deleted."""
    log, user, is_deleting = plant_year.log, user_of(request), "delete" in request.POST
    samples, seen = list(log.samples), request.POST.get("seen")
    index = next((at for at, one in enumerate(samples) if _mark_of(one) == seen), len(samples))
    is_valid = form.is_valid()
    try:
        _keep_protocol(request, plant_year, form)
        if seen and index == len(samples):
            form.send_next_time(seen="")
            message = _("Someone else has changed or deleted this sample. Save again to add yours as a new sample.")
            raise refusal("changed", message)
        if is_deleting and seen:
            saved = samples.pop(index)
        elif is_valid:
            samples[index : index + 1] = [saved := form.sample()]
        else:
            raise _NotSaved
        with transaction.atomic():
            _years.save_log(plant_year, log.model_copy(update={"samples": tuple(samples)}), user)
    except BadInput as problem:
        own = [one for one in problem.findings if "[" not in one.place or one.place.startswith(f"samples[{index}]")]
        add_findings(form, own, _FIELD_OF)
        for other in (one for one in problem.findings if one not in own):
            form.add_error(None, other.message)
        raise _NotSaved from None
    if seen:
        mark_as_edit(request)
    messages.success(request, _("The sample has been deleted.") if is_deleting else _("Saved."))
    return saved


def _keep_protocol(request: HttpRequest, plant_year: PlantYear, form: SampleForm) -> None:
    """Before anything can fail, since a browser will not send the file twice."""
    if chosen := form.cleaned_data.get("protocol"):
        digest = _years.add_protocol(plant_year, chosen[1], user_of(request)).digest
        kept = Attachment(file=digest, name="".join(filter(str.isprintable, chosen[0]))[:NAME_LENGTH])
        form.send_next_time(kept_file=kept.file, kept_name=kept.name)
    elif "remove_protocol" in request.POST:
        form.send_next_time(kept_file="", kept_name="")


def protocol_file(plant_year: PlantYear, digest: str) -> HttpResponse:
    found = get_object_or_404(SampleProtocol, plant_year=plant_year, digest=digest)
    return download(uploads.read(found.file.name), f"protocol {plant_year.year} {digest[:8]}", found.ending)


@require_safe
def protocol(request: HttpRequest, plant_year_id: int, digest: str) -> HttpResponse:
    return protocol_file(year_for(request, plant_year_id), digest)
