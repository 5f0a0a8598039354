"""Every step of a review. Each holds the project's lock, so two at once make one decision."""

from calendar import monthrange
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import mail
from accounts.models import Kind, Organisation, User
from accounts.services import email_addresses
from dispersion import jobs
from dispersion.audit.stored import refresh_audit
from dispersion.models import CELL_TYPE
from dispersion.services import is_large, latest_done
from inventory import earth, storage
from inventory import services as projects
from inventory.findings import Conflict, error, refusal
from inventory.models import Project
from inventory.project_file import write_project
from inventory.storage import Stored
from inventory.uploads import storing, with_files
from reports.study import Study
from review import flow, readiness
from review.models import Comment, Event, Permit, ReviewJob, Standing, State, Submission

REMINDER_DAYS = (30, 90, 180)


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@contextmanager
def _locked(submission: Submission) -> Iterator[Submission]:
    with transaction.atomic():
        Project.objects.select_for_update().get(pk=submission.project_id)
        yield Submission.objects.select_related("standing", "project").get(pk=submission.pk)


def _tell(submission: Submission, action: str, text: str) -> None:
    project = submission.project
    concerned = Q(pk__in=[project.organisation_id, project.operator_id or 0])
    concerned |= Q(kind__in=[] if action == "remind" else [Kind.NATIONAL, submission.region])

    def compose() -> tuple[str, str]:
        subject = f"{flow.LOGGED[action]}: {submission.enterprise[:80]}"
        return subject, f"{subject}, {_('version')} {submission.version}. {text}".strip()

    mail.post(
        email_addresses(Organisation.objects.filter(concerned)), compose, reverse("submission", args=[submission.pk])
    )


def _log(submission: Submission, action: str, user: User | None = None, text: str = "") -> None:
    name = user.membership.organisation.name if user else ""
    Event.objects.create(submission=submission, action=action, user=user, organisation_name=name, text=text)
    _tell(submission, action, text)


@transaction.atomic
def submit(stored: Stored, user: User) -> Submission:
    """Call it inside `changing`. A worker then writes the PDF from what is frozen here."""
    if found := list(readiness.obstacles(stored)):
        raise Conflict([error("not_ready", "", message) for message in found])
    project, document, done = stored.project, stored.document, latest_done(stored.project)
    assert done is not None
    refresh_audit(done, document)
    origin = document.enterprise.utm
    longitude, latitude = earth.on_earth(origin) if earth.is_complete(origin) else (None, None)
    submission: Submission = Submission.objects.create(
        project=project,
        version=project.submissions.count() + 1,
        applicant=project.organisation,
        due_on=months_after(timezone.localdate(), 1),
        enterprise=document.enterprise.name,
        region=document.site.region,
        longitude=longitude,
        latitude=latitude,
        is_confirmed=readiness.is_confirmed(stored),
        engine_version=done.version,
        authority=settings.ZDG_AUTHORITY,
        whole_hash=document.whole_hash,
        project_file=storing(write_project(with_files(project, document)).encode()),
        document_file=storing(document.model_dump_json().encode()),
        result_file=storing(done.result_json.encode()),
        fields_file=storing(done.fields.astype(CELL_TYPE).tobytes()),
    )
    state = State.SUBMITTED if submission.region == "georgia" else State.REGIONAL
    Standing.objects.create(submission=submission, state=state, holder=submission.enterprise)
    Permit.objects.bulk_create(
        Permit(submission=submission, code=code, g_s=float(total.g_s), t_year=float(total.t_year))
        for code, total in Study(document, done.result).plant_norms.items()
    )
    start_job(submission, "filed", project.organisation)
    _log(submission, "submit", user)
    return submission


def act(
    submission: Submission, user: User, name: str, text: str = "", owner: str = "", operator: Organisation | None = None
) -> None:
    """`owner` and `operator` belong to a transfer: the new owner's name, and its organisation here if it has one."""
    action = flow.ACTIONS[name]
    with _locked(submission) as submission:
        standing = submission.standing
        is_late = standing.present not in action.starts and flow.is_impartial(user, submission)
        if not (action.may(user, submission) or is_late):
            raise PermissionDenied(_("This step is not yours to take."))
        if standing.present not in action.starts:
            raise Conflict.of(
                "wrong_state",
                _("This step is not open now. The submission is: %(state)s."),
                state=standing.present.label,
            )
        if (action.text and not text.strip()) or (name == "transfer" and not owner.strip()):
            raise refusal(
                "missing_value", _("Fill in: %(field)s."), field=_("The new owner") if text.strip() else action.text
            )
        if name in ("agree", "approve") and not submission.pdfs.filter(kind="filed").exists():
            raise Conflict.of("no_pdf", _("The filed PDF is not written yet. Try again in a moment."))
        if name == "approve":
            _approve(submission, user)
        elif name == "transfer":
            text = f"{standing.holder} → {owner}. {text}"
            _transfer(submission, owner, operator)
        standing.state = action.ends or standing.state
        standing.save()
        _log(submission, name, user, text)


def _approve(submission: Submission, user: User) -> None:
    today, project = timezone.localdate(), submission.project
    submission.standing.approved_on = today
    submission.standing.valid_until = months_after(today, 60) - timedelta(days=1)
    older = Standing.objects.filter(state=State.APPROVED, submission__project__in=[project.pk, project.renews_id or 0])
    for standing in older:
        if older.filter(pk=standing.pk).update(state=State.REPLACED):
            _log(standing.submission, "replace", user)
    start_job(submission, "approved", user.membership.organisation)


