"""Forms for checking a dossier made elsewhere."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import AUTHORITIES, Organisation, User
from inventory.document import Document
from inventory.findings import BadInput
from inventory.project_file import read_project
from inventory.text_files import LARGEST_PROJECT_BYTES
from review.models import Submission
from review.outside import _versions
from review.paper.forms import DayField
from workspace.forms.fields import CornersField, NumberField, WholeField, choice_field, name_field
from workspace.forms.project import DocumentForm


class DossierFileForm(forms.Form):
    file = forms.FileField(
        label=_("A dossier in Word or PDF, or an inventory report in Word, PDF or Excel"),
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".docx,.pdf,.doc,.odt,.rtf,.xlsx,.xls,.ods"}),
    )


class SuppliedForm(DocumentForm):
    enterprise__identification_code = name_field()
    enterprise__utm__zone = WholeField()
    enterprise__utm__easting = NumberField()
    enterprise__utm__northing = NumberField()
    site__region = choice_field("region")
    climate__wind_95_m_s = NumberField()
    climate__hottest_month_c = NumberField()
    enterprise__settlement_distance_m = NumberField()
    site__population = WholeField(
        help_text=_(
            "ZDG takes the background from the population if no background is measured. Enter 0 outside any settlement."
        )
    )
    site__status = choice_field("status")
    site__outline = CornersField(label=_("The fence's corners, m"))


class SuppliedFileForm(forms.Form):
    project = forms.FileField(
        label=_("Or a project file with the fence, houses, neighbours, groups and measured background"),
        required=False,
        widget=forms.FileInput({"accept": ".json"}),
    )

    def clean_project(self) -> Document | None:
        upload = self.cleaned_data["project"]
        try:
            return read_project(upload.read(2 * LARGEST_PROJECT_BYTES + 1)).changed(files={}) if upload else None
        except BadInput as problem:
            raise forms.ValidationError(str(problem.findings[0])) from None


class FilingForm(forms.Form):
    received_on = DayField(label=_("Received on"), required=True)
    corrects = forms.TypedChoiceField(label=_("The earlier dossier that it corrects"), required=False, coerce=int)
    applicant = forms.ModelChoiceField(
        Organisation.objects.exclude(kind__in=AUTHORITIES)
        .filter(memberships__isnull=False)
        .distinct()
        .order_by("name"),
        label=_("The applicant's organisation in ZDG, if it has one"),
        required=False,
        empty_label="–",
        help_text=_("The members of that organisation will see the dossier, the rebuilt project and the decision."),
    )

    def __init__(self, data: Any = None, document: Document | None = None, user: User | None = None) -> None:
        listed = _versions.correctable(document, user) if document and user and user.is_reviewer else []
        self._listed = {one.pk: one for one in listed}
        self._likeliest = _versions.likeliest(document, listed) if document and listed else None
        initial = {"received_on": timezone.localdate(), "corrects": self._likeliest and self._likeliest.pk}
        super().__init__(data, initial=initial, label_suffix="")
        choices = [
            (one.pk, f"{one.enterprise}, {_('version')} {one.version}, {timezone.localdate(one.created_at):%d.%m.%Y}")
            for one in listed
        ]
        self.fields["corrects"].choices = [("", "–"), *choices]  # type: ignore[attr-defined]
        if not listed:
            del self.fields["corrects"]

    @property
    def corrected(self) -> Submission | None:
        """A request that does not say takes the likeliest."""
        return self._listed.get(self.cleaned_data.get("corrects", 0)) if "corrects" in self.data else self._likeliest
