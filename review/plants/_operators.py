"""Which operators an organisation may choose from, and how it finds another."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import AUTHORITIES, Invitation, Kind, Membership, Organisation
from inventory.findings import refusal
from inventory.models import Project
from review.models import Submission


def _stand_ins() -> Q:
    """Made only to name the enterprise of something that the authority entered. Nobody is behind them."""
    entries = Submission.objects.filter(applicant=OuterRef("pk"), origin__isnull=False)
    members, invitations = (model.objects.filter(organisation=OuterRef("pk")) for model in (Membership, Invitation))
    return Q(Exists(entries), ~Exists(members), ~Exists(invitations))


def is_stand_in(organisation: Organisation) -> bool:
    return Organisation.objects.filter(_stand_ins(), pk=organisation.pk).exists()


def real_operators() -> QuerySet[Organisation]:
    return Organisation.objects.filter(~_stand_ins(), kind=Kind.OPERATOR).order_by("name", "pk")


def known_to(organisation: Organisation) -> QuerySet[Organisation]:
    """An authority knows them all. Any other knows its clients: those that it has invited or worked for."""
    if organisation.kind in AUTHORITIES:
        return real_operators()
    sharing = Project.objects.filter(organisation=organisation).values("operator")
    confirming = Submission.objects.filter(applicant=organisation).values("confirmed_by__membership__organisation")
    invited = Q(created_by__membership__organisation=organisation)
    return real_operators().filter(invited | Q(pk__in=sharing) | Q(pk__in=confirming)).exclude(pk=organisation.pk)


def with_code(code: str) -> Organisation | None:
    return real_operators().filter(identification_code=code).first() if code else None


def require_operator(organisation: Organisation) -> None:
    if organisation.kind != Kind.OPERATOR:
        raise refusal("not_an_operator", _("This organisation is not an operator."))
    if is_stand_in(organisation):
        raise refusal("no_members", _("This organisation has no members, so nobody would get the project."))
