"""Changes to organisations and their members."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import Membership, Organisation, Role, User


@transaction.atomic
def found_organisation(founder: User, name: str) -> None:
    Membership.objects.create(
        user=founder, organisation=Organisation.objects.create(name=name), role=Role.ADMINISTRATOR
    )


@transaction.atomic
def add_member(organisation: Organisation, username: str, password: str, role: str) -> None:
    user = User.objects.create_user(username, password=password)
    Membership.objects.create(user=user, organisation=organisation, role=role)


@transaction.atomic
def change_member(membership: Membership, role: str, is_active: bool) -> None:
    """A member who leaves is switched off, not deleted, so that their work keeps its author."""
    organisation = Organisation.objects.select_for_update().get(pk=membership.organisation_id)
    Membership.objects.filter(pk=membership.pk).update(role=role)
    User.objects.filter(pk=membership.user_id).update(is_active=is_active)
    if not organisation.memberships.filter(role=Role.ADMINISTRATOR, user__is_active=True).exists():
        raise ValidationError(_("An organisation needs at least one administrator."))
