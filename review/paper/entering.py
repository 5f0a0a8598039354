"""Entering paper permits into the register: all of them, or none."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from inventory import services as projects
from inventory.document import Document
from inventory.findings import BadInput, Conflict, Finding, error, errors_in
from inventory.formatting import day
from review._freezing import freeze_submission
from review.locks import _lock_plants_with_codes
from review.models import DossierCheck, Event, Holding, Origin, Plant, Standing, State, Submission
from review.outside.filing import Contents, _stand_in, contents_of, keep_original
from review.outside.services import locked_check
from review.paper._planning import Entry, gives_way, plan_of, standing_of
from review.paper.permit import PaperPermit
from review.plants import _entries, matching, permits


@transaction.atomic
def enter_permits(listed: Sequence[PaperPermit], user: User, check: DossierCheck | None = None) -> list[Submission]:
    """With a `check`, its dossier gives the one permit its sources, by which it counts among the neighbours."""
    if not (user.may_edit and user.is_reviewer):
        raise PermissionDenied(_("You are not allowed to take this step."))
    if faults := [error("bad_permit", permit.place, fault) for permit in listed for fault in permit.faults()]:
        raise BadInput(faults)
    check, listed = check and locked_check(check, user), sorted(listed, key=lambda permit: permit.valid_from)
    pairs = [(one, contents_of(check) if check else Contents(one.document, None, one.norms)) for one in listed]
    entered, _remarks = _enter_all(pairs, user)
    for permit, submission in zip(listed, entered, strict=True):
        if check:
            keep_original(submission, check, permit.number)
        else:
            Origin.objects.create(submission=submission, is_paper=True, permit_number=permit.number)
    return entered


def _enter_all(
    listed: Sequence[tuple[PaperPermit, Contents]],
    user: User,
    plant: Plant | None = None,
    applicant: Organisation | None = None,
) -> tuple[list[Submission], list[Finding]]:
    """They come in the order of their first days. The caller gives each its origin. Returns the warnings too."""
    _lock_plants_with_codes({matching.code_in(contents.document) for _permit, contents in listed})
    plan = plan_of([(permit, contents.document) for permit, contents in listed], user, plant)
    if conflicts := errors_in(plan.findings):
        raise (BadInput if conflicts[0].code == "other_region" else Conflict)(conflicts)
    return [
        _enter(entry, contents, user, applicant)
        for entry, (_permit, contents) in zip(plan.entries, listed, strict=True)
    ], plan.findings


def _enter(entry: Entry, contents: Contents, user: User, applicant: Organisation | None) -> Submission:
    permit, target = entry.permit, entry.target
    is_new = target.plant is None
    plant = target.plant = target.plant or _new_plant(contents.document, entry.region, permit.valid_from)
    applicant = applicant or _stand_in(contents.document, None if is_new else plant, user)
    project = projects.create_project(applicant, contents.document)
    submission = freeze_submission(contents, project, plant, 1, permit.valid_from, region=entry.region)
    standing, agreed = standing_of(permit), [] if is_new else list(plant.standings.filter(approved_on__isnull=False))
    for report in agreed:
        if gives_way(report, standing) and report.reaches(permit.valid_from) and standing.reaches(permit.valid_from):
            _end_report(report, permit.valid_from, user)
    followed_on = permits._next_first_day(standing, agreed)
    if not permit.valid_until:
        standing.ends_on = min(filter(None, [standing.ends_on, followed_on]), default=None)
    standing.submission, standing.plant = submission, plant
    if not standing.is_live:
        standing.state = standing.present
    standing.save(force_insert=True)
    if plant.sold_at and permit.valid_from <= timezone.localdate(plant.sold_at):
        # It is the seller's, and says nothing of the buyer.
        if not followed_on:
            matching.describe(plant, contents.document, submission.region)
    elif not (is_new or followed_on):
        permits.record_particulars(submission, permit.valid_from)
    if entry.twin and entry.twin.plant:
        permits.pair_of(entry.twin.plant, plant)
    if not is_new:
        _entries.inherit_link(submission, plant)
    _log(submission, "enter", user, permit.number)
    return submission


def _new_plant(document: Document, region: str, since: date) -> Plant:
    """Each row is written once, since a list may add hundreds while it holds the lock."""
    matching.describe(plant := Plant(), document, region)
    Holding.objects.create(plant=plant, name=plant.holder, identification_code=plant.identification_code, since=since)
    return plant


def _end_report(standing: Standing, next_first_day: date, user: User) -> None:
    standing.ends_on = next_first_day
    if next_first_day <= timezone.localdate():
        standing.state = State.REPLACED
    standing.save()
    _log(standing.submission, "shorten", user, day(next_first_day))


def _log(submission: Submission, action: str, user: User, text: str) -> None:
    """No mail: a spreadsheet would send hundreds."""
    name = user.membership.organisation.name
    Event.objects.create(submission=submission, action=action, user=user, organisation_name=name, text=text)
