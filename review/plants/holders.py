"""Who acts for a plant once it is sold. Until then the people of each project do."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext as _

from accounts.models import Kind, Organisation, User
from inventory.document import Document
from inventory.models import Project
from review.models import Plant, Submission, are_live
from review.plants._names import name_key
from review.plants.matching import code_in


def parties_to(project: Project) -> set[int]:
    return {project.organisation_id, project.operator_id or project.organisation_id}


def operator_of(project: Project) -> int | None:
    return project.organisation_id if project.organisation.kind == Kind.OPERATOR else project.operator_id


def operator_named(project: Project, name: str) -> int | None:
    """Whoever else confirms a sold plant's project gains no right to the plant by that."""
    operator = Organisation.objects.filter(pk=operator_of(project) or 0).first()
    return operator.pk if operator and operator.name.casefold().split() == name.casefold().split() else None


def former_operators(plant: Plant) -> set[int]:
    if not plant.sold_at:
        return set()
    operators = plant.holdings.values_list("operator", flat=True)
    return {operator for operator in operators if operator not in (None, plant.operator_id)}


def was_filed_for_buyer(submission: Submission) -> bool:
    plant = submission.standing.plant
    is_since_sale = plant.sold_at is not None and submission.created_at > plant.sold_at
    return is_since_sale and may_file(submission.project, plant, submission.confirmed_by)


def may_file(project: Project, plant: Plant, confirmed_by: User | None) -> bool:
    """Anyone may file for a plant that was never sold: its operator may change consultants, and the reviewer decides.

    A buyer files itself, or confirms what its consultant files. While it has no organisation here, the seller is
    refused, and so are projects begun before the sale but not sold with it. The seller's consultant needs the
    confirmation of an operator with the buyer's name.
    """
    if not plant.sold_at:
        return True
    confirmer = confirmed_by.membership.organisation_id if confirmed_by and confirmed_by.role else None
    if plant.operator_id:
        return plant.operator_id in (project.organisation_id, confirmer)
    if parties_to(project) & former_operators(plant):
        return False
    if project.organisation_id in _sellers_consultants(plant):
        return confirmer is not None and confirmer == operator_named(project, plant.holder)
    return project.created_at > plant.sold_at


def _sellers_consultants(plant: Plant) -> set[int]:
    """All who filed for the plant before its sale, and had that approved or did it for the seller."""
    earlier = Submission.objects.filter(standing__plant=plant, created_at__lt=plant.sold_at)
    sellers = earlier.filter(Q(standing__approved_on__isnull=False) | Q(project__operator__in=former_operators(plant)))
    return set(sellers.values_list("applicant", flat=True))


def _names_seller(plant: Plant, document: Document) -> tuple[bool, bool]:
    """Whether the document has a former holder's name, and whether it has a former holder's code."""
    if not plant.sold_at:
        return False, False
    name, code, holdings = name_key(document.enterprise.name), code_in(document), plant.holdings.all()
    has_name = name != name_key(plant.holder) and any(name_key(one.name) == name for one in holdings)
    has_code = code not in ("", plant.holder_code) and any(one.identification_code == code for one in holdings)
    return has_name, has_code


def _seller_remark(plant: Plant, document: Document) -> str:
    """Only a warning: a firm keeps its code when its shares are sold, and a plant may keep its name."""
    if not any(_names_seller(plant, document)):
        return ""
    message = _(
        "The plant now belongs to %(holder)s, but the project still has the seller's name or identification code."
    )
    return message % {"holder": plant.holder}


def _sellers_code(plant: Plant, document: Document) -> Iterator[str]:
    """An obstacle, once the buyer's code is known."""
    if _names_seller(plant, document)[1] and plant.holder_code:
        message = _("The project has the seller's identification code. The new owner's code is %(code)s.")
        yield message % {"code": plant.holder_code}


def _for_buyer(plant: Plant, document: Document) -> Document:
    """Without the seller's particulars. What is not known of the buyer is left for it to enter."""
    if not any(_names_seller(plant, document)):
        return document
    unknown = dict.fromkeys(("legal_address", "head_name", "phone", "email"), "")
    known = {"name": plant.holder, "identification_code": plant.holder_code}
    return document.changed(enterprise=document.enterprise.model_copy(update=unknown | known))


def may_share(project: Project, operator_id: int | None) -> bool:
    """A sold plant's norms are never taken from the buyer, and never opened to the seller again."""
    live = project.submissions.filter(are_live("standing__"))
    for plant in Plant.objects.filter(pk__in=live.values("standing__plant"), sold_at__isnull=False):
        removes_buyer = plant.operator_id is not None and project.operator_id == plant.operator_id != operator_id
        adds_seller = operator_id != project.operator_id and operator_id in former_operators(plant)
        if removes_buyer or adds_seller:
            return False
    return True


def sold_message() -> str:
    return _("This plant has a new owner. The project must belong to the new owner, or the new owner must confirm it.")
