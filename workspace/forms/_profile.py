"""The forms of an organisation's profile."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory._profile import NO_FILE, NamedFile
from inventory.findings import BadInput
from inventory.glossary import LABELS
from workspace.forms.fields import flag_field
from workspace.forms.files import ContentField, _AnyFileField
from workspace.forms.project import DossierTextForm


class ProfileTextForm(DossierTextForm):
    headings = {"dossier__preparing_body": _("Title page"), "dossier__climate_text": _("Standard texts")}
    field_order = ["dossier__preparing_body", "dossier__preparing_head", "dossier__town"]

    dossier__year = dossier__stack_table = None  # type: ignore[assignment]


class ProfileFilesForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    logo = ContentField("picture", label=LABELS["logo"], required=False)
    remove_logo = flag_field(label=_("Remove the picture"))
    word_file = _AnyFileField(".docx,.dotx,.docm,.dotm", label=_("Word file (.docx or .dotx)"))
    remove_word_file = flag_field(label=_("Remove the Word file"))

    def __init__(self, data: Any, files: Any) -> None:
        super().__init__(data, files, label_suffix="")
        self.remarks: list[str] = []
        self.printed_text = ""

    def clean_word_file(self) -> tuple[str, bytes] | None:
        from reports.word._look.reading import read_look

        chosen: tuple[str, bytes] | None = self.cleaned_data["word_file"]
        if not chosen:
            return None
        try:
            look = read_look(chosen[1])
        except BadInput as problem:
            raise forms.ValidationError(problem.findings[0].message) from None
        self.remarks, self.printed_text = look.remarks(), look.printed_text()
        return chosen

    def file(self, name: str) -> NamedFile | None:
        """None if the stored one stays."""
        if chosen := self.cleaned_data[name]:
            return NamedFile(*chosen)
        return NO_FILE if self.cleaned_data[f"remove_{name}"] else None

    def ask_for_files_again(self) -> None:
        """A browser does not send a file a second time."""
        for name in ("logo", "word_file"):
            if self.cleaned_data.get(name):
                self.add_error(name, _("ZDG no longer has the file that you chose. Choose it again."))
