"""Forms for the project as a whole: its start, annex 1, the site, the climate and the calculation's settings."""

import json
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inventory._filing_kinds import FILING_KINDS
from inventory.catalogue import example_file, explain_doubt
from inventory.document import Attachment, Climate, Code, Document, Norms, Number, Part, Receptor, Signatory, Site, Utm
from inventory.formatting import exact, is_georgian
from inventory.geography.origin import origin_at, origin_in_fields, with_changed_origin
from inventory.geography.positions import read_position
from inventory.glossary import _TOP_FLOOR, CHOICES, LABELS
from inventory.importing.reading import Notes
from inventory.models import ClimateStation, Project
from inventory.project_file import read_project
from workspace.forms._kinds import kind_field
from workspace.forms.base import PartForm
from workspace.forms.fields import (
    CornersField,
    NumberField,
    NumbersField,
    OrdinateField,
    WholeField,
    choice_field,
    code_field,
    flag_field,
    name_field,
    text_field,
)

LONGEST_LINK = 2000
ANY_POSITION = _(
    "Copy the position from a phone, Google Earth or the cadastre, for example 41.5236, 45.0412 or 38T 503437 "
    "4596885. This point becomes X = 0, Y = 0."
)
TEMPLATES = {
    "stone-quarry": _("Stone quarry with a crusher"),
    "asphalt-works": _("Asphalt plant"),
    "fuel-depot": _("Fuel depot"),
    "wastewater-works": _("Wastewater works"),
    "concrete-plant": _("Concrete plant"),
    "poultry-farm": _("Poultry farm"),
    "ferroalloy-furnace": _("Ferroalloy furnace"),
}


class DocumentForm(PartForm[Document]):
    _place = ""

    @property
    def parts(self) -> dict[str, Any]:
        """The top-level parts that this form edits, as entered."""
        return {name: getattr(self.part, name) for name in self._part_names}

    @property
    def stored_parts(self) -> list[Any]:
        return [getattr(self.value, name) for name in self._part_names]

    @property
    def _part_names(self) -> list[str]:
        return sorted({name.split("__")[0] for name in self.base_fields})


class FillingSelect(forms.Select):
    """Each option carries some figures, which the page copies into the fields."""

    figures: dict[str, str]

    def create_option(self, name: str, value: Any, *args: Any, **options: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **options)
        if value in self.figures:
            option["attrs"]["data-fill"] = self.figures[value]
        return option


def _offer_stations(field: Any, chosen: str = "") -> dict[str, ClimateStation]:
    stations = {station.name: station for station in ClimateStation.objects.order_by("name")}
    names = {name: name if is_georgian() or not s.town_en else f"{s.town_en} ({name})" for name, s in stations.items()}
    own = {chosen: chosen} if chosen else {}
    field.choices = [("", _("Not in the list")), *sorted((own | names).items(), key=lambda item: item[1])]
    return stations


def typed_origin(text: str, notes: Notes) -> Utm:
    try:
        return origin_at(read_position(text), notes) if text else Utm()
    except ValueError as problem:
        raise forms.ValidationError(str(problem)) from None


def _empty_document() -> Document:
    return Document(format="zdg-project/1", site=Site(dust_background="wide"), norms=Norms(method="least_cut"))


class NewProjectForm(DocumentForm):
    kind = kind_field(required=False, help_text=_("You can change the kind later, and lose nothing."))
    enterprise__name = name_field(label=_("Enterprise's name"), required=True)
    position = name_field(label=_("Where the plant is"), max_length=LONGEST_LINK, help_text=ANY_POSITION)
    climate__station = forms.ChoiceField(
        required=False, help_text=_("Choose a station to fill in the temperatures and the wind rose.")
    )

    template = forms.ChoiceField(
        label=_("Start from"),
        choices=[("", _("An empty project")), *TEMPLATES.items()],
        required=False,
        help_text=_(
            "A template is an invented plant with its calculators already set up. Replace every figure with your own."
        ),
    )

    def __init__(self, data: Any = None) -> None:
        value = _empty_document()
        if data and data.get("template") in TEMPLATES:
            example = read_project(example_file(data["template"]))
            value = value.changed(sources=example.sources, mode_sets=example.mode_sets, note=example.note)
        super().__init__(data, value=value)
        self._stations = _offer_stations(self.fields["climate__station"])
        self.notes = Notes(data or {})

    def clean_position(self) -> Utm:
        return typed_origin(self.cleaned_data["position"], self.notes)

    def entered(self) -> dict[str, Any]:
        station = self._stations.get(self.cleaned_data["climate__station"])
        climate = station.climate if station else Climate()
        name, origin = self.cleaned_data["enterprise__name"], self.cleaned_data["position"]
        kind = self.cleaned_data["kind"] or self.value.kind
        return {"kind": kind, "enterprise__name": name, "enterprise__utm": origin, "climate": climate}


