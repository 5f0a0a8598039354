"""Forms for a source, its units and their releases."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory.checks.units import _UPTIMES
from inventory.document import CODE_LENGTH, Cleaning, LineString, Point, Polygon, Release, Source, StackLimit, Unit
from inventory.glossary import LABELS
from workspace.forms.base import PartForm
from workspace.forms.fields import (
    NumberField,
    NumbersField,
    RingsField,
    SectionField,
    WholeField,
    code_field,
    flag_field,
    name_field,
    text_field,
)

SHAPES = {"Point": _("Point: a stack or a vent"), "LineString": _("Line or strip"), "Polygon": _("Area")}
_ONLY_PRINTED = _("It is only printed in form 3. If empty, 100 is printed.")

MAIN_OF_RELEASE = (
    "substance",
    "g_s",
    "t_year",
    "cleaning__device",
    "cleaning__design_percent",
    "cleaning__actual_percent",
)

_OPERATION = ("mode_set", "mode", "seconds_per_20_min", "salvos_per_year", "salvo_reason")


class SourceForm(PartForm[Source]):
    headings = {
        "number": _("Source"),
        "geometry": _("Position: X points east, Y points north"),
        "diameter_m": _("Outlet: enter any two of size, speed and flow (none for a fugitive source)"),
        "max_cut_percent": _("Norms"),
        "daily_hours": _("Only for Real weather"),
        "moisture_percent": _("Concentration in the stack, mg/Nm³"),
    }
    _later_fields = ("moisture_percent", "oxygen_percent", "reference_oxygen_percent")
    points = (("x", "y"),)
    _place = "sources"
    _help_without_dispersion = {
        "height_m": "",
        "temperature_c": _("Leave empty for a source at the air's temperature."),
        "neighbour": _("If this source belongs to a neighbour, its emissions are not included in the report."),
    }
    number = name_field(max_length=CODE_LENGTH)
    name = name_field()
    height_m = NumberField(help_text=_("ZDG calculates a source lower than 2 m as 2 m high."))
    count = WholeField(help_text=_("The number of identical stacks side by side. Enter the outlet data for one stack."))
    geometry = forms.ChoiceField(label=_("Shape"), choices=list(SHAPES.items()))
    x = NumberField()
    y = NumberField()
    corners = RingsField(label=_("Corners, m"), help_text=_("Enter X and Y of one corner on each line, in order."))
    width_m = NumberField(help_text=_("Leave empty for a line with no width."))
    diameter_m = NumberField()
    mouth_m = SectionField(help_text=_("Length × width, instead of a diameter."))
    velocity_m_s = NumberField()
    flow_m3_s = NumberField()
    temperature_c = NumberField(help_text=_("If empty, ZDG uses the air temperature."))
    max_cut_percent = NumberField(
        help_text=_("The smallest reduction method does not reduce this source by more than this percentage.")
    )
    neighbour = flag_field(
        help_text=_("ZDG includes this source in the dispersion with the plant's own sources, but sets no norm for it.")
    )
    daily_hours = NumbersField(help_text=_("For example, 8; 17. If empty, the source works 24 hours a day."))
    ground_m = NumberField()
    moisture_percent = NumberField(help_text=_("Water vapour, by volume."))
    oxygen_percent = NumberField()
    reference_oxygen_percent = NumberField(help_text=_("Enter it if the limits are stated at a reference oxygen."))

    def values_of(self, value: Source) -> dict[str, Any]:
        values = super().values_of(value) | {"geometry": value.geometry.type if value.geometry else "Point"}
        match value.geometry:
            case Point(coordinates=(x, y)):
                values |= {"x": x, "y": y}
            case LineString(coordinates=path):
                values["corners"] = (path,)
            case Polygon(coordinates=rings):
                values["corners"] = rings
        return values

    def clean(self) -> None:
        if self.cleaned_data.get("geometry") == "Point" and not self.errors:
            missing = [axis for axis in ("x", "y") if self.cleaned_data[axis] is None]
            if len(missing) == 1:
                self.add_error(missing[0], _("Enter both coordinates."))
        super().clean()

    def entered(self) -> dict[str, Any]:
        values = super().entered()
        shape, x, y, rings = (values.pop(name) for name in ("geometry", "x", "y", "corners"))
        coordinates = {
            "Point": None if x is None else (x, y),
            "LineString": tuple(corner for ring in rings for corner in ring),
            "Polygon": tuple(ring if ring[0] == ring[-1] else (*ring, ring[0]) for ring in rings),
        }[shape]
        geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
        return values | {
            "daily_hours": values["daily_hours"] or None,
            "geometry": geometry,
            "width_m": values["width_m"] if shape == "LineString" else None,
        }


class _StackLimitForm(PartForm[StackLimit]):
    substance = code_field()
    mg_nm3 = NumberField()
    origin = name_field(label=_("Where the limit comes from"))


class UnitForm(PartForm[Unit]):
    headings = {
        "number": _("Unit: the equipment that generates the substances"),
        "mode_set": _("Taking turns, short releases and salvos"),
    }
    _later_fields = ("product", *_OPERATION)
    _place = "sources.units"
    _help_without_dispersion = {"salvos_per_year": _("Only for a rare, short release, such as a blast.")}
    number = WholeField(help_text=_("Numbers start from 1 for units with an outlet, and from 500 for fugitive units."))
    name = name_field()
    workshop = name_field()
    product = name_field()
    count = WholeField(help_text=_("The emissions are the total for all these generating units."))
    hours_per_day = NumberField()
    hours_per_year = NumberField()
    mode_set = name_field(
        widget=forms.TextInput({"list": "mode-sets", "autocomplete": "off"}),
        help_text=_("For equipment that takes turns, such as a standby boiler. If empty, the unit always runs."),
    )
    mode = name_field(
        help_text=_("Units of a set that have the same mode run together. If empty, this unit is a separate mode.")
    )
    seconds_per_20_min = NumberField(
        help_text=_(
            "1200 means all the time. For a shorter release, enter g/s and hours only for the time in which it emits."
        )
    )
    salvos_per_year = WholeField(
        help_text=_("Only for a rare, short release, such as a blast. A salvo does not count in the verdict.")
    )
    salvo_reason = name_field()

    @property
    def has_details(self) -> bool:
        return any(getattr(self.value, name) != Unit.model_fields[name].default for name in _OPERATION)


class ReleaseForm(PartForm[Release]):
    headings = {"cleaning__device": _("Cleaning, and how the amounts were found")}
    _later_fields = ("part_of", *(f"cleaning__{name}" for name in _UPTIMES))
    _place = "sources.units.releases"
    _help_without_dispersion = {"part_of": _("For PM10 or a metal.")}
    substance = code_field()
    g_s = NumberField()
    t_year = NumberField(
        help_text=_("If empty, ZDG calculates this value from the emission rate (g/s) and the operating hours.")
    )
    settling = NumberField(help_text=_("If empty, ZDG sets F according to article 6."))
    part_of = code_field(help_text=_("For PM10 or a metal. A reduction of that dust then reduces this substance too."))
    cleaning__device = name_field()
    cleaning__count = WholeField()
    cleaning__design_percent = NumberField()
    cleaning__actual_percent = NumberField(
        help_text=_("If you enter this value, ZDG uses it instead of the design efficiency.")
    )
    cleaning__utilised_percent = NumberField()
    cleaning__required_uptime_percent = NumberField(help_text=_ONLY_PRINTED)
    cleaning__actual_uptime_percent = NumberField(help_text=_ONLY_PRINTED)
    basis = text_field(
        help_text=_("Give the formula, the values and their source. This text is printed in the dossier.")
    )

    def __init__(self, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        for name in self.fields.keys() & {"substance", "g_s", "t_year"} if self.value.calculated else ():
            self.fields[name].widget.attrs["readonly"] = True
            self.fields[name].help_text = LABELS["calculated"]

    def entered(self) -> dict[str, Any]:
        values = super().entered()
        stored = self.value.cleaning or Cleaning()
        cleaning = {name: values.pop(f"cleaning__{name}") for name, _value in stored if f"cleaning__{name}" in values}
        # A working time that was stored earlier may be hidden now, so it alone does not keep a cleaning.
        counted = {name for name in cleaning if name not in _UPTIMES or cleaning[name] != getattr(stored, name)}
        is_cleaned = any(cleaning[name] not in (None, Cleaning.model_fields[name].default) for name in counted)
        return values | {"cleaning": dict(stored) | cleaning if is_cleaned else None}

    @property
    def has_details(self) -> bool:
        return bool(self.errors) or any(
            field.value() for _heading, fields in list(self.sections())[1:] for field in fields
        )

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in MAIN_OF_RELEASE]

    @property
    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in MAIN_OF_RELEASE]


class FilterForm(ReleaseForm):
    """What is the consultant's to say of a release whose amounts a calculator gives."""

    substance = g_s = t_year = None  # type: ignore[assignment]