def _transfer(submission: Submission, owner: str, operator: Organisation | None) -> None:
    """The old operator loses the project. A consultant who prepared it keeps it."""
    project = submission.project
    if operator and operator.kind != Kind.OPERATOR:
        raise refusal("not_an_operator", _("This organisation is not an operator."))
    if operator and project.organisation.kind == Kind.OPERATOR:
        project.organisation, operator = operator, None
    submission.standing.holder, project.operator = owner, operator
    project.save(update_fields=["organisation", "operator"])


def renew(submission: Submission, user: User) -> Project:
    """A new project for the next five years, from the old one as it stands. Asked twice, it gives the same one."""
    with _locked(submission) as submission:
        project = submission.project
        if not user.edits_for(project.organisation_id):
            raise PermissionDenied(_("This step is not yours to take."))
        if not (until := submission.standing.valid_until):
            raise Conflict.of("never_approved", _("Only a project that was approved can be renewed."))
        if not (renewal := project.renewals.filter(organisation=project.organisation).first()):
            stored = storage.load(project)
            first_year = max(min(stored.document.last_year + 1, until.year + 1), timezone.localdate().year)
            renewal = projects.copy_project(stored, project.organisation, first_year=first_year)
            renewal.renews, renewal.operator = project, project.operator
            renewal.save(update_fields=["renews", "operator"])
            _log(submission, "renew", user)
        return renewal


@transaction.atomic
def comment(submission: Submission, user: User, text: str, pin: str = "", reply_to: Comment | None = None) -> Comment:
    if not (flow.is_applicant(user, submission) or flow.is_impartial(user, submission)):
        raise PermissionDenied(_("This step is not yours to take."))
    if pin not in dict(pins_of(submission)) or (reply_to and reply_to.submission_id != submission.pk):
        raise refusal("unknown_pin", _("The submission has no such source, annex or comment."))
    first = reply_to and (reply_to.reply_to or reply_to)
    made: Comment = submission.comments.create(user=user, text=text, pin=first.pin if first else pin, reply_to=first)
    _tell(submission, "comment", text)
    return made


def pins_of(submission: Submission) -> list[tuple[str, str]]:
    annexes = [(f"annex:{n}", _("Annex %(number)s") % {"number": n}) for n in range(1, 11)]
    sources = [(f"source:{s.number}", f"{_('Source')} {s.number}") for s in submission.document.sources]
    return [("", _("The whole project")), *annexes, *sources]


def start_job(submission: Submission, kind: str, organisation: Organisation) -> ReviewJob:
    """A second click gets the job that the first one started."""
    with _locked(submission):
        same = submission.jobs.filter(kind=kind, **({"asked_by": organisation} if kind == "combined" else {}))
        if running := next((job for job in same.filter(status__in=jobs.UNFINISHED) if job.state.is_unfinished), None):
            return running
        job = submission.jobs.create(kind=kind, asked_by=organisation, is_large=is_large(submission.document))
        jobs.queue(job)
        return job


def start_check(submission: Submission, user: User, kind: str) -> ReviewJob:
    """Anyone who reads it may have a missing PDF written again. Recomputing and combining are for reviewers."""
    if kind in ("filed", "approved"):
        if submission.pdfs.filter(kind=kind).exists() or not submission.jobs.filter(kind=kind).exists():
            raise Conflict.of("nothing_to_write", _("There is no PDF to write."))
    elif user.kind not in (Kind.NATIONAL, submission.region):
        raise PermissionDenied(_("This step is not yours to take."))
    return start_job(submission, kind, user.membership.organisation)


def share(stored: Stored, operator: Organisation | None) -> None:
    """Call it inside `changing`."""
    if operator and (operator.kind != Kind.OPERATOR or operator.pk == stored.project.organisation_id):
        raise refusal("not_an_operator", _("This organisation is not an operator."))
    Project.objects.filter(pk=stored.project.pk).update(operator=operator)
    stored.project.confirmations.exclude(user__membership__organisation=operator).delete()


def confirm(project: Project, user: User, seen_hash: str) -> None:
    """The operator signs for the data that it was shown."""
    with projects.locked(project) as stored:
        project = stored.project
        if user.kind != Kind.OPERATOR or not (
            user.edits_for(project.operator_id) or user.edits_for(project.organisation_id)
        ):
            raise PermissionDenied(_("This step is not yours to take."))
        if seen_hash not in (stored.document.whole_hash, stored.document.data_hash):
            raise Conflict.of("changed", _("The project has changed since you opened it. Read it again."))
        if not readiness.is_confirmed(stored):
            project.confirmations.create(user=user, document_hash=stored.document.data_hash)


def expire_and_remind() -> None:
    today = timezone.localdate()
    soon = Standing.objects.filter(state=State.APPROVED, valid_until__lte=today + timedelta(max(REMINDER_DAYS)))
    for found in soon.select_related("submission"):
        with _locked(found.submission) as submission:
            standing = submission.standing
            left = ((standing.valid_until or today) - today).days
            stage = next(days for days in REMINDER_DAYS if left <= days)
            if standing.state == State.APPROVED and left < 0:
                standing.state = State.EXPIRED
                _log(submission, "expire")
            elif standing.state == State.APPROVED and standing.reminded_days != stage:
                standing.reminded_days = stage
                _log(submission, "remind", text=f"{standing.valid_until:%d.%m.%Y}")
            standing.save()