class ProjectFileForm(forms.Form):
    file = forms.FileField(
        label=_("Project file (.json), or a dossier made by ZDG (.pdf)"),
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".json,.pdf"}),
    )


class ProjectFilterForm(forms.Form):
    words = name_field(label=_("Name, code or address"))
    region = forms.ChoiceField(label=LABELS["region"], required=False, choices=[("", "–"), *CHOICES["region"].items()])
    year = WholeField(label=_("Norms in force in the year"))

    def narrowed(self, projects: QuerySet[Project]) -> QuerySet[Project]:
        self.is_valid()
        # Case folding also turns Georgian capitals into the letters that names are stored in.
        for word in self.cleaned_data.get("words", "").split()[:10]:
            fields = (
                "note",
                "variant",
                "enterprise__name",
                "enterprise__identification_code",
                "enterprise__actual_address",
            )
            matches = (Q(**{f"{field}__icontains": text}) for field in fields for text in (word, word.casefold()))
            projects = projects.filter(Q(*matches, _connector=Q.OR))
        if region := self.cleaned_data.get("region"):
            projects = projects.filter(site__region=region)
        if year := self.cleaned_data.get("year"):
            with_term = [key for key, kind in FILING_KINDS.items() if kind.valid_months]
            projects = projects.filter(kind__in=with_term, first_year__range=(year - 4, year))
        return projects


class EnterpriseForm(DocumentForm):
    headings = {
        "enterprise__name": _("Enterprise"),
        "enterprise__head_name": _("Head of the enterprise"),
        "position": _("Position of the point X = 0, Y = 0 (UTM, WGS 84)"),
        "enterprise__activity": _("Activity"),
        "first_year": _("This project"),
    }
    _help_without_dispersion = {"enterprise__settlement_distance_m": ""}
    enterprise__name = name_field()
    enterprise__identification_code = name_field(help_text=_("9 or 11 digits."))
    enterprise__actual_address = name_field()
    enterprise__legal_address = name_field()
    enterprise__head_name = name_field()
    enterprise__phone = name_field()
    enterprise__email = name_field()
    position = name_field(label=_("Paste a new position"), max_length=LONGEST_LINK, help_text=ANY_POSITION)
    enterprise__utm__zone = WholeField(help_text=_("37 or 38."))
    enterprise__utm__easting = OrdinateField()
    enterprise__utm__northing = OrdinateField()
    enterprise__settlement_distance_m = NumberField(
        help_text=_("If empty, ZDG measures the distance to the nearest settlement receptor.")
    )
    enterprise__activity = text_field()
    enterprise__products = text_field()
    enterprise__capacity = text_field()
    enterprise__raw_materials = text_field()
    enterprise__fuel = text_field()
    enterprise__days_per_year = NumberField()
    enterprise__hours_per_day = NumberField()
    first_year = WholeField(required=True)
    note = name_field()

    def __init__(self, data: Any = None, *, value: Document, **options: Any) -> None:
        super().__init__(data, value=value, **options)
        self.notes = Notes(data or {})

    @property
    def _part_names(self) -> list[str]:
        return [name for name in super()._part_names if name != "position"]

    def entered(self) -> dict[str, Any]:
        values = {name: value for name, value in super().entered().items() if "__utm__" not in name}
        origin = values.pop("position")
        return values | {"enterprise__utm": origin}

    def clean(self) -> None:
        if self.errors:
            return
        field = "position" if self.cleaned_data["position"] else "enterprise__utm__easting"
        try:
            self.cleaned_data["position"] = self._origin()
            super().clean()
            # Only the page, which has this field, can show a question. For a script the plant moves with its origin.
            if "position" in self.data and not self.errors:
                self.part = with_changed_origin(self.part, self.value.enterprise.utm, self.notes)
        except ValueError as problem:
            self.add_error(field, str(problem))

    def _origin(self) -> Utm:
        zone, easting, northing = (self.cleaned_data[f"enterprise__utm__{name}"] for name in Utm.model_fields)
        if text := self.cleaned_data["position"]:
            present = self.value.enterprise.utm.model_copy(update={"zone": zone})
            return origin_at(read_position(text), self.notes, present)
        return origin_in_fields(zone, easting, northing, self.notes)


