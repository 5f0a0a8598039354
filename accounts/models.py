"""Who works here, and the one place that decides which rows each of them sees."""

from typing import Any, ClassVar, Self, TypeVar

from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from rest_framework.authtoken.models import Token

Row = TypeVar("Row", bound="Owned")


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    EDITOR = "editor", _("Editor")
    READER = "reader", _("Reader")


class Kind(models.TextChoices):
    CONSULTANCY = "consultancy", _("Consultancy")
    OPERATOR = "operator", _("Operator of a plant")
    NATIONAL = "national", _("National authority")
    ADJARA = "adjara", _("Regional service of Adjara")
    ABKHAZIA = "abkhazia", _("Regional service of Abkhazia")


AUTHORITIES = (Kind.NATIONAL, Kind.ADJARA, Kind.ABKHAZIA)


class User(AbstractUser):
    # True while a request shows another organisation's project, so that its pages offer no editing.
    is_guest = False
    # Django keeps a new password here until it is saved.
    _password: str | None

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        """A new password ends the API token, since whoever knew the old password could fetch that token."""
        if self.pk and self._password is not None:
            Token.objects.filter(user=self).delete()
        super().save(*args, **kwargs)

    @property
    def role(self) -> str:
        return self.membership.role if hasattr(self, "membership") else ""

    @property
    def may_edit(self) -> bool:
        return self.role in (Role.ADMINISTRATOR, Role.EDITOR) and not self.is_guest

    @property
    def kind(self) -> str:
        return self.membership.organisation.kind if self.role else ""

    @property
    def is_reviewer(self) -> bool:
        return self.kind in AUTHORITIES

    @property
    def may_load_limits(self) -> bool:
        """The catalogue serves every organisation."""
        return self.is_superuser or (self.may_administer and self.kind == Kind.NATIONAL)

    def edits_for(self, organisation_id: int | None) -> bool:
        return self.role in (Role.ADMINISTRATOR, Role.EDITOR) and self.membership.organisation_id == organisation_id

    @property
    def may_administer(self) -> bool:
        return self.role == Role.ADMINISTRATOR


class Organisation(models.Model):
    name = models.CharField(max_length=500)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.CONSULTANCY)
    # Who named it and invited its first administrator. Not known of the oldest ones.
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    # An operator's, by which a consultant or a seller finds it.
    identification_code = models.CharField(max_length=20, blank=True, default="", db_default="")
    # An authority's, with which each of its letters ends.
    appeal_paragraph = models.TextField(blank=True, default="", db_default="")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["identification_code"],
                condition=~models.Q(identification_code=""),
                name="one_organisation_a_code",
            )
        ]

    def __str__(self) -> str:
        return self.name


class OwnedQuerySet(models.QuerySet[Row]):
    def for_user(self, user: User | AnonymousUser) -> Self:
        """The rows that the user may read. Every query that a request makes starts here."""
        if not isinstance(user, User) or not user.role:
            return self.none()
        return self.filter(self.model.readable_by(user.membership.organisation))


class Owned(models.Model):
    """A row that belongs to one organisation, by the given chain of foreign keys."""

    organisation_path: ClassVar[str] = "organisation"

    objects = OwnedQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def readable_by(cls, organisation: Organisation) -> models.Q:
        """Its own rows, and those of the projects that are shared with it as their operator."""
        own = models.Q(**{cls.organisation_path: organisation.pk})
        if cls.organisation_path.endswith("project__organisation"):
            return own | models.Q(**{cls.organisation_path.removesuffix("organisation") + "operator": organisation.pk})
        return own

    @classmethod
    def _of_project(cls, project: models.Model | int) -> models.Q:
        """For a model whose chain of foreign keys leads through a project."""
        return models.Q(**{cls.organisation_path.removesuffix("__organisation"): project})


class Membership(Owned):
    user = models.OneToOneField(User, models.CASCADE)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)


class Profile(Owned):
    """What the organisation's new projects start from, and the Word file whose look its dossiers take."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    dossier = models.JSONField(default=dict)  # as the part of that name in a project file, without files
    logo = models.FileField(blank=True)
    word_file = models.FileField(blank=True)
    word_name = models.CharField(max_length=500, blank=True)
    word_changed_at = models.DateTimeField(null=True, blank=True)
    revision = models.IntegerField(default=0)


class Invitation(Owned):
    """Only the hash of its secret is kept."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    secret_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()


class Letter(models.Model):
    """An e-mail that is not sent yet. It is stored with the step that it tells of, so neither is lost."""

    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    tried_at = models.DateTimeField(null=True, blank=True)


class Receipt(models.Model):
    """What came of a request, so that its repeat is answered and not done again."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64)  # a digest of the request's address and token
    digest = models.CharField(max_length=64, blank=True)  # of a form's content
    outcome = models.JSONField(null=True, encoder=DjangoJSONEncoder)  # None until it has succeeded
    is_edit = models.BooleanField(default=False)
    # Whether the form, as it was sent, shows all that it left stored.
    mirrors_stored = models.BooleanField(default=False)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["user", "key"], name="one_receipt_a_request"),)
