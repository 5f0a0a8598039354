"""What a decision does to a plant's norms. The caller holds the plant's lock."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from inventory.findings import Conflict, error, refusal
from inventory.glossary import CHOICES
from review.journal import log
from review.models import ONE_DAY, Holding, Plant, PlantPair, Standing, State, Submission, are_live
from review.plants import holders, matching, terms


def obstacles(submission: Submission) -> Iterator[str]:
    """Why it cannot be approved, whatever it holds."""
    project, document, plant = submission.project, submission.document, submission.standing.plant
    if terms.are_over(document):
        yield terms.over_message(document)
    if not holders.may_file(project, plant, submission.confirmed_by):
        yield holders.sold_message()
    yield from holders._sellers_code(plant, document)
    region = matching.region_for(project, document, plant, before=submission)
    if region not in (submission.region, matching.NO_REGIONAL_SERVICE):
        message = _(
            "The regional service must agree this project first (%(region)s). Return the project, and its next "
            "version will go to that service."
        )
        yield message % {"region": CHOICES["region"][region]}


def _chosen_term(submission: Submission, valid_from: date | None) -> terms.Term:
    offered = terms.terms_for(submission)
    for term in offered:
        if valid_from in (None, term.valid_from):
            return term
    days = ", ".join(f"{term.valid_from:%d.%m.%Y}" for term in offered)
    raise refusal(
        "wrong_start",
        _("This document can come into force only on one of these dates: %(days)s."),
        "valid_from",
        days=days,
    )


def _approvable_term(submission: Submission, valid_from: date | None) -> terms.Term:
    if found := list(obstacles(submission)):
        raise Conflict([error("not_approvable", "", message) for message in found])
    return _chosen_term(submission, valid_from)


def _set_term(standing: Standing, term: terms.Term) -> None:
    standing.state, standing.approved_on = State.APPROVED, timezone.localdate()
    standing.valid_from, standing.valid_until = term.valid_from, term.valid_until


def grant(submission: Submission, user: User, valid_from: date | None) -> None:
    standing, term = submission.standing, _approvable_term(submission, valid_from)
    for older in term.ends:
        replace(older, term.valid_from, user)
    record_particulars(submission, term.valid_from if standing.plant.holdings.exists() else None)
    _set_term(standing, term)
    standing.holder = standing.plant.holder
    standing.save()
    at_address = matching.plants_at_its_address(submission.document, matching.open_plants())
    unplaced = matching._unplaced_namesakes(submission.document)
    for twin in {*matching.matching_plants(submission.document), *at_address, *unplaced}:
        if twin != standing.plant and twin.standings.filter(are_live()).exists():
            pair_of(twin, standing.plant)


def pair_of(one: Plant, other: Plant) -> PlantPair:
    first, second = sorted((one.pk, other.pk))
    return PlantPair.objects.get_or_create(first_id=first, second_id=second)[0]


def replace(standing: Standing, day: date, user: User) -> None:
    """From that day on. Norms that would not have begun by then are replaced at once."""
    today = timezone.localdate()
    if standing.first_day and max(standing.first_day, today) < day:
        standing.ends_on = day
        standing.save()
        log(standing.submission, "shorten", user, f"{day:%d.%m.%Y}")
    else:
        standing.holder = standing.present_holder
        standing.state, standing.ends_on = State.REPLACED, today
        standing.save()
        log(standing.submission, "replace", user)


def _next_first_day(standing: Standing, agreed: Sequence[Standing]) -> date | None:
    """Of the plant's next document that has been, or will be, in force."""
    first = standing.first_day or date.max
    days = (other.first_day for other in agreed if other.reaches(first))
    return min((later for later in days if later and later > first), default=None)


def annul(submission: Submission, user: User) -> None:
    """Norms that had not begun leave those before them in force as long as they were granted for."""
    standing = submission.standing
    standing.holder = standing.present_holder
    standing.state, standing.ends_on = State.ANNULLED, timezone.localdate()
    standing.save()
    for older, is_restored in _left_without([standing]):
        if is_restored:
            older.save()
            log(older.submission, "restore", user)


def _left_without(annulled: Sequence[Standing]) -> Iterator[tuple[Standing, bool]]:
    """The plant's other norms as they are without these, and whether that makes them last longer. Nothing is saved."""
    remaining = [standing for standing in terms.live_standings(annulled[0].plant) if standing not in annulled]
    starts = [later.first_day for later in remaining if later.first_day]
    for older in remaining:
        ends_on = older.ends_on
        if is_restored := ends_on is not None and ends_on in [standing.first_day for standing in annulled]:
            following = [
                day for day in starts if ends_on and ends_on < day and day - ONE_DAY <= (older.valid_until or date.max)
            ]
            older.ends_on = min(following, default=None)
        yield older, is_restored


def record_particulars(submission: Submission, since: date | None = None) -> None:
    """An approved version describes the plant. A sold plant's holder changes only by another transfer."""
    plant, document = submission.standing.plant, submission.document
    code, holdings = matching.code_in(document), list(plant.holdings.all())
    holding = holdings[-1] if holdings else None
    is_new_code = bool(code) and all(one.identification_code != code for one in holdings)
    is_other_firm = holding is not None and bool(code) and holding.identification_code not in ("", code)
    is_renamed = holding is not None and holding.name != document.enterprise.name
    if holding is None or ((is_other_firm or is_renamed) and not plant.sold_at):
        holding = Holding(plant=plant, since=since or timezone.localdate())
    if plant.sold_at and not plant.operator_id and submission.confirmed_by:
        plant.operator_id = holders.operator_named(submission.project, plant.holder)
    matching.describe(plant, document, submission.region)
    holding.name, holding.operator_id = plant.holder, plant.operator_id
    # A buyer may file with the seller's code still in the project.
    if is_new_code or (code and not plant.sold_at):
        holding.identification_code = code
    holding.save()
