"""Every step of a review. Each checks the right and locks the plant itself, so two at once make one decision."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Kind, Organisation, User
from dispersion import jobs
from dispersion.services import is_large
from inventory import services as projects
from inventory.document import Document
from inventory.findings import Conflict, error, errors_in, refusal
from inventory.measures._private import without_private
from inventory.models import Project
from inventory.project_file import read_project
from inventory.store import storage, uploads
from inventory.store.storage import Stored
from inventory.store.uploads import with_files
from reports._printing import problem_with
from review import flow, readiness
from review._disclosure import sees_whole
from review._freezing import DECISION_MONTHS as DECISION_MONTHS
from review._freezing import calculated_contents, freeze_submission
from review._reminders import REMINDER_DAYS as REMINDER_DAYS
from review._reminders import is_followed, remind_of_paper_agreements, reminder_stage
from review._renewal import create_renewal
from review.journal import log, send_letters
from review.letters.wording import (
    DECISIONS,
    TICKING,
    Letter,
    _free_number,
    _letter,
    _Wording,
    reasons_for,
    record_decision,
)
from review.locks import lock_code, lock_plants, locked_submission
from review.models import Comment, Plant, ReviewJob, Standing, State, Submission
from review.plants import _entries, _operators, holders, matching, permits, terms, transfers
from review.plants.terms import months_after as months_after


def submit(stored: Stored, user: User, receipt: bytes | None = None) -> Submission:
    """Freezes the project as `stored` has it. A worker then writes the PDF from what is frozen here.

    The `receipt` of the fee, as a PDF or a picture, asks for the fast procedure.
    """
    with projects.locked(stored.project) as present:
        if not user.edits_for(present.project.organisation_id):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if present.document.whole_hash != stored.document.whole_hash:
            raise Conflict.of(
                "changed", _("The project has changed since you opened it. Open it again to see the changes.")
            )
        _require_ready(present)
        plant = _locked_plant_for(present)
        if plant.sold_at:  # It may have been sold while this waited for its lock.
            _require_ready(present)
        return _freeze(present, plant, user, receipt)


def _require_ready(stored: Stored) -> None:
    if found := list(readiness.obstacles(stored)):
        raise Conflict([error("not_ready", "", message) for message in found])


def _locked_plant_for(stored: Stored) -> Plant:
    lock_code(matching.code_in(stored.document))
    while found := matching.plant_for(stored.project, stored.document):
        (plant,) = lock_plants(found.pk)
        if not plant.merged_into_id:
            return plant
    return Plant.objects.create()


def _freeze(stored: Stored, plant: Plant, user: User, receipt: bytes | None) -> Submission:
    project, confirmation = stored.project, readiness.confirmation_of(stored)
    contents, version = calculated_contents(stored), project.submissions.count() + 1
    submission = freeze_submission(contents, project, plant, version, timezone.localdate(), confirmation, receipt)
    Standing.objects.create(
        submission=submission, plant=plant, state=submission.first_state, holder=submission.enterprise
    )
    start_job(submission, "filed", project.organisation)
    log(submission, "submit", user)
    return submission


def act(
    submission: Submission,
    user: User,
    name: str,
    text: str = "",
    owner: str = "",
    operator: Organisation | None = None,
    valid_from: date | None = None,
    seen_norms: str = "",
    grounds: Sequence[str] = (),
    conditions: str = "",
    number: str = "",
    owner_code: str = "",
    with_later: bool = False,
) -> None:
    """`owner`, `owner_code` and `operator` belong to a transfer: the new owner, and its organisation if it has one.

    `operator` is also the one that an entry is linked to. An annulment `with_later` also ends the plant's later norms.

    `valid_from` and `seen_norms` belong to an approval: one of `terms_for`, and the plant's `fingerprint`.
    `grounds`, `conditions` and `number` belong to a decision's letter. The grounds are keys of `grounds_of`.
    """
    action = flow.action_for(name, submission)
    with locked_submission(submission, every_project=name in ("transfer", "link")) as submission:
        standing = submission.standing
        is_late = standing.present not in action.starts and flow.is_impartial(user, submission)
        if not (action.may(user, submission) or is_late):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if not action.starts:
            raise Conflict.of("wrong_state", _("One authority alone decides on this report, so it is not forwarded."))
        if standing.present not in action.starts:
            raise flow.wrong_state(standing.present)
        if name in DECISIONS:
            _require_printable({action.text or _("Reasons"): text, _("Conditions"): conditions, _("Number"): number})
        elif name == "transfer":
            _require_printable({_("The new owner"): owner})
        reasons = reasons_for(submission, grounds if name in TICKING else (), text)
        typed, text = text, "\n".join(reasons) if grounds and name in TICKING else text
        if (action.text and not text.strip()) or (name == "transfer" and not owner.strip()):
            raise refusal(
                "missing_value", _("Fill in: %(field)s."), field=_("The new owner") if text.strip() else action.text
            )
        if name in ("agree", "approve") and not submission.pdfs.filter(kind="filed").exists():
            raise Conflict.of("no_pdf", _("ZDG has not finished making the filed PDF. Try again in a moment."))
        if name == "transfer":
            transfers.transfer(submission, user, text, owner, operator, owner_code)
            return
        if name == "link":
            _entries.link(submission, user, operator, text)
            return
        later = _later_norms(submission, user) if with_later and name == "annul" else []
        if name == "strike-out":
            _entries.strike_out(submission, user)
        elif name == "approve":
            _approve(submission, user, valid_from, seen_norms)
        elif name == "annul":
            permits.annul(submission, user)
            for following in later:
                permits.annul(following.submission, user)
                log(following.submission, name, user, text)
        elif action.ends:
            standing.state = action.ends
            standing.save()
        event = log(submission, name, user, text)
        if name in DECISIONS:
            record_decision(event, reasons, conditions, number, typed, later)


def _later_norms(submission: Submission, user: User) -> list[Standing]:
    """Those approved to follow these, as far as the user may annul them."""
    standing = submission.standing
    later = [
        one
        for one in terms.live_standings(standing.plant)
        if (one.first_day or date.min) > (standing.first_day or date.max)
    ]
    return [one for one in later if flow.ACTIONS["annul"].may(user, one.submission)]


def _letter_if(submission: Submission, user: User, name: str, given: Mapping[str, Any]) -> Letter:
    """The letter that `act` would write with these arguments. Nothing is stored."""
    if name not in DECISIONS or name not in flow.open_actions(user, submission):
        raise flow.wrong_state(submission.standing.present)
    submission = Submission.objects.select_related("standing__plant").get(pk=submission.pk)
    if name == "approve":
        permits._set_term(submission.standing, permits._approvable_term(submission, given["valid_from"]))
    reasons = reasons_for(submission, given["grounds"] if name in TICKING else (), given["text"])
    later = _later_norms(submission, user) if given["with_later"] else []
    organisation = user.membership.organisation
    number = _free_number(given["number"], organisation, "…")
    return _letter(_Wording(submission, name, organisation, number, reasons, given["text"], given["conditions"], later))


def _require_printable(texts: Mapping[object, str]) -> None:
    """What is typed for a letter, by the names of its fields."""
    for field, text in texts.items():
        if problem := problem_with(text):
            raise refusal("missing_sign", f"{field}: {problem}")


def _approve(submission: Submission, user: User, valid_from: date | None, seen_norms: str) -> None:
    if seen_norms not in ("", terms.fingerprint(submission.standing.plant)):
        message = _(
            "The plant's agreed documents or the dates have changed since you opened this page. Check them again."
        )
        raise Conflict.of("changed", message)
    permits.grant(submission, user, valid_from)
    start_job(submission, "approved", user.membership.organisation)


def renew(submission: Submission, user: User) -> Project:
    """A new project for the next five years, from the old one as it stands. Asked twice, it gives the same one."""
    with locked_submission(submission) as submission:
        project, standing = submission.project, submission.standing
        if not flow.may_renew(user, submission):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if not standing.approved_on:
            raise Conflict.of("never_approved", _("Only a project that was approved can be renewed."))
        if not (until := standing.valid_until):
            raise Conflict.of("no_term", _("This document has no expiry date, so it needs no renewal."))
        organisation, sold_at = user.membership.organisation, standing.plant.sold_at
        document = holders._for_buyer(standing.plant, _document_to_renew(submission, organisation))
        for begun in project.renewals.filter(organisation=organisation).order_by("pk"):
            if not (sold_at and begun.created_at < sold_at) and _is_for(begun, standing.plant, project):
                return begun
        is_annulled = standing.state == State.ANNULLED
        renewal = create_renewal(project, document, organisation, None if is_annulled else until)
        log(submission, "renew", user)
        return renewal


def _is_for(renewal: Project, plant: Plant, renewed: Project) -> bool:
    """A project that was filed for two plants has a renewal for each."""
    if len(matching.earlier_plants(renewed)) == 1:
        return True
    stored = storage.load(renewal)
    return not errors_in(stored.findings) and matching.plant_for(renewal, stored.document) == plant


def _document_to_renew(submission: Submission, organisation: Organisation) -> Document:
    """The frozen one, if the project is another organisation's or has gone on to another plant."""
    project, plant = submission.project, submission.standing.plant
    if project.organisation == organisation and matching.earlier_plants(project)[0] == (plant.merged_into or plant):
        return with_files(project, storage.load(project).document)
    frozen = read_project(uploads.read(submission.project_file.name))
    return frozen if sees_whole(organisation, submission) else without_private(frozen)


