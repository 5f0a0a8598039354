"""A submission and its log never change. Only its standing does. A plant outlasts its submissions and its holders."""

import secrets
from datetime import date, timedelta
from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

import numpy as np
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Kind, Organisation, Owned, OwnedQuerySet, User
from dispersion._results import emissions_result
from dispersion.engine.arrays import Floats
from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job
from dispersion.models import CELL_TYPE
from dispersion.result import Result
from inventory._filing_kinds import FILING_KINDS, SUBMISSION_KINDS, Authority, FilingKind, Route
from inventory.document import Document
from inventory.models import Project
from inventory.store import uploads
from reports.study import Amount, Study
from review._source_norms import read_norms


class State(models.TextChoices):
    REGIONAL = "regional", _("With the regional service")
    SUBMITTED = "submitted", _("With the national authority")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    RETURNED = "returned", _("Returned with comments")
    REJECTED = "rejected", _("Rejected")
    APPROVED = "approved", _("In force")
    UPCOMING = "upcoming", _("Approved, not yet in force")  # stored as APPROVED
    ANNULLED = "annulled", _("Annulled")
    EXPIRED = "expired", _("Expired")
    REPLACED = "replaced", _("Replaced by a newer document")
    STRUCK = "struck", _("Struck out")  # The authority entered it by mistake, so it counts as never agreed.


PENDING = (State.REGIONAL, State.SUBMITTED)
LIVE = (State.APPROVED, State.UPCOMING)
ONE_DAY = timedelta(days=1)


class Unchangeable(Exception):
    pass


class FrozenQuerySet(OwnedQuerySet[Any]):
    def update(self, *_args: Any, **_values: Any) -> NoReturn:
        raise Unchangeable

    def delete(self) -> NoReturn:
        raise Unchangeable


class Reviewed(Owned):
    """Its project's people may read it, and so may the authorities in whose jurisdiction it lies.

    After a sale the buyer reads the plant's approved versions, and a consultant still reads those that it filed.
    """

    submission_path: ClassVar[str] = "submission__"

    class Meta:
        abstract = True

    @classmethod
    def readable_by(cls, organisation: Organisation) -> Q:
        path = cls.submission_path
        if organisation.kind == Kind.NATIONAL:
            return Q(pk__isnull=False)
        own = Q(**{f"{path}project__organisation": organisation}) | Q(**{f"{path}project__operator": organisation})
        if organisation.kind == Kind.OPERATOR:
            held = Standing.objects.filter(plant__operator=organisation, approved_on__isnull=False)
            return own | Q(**{f"{path}pk__in": held.values("pk")})
        return own | Q(**{f"{path}applicant": organisation}) | Q(**{f"{path}region": organisation.kind})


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


class Plant(Owned):
    """A place that emits. Its particulars are those of its last approved version, or until then of its last one."""

    name = models.CharField(max_length=500)
    identification_code = models.CharField(max_length=500, blank=True, db_index=True)
    address = models.CharField(max_length=500, blank=True)
    region = models.CharField(max_length=20)
    longitude = models.FloatField(null=True, blank=True)
    latitude = models.FloatField(null=True, blank=True, db_index=True)
    holder = models.CharField(max_length=500)
    # Both are set by a sale. From then on the rights are this organisation's, and no longer a project's.
    sold_at = models.DateTimeField(null=True, blank=True)
    operator = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    # The authority found that the two are one. This one keeps its past permits, and gets no more.
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="merged")

    @property
    def holder_code(self) -> str:
        """A buyer's is not known until the buyer files."""
        holding = self.holdings.last() if self.sold_at else None
        return holding.identification_code if holding else self.identification_code

    @classmethod
    def readable_by(cls, organisation: Organisation) -> Q:
        """Filing under a plant's code and place opens nothing of it before the approval."""
        if organisation.kind == Kind.NATIONAL:
            return Q(pk__isnull=False)
        readable = Standing.objects.filter(Standing.readable_by(organisation))
        opening = readable.filter(Q(approved_on__isnull=False) | Q(submission__region=organisation.kind))
        return Q(pk__in=opening.values("plant"))


