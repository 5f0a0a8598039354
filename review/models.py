"""A submission and its log never change. Only its standing does."""

import secrets
from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

import numpy as np
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Kind, Organisation, Owned, OwnedQuerySet, User
from dispersion.engine.arrays import Floats
from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job
from dispersion.models import CELL_TYPE
from dispersion.result import Result
from inventory import uploads
from inventory.document import Document
from inventory.models import Project


class State(models.TextChoices):
    REGIONAL = "regional", _("With the regional service")
    SUBMITTED = "submitted", _("With the national authority")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    RETURNED = "returned", _("Returned with comments")
    REJECTED = "rejected", _("Rejected")
    APPROVED = "approved", _("In force")
    ANNULLED = "annulled", _("Annulled")
    EXPIRED = "expired", _("Expired")
    REPLACED = "replaced", _("Replaced by newer norms")


PENDING = (State.REGIONAL, State.SUBMITTED)


class Unchangeable(Exception):
    pass


class FrozenQuerySet(OwnedQuerySet[Any]):
    def update(self, *_args: Any, **_values: Any) -> NoReturn:
        raise Unchangeable

    def delete(self) -> NoReturn:
        raise Unchangeable


class Reviewed(Owned):
    """Its project's people may read it, and so may the authorities in whose jurisdiction it lies."""

    submission_path: ClassVar[str] = "submission__"

    class Meta:
        abstract = True

    @classmethod
    def readable_by(cls, organisation: Organisation) -> Q:
        path = cls.submission_path
        if organisation.kind == Kind.NATIONAL:
            return Q(pk__isnull=False)
        own = Q(**{f"{path}project__organisation": organisation}) | Q(**{f"{path}project__operator": organisation})
        return own | Q(**{f"{path}region": organisation.kind})


class Frozen(Reviewed):
    objects: ClassVar[Any] = FrozenQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk:
            raise Unchangeable
        super().save(*args, **options)

    def delete(self, *_args: Any, **_options: Any) -> NoReturn:
        raise Unchangeable


def new_token() -> str:
    return secrets.token_urlsafe(16)


class Submission(Frozen):
    submission_path = ""

    project = models.ForeignKey(Project, models.PROTECT, related_name="submissions")
    version = models.IntegerField()
    applicant = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    due_on = models.DateField()
    token = models.CharField(max_length=40, unique=True, default=new_token)
    enterprise = models.CharField(max_length=500)
    region = models.CharField(max_length=20)
    longitude = models.FloatField(null=True, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    is_confirmed = models.BooleanField()
    engine_version = models.CharField(max_length=20)
    authority = models.CharField(max_length=500, blank=True)
    whole_hash = models.CharField(max_length=64)
    project_file = models.FileField()
    # The document without its files, the result and the grid's values. As files, they keep the lists' rows light.
    document_file = models.FileField()
    result_file = models.FileField()
    fields_file = models.FileField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "version"], name="one_submission_a_version")]

    @cached_property
    def document(self) -> Document:
        return Document.model_validate_json(uploads.read(self.document_file.name))

    @cached_property
    def result(self) -> Result:
        return Result.model_validate_json(uploads.read(self.result_file.name))

    @cached_property
    def fields(self) -> Floats:
        grid, values = self.result.grid, np.frombuffer(uploads.read(self.fields_file.name), CELL_TYPE)
        return values.astype(float).reshape(len(self.result.criteria), grid.rows, grid.columns)

    @property
    def previous(self) -> Self | None:
        """The version before it, or the last one of the project that it renews."""
        earlier = Q(project=self.project_id, version__lt=self.version) | Q(project=self.project.renews_id or 0)
        found: Self | None = Submission.objects.filter(earlier, pk__lt=self.pk).last()
        return found


class Standing(Reviewed):
    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True)
    state = models.CharField(max_length=20, choices=State, db_index=True)
    holder = models.CharField(max_length=500)
    approved_on = models.DateField(null=True, blank=True)
    valid_until = models.DateField(null=True, blank=True, db_index=True)
    reminded_days = models.IntegerField(null=True, blank=True)

    @property
    def present(self) -> State:
        """Norms expire on their day, whether or not the nightly task has run."""
        is_over = self.state == State.APPROVED and self.valid_until and self.valid_until < timezone.localdate()
        return State.EXPIRED if is_over else State(self.state)


class Permit(Frozen):
    """A row of annex 10, as printed."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="permits")
    code = models.CharField(max_length=20, db_index=True)
    g_s = models.FloatField()
    t_year = models.FloatField()


class Pdf(Frozen):
    """The dossier as it was filed, or with its approval sheet."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="pdfs")
    kind = models.CharField(max_length=10)
    file = models.FileField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "kind"], name="one_pdf_of_a_kind")]


class Event(Frozen):
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="events")
    action = models.CharField(max_length=20)
    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    organisation_name = models.CharField(max_length=500, blank=True)
    text = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]


class Comment(Frozen):
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="comments")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    reply_to = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replies")
    pin = models.CharField(max_length=40, blank=True)  # "source:გ-1" or "annex:5"
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]


class ReviewJob(Job):
    """Writes one of a submission's PDFs, recomputes it, or adds the plants around it."""

    work = "review.tasks.work"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="jobs")
    kind = models.CharField(max_length=10)
    outcome = models.JSONField(default=dict)

    @classmethod
    def readable_by(cls, organisation: Organisation) -> Q:
        """The combined effect draws on other plants' data, so only the authority that asked for it sees it."""
        return Reviewed.readable_by(organisation) & (~Q(kind="combined") | Q(asked_by=organisation))

    @cached_property
    def state(self) -> JobState:
        return state_of([self])
