"""Forms for paper permits."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory import earth
from inventory._filing_kinds import FILING_KINDS
from inventory.document import Utm
from inventory.findings import BadInput
from inventory.formatting import exact
from inventory.glossary import LABELS
from inventory.importing.reading import Notes
from inventory.project_file import validated
from inventory.values import parse_code, parse_date, parse_number, quoted
from review.paper.permit import PaperPermit
from review.paper.reading import FIELDS
from workspace.forms._readings import HoldsNumbers
from workspace.forms.fields import Codec, TypedField, choice_field, name_field
from workspace.forms.project import LONGEST_LINK, typed_origin

WHY_POSITION = _(
    "For example, 41.5236, 45.0412. ZDG uses the position and the identification code to link the permit to its plant."
)


class DayField(TypedField):
    widget = forms.TextInput({"placeholder": "31.12.2026", "autocomplete": "off"})
    codec = Codec(parse_date, lambda day: f"{day:%d.%m.%Y}")


def _parse_norms(text: str) -> dict[str, tuple[float, float]]:
    norms = {}
    for line in filter(str.strip, text.splitlines()):
        words = [word for word in re.split(r"[;\s]+", line.strip()) if word]
        if len(words) != 3 or not words[0].isdecimal():
            message = _(
                "ZDG cannot read “%(value)s” as a code, g/s and t/year. Write it like this: 0301; 0,791; 5,695."
            )
            raise ValueError(message % {"value": quoted(line)})
        if (code := parse_code(words[0])) in norms:
            raise ValueError(_("Substance %(code)s is listed twice.") % {"code": code})
        norms[code] = (parse_number(words[1]), parse_number(words[2]))
    return norms


class NormsField(HoldsNumbers, TypedField):
    widget = forms.Textarea({"rows": 5, "spellcheck": "false"})
    codec = Codec(_parse_norms, str)


class TermForm(forms.Form):
    number = name_field(label=FIELDS["number"], required=True, max_length=100)
    valid_from = DayField(label=FIELDS["valid_from"], required=True)
    valid_until = DayField(label=FIELDS["valid_until"], help_text=_("Leave it empty for an inventory report."))

    permit: PaperPermit

    def __init__(self, data: Any = None, known: dict[str, Any] | None = None) -> None:
        super().__init__(data, label_suffix="")
        self.known = known or {}

    def entered(self) -> dict[str, Any]:
        return self.known | {name: self.cleaned_data[name] for name in TermForm.base_fields}

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.permit = validated(PaperPermit, self.entered())
        except BadInput as problem:
            raise forms.ValidationError(problem.findings[0].message) from None
        for fault in self.permit.faults():
            self.add_error(None, fault)


class PaperPermitForm(TermForm):
    kind = forms.ChoiceField(
        label=FIELDS["kind"], required=False, choices=[(key, kind.name) for key, kind in FILING_KINDS.items()]
    )
    name = name_field(label=_("Enterprise's name"), required=True)
    identification_code = name_field(label=LABELS["identification_code"])
    actual_address = name_field(label=LABELS["actual_address"])
    region = choice_field("region", label=LABELS["region"])
    position = name_field(label=_("Where the plant is"), max_length=LONGEST_LINK, help_text=WHY_POSITION)
    norms = NormsField(
        label=_("The norms, or the report's totals"),
        required=True,
        help_text=_("Enter one substance on each line: its code, g/s and t/year."),
    )
    field_order = ["kind", "name", "identification_code", "actual_address", "region", "position"]

    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        self.notes = Notes(data or {})

    def clean_position(self) -> Utm:
        return typed_origin(self.cleaned_data["position"], self.notes)

    def entered(self) -> dict[str, Any]:
        given = self.cleaned_data
        enterprise = {name: given[name] for name in ("name", "identification_code", "actual_address")}
        parts = {"enterprise": enterprise | {"utm": given["position"]}, "site": {"region": given["region"]}}
        return super().entered() | parts | {"norms": given["norms"], "kind": given["kind"] or "norms"}


def _form_to_correct(data: Any, permit: PaperPermit, has_dossier: bool) -> TermForm:
    """With a dossier, only the number and the days were typed."""
    known = {name: getattr(permit, name) for name in ("enterprise", "site", "norms", "kind")}
    form = TermForm(data, known) if has_dossier else _CorrectedPermitForm(data, permit.enterprise.utm)
    norms = (f"{code}; {exact(g_s)}; {exact(t_year)}" for code, (g_s, t_year) in permit.norms.items())
    typed = {"region": permit.site.region, "position": _as_typed(permit.enterprise.utm), "norms": "\n".join(norms)}
    form.initial = dict(permit) | dict(permit.enterprise) | typed
    return form


def _as_typed(utm: Utm) -> str:
    return f"{utm.zone}T {utm.easting:.0f} {utm.northing:.0f}" if earth.is_complete(utm) else ""


class _CorrectedPermitForm(PaperPermitForm):
    def __init__(self, data: Any, origin: Utm) -> None:
        super().__init__(data)
        self.origin = origin

    def clean_position(self) -> Utm:
        """It is shown in whole metres, which is no change."""
        return self.origin if self.cleaned_data["position"] == _as_typed(self.origin) else super().clean_position()