def comment(submission: Submission, user: User, text: str, pin: str = "", reply_to: Comment | None = None) -> Comment:
    with locked_submission(submission) as submission:
        if not (flow.is_applicant(user, submission) or flow.is_impartial(user, submission)):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if pin not in dict(pins_of(submission)) or (reply_to and reply_to.submission_id != submission.pk):
            raise refusal("unknown_pin", _("The submission has no such source, annex or comment."))
        first = reply_to and (reply_to.reply_to or reply_to)
        pin = first.pin if first else pin
        made: Comment = submission.comments.create(user=user, text=text, pin=pin, reply_to=first)
        send_letters(submission, "comment", text)
        return made


def pins_of(submission: Submission) -> list[tuple[str, str]]:
    annexes = [(f"annex:{n}", _("Annex %(number)s") % {"number": n}) for n in range(1, 11)]
    if submission.kind == "inventory":
        annexes = [(f"form:{n}", _("Form %(number)s") % {"number": n}) for n in range(1, 5)]
    sources = [(f"source:{s.number}", f"{_('Source')} {s.number}") for s in submission.document.sources]
    return [("", _("The whole project")), *annexes, *sources]


def start_job(submission: Submission, kind: str, organisation: Organisation) -> ReviewJob:
    """A second click gets the job that the first one started."""
    with locked_submission(submission):
        if not Submission.objects.filter(Submission.readable_by(organisation), pk=submission.pk).exists():
            raise PermissionDenied(_("You are not allowed to take this step."))
        same = submission.jobs.filter(kind=kind, **({"asked_by": organisation} if kind == "combined" else {}))
        if running := next((job for job in same.filter(status__in=jobs.UNFINISHED) if job.state.is_unfinished), None):
            return running
        job = submission.jobs.create(kind=kind, asked_by=organisation, is_large=is_large(submission.document))
        jobs.queue(job)
        return job


