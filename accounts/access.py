"""What a view asks before it acts."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.models import User


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def require_editor(request: HttpRequest) -> User:
    if not user_of(request).may_edit:
        raise PermissionDenied(_("Your role lets you read projects, but not change them."))
    return user_of(request)


def require_administrator(request: HttpRequest) -> User:
    if not user_of(request).may_administer:
        raise PermissionDenied(_("Only the organisation's administrator can do this."))
    return user_of(request)


def require_superuser(request: HttpRequest) -> None:
    if not user_of(request).is_superuser:
        raise PermissionDenied(_("Only the installation's administrator can do this."))