class Holding(models.Model):
    """One of a plant's holders, from its first approval on. The last is the present one."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="holdings")
    name = models.CharField(max_length=500)
    identification_code = models.CharField(max_length=500, blank=True, db_index=True)
    operator = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    since = models.DateField()

    class Meta:
        ordering = ["pk"]


class PlantPair(models.Model):
    """Two plants that may be one, until the authority settles it."""

    first = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    second = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    is_settled = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["first", "second"], name="one_row_a_pair"),
            models.CheckConstraint(condition=Q(first__lt=models.F("second")), name="older_plant_first"),
        ]


class FrozenVersion(Frozen):
    """A project with its results, as it was when it was submitted, or when its copy to file was made."""

    version = models.IntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    enterprise = models.CharField(max_length=500)
    engine_version = models.CharField(max_length=20)
    authority = models.CharField(max_length=500, blank=True)
    whole_hash = models.CharField(max_length=64)
    project_file = models.FileField()
    # The document without its files, the result and the grid's values. As files, they keep the lists' rows light.
    document_file = models.FileField()
    result_file = models.FileField()
    fields_file = models.FileField()
    norms_file = models.FileField(blank=True)  # each source's, as printed

    class Meta:
        abstract = True

    @cached_property
    def document(self) -> Document:
        return Document.model_validate_json(uploads.read(self.document_file.name))

    @cached_property
    def result(self) -> Result:
        """A paper permit has none stored. Its document has no sources, and so gives no emissions and no verdict."""
        if not self.result_file:
            return emissions_result(self.document)
        return Result.model_validate_json(uploads.read(self.result_file.name))

    @cached_property
    def source_norms(self) -> dict[tuple[str, str], Amount]:
        """Annex 9's amounts by source and substance, as they were printed, however a later release rounds."""
        if not self.norms_file:
            return Study(self.document, self.result).norms
        return read_norms(uploads.read(self.norms_file.name))

    @cached_property
    def fields(self) -> Floats:
        grid, values = self.result.grid, np.frombuffer(uploads.read(self.fields_file.name), CELL_TYPE)
        return values.astype(float).reshape(len(self.result.criteria), grid.rows, grid.columns)


class Submission(FrozenVersion):
    submission_path = ""

    project = models.ForeignKey(Project, models.PROTECT, related_name="submissions")
    applicant = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    due_on = models.DateField()
    token = models.CharField(max_length=40, unique=True, default=new_token)
    region = models.CharField(max_length=20)
    longitude = models.FloatField(null=True, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    is_confirmed = models.BooleanField()
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True, blank=True)
    kind = models.CharField(max_length=20, default="norms")  # its document's
    # Of the fee for the fast procedure.
    receipt = models.FileField(blank=True)
    receipt_ending = models.CharField(max_length=4, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "version"], name="one_submission_a_version")]

    @property
    def filing_kind(self) -> FilingKind:
        route: Route
        try:
            route = "dossier" if self.origin.checked_file else "paper"
        except Origin.DoesNotExist:
            route = "zdg"
        return SUBMISSION_KINDS[self.kind, route]

    @property
    def authorities(self) -> tuple[Authority, ...]:
        """Who takes it, in turn. The last one decides."""
        return FILING_KINDS[self.kind].authorities[self.region]

    @property
    def has_receipt(self) -> bool:
        return bool(self.receipt)

    @property
    def first_state(self) -> State:
        return State.REGIONAL if self.authorities[0] == "regional" else State.SUBMITTED

    @property
    def previous(self) -> Self | None:
        """The version before it, or the last one of the project that it renews, or the plant's last approved one."""
        earlier = Submission.objects.filter(pk__lt=self.pk)
        own = earlier.filter(project__in=[self.project_id, self.project.renews_id or 0])
        approved = earlier.filter(standing__plant=self.standing.plant_id, standing__approved_on__isnull=False)
        found: Self | None = own.last() or approved.last()
        return found