class SiteForm(DocumentForm):
    headings = {
        "climate__station": _("Climate"),
        "climate__wind_rose_percent__N": _("Wind rose, % (sums to 100 without calms)"),
        "site__status": _("Site"),
    }
    _help_without_dispersion = {
        "climate__wind_95_m_s": _("A calculator uses this speed. It is exceeded 5 percent of the time."),
        "site__region": _("In Adjara and Abkhazia, the regional service agrees on the report."),
    }
    climate__station = forms.ChoiceField(
        required=False, widget=FillingSelect, help_text=_("From Georgia's building-climatology norm of 2008.")
    )
    climate__season = choice_field("season")
    climate__hottest_month_c = NumberField()
    climate__coldest_month_c = NumberField()
    climate__wind_95_m_s = NumberField(
        help_text=_(
            "The wind speed that is exceeded 5 percent of the time, according to long-term data. The climate norm "
            "does not give this speed. Ask the National Environmental Agency's hydrometeorological service. Or "
            "upload hourly weather under Real weather, and ZDG will calculate the speed."
        )
    )
    climate__stratification = NumberField(help_text=_("Use 200 in Georgia."))
    climate__relief = NumberField(help_text=_("Use 1 if the ground level changes by no more than 50 m per kilometre."))
    climate__wind_rose_percent__N = NumberField()
    climate__wind_rose_percent__NE = NumberField()
    climate__wind_rose_percent__E = NumberField()
    climate__wind_rose_percent__SE = NumberField()
    climate__wind_rose_percent__S = NumberField()
    climate__wind_rose_percent__SW = NumberField()
    climate__wind_rose_percent__W = NumberField()
    climate__wind_rose_percent__NW = NumberField()
    climate__calm_percent = NumberField()
    site__status = choice_field("status")
    site__new_plant_background = choice_field(
        "new_plant_background",
        help_text=_(
            "Formula 5.5 of Resolution 408 can be interpreted in two ways. The full background is the safe "
            "choice under both."
        ),
    )
    site__region = choice_field("region")
    site__population = WholeField(
        help_text=_(
            "ZDG takes the background from the population if no background is measured. Enter 0 outside any settlement."
        )
    )
    site__dust_background = choice_field(
        "dust_background", required=False, help_text=_("Article 5 says only “dust”. Cement dust (2908) is also a dust.")
    )
    site__protected_area = flag_field(help_text=_("In such an area, the limit is 0.8 of the MPC."))

    def __init__(self, data: Any = None, *, value: Document) -> None:
        super().__init__(data, value=value)
        field = self.fields["climate__station"]
        stations = _offer_stations(field, value.climate.station)
        field.widget.figures = {name: json.dumps(_figures(station)) for name, station in stations.items()}

    def clean_site__dust_background(self) -> str:
        """A script that knows nothing of it does not change it."""
        return self.cleaned_data["site__dust_background"] or self.value.site.dust_background


def _figures(station: ClimateStation) -> dict[str, str]:
    climate = Climate.model_validate(station.climate)
    values = {name: getattr(climate, name) for name in ("hottest_month_c", "coldest_month_c", "calm_percent")}
    values |= {f"wind_rose_percent__{side}": percent for side, percent in climate.wind_rose_percent}
    texts = {f"id_climate__{name}": exact(value) for name, value in values.items()}
    return texts | {"station-doubt": explain_doubt(station.doubt)}


class Background(Part):
    code: Code = ""
    mg_m3: Number | None = None


class BackgroundForm(PartForm[Background]):
    code = code_field(label=LABELS["substance"], required=True)
    mg_m3 = NumberField(label=LABELS["background_mg_m3"], required=True)


class OutlineForm(DocumentForm):
    _help_without_dispersion = {"site__outline": _("Enter X and Y of one corner on each line, in order.")}
    site__outline = CornersField(
        label=_("The fence's corners, m"),
        help_text=_(
            "Enter X and Y of one corner on each line, in order around the fence. If empty, ZDG uses the outline of "
            "the sources."
        ),
    )