def start_check(submission: Submission, user: User, kind: str) -> ReviewJob:
    """Anyone who reads it may have a missing PDF written again. Recomputing and combining are for reviewers."""
    if not Submission.objects.for_user(user).filter(pk=submission.pk).exists():
        raise PermissionDenied(_("You are not allowed to take this step."))
    if kind in ("filed", "approved"):
        if submission.pdfs.filter(kind=kind).exists() or not submission.jobs.filter(kind=kind).exists():
            raise Conflict.of("nothing_to_write", _("There is no PDF to make."))
    elif user.kind not in (Kind.NATIONAL, submission.region):
        raise PermissionDenied(_("You are not allowed to take this step."))
    elif kind == "recompute" and submission.filing_kind.is_entered:
        raise Conflict.of("not_calculated", _("ZDG did not calculate this submission's figures."))
    elif kind == "combined" and not submission.filing_kind.has_dispersion:
        raise Conflict.of("not_calculated", _("ZDG calculates no dispersion for this submission."))
    return start_job(submission, kind, user.membership.organisation)


def share(stored: Stored, operator: Organisation | None, user: User | None = None) -> None:
    """Without a user it acts for the organisation that `stored` belongs to."""
    with transaction.atomic():
        project = Project.objects.select_for_update().get(pk=stored.project.pk)
        owner = project.organisation_id
        if not (user.edits_for(owner) if user else stored.project.organisation_id == owner):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if operator and operator.pk == owner:
            raise refusal("not_an_operator", _("This organisation is not an operator."))
        if operator:
            _operators.require_operator(operator)
        if not holders.may_share(project, operator.pk if operator else None):
            message = _("This plant has a new owner, so only a transfer can change its operator.")
            raise Conflict.of("sold", message)
        Project.objects.filter(pk=project.pk).update(operator=operator)
        project.confirmations.exclude(user__membership__organisation=operator).delete()


def confirm(project: Project, user: User, seen_hash: str) -> None:
    """The operator signs for the data that it was shown."""
    with projects.locked(project) as stored:
        project = stored.project
        if user.kind != Kind.OPERATOR or not (
            user.edits_for(project.operator_id) or user.edits_for(project.organisation_id)
        ):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if seen_hash not in (stored.document.whole_hash, stored.document.data_hash):
            raise Conflict.of(
                "changed", _("The project has changed since you opened it. Open it again to see the changes.")
            )
        if not readiness.is_confirmed(stored):
            project.confirmations.create(user=user, document_hash=stored.document.data_hash)


def expire_and_remind() -> None:
    today = timezone.localdate()
    soon = Q(valid_until__lte=today + timedelta(max(REMINDER_DAYS))) | Q(ends_on__lte=today)
    for found in Standing.objects.filter(soon, state=State.APPROVED).select_related("submission"):
        with locked_submission(found.submission) as submission:
            standing = submission.standing
            if standing.state == State.APPROVED and not standing.is_live:
                standing.state = standing.present
                standing.save()
                log(submission, "expire" if standing.state == State.EXPIRED else "replace")
            elif standing.state == State.APPROVED and not is_followed(submission):
                _remind(submission)
    remind_of_paper_agreements()


def _remind(submission: Submission) -> None:
    standing = submission.standing
    stage = reminder_stage(standing.valid_until or date.max)
    if standing.reminded_days != stage:
        standing.reminded_days = stage
        standing.save()
        log(submission, "remind", text=f"{standing.valid_until:%d.%m.%Y}")
