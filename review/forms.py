from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import _CodeField
from accounts.models import Organisation
from inventory.text_files import LARGEST_FILE_BYTES
from inventory.values import parse_text
from review.plants import _operators
from workspace.forms.fields import flag_field, name_field, text_field


def _printable(text: str) -> None:
    try:
        parse_text(text)
    except ValueError as problem:
        raise forms.ValidationError(str(problem)) from None


def _receipt_in(files: Any) -> bytes | None:
    """One byte past the limit is enough to refuse it."""
    upload = files.get("receipt")
    return None if upload is None else upload.read(LARGEST_FILE_BYTES + 1)


def _operator_field(label: Any) -> "forms.ModelChoiceField[Organisation]":
    return forms.ModelChoiceField(_operators.real_operators(), label=label, required=False, empty_label="–")


class _ChoosesOperator(forms.Form):
    """It lists only the operators that the user's organisation knows. Another is found by its exact code."""

    def __init__(self, *args: Any, organisation: Organisation | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        known = _operators.known_to(organisation) if organisation else Organisation.objects.none()
        self.listed = known.values_list("pk", "name")
        self.fields["operator"].widget.choices = lambda: [("", "–"), *self.listed]

    @property
    def has_operators(self) -> bool:
        return bool(self.listed)


class _KeysField(forms.MultipleChoiceField):
    """The step itself says which keys it knows."""

    def valid_value(self, value: str) -> bool:
        return True


class StepForm(_ChoosesOperator):
    text = text_field(3, validators=[_printable])
    owner = name_field(label=_("The new owner"), validators=[_printable])
    owner_code = _CodeField(
        label=_("The new owner's identification code"),
        help_text=_("ZDG finds the new owner's organisation by this code, if it has one."),
    )
    operator = _operator_field(_("Organisation in ZDG"))
    valid_from = forms.DateField(required=False, input_formats=["%Y-%m-%d"])
    seen_norms = name_field()
    grounds = _KeysField(required=False)
    conditions = text_field(2, validators=[_printable])
    number = name_field(max_length=100, validators=[_printable])
    with_later = flag_field()

    def clean(self) -> None:
        code, chosen = self.cleaned_data.get("owner_code"), self.cleaned_data.get("operator")
        found = _operators.with_code(code or "")
        if code and chosen and chosen != found and (found or chosen.identification_code):
            self.add_error("owner_code", _("This is not the code of the organisation that you chose."))
        self.cleaned_data["operator"] = chosen or found


class NoteForm(forms.Form):
    text = forms.CharField(max_length=10_000, validators=[_printable])


class SettlingForm(forms.Form):
    other = forms.IntegerField(min_value=1, max_value=2**62)
    finding = forms.ChoiceField(choices=[(name, name) for name in ("two", "this", "other")])
    text = text_field(3, validators=[_printable])


class CommentForm(forms.Form):
    pin = name_field()
    reply_to = forms.IntegerField(required=False, min_value=0, max_value=2**62)
    text = forms.CharField(max_length=10_000, validators=[_printable])


class ShareForm(_ChoosesOperator):
    operator = _operator_field(_("Operator"))
    code = _CodeField(label=_("Or another operator's identification code"))
    name = name_field(label=_("Or a new operator's name"), validators=[_printable])
    email = forms.EmailField(label=_("E-mail of its first administrator"), required=False, max_length=254)

    def clean(self) -> None:
        if bool(self.cleaned_data.get("name")) != bool(self.cleaned_data.get("email")) and not self.errors:
            raise forms.ValidationError(_("A new operator needs both a name and an e-mail."))
        if code := self.cleaned_data.get("code"):
            self.cleaned_data["operator"] = _operators.with_code(code)
            if self.cleaned_data.get("name"):
                raise forms.ValidationError(_("Enter either a code or a new operator, but not both."))
            if not self.cleaned_data["operator"]:
                message = _(
                    "No operator in ZDG has this code. Its administrator can enter the code under Organisation. If it "
                    "does not use ZDG yet, invite it as a new operator."
                )
                self.add_error("code", message)
