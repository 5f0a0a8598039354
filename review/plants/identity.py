"""The reviewer's word on which plant is which: the plants that resemble a submission's, and two that may be one."""

from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Kind, User
from inventory.findings import Conflict, refusal
from review import flow
from review.journal import log
from review.locks import lock_plants, locked_submission
from review.models import PENDING, Plant, PlantPair, Standing, State, Submission
from review.plants import matching, permits, terms
from review.plants._names import name_key

MOST_NAMESAKES = 10


@dataclass(frozen=True)
class Lookalike:
    plant: Plant
    reason: str
    distance_m: float | None = None


def _distance_m(ground: matching.Ground | None, plant: Plant) -> float | None:
    return ground.distance_m(plant) if ground and plant.latitude is not None else None


def lookalikes(submission: Submission, user: User) -> list[Lookalike]:
    """The other plants that it might be for, among those that the user may see."""
    code, ground = matching.code_in(submission.document), matching.Ground.of(submission.document)
    others = matching.open_plants().filter(pk__in=Plant.objects.for_user(user)).exclude(pk=submission.standing.plant_id)
    others = others.filter(pk__in=Standing.objects.exclude(state=State.STRUCK).values("plant"))
    found: dict[Plant, Lookalike] = {}
    for plant in ground.plants_on_it(others) if ground else ():
        is_other_firm = code and plant.identification_code not in ("", code)
        reason = _("A different code on the same site") if is_other_firm else _("A second project on the same site")
        found[plant] = Lookalike(plant, reason, ground.distance_m(plant) if ground else None)
    for plant in others.filter(pk__in=[earlier.pk for earlier in matching.earlier_plants(submission.project)]):
        found.setdefault(
            plant, Lookalike(plant, _("This project was filed for that plant before"), _distance_m(ground, plant))
        )
    for plant in matching.plants_at_its_address(submission.document, others):
        reason = _("The same code and address, but a different position")
        found.setdefault(plant, Lookalike(plant, reason, _distance_m(ground, plant)))
    own_name = name_key(submission.enterprise)
    named = [key for key, name in others.values_list("pk", "name") if name_key(name) == own_name]
    namesakes = others.filter(Q(pk__in=named) | (matching.with_code(code) if code else Q()))
    for plant in (namesakes.filter(latitude=None) if ground else namesakes).order_by("-pk")[:MOST_NAMESAKES]:
        found.setdefault(plant, Lookalike(plant, _("The same code or name, and no position to compare")))
    return list(found.values())


def assign_plant(submission: Submission, user: User, plant: Plant | None) -> None:
    """Before the decision. None makes it a plant of its own."""
    with locked_submission(submission, other_plant=plant) as submission:
        standing, former = submission.standing, submission.standing.plant
        if not flow.has_the_turn(user, submission):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if standing.state not in PENDING:
            raise flow.wrong_state(standing.present)
        if plant == former or (plant is None and former.standings.count() == 1):
            return
        if plant is None:
            # The row that it left when it was put here, if there is one.
            left = Plant.objects.filter(merged_into=former, standings=None, name=submission.enterprise).last()
            plant = left or Plant()
            plant.merged_into = None
            matching.describe(plant, submission.document, submission.region)
        elif not matching.open_plants().filter(pk=plant.pk).filter(pk__in=Plant.objects.for_user(user)).exists():
            raise refusal("unknown_plant", _("The register has no such plant."), "plant")
        standing.plant = plant
        standing.save()
        if former.standings.exists():
            PlantPair.objects.filter(pk=permits.pair_of(former, plant).pk, is_settled=False).update(is_settled=True)
        else:
            _merge(former, plant)
        log(submission, "assign", user, f"№{former.pk} → №{plant.pk}")


def open_pairs() -> QuerySet[PlantPair]:
    return PlantPair.objects.filter(is_settled=False).select_related("first", "second")


def possibly_same(plant: Plant) -> list[Plant]:
    pairs = open_pairs().filter(Q(first=plant) | Q(second=plant))
    return [pair.second if pair.first == plant else pair.first for pair in pairs]


def may_settle(user: User, *plants: Plant) -> bool:
    """The national authority, unless it has a part in their norms."""
    approved = Submission.objects.filter(standing__plant__in=plants, standing__approved_on__isnull=False)
    return user.may_edit and user.kind == Kind.NATIONAL and all(flow.is_national(user, found) for found in approved)


@transaction.atomic
def settle_pair(plant: Plant, other: Plant, user: User, is_same: bool, text: str) -> None:
    """If they are one, `plant` keeps its norms and its holder, and the other's norms end today."""
    plant, other = lock_plants(plant.pk, other.pk)
    if not may_settle(user, plant, other):
        raise PermissionDenied(_("You are not allowed to take this step."))
    if other not in possibly_same(plant):
        raise Conflict.of("settled", _("These two plants are not marked as possible duplicates."))
    if not text.strip():
        raise refusal("missing_value", _("Fill in: %(field)s."), "text", field=flow.REASONS)
    PlantPair.objects.filter(pk=permits.pair_of(plant, other).pk).update(is_settled=True)
    outcome = f"№{plant.pk} {'=' if is_same else '≠'} №{other.pk}. {text}"
    for side in (plant, other):
        if last := Submission.objects.filter(standing__plant=side, standing__approved_on__isnull=False).last():
            log(last, "settle", user, outcome)
    if is_same:
        for standing in terms.live_standings(other):
            permits.replace(standing, timezone.localdate(), user)
        _merge(other, plant)


def _merge(duplicate: Plant, plant: Plant) -> None:
    duplicate.standings.filter(state__in=PENDING).update(plant=plant)
    for third in possibly_same(duplicate):
        PlantPair.objects.filter(pk=permits.pair_of(duplicate, third).pk).update(is_settled=True)
        if third != plant:
            permits.pair_of(plant, third)
    Plant.objects.filter(Q(pk=duplicate.pk) | Q(merged_into=duplicate)).update(merged_into=plant)
