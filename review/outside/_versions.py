"""Which earlier dossier a new one corrects. Each is a file of its own, so only its plant or its name can tell."""

from django.db.models import Exists, OuterRef, Q

from accounts.models import User
from inventory.document import Document
from review.models import Standing, State, Submission, are_live
from review.plants import matching
from review.plants._names import name_key

_SENT_BACK = (State.RETURNED, State.REJECTED, State.WITHDRAWN)


def correctable(document: Document, user: User) -> list[Submission]:
    """Each plant's last dossier, if it was sent back, or is in force and is this enterprise's. Its own come first."""
    later = Standing.objects.filter(plant=OuterRef("standing__plant"), pk__gt=OuterRef("pk")).exclude(
        state=State.STRUCK
    )
    filed = Submission.objects.for_user(user).filter(~Exists(later), origin__is_paper=False, kind=document.kind)
    rows = filed.filter(Q(standing__state__in=_SENT_BACK) | are_live("standing__")).select_related("standing__plant")
    listed = [one for one in rows.reverse() if not one.standing.approved_on or _is_namesake(one, document)]
    return sorted(listed, key=lambda one: not _is_namesake(one, document))


def _is_namesake(earlier: Submission, document: Document) -> bool:
    is_same_code = matching.code_in(document) == earlier.standing.plant.identification_code != ""
    return is_same_code or name_key(earlier.enterprise) == name_key(document.enterprise.name)


def likeliest(document: Document, listed: list[Submission]) -> Submission | None:
    """The one of its plant. Without that, the only one sent back that no position or address tells apart from it."""
    if matches := matching.matching_plants(document):
        return next((one for one in listed if one.standing.plant == matches[0]), None)
    ground, address, found = matching.Ground.of(document), name_key(document.enterprise.actual_address), []
    for one in (one for one in listed if not one.standing.approved_on and _is_namesake(one, document)):
        plant = one.standing.plant
        has_addresses, is_same_address = bool(address and plant.address), address == name_key(plant.address)
        if ground and plant.latitude is not None:
            is_it = ground.distance_m(plant) <= matching.SAME_PLANT_M or (has_addresses and is_same_address)
        else:
            is_it = is_same_address or not has_addresses
        found += [one] * is_it
    return found[0] if len(found) == 1 else None
