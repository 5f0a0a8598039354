from typing import Any

from django.contrib import messages
from django.contrib.auth.views import PasswordChangeView
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts import services
from accounts.access import require_administrator, user_of
from accounts.forms import MemberForm, OrganisationForm, PasswordForm, RoleForm
from accounts.models import Membership, Role


class ChangePassword(PasswordChangeView):
    form_class = PasswordForm
    template_name = "accounts/password.html"
    success_url = reverse_lazy("organisation")

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, _("Your password is changed."))
        return super().form_valid(form)


def organisation(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if not user.role:
        return _without_organisation(request)
    form = MemberForm(request.POST or None)
    if request.method == "POST":
        require_administrator(request)
        if form.is_valid():
            services.add_member(user.membership.organisation, **form.cleaned_data)
            messages.success(request, _("The member is added."))
            return redirect("organisation")
    members = Membership.objects.for_user(user).select_related("user").order_by("user__username")
    return render(request, "accounts/organisation.html", {"members": members, "form": form, "roles": Role.choices})


def _without_organisation(request: HttpRequest) -> HttpResponse:
    form = OrganisationForm(request.POST or None)
    if request.method == "POST" and not user_of(request).is_superuser:
        raise PermissionDenied
    if form.is_valid():
        services.found_organisation(user_of(request), form.cleaned_data["name"])
        return redirect("projects")
    return render(request, "accounts/no_organisation.html", {"form": form})


@require_POST
def member(request: HttpRequest, member_id: int) -> HttpResponse:
    membership = get_object_or_404(Membership.objects.for_user(request.user), pk=member_id)
    require_administrator(request)
    form = RoleForm(request.POST)
    if form.is_valid():
        try:
            services.change_member(membership, form.cleaned_data["role"], "active" in request.POST)
            messages.success(request, _("Saved."))
        except ValidationError as problem:
            messages.error(request, problem.message)
    return redirect("organisation")
