"""What the authority has entered itself: who stands in for its operator, linking the real one, and striking it out.

The caller holds the plant's lock.
"""

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from inventory.document import Document
from inventory.findings import refusal
from inventory.models import Project
from review.journal import log
from review.models import DossierCheck, Plant, PlantPair, Standing, State, Submission, are_live
from review.plants import _operators, matching, permits
from review.plants._names import name_key


def stand_in_of(entry: Submission, document: Document) -> Organisation | None:
    """The organisation without members that was made for an earlier entry, if the document names the same firm."""
    is_same = name_key(entry.applicant.name) == name_key(document.enterprise.name)
    return entry.applicant if is_same and _operators.is_stand_in(entry.applicant) else None


def give_project(project: Project, organisation: Organisation) -> None:
    project.organisation, project.operator, project.responsible = organisation, None, None
    project.save(update_fields=["organisation", "operator", "responsible"])
    project.confirmations.all().delete()


def link(submission: Submission, user: User, operator: Organisation | None, text: str) -> None:
    """The operator gets all that was entered for this plant under the same name. None takes that back."""
    if operator:
        _operators.require_operator(operator)
    owner = operator or submission.applicant
    if owner == submission.project.organisation:
        raise refusal("missing_value", _("Choose the operator's organisation."), "operator")
    entered = Submission.objects.filter(standing__plant=submission.standing.plant, applicant=submission.applicant)
    for entry in entered.exclude(standing__state=State.STRUCK).select_related("project", "standing__plant"):
        words = f"{entry.project.organisation.name} → {owner.name}. {text}"
        give_project(entry.project, owner)
        log(entry, "link", user, words)


def inherit_link(submission: Submission, plant: Plant) -> None:
    """An operator that was linked to the plant's earlier entries gets this one too."""
    earlier = Submission.objects.filter(standing__plant=plant, applicant=submission.applicant, pk__lt=submission.pk)
    last = earlier.exclude(standing__state=State.STRUCK).select_related("project").last()
    if last and not plant.sold_at and last.project.organisation_id != submission.applicant_id:
        give_project(submission.project, last.project.organisation)


def strike_out(submission: Submission, user: User) -> None:
    """The register becomes what it would be without the entry, which stays only to be read."""
    standing, plant = submission.standing, submission.standing.plant
    was_agreed = bool(standing.approved_on)
    standing.state, standing.approved_on, standing.ends_on = State.STRUCK, None, None
    standing.save()
    DossierCheck.objects.filter(submission=submission).update(submission=None)
    if was_agreed:
        _restore_reports(standing, user)
    _describe_again(plant)
    if not plant.standings.filter(are_live()).exists():
        PlantPair.objects.filter(Q(first=plant) | Q(second=plant), is_settled=False).delete()


def _restore_reports(struck: Standing, user: User) -> None:
    agreed = list(struck.plant.standings.filter(approved_on__isnull=False))
    for report in agreed:
        if not report.valid_until and report.state != State.ANNULLED and report.ends_on == struck.valid_from:
            report.ends_on = permits._next_first_day(report, agreed)
            has_ended = report.ends_on and report.ends_on <= timezone.localdate()
            report.state = State.REPLACED if has_ended else State.APPROVED
            report.save()
            log(report.submission, "resume", user)


def _describe_again(plant: Plant) -> None:
    """From its other documents. A plant that has none keeps only its name, and so matches nothing."""
    others = list(plant.standings.exclude(state=State.STRUCK).select_related("submission").order_by("pk"))
    agreed = sorted((one for one in others if one.approved_on), key=lambda one: (one.first_day, one.pk))
    if plant.sold_at:  # The sales stay, and with them the history of its holders.
        if agreed:
            matching.describe(plant, agreed[-1].document, agreed[-1].submission.region)
        return
    plant.holdings.all().delete()
    plant.identification_code, plant.address, plant.longitude, plant.latitude = "", "", None, None
    plant.save()
    for standing in agreed:
        permits.record_particulars(
            standing.submission, standing.first_day if plant.holdings.exists() else standing.approved_on
        )
    for standing in () if agreed else others:
        matching.describe(plant, standing.document, standing.submission.region)


def correct_seller(old: Submission, new: Submission) -> None:
    """A sold plant's history is not made again, so the line that the old entry wrote is corrected."""
    plant = new.standing.plant
    if plant.sold_at and (present := plant.holdings.last()):
        written = plant.holdings.filter(name=old.enterprise, identification_code=matching.code_in(old.document))
        written.exclude(pk=present.pk).update(name=new.enterprise, identification_code=matching.code_in(new.document))
