"""The reviewers' queue: what waits, with its verdict and its doubts, and who has it."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Kind, Role, User
from dispersion.audit.report import audit_of
from dispersion.audit.stored import audited_summary
from inventory._filing_kinds import FILING_KINDS
from inventory.findings import refusal
from inventory.glossary import CHOICES, LABELS
from review import flow
from review.locks import locked_submission
from review.models import PENDING, Assignment, Docket, Event, State, Submission, are_live
from review.outside.checking import audit_of_checked
from review.outside.services import checked_of
from review.plants.register import _kind_field, _of_kind, mentioning
from workspace.forms.fields import name_field

VERDICTS = {
    "complies": _("Complies"),
    "complies_with_doubts": _("Complies, with points to check"),
    "exceeds": _("Exceeds the limit"),
}


def _is_regional(user: User | None) -> bool:
    return user is not None and user.is_reviewer and user.kind != Kind.NATIONAL


def _undecided(user: User | None) -> Q:
    """A regional service has decided what it has forwarded."""
    return Q(standing__state__in=[State.REGIONAL] if _is_regional(user) else PENDING)


def waiting(user: User | None = None) -> Q:
    """For a decision on it, or on a request to annul it. For a regional service, only for a decision of its own."""
    declined = Event.objects.filter(
        submission=OuterRef("submission"), action__in=flow.ENDING_A_REQUEST, pk__gt=OuterRef("pk")
    )
    asked = Event.objects.filter(~Exists(declined), action="request-annulment")
    to_annul = are_live("standing__") & Q(pk__in=asked.values("submission"))
    if user and _is_regional(user):
        to_annul &= Q(
            kind__in=[key for key, kind in FILING_KINDS.items() if kind.deciding_authority(user.kind) == "regional"]
        )
    return _undecided(user) | to_annul


def ensure_dockets(rows: QuerySet[Any]) -> None:
    """Each is written once. A list calculates nothing, so a result from before the audit is shown as not audited."""
    for submission in rows.filter(docket=None).exclude(origin__is_paper=True):
        checked, document, result = checked_of(submission), submission.document, submission.result
        audit = (checked and audit_of_checked(checked)) or audit_of(document, result)
        found = {"verdict": audit.verdict, "summary_json": audited_summary(document, result, audit).model_dump_json()}
        false_claims = len(checked.false_claims) if checked else 0
        Docket.objects.get_or_create(submission=submission, defaults=found | {"false_claims": false_claims})


def colleagues_of(user: User) -> QuerySet[User]:
    deciding = (Role.ADMINISTRATOR, Role.EDITOR)
    members = User.objects.filter(membership__organisation=user.membership.organisation_id, is_active=True)
    return members.filter(membership__role__in=deciding).order_by("username")


class QueueForm(forms.Form):
    words = name_field(label=_("Name, code, address or permit holder"))
    region = forms.ChoiceField(label=LABELS["region"], required=False, choices=[("", "–"), *CHOICES["region"].items()])
    kind = _kind_field()
    verdict = forms.ChoiceField(
        label=_("Verdict"), required=False, choices=[("", "–"), *VERDICTS.items(), ("false", _("Has false figures"))]
    )
    assignee = forms.ChoiceField(label=_("Assigned to"), required=False)

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, label_suffix="")
        self.user, self.colleagues = user, list(colleagues_of(user)) if user.role else []
        people = [(str(colleague.pk), colleague.username) for colleague in self.colleagues]
        self.fields["assignee"].choices = [("", "–"), ("nobody", gettext("Nobody")), *people]  # type: ignore[attr-defined]

    def narrowed(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """None while a filter cannot be read."""
        if not self.is_valid():
            return rows.none()
        given, own = self.cleaned_data, Assignment.objects.for_user(self.user)
        rows = _of_kind(rows, given["kind"])
        for word in given["words"].split()[:10]:
            rows = rows.filter(mentioning(word) | Q(applicant__name__icontains=word))
        if given["region"]:
            rows = rows.filter(region=given["region"])
        if given["assignee"] == "nobody":
            rows = rows.exclude(pk__in=own.values("submission"))
        elif given["assignee"]:
            rows = rows.filter(pk__in=own.filter(user=given["assignee"]).values("submission"))
        if verdict := given["verdict"]:
            ensure_dockets(rows)
            rows = rows.filter(Q(docket__false_claims__gt=0) if verdict == "false" else Q(docket__verdict=verdict))
        return rows


def assign(submission: Submission, user: User, assignee_id: int | None) -> None:
    """To a colleague who may decide, or to nobody. It does not stop the others from deciding."""
    with locked_submission(submission) as submission:
        if not flow.is_impartial(user, submission):
            raise PermissionDenied(gettext("You are not allowed to take this step."))
        if assignee_id is not None and not colleagues_of(user).filter(pk=assignee_id).exists():
            raise refusal(
                "unknown_assignee", gettext("Choose a colleague who is allowed to make decisions."), "assignee"
            )
        organisation = user.membership.organisation
        submission.assignments.filter(organisation=organisation).delete()
        if assignee_id is not None:
            submission.assignments.create(organisation=organisation, user_id=assignee_id)
