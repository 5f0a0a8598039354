"""Who works here, and the one place that decides which rows each of them sees."""

from typing import ClassVar, Self, TypeVar

from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.db import models
from django.utils.translation import gettext_lazy as _

Row = TypeVar("Row", bound="Owned")


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    EDITOR = "editor", _("Editor")
    READER = "reader", _("Reader")


class User(AbstractUser):
    @property
    def role(self) -> str:
        return self.membership.role if hasattr(self, "membership") else ""

    @property
    def may_edit(self) -> bool:
        return self.role in (Role.ADMINISTRATOR, Role.EDITOR)

    @property
    def may_administer(self) -> bool:
        return self.role == Role.ADMINISTRATOR


class Organisation(models.Model):
    name = models.CharField(max_length=500)

    def __str__(self) -> str:
        return self.name


class OwnedQuerySet(models.QuerySet[Row]):
    def for_user(self, user: User | AnonymousUser) -> Self:
        """The rows of the user's organisation. Every query that a request makes starts here."""
        if not isinstance(user, User) or not user.role:
            return self.none()
        return self.filter(**{self.model.organisation_path: user.membership.organisation_id})


class Owned(models.Model):
    """A row that belongs to one organisation, by the given chain of foreign keys."""

    organisation_path: ClassVar[str] = "organisation"

    objects = OwnedQuerySet.as_manager()

    class Meta:
        abstract = True


class Membership(Owned):
    user = models.OneToOneField(User, models.CASCADE)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
