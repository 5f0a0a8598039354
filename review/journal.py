"""A submission's log, and the letters that tell of it."""

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import mail
from accounts.models import Kind, Organisation, User
from accounts.services import email_addresses
from review.flow import logged
from review.models import Event, Submission


def send_letters(submission: Submission, action: str, text: str) -> None:
    project, standing = submission.project, submission.standing
    buyer = standing.plant.operator_id if standing.approved_on else None
    concerned = Q(pk__in=[project.organisation_id, project.operator_id or 0, buyer or 0])
    concerned |= Q(kind__in=[] if action == "remind" else [Kind.NATIONAL, submission.region])

    def compose() -> tuple[str, str]:
        subject = f"{logged(action, standing)}: {submission.enterprise[:80]}"
        return subject, f"{subject}, {_('version')} {submission.version}. {text}".strip()

    mail.post(
        email_addresses(Organisation.objects.filter(concerned)), compose, reverse("submission", args=[submission.pk])
    )


def log(submission: Submission, action: str, user: User | None = None, text: str = "") -> Event:
    name = user.membership.organisation.name if user else ""
    event: Event = submission.events.create(action=action, user=user, organisation_name=name, text=text)
    send_letters(submission, action, text)
    return event
