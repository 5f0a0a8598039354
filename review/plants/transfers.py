"""A plant passes to a new owner with its project (article 4.10). The caller holds the plant and all its projects."""

from django.utils import timezone

from accounts.models import Organisation, User
from inventory.models import Project
from review.journal import log
from review.models import PENDING, Plant, Standing, State, Submission
from review.plants import _operators, holders, terms


def transfer(
    submission: Submission, user: User, notice: str, owner: str, buyer: Organisation | None, code: str = ""
) -> None:
    if buyer:
        _operators.require_operator(buyer)
    plant = submission.standing.plant
    live, text = terms.live_standings(plant), f"{submission.standing.present_holder} → {owner}. {notice}"
    projects = {standing.submission.project for standing in live}
    _withdraw_sellers_versions(plant, projects, buyer, user)
    _record_sale(submission, owner, buyer, code or (buyer.identification_code if buyer else ""))
    Standing.objects.filter(pk__in=[standing.pk for standing in live]).update(holder=owner)
    # While the project is still the seller's, so that both sides get the letter.
    log(submission, "transfer", user, text)
    for project in projects:
        _hand_over(project, plant, buyer)


def _withdraw_sellers_versions(plant: Plant, sold: set[Project], buyer: Organisation | None, user: User) -> None:
    sellers = {party for project in sold for party in holders.parties_to(project)} | {plant.operator_id}
    for standing in plant.standings.filter(state__in=PENDING).select_related("submission__project"):
        parties = holders.parties_to(standing.submission.project)
        if parties & sellers and not (buyer and buyer.pk in parties):
            standing.state = State.WITHDRAWN
            standing.save()
            log(standing.submission, "withdraw", user, holders.sold_message())


def _record_sale(submission: Submission, owner: str, buyer: Organisation | None, code: str) -> None:
    plant = submission.standing.plant
    if not plant.sold_at and (seller := plant.holdings.last()):
        seller.operator_id = holders.operator_of(submission.project)
        seller.save()
    plant.holdings.create(name=owner, identification_code=code, operator=buyer, since=timezone.localdate())
    plant.holder, plant.operator, plant.sold_at = owner, buyer, timezone.now()
    plant.save()


def _hand_over(project: Project, plant: Plant, buyer: Organisation | None) -> None:
    """A project that was also filed for another plant stays where it is. The buyer then renews from the frozen file."""
    filed_for = Plant.objects.filter(standings__submission__project=project)
    if filed_for.exclude(pk=plant.pk).exclude(merged_into=plant).exists():
        return
    project.organisation, project.operator = buyer or project.organisation, None
    project.responsible = None
    project.save(update_fields=["organisation", "operator", "responsible"])
    project.confirmations.exclude(user__membership__organisation=buyer).delete()
