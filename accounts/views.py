from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordChangeView, PasswordResetConfirmView
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.csrf import csrf_failure
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django.views.generic import FormView
from rest_framework.authtoken.models import Token

from accounts import services
from accounts.access import require_administrator, require_superuser, user_of
from accounts.forms import (
    FirstAdministratorForm,
    InvitationForm,
    JoinForm,
    NewOrganisationForm,
    NewPasswordForm,
    OrganisationForm,
    PasswordForm,
    RenamingForm,
    RoleForm,
    _CodeForm,
)
from accounts.models import Invitation, Kind, Membership, Organisation, Role
from accounts.repeats import mark_as_edit
from accounts.sent_forms import form_token, hold


class _TellsPasswordChanged(FormView[Any]):
    def form_valid(self, form: Any) -> HttpResponse:
        had_token = Token.objects.filter(user=form.user).exists()
        response = super().form_valid(form)
        messages.success(self.request, _("Your password has been changed."))
        if had_token:
            messages.info(self.request, _("Your API token no longer works. Make a new one on the Organisation page."))
        return response


class ChangePassword(_TellsPasswordChanged, PasswordChangeView):
    form_class = PasswordForm
    template_name = "accounts/password.html"
    success_url = reverse_lazy("organisation")


class SetNewPassword(_TellsPasswordChanged, PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "accounts/password.html"
    success_url = reverse_lazy("sign-in")


def organisation(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if not user.role:
        return _without_organisation(request)
    is_code = request.POST.get("step") == "code"
    form = InvitationForm(None if is_code else request.POST or None)
    coding = _code_form(request, user.membership.organisation)
    if request.method == "POST":
        require_administrator(request)
        if saved := _save_code(request, coding):
            return saved
        if form.is_valid():
            tell_invited(request, services.invite(user.membership.organisation, **form.cleaned_data))
            return redirect("organisation")
    members = Membership.objects.for_user(user).select_related("user").order_by("user__username")
    invitations = Invitation.objects.for_user(user).filter(expires_at__gt=timezone.now())
    context = {"members": members, "invitations": invitations, "form": form, "roles": Role.choices, "coding": coding}
    return render(request, "accounts/organisation.html", context)


def _code_form(request: HttpRequest, organisation: Organisation) -> _CodeForm | None:
    data = request.POST if request.POST.get("step") == "code" else None
    return _CodeForm(data, organisation) if organisation.kind == Kind.OPERATOR else None


def _save_code(request: HttpRequest, form: _CodeForm | None) -> HttpResponse | None:
    if not (form and form.save()):
        return None
    mark_as_edit(request)
    messages.success(request, _("Saved."))
    return redirect(request.path)


def _without_organisation(request: HttpRequest) -> HttpResponse:
    form = OrganisationForm(request.POST or None)
    if request.method == "POST" and not user_of(request).is_superuser:
        raise PermissionDenied
    if form.is_valid():
        services.found_organisation(user_of(request), **form.cleaned_data)
        return redirect("projects")
    return render(request, "accounts/no_organisation.html", {"form": form})


@require_POST
def member(request: HttpRequest, member_id: int) -> HttpResponse:
    membership = get_object_or_404(Membership.objects.for_user(request.user), pk=member_id)
    require_administrator(request)
    mark_as_edit(request)
    form = RoleForm(request.POST)
    if form.is_valid():
        try:
            services.change_member(membership, form.cleaned_data["role"], "active" in request.POST)
            messages.success(request, _("Saved."))
        except ValidationError as problem:
            messages.error(request, problem.message)
    return redirect("organisation")


def tell_invited(request: HttpRequest, address: str) -> None:
    messages.success(
        request,
        _("The invitation has been sent. You can also share its link yourself: %(address)s") % {"address": address},
    )


@require_POST
def cancel_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation.objects.for_user(request.user), pk=invitation_id)
    require_administrator(request)
    invitation.delete()
    return redirect("organisation")


@login_not_required
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invited = services.open_invitations(secret).first()
    if invited is None:
        return render(request, "accounts/invitation_ended.html", status=404)
    form = JoinForm(request.POST or None)
    if form.is_valid():
        login(request, services.accept(invited, **form.cleaned_data), "django.contrib.auth.backends.ModelBackend")
        return redirect("projects")
    return render(request, "accounts/invitation.html", {"form": form, "invitation": invited})


def organisations(request: HttpRequest) -> HttpResponse:
    """Only the installation's administrator says who is an authority."""
    require_superuser(request)
    form = NewOrganisationForm(request.POST or None)
    if form.is_valid():
        tell_invited(request, services.add_organisation(**form.cleaned_data, creator=user_of(request))[1])
        return redirect("organisations")
    listed = Organisation.objects.annotate(members=Count("memberships")).order_by("kind", "name")
    page = Paginator(listed, 100).get_page(request.GET.get("page"))
    return render(request, "accounts/organisations.html", {"form": form, "page": page})


def manage_organisation(request: HttpRequest, organisation_id: int) -> HttpResponse:
    require_superuser(request)
    managed = get_object_or_404(Organisation, pk=organisation_id)
    step = request.POST.get("step")
    renaming = RenamingForm(request.POST if step == "rename" else None, initial={"name": managed.name})
    inviting = FirstAdministratorForm(request.POST if step == "invite" else None)
    if saved := _save_code(request, coding := _code_form(request, managed)):
        return saved
    try:
        if renaming.is_valid():
            Organisation.objects.filter(pk=managed.pk).update(name=renaming.cleaned_data["name"])
            mark_as_edit(request)
            messages.success(request, _("Saved."))
            return redirect(request.path)
        if inviting.is_valid():
            tell_invited(request, services.invite_first_administrator(managed, inviting.cleaned_data["email"]))
            mark_as_edit(request)
            return redirect(request.path)
        if step == "delete":
            services.delete_organisation(managed)
            messages.success(request, _("The organisation has been deleted."))
            return redirect("organisations")
    except ValidationError as problem:
        messages.error(request, problem.message)
    last_invitation = managed.invitations.order_by("expires_at").last()
    inviting.initial = {"email": last_invitation.email} if last_invitation else {}
    context = {
        "organisation": managed,
        "renaming": renaming,
        "coding": coding,
        "inviting": inviting,
        "members": managed.memberships.select_related("user").order_by("user__username"),
        "invitation": last_invitation,
        "has_expired": last_invitation and last_invitation.expires_at <= timezone.now(),
        "is_empty": services.is_empty(managed),
    }
    return render(request, "accounts/manage_organisation.html", context)


@require_POST
def token(request: HttpRequest) -> HttpResponse:
    """Each user has one token. A new one ends the old."""
    Token.objects.filter(user=user_of(request)).delete()
    key = Token.objects.create(user=user_of(request)).key if "revoke" not in request.POST else ""
    return render(request, "accounts/token.html", {"key": key})


@login_not_required
@require_safe
@never_cache
def sign_in_state(request: HttpRequest) -> HttpResponse:
    """For a page that may have outlived its sign-in."""
    return JsonResponse({"user": request.user.pk, "csrf_token": get_token(request)})


def csrf_refused(request: HttpRequest, reason: str = "") -> HttpResponseBase:
    """Each sign-in ends the CSRF token of the pages that are open. Their script fetches the new one."""
    return hold(request, "sign-in") if form_token(request) else csrf_failure(request, reason)


def locked_out(request: HttpRequest, *_details: object) -> HttpResponse:
    return render(
        request, "403.html", {"exception": _("Too many failed sign-ins. Try again in 15 minutes.")}, status=429
    )