class ReceptorForm(PartForm[Receptor]):
    points = (("x", "y"),)
    name = name_field()
    kind = choice_field("kind")
    x = NumberField()
    y = NumberField()
    outline = CornersField(widget=forms.Textarea({"rows": 1, "spellcheck": "false"}))
    height_m = NumberField(label=_TOP_FLOOR)
    ground_m = NumberField()

    def entered(self) -> dict[str, Any]:
        """A script that knows nothing of outlines does not erase them."""
        is_sent = self.add_prefix("outline") in self.data
        return super().entered() | ({} if is_sent else {"outline": self.value.outline})


class SettingsForm(DocumentForm):
    headings = {
        "norms__method": _("Norms of a plant that does not comply"),
        "grid__x_min": _("Grid of the maps (if empty, it covers the 500 m line and the nearby receptors)"),
        "fixed_wind__speeds_m_s": _(
            "Fixed wind, to reproduce another program's printout (if empty, ZDG uses the worst wind)"
        ),
    }
    points = (("grid__x_min", "grid__y_min"),)
    norms__method = choice_field(
        "method",
        help_text=_(
            "Equal reduction: all sources of a substance are reduced by the same factor. Smallest reduction: ZDG "
            "finds the smallest total reduction with which the plant complies."
        ),
    )
    grid__x_min = NumberField()
    grid__y_min = NumberField()
    grid__step_m = NumberField()
    grid__columns = WholeField()
    grid__rows = WholeField()
    fixed_wind__speeds_m_s = NumbersField(help_text=_("Separate the values with semicolons."))
    fixed_wind__from_deg = NumberField(help_text=_("Clockwise from the north."))


class DossierTextForm(DocumentForm):
    headings = {
        "dossier__agreeing_body": _("Title page"),
        "dossier__climate_text": _("Your own text"),
        "dossier__stack_table": _("Concentrations in the stacks"),
    }
    _help_without_dispersion = {
        "dossier__town": _("If empty, ZDG uses the town nearest to the plant."),
        "dossier__year": _("If empty, ZDG uses the year that is shown in grey."),
        "dossier__load_text": _("State the production rate at which the emission rates (g/s) were found."),
        "dossier__prospects_text": _("If empty, the report says that it covers no further development."),
    }
    dossier__agreeing_body = name_field(help_text=_("If empty, the dossier names the national authority."))
    dossier__agreeing_head = name_field()
    dossier__regional_body = name_field(help_text=_("Printed only for a plant in Adjara or Abkhazia."))
    dossier__regional_head = name_field()
    dossier__preparing_body = name_field()
    dossier__preparing_head = name_field()
    dossier__town = name_field(
        help_text=_("If empty, ZDG uses the town nearest to the plant, or the town of its climate station.")
    )
    dossier__year = WholeField(help_text=_("If empty, ZDG uses the first year of the norms."))
    dossier__climate_text = text_field(8, help_text=_("If empty, ZDG writes this text from the project's figures."))
    dossier__relief_basis = text_field(
        2, help_text=_("Name the maps from which η was found. This is needed when η is above 1.")
    )
    dossier__process_text = text_field(8, help_text=_("Required for filing. If empty, ZDG only lists the equipment."))
    dossier__load_text = text_field(
        3,
        help_text=_(
            "State the production rate at which the emission rates (g/s) were found. This text is printed after the "
            "design capacity."
        ),
    )
    dossier__prospects_text = text_field(
        3, help_text=_("If empty, the dossier says that the norms do not allow for further development.")
    )
    dossier__annotation_text = text_field(5, help_text=_("If empty, ZDG writes this text from the project's figures."))
    dossier__references = text_field(
        3,
        help_text=_("Enter one reference on each line. ZDG automatically lists the references that the project used."),
    )
    dossier__stack_table = flag_field()

    def __init__(self, data: Any = None, *, value: Document, **options: Any) -> None:
        super().__init__(data, value=value, **options)
        if year := self.fields.get("dossier__year"):  # An organisation's profile has none.
            year.widget.attrs["placeholder"] = str(value.first_year)


class SignatoryForm(PartForm[Signatory]):
    position = name_field()
    name = name_field(label=_("Name and surname"))


class AttachmentForm(PartForm[Attachment]):
    name = name_field()
