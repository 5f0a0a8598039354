"""Sign-in and members. Labels are set here, since Django's own start with a capital, which Georgian does not have."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.cache import cache
from django.core.validators import RegexValidator
from django.db import IntegrityError, transaction
from django.forms.renderers import TemplatesSetting
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts import mail
from accounts.models import Kind, Organisation, Role, User

PASSWORD_RULES = _("Use at least 8 characters. Do not use only digits or a common word.")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class SignInForm(auth_forms.AuthenticationForm):
    username = auth_forms.UsernameField(label=_("User name"), widget=forms.TextInput({"autofocus": True}))
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The user name or the password is wrong.")
    }


class NewPasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_RULES
        self.fields["new_password2"].help_text = ""


class PasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    pass


class _CodeField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        validator = RegexValidator(r"\A([0-9]{9}|[0-9]{11})\Z", _("An identification code has 9 or 11 digits."))
        super().__init__(required=False, validators=[validator], **options)

    def to_python(self, value: Any) -> str:
        return "".join((super().to_python(value) or "").split())


class _CodeForm(forms.Form):
    identification_code = _CodeField(
        label=_("Identification code"),
        help_text=_("A consultant, or the seller of a plant, finds this organisation only by this code."),
    )

    def __init__(self, data: Any, organisation: Organisation) -> None:
        super().__init__(data, initial={"identification_code": organisation.identification_code})
        self.organisation = organisation

    def save(self) -> bool:
        """False if it is refused, and then the form says why."""
        if self.is_valid():
            try:
                with transaction.atomic():
                    Organisation.objects.filter(pk=self.organisation.pk).update(**self.cleaned_data)
            except IntegrityError:
                message = _("Another organisation has this code. Ask the installation's administrator to correct that.")
                self.add_error("identification_code", message)
        return self.is_valid()


class OrganisationForm(forms.Form):
    name = forms.CharField(label=_("Organisation's name"), max_length=500)
    kind = forms.ChoiceField(label=_("Kind"), choices=Kind.choices)


class NewOrganisationForm(OrganisationForm):
    email = forms.EmailField(label=_("E-mail of its first administrator"), max_length=254)


class RenamingForm(forms.Form):
    name = OrganisationForm.base_fields["name"]


class FirstAdministratorForm(forms.Form):
    email = NewOrganisationForm.base_fields["email"]


class ResetForm(auth_forms.PasswordResetForm):
    email = forms.EmailField(label=_("E-mail"), max_length=254)

    def send_mail(self, _subject: Any, _text: Any, context: Any, _sender: Any, to_email: str, **_options: Any) -> None:  # type: ignore[override]
        def compose() -> tuple[str, str]:
            text = _(
                "Open this link to set a new password for %(name)s. If you did not ask for a new password, ignore "
                "this e-mail."
            )
            return str(_("A new password for ZDG")), text % {"name": context["user"].username}

        # One letter in five minutes, so that nobody's mailbox can be flooded from here.
        if cache.add(f"reset-{context['user'].pk}", True, 300):
            mail.post([to_email], compose, reverse("new-password", args=[context["uid"], context["token"]]))


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.EDITOR)


class InvitationForm(RoleForm):
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    field_order = ["email", "role"]


class JoinForm(forms.Form):
    username = auth_forms.UsernameField(
        label=_("User name"),
        max_length=150,
        validators=[UnicodeUsernameValidator(message=_("Use only letters, digits and the characters @ . + - _"))],
    )
    password = forms.CharField(
        label=_("Password"),
        help_text=PASSWORD_RULES,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=name).exists():
            raise forms.ValidationError(_("This user name is already in use."))
        return name
