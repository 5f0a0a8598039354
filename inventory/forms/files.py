"""Forms that take a file."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory.files import Kind, require_kind
from inventory.findings import BadInput
from inventory.forms.fields import NumberField, flag_field, name_field
from inventory.forms.project import DocumentForm
from inventory.glossary import LABELS
from inventory.text_files import LARGEST_FILE_BYTES

TABLES = ".csv,.txt,.tsv,.xlsx,.xlsm,.xls,.ods,.docx"
_ACCEPTED = {"picture": ".png,.jpg,.jpeg", "attachment": ".pdf,.png,.jpg,.jpeg", "weather": f"{TABLES},.met,.asc"}


class ContentField(forms.FileField):
    """Cleans to the file's name and content, once that is within the limit and of its kind."""

    def __init__(self, kind: Kind, **options: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": _ACCEPTED[kind]}), allow_empty_file=True, **options)
        self.kind = kind

    def clean(self, data: Any, initial: Any = None) -> tuple[str, bytes] | None:
        upload = super().clean(data, None)
        if not upload:
            return None
        content = upload.read(LARGEST_FILE_BYTES + 1)
        try:
            require_kind(content, self.kind)
        except BadInput as problem:
            raise forms.ValidationError(problem.findings[0].message) from None
        return upload.name or "", content


class TableForm(forms.Form):
    file = ContentField("weather", label=LABELS["file"])


class OfficialListForm(TableForm):
    origin = name_field(
        label=LABELS["origin"], required=True, help_text=_("The act or list. It is printed in the dossier.")
    )


class PictureForm(forms.Form):
    picture = ContentField("picture", label=_("Plan or aerial picture (PNG, JPEG)"), required=False)
    remove = flag_field(label=_("Remove the picture"))


class PlanForm(DocumentForm):
    headings = {"plan__first__column": LABELS["first"], "plan__second__column": LABELS["second"]}

    plan__first__column = NumberField()
    plan__first__row = NumberField()
    plan__first__x = NumberField()
    plan__first__y = NumberField()
    plan__second__column = NumberField()
    plan__second__row = NumberField()
    plan__second__x = NumberField()
    plan__second__y = NumberField()


class DossierFilesForm(forms.Form):
    logo = ContentField("picture", label=LABELS["logo"], required=False)
    remove_logo = flag_field(label=_("Remove the picture"))
    picture = ContentField("picture", label=_("Add a picture"), required=False)
    attachment = ContentField("attachment", label=_("Attach a PDF or a scan"), required=False)
