"""An authority's standard paragraph on appeal, with which each of its letters ends."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import require_administrator
from accounts.models import Organisation
from accounts.repeats import mark_as_edit
from reports._printing import problem_with
from review.forms import _printable
from workspace.common.editing import posted
from workspace.forms.fields import text_field


class AppealForm(forms.Form):
    appeal_paragraph = text_field(
        6,
        label=_("The paragraph on appeal"),
        help_text=_(
            "Write in Georgian where and by when a decision can be appealed. Each new letter of your authority ends "
            "with this text. Earlier letters do not change."
        ),
        validators=[_printable],
    )

    def clean_appeal_paragraph(self) -> str:
        text: str = self.cleaned_data["appeal_paragraph"]
        if problem := problem_with(text):
            raise forms.ValidationError(problem)
        return text


def page(request: HttpRequest) -> HttpResponse:
    user = require_administrator(request)
    if not user.is_reviewer:
        raise PermissionDenied(gettext("You are not allowed to take this step."))
    authority = user.membership.organisation
    form = AppealForm(posted(request), initial={"appeal_paragraph": authority.appeal_paragraph}, label_suffix="")
    if form.is_valid():
        Organisation.objects.filter(pk=authority.pk).update(**form.cleaned_data)
        mark_as_edit(request)
        messages.success(request, gettext("Saved."))
        return redirect(request.path)
    return render(request, "review/appeal.html", {"form": form})
