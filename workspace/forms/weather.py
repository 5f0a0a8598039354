"""Forms for the Gaussian model's settings and for measurements."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory.document import BY_SUBSTANCE, AirStandard, Code, Gaussian, Measurement, Number, Part
from inventory.glossary import LABELS
from workspace.forms.base import PartForm
from workspace.forms.fields import NumberField, WholeField, choice_field, code_field, flag_field, name_field
from workspace.forms.files import ContentField
from workspace.forms.project import DocumentForm


class WeatherForm(DocumentForm):
    headings = {"gaussian__weather": _("Weather"), "gaussian__condition__wind_from_deg": _("One condition")}
    _later_fields = ("gaussian__no2_percent",)

    gaussian__weather = choice_field("weather")
    gaussian__land_use = choice_field("land_use")
    gaussian__anemometer_m = NumberField()
    gaussian__percentile = NumberField()
    gaussian__no2_percent = NumberField(help_text=_("Only the European air standards use this value."))
    gaussian__gradual_rise = flag_field()
    gaussian__in_dossier = flag_field()
    gaussian__condition__wind_from_deg = NumberField()
    gaussian__condition__wind_m_s = NumberField()
    gaussian__condition__temperature_c = NumberField()
    gaussian__condition__stability = choice_field("stability")
    gaussian__condition__mixing_height_m = NumberField(help_text=_("If empty, the mixing height is unlimited."))


class SeriesForm(forms.Form):
    series = ContentField(
        "weather", label=_("Hourly series: a table, or a file from a weather archive, as downloaded"), required=False
    )
    # Some archives' files have no ending at all.
    del series.widget.attrs["accept"]


class MeasuredForm(forms.Form):
    table = ContentField("weather", label=_("Add measurements from a table"), required=False)


class OfSubstance(Part):
    code: Code = ""
    daily_limit_ug_m3: Number | None = None
    half_life_s: Number | None = None
    tlv_mg_m3: Number | None = None
    tlv_ppm: Number | None = None
    molar_mass: Number | None = None
    annual_background_ug_m3: Number | None = None

    @classmethod
    def listed(cls, settings: Gaussian) -> list["OfSubstance"]:
        codes = sorted({code for name in BY_SUBSTANCE for code in getattr(settings, name)})
        return [cls(code=code, **{name: getattr(settings, name).get(code) for name in BY_SUBSTANCE}) for code in codes]


def by_substance(rows: tuple[OfSubstance, ...]) -> dict[str, Any]:
    return {
        name: {row.code: getattr(row, name) for row in rows if getattr(row, name) is not None} for name in BY_SUBSTANCE
    }


class OfSubstanceForm(PartForm[OfSubstance]):
    _later_fields = ("annual_background_ug_m3",)
    code = code_field(label=LABELS["substance"], required=True)
    daily_limit_ug_m3 = NumberField()
    half_life_s = NumberField()
    tlv_mg_m3 = NumberField()
    tlv_ppm = NumberField()
    molar_mass = NumberField()
    annual_background_ug_m3 = NumberField()


class _StandardForm(PartForm[AirStandard]):
    substance = code_field()
    period = choice_field("period")
    limit_ug_m3 = NumberField()
    allowed = WholeField()
    origin = name_field(label=_("Where the limit comes from"))


class MeasurementForm(PartForm[Measurement]):
    points = (("x", "y"),)
    name = name_field(label=_("Place"))
    substance = code_field()
    ug_m3 = NumberField()
    x = NumberField()
    y = NumberField()
    height_m = NumberField()
    wind_from_deg = NumberField()
    wind_m_s = NumberField()
    temperature_c = NumberField()
    stability = choice_field("stability")
    mixing_height_m = NumberField()
