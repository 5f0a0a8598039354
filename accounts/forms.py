"""Sign-in and members. Labels are set here, since Django's own start with a capital, which Georgian does not have."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from accounts.models import Role, User

PASSWORD_RULES = _("At least 8 characters, not only digits and not a common word.")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class SignInForm(auth_forms.AuthenticationForm):
    username = auth_forms.UsernameField(label=_("User name"), widget=forms.TextInput({"autofocus": True}))
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The user name or the password is wrong.")
    }


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_RULES
        self.fields["new_password2"].help_text = ""


class OrganisationForm(forms.Form):
    name = forms.CharField(label=_("Organisation's name"), max_length=500)


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.EDITOR)


class MemberForm(RoleForm):
    username = auth_forms.UsernameField(
        label=_("User name"),
        max_length=150,
        validators=[UnicodeUsernameValidator(message=_("Use only letters, digits and the signs @ . + - _"))],
    )
    password = forms.CharField(
        label=_("First password"),
        help_text=PASSWORD_RULES,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    field_order = ["username", "password", "role"]

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=name).exists():
            raise forms.ValidationError(_("This user name is taken."))
        return name
