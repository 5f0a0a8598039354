"""What the authority enters itself: a dossier on its applicant's behalf, or a permit that was granted on paper."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import AUTHORITIES, Kind, Organisation, User
from inventory import services as projects
from inventory._filing_kinds import kind_of
from inventory.document import Document
from inventory.files import digest_of
from inventory.findings import Conflict, refusal
from inventory.glossary import CHOICES
from inventory.models import Project
from inventory.store import uploads
from inventory.values import parse_date
from review._freezing import Contents as Contents
from review._freezing import freeze_submission
from review.journal import log
from review.locks import lock_code, lock_plants
from review.models import PENDING, DossierCheck, Origin, Pdf, Plant, Standing, State, Submission
from review.outside.checking import Checked
from review.outside.services import checked_in, locked_check
from review.plants import _entries, matching


def contents_of(check: DossierCheck) -> Contents:
    checked: Checked | None = checked_in(check.checked_file.name)
    if checked and not checked.result and not kind_of(checked.document).has_dispersion:
        raise Conflict.of("not_checked", _("ZDG cannot file this report, because its forms have errors."))
    if not (checked and checked.result):
        raise Conflict.of("not_checked", _("ZDG cannot calculate the dispersion until you add the missing data."))
    if any(suspicion.affects_norms for suspicion in checked.suspicions):
        message = _("The amounts to be filed depend on a cell that ZDG could not read. Enter that cell's text first.")
        raise Conflict.of("unread_cells", message)
    return Contents(checked.document, checked.result, checked.norms, check.fields_file.name or "")


def locked_plant_of(document: Document) -> Plant:
    lock_code(matching.code_in(document))
    while found := matching.matching_plants(document):
        (plant,) = lock_plants(found[0].pk)
        if not plant.merged_into_id:
            return plant
    return Plant.objects.create()


def applicant_for(document: Document, plant: Plant, user: User, chosen: Organisation | None) -> Organisation:
    """With none chosen, one that only names the enterprise: nobody belongs to it, so nobody gains any right."""
    if chosen and chosen.kind in AUTHORITIES:
        raise refusal("not_an_applicant", _("An authority cannot be the applicant."))
    return chosen or _stand_in(document, plant, user)


def _stand_in(document: Document, plant: Plant | None, user: User) -> Organisation:
    for earlier in Submission.objects.filter(standing__plant=plant, origin__isnull=False).reverse() if plant else ():
        if stand_in := _entries.stand_in_of(earlier, document):
            return stand_in
    return Organisation.objects.create(name=document.enterprise.name, kind=Kind.OPERATOR, created_by=user)


def freeze(contents: Contents, project: Project, plant: Plant, received_on: date) -> Submission:
    """Its caller gives it its standing."""
    earlier = project.renews.submissions.last() if project.renews else None
    is_renewal = (
        earlier and earlier.standing.approved_on and earlier.document.first_year != contents.document.first_year
    )
    version = (earlier.version if earlier and not is_renewal else 0) + 1
    return freeze_submission(contents, project, plant, version, received_on)


def keep_original(submission: Submission, check: DossierCheck, permit_number: str | None = None) -> None:
    sha256 = digest_of(uploads.read(check.file.name))
    Pdf.objects.create(submission=submission, kind="filed", file=check.file.name, sha256=sha256)
    Origin.objects.create(
        submission=submission,
        is_paper=permit_number is not None,
        permit_number=permit_number or "",
        file_name=check.name,
        checked_file=check.checked_file.name,
    )
    check.row().update(submission=submission)


def _require_recent(received_on: date, earlier: Submission | None) -> None:
    today, field = timezone.localdate(), _("Received on")
    if received_on > today:
        raise refusal("future_date", _("This date is in the future. Enter today's date or an earlier date."), field)
    if received_on.year < today.year - 1:
        message = _(
            "%(day)s is too long ago for a dossier that waits for a decision. Check the year. If the dossier was "
            "agreed then, enter it as a paper permit."
        )
        raise refusal("old_date", message, field, day=f"{received_on:%d.%m.%Y}")
    filing = earlier.events.filter(action="file").first() if earlier else None
    if filing and received_on < parse_date(filing.text):
        message = _("The earlier version was received on %(day)s, so this one cannot have been received before that.")
        raise refusal("old_date", message, field, day=filing.text)


def _plant_of(document: Document, corrected: Submission | None) -> Plant:
    lock_code(matching.code_in(document))
    own = corrected and (corrected.standing.plant.merged_into or corrected.standing.plant)
    matches = matching.matching_plants(document)
    return lock_plants(own.pk)[0] if own and (own in matches or not matches) else locked_plant_of(document)


@transaction.atomic
def file_dossier(
    check: DossierCheck,
    user: User,
    received_on: date,
    chosen: Organisation | None = None,
    corrected: Submission | None = None,
) -> Submission:
    """The month for the decision runs from the day on which the authority received it.

    It is the next version of the `corrected` dossier, or else of the last one of the plant that it matches.
    """
    if not user.is_reviewer:
        raise PermissionDenied(_("You are not allowed to take this step."))
    check = locked_check(check, user)
    contents = contents_of(check)
    plant = _plant_of(contents.document, corrected)
    if plant.standings.filter(state__in=PENDING).exists():
        raise Conflict.of(
            "under_review", _("Another dossier for this plant is under review. Decide on that dossier first.")
        )
    project = projects.create_project(applicant_for(contents.document, plant, user, chosen), contents.document)
    versions = Submission.objects.filter(standing__plant=plant).exclude(standing__state=State.STRUCK)
    sent_back = Q(origin__isnull=False, standing__approved_on=None)
    earlier = corrected or versions.filter(sent_back | Q(applicant=project.organisation)).last()
    _require_recent(received_on, earlier)
    if earlier:
        project.renews = earlier.project
        project.save(update_fields=["renews"])
    submission = freeze(contents, project, plant, received_on)
    if user.kind not in (Kind.NATIONAL, submission.region):
        message = _("This plant is outside your jurisdiction. Its region is “%(region)s”.")
        raise refusal("other_region", message, region=CHOICES["region"][submission.region])
    Standing.objects.create(
        submission=submission, plant=plant, state=submission.first_state, holder=submission.enterprise
    )
    keep_original(submission, check)
    if not chosen:
        _entries.inherit_link(submission, plant)
    log(submission, "file", user, f"{received_on:%d.%m.%Y}")
    return submission