class Standing(Reviewed):
    """The constraint one_permit_at_a_time keeps a plant's periods apart. Each database has its own form of it.

    A migration that rebuilds this table on SQLite must create the triggers of migration 0004 again.
    """

    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True)
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="standings")
    state = models.CharField(max_length=20, choices=State, db_index=True)
    holder = models.CharField(max_length=500)
    approved_on = models.DateField(null=True, blank=True)
    valid_from = models.DateField(null=True, blank=True)  # without it, the day of the approval
    valid_until = models.DateField(null=True, blank=True, db_index=True)  # None once approved: it has no term
    # The first day without these norms, if an annulment or newer norms end them.
    ends_on = models.DateField(null=True, blank=True)
    reminded_days = models.IntegerField(null=True, blank=True)

    def save(self, *args: Any, **options: Any) -> None:
        """A standing that is given no plant gets one of its own."""
        if self.plant_id is None:
            facts = {name: getattr(self.submission, name) for name in ("region", "longitude", "latitude")}
            self.plant = Plant.objects.create(name=self.submission.enterprise, holder=self.holder, **facts)
        super().save(*args, **options)

    @property
    def present(self) -> State:
        """Norms begin and end on their day, whether or not the nightly task has run."""
        today = timezone.localdate()
        if self.state != State.APPROVED:
            return State(self.state)
        if self.ends_on and self.ends_on <= today:
            return State.REPLACED
        if self.valid_until and self.valid_until < today:
            return State.EXPIRED
        return State.UPCOMING if self.valid_from and self.valid_from > today else State.APPROVED

    @property
    def document(self) -> Document:
        return self.submission.document

    @property
    def is_live(self) -> bool:
        return self.present in LIVE

    @property
    def first_day(self) -> date | None:
        return self.valid_from or self.approved_on

    @property
    def is_open_ended(self) -> bool:
        """Agreed with no term, and nothing has ended it."""
        return bool(self.approved_on) and not (self.valid_until or self.ends_on)

    @property
    def last_day(self) -> date | None:
        """None if it is open-ended, or is not in force for one whole day."""
        last = min(filter(None, [self.valid_until, self.ends_on and self.ends_on - ONE_DAY]), default=None)
        return last if last and self.first_day and last >= self.first_day else None

    def reaches(self, day: date) -> bool:
        """Whether it is in force on that day or on any later one."""
        return self.is_open_ended or bool(self.last_day and self.last_day >= day)

    @property
    def present_holder(self) -> str:
        return self.plant.holder if self.is_live and self.plant.sold_at else self.holder


def are_live(path: str = "") -> Q:
    """Standings that are in force, or approved for a later day. `path` leads to them, like "standing__"."""
    today = timezone.localdate()
    not_ended = Q(**{f"{path}ends_on": None}) | Q(**{f"{path}ends_on__gt": today})
    not_expired = Q(**{f"{path}valid_until": None}) | Q(**{f"{path}valid_until__gte": today})
    return Q(**{f"{path}state": State.APPROVED}) & not_expired & not_ended


def are_in_force(path: str = "") -> Q:
    has_begun = Q(**{f"{path}valid_from": None}) | Q(**{f"{path}valid_from__lte": timezone.localdate()})
    return are_live(path) & has_begun


class Permit(Frozen):
    """A row of annex 10, or of an inventory's totals, as printed."""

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


class DossierCheck(Job):
    """A dossier made elsewhere, as it was uploaded, and what its last reading found."""

    organisation_path = "asked_by"
    work = "review.outside.work.work"

    name = models.CharField(max_length=500)
    file = models.FileField()
    language = models.CharField(max_length=2)
    answers = models.JSONField(default=dict)
    supplied_json = models.TextField(blank=True)
    questions = models.JSONField(default=list)
    problems = models.JSONField(default=list)  # why it could not be read
    checked_file = models.FileField(blank=True)
    fields_file = models.FileField(blank=True)
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, blank=True, related_name="+")

    @cached_property
    def state(self) -> JobState:
        return state_of([self])


class Origin(Frozen):
    """Of a submission that the authority entered: a dossier made elsewhere, or a permit granted on paper."""

    submission = models.OneToOneField(Submission, models.PROTECT)
    is_paper = models.BooleanField()
    permit_number = models.CharField(max_length=100, blank=True)
    file_name = models.CharField(max_length=500, blank=True)  # of the original, which is its filed file
    checked_file = models.FileField(blank=True)


class Docket(Reviewed):
    """What the queue shows of a submission, so that it need not read its files."""

    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True)
    verdict = models.CharField(max_length=20)
    summary_json = models.TextField()
    false_claims = models.IntegerField(default=0)


class Assignment(Owned):
    """Who has a submission within one authority."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="assignments")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "organisation"], name="one_assignee_an_authority")]


class Note(Owned):
    """An authority's own. Nobody outside it reads it."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]


class Decision(Frozen):
    """A decision's letter, in Georgian, as it was worded on its day."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="decisions")
    event = models.OneToOneField(Event, models.PROTECT)
    number = models.CharField(max_length=100)
    reasons = models.JSONField()  # one text each
    letter = models.JSONField()

    class Meta:
        ordering = ["pk"]


class Resolution(Frozen):
    """A reviewer's word that an earlier reason or comment is met, or is open again. The last one counts."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    point = models.CharField(max_length=40)
    is_resolved = models.BooleanField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
