"""E-mail. A letter is stored with the step that it tells of, and deleted once it is sent."""

import logging
from collections.abc import Callable, Iterable
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone, translation

from accounts.models import Letter

RETRY_AFTER = timedelta(minutes=5)
GIVE_UP_AFTER = timedelta(days=30)
# Any other failure is the server's, and the remaining letters would only wait for it in turn.
OF_ONE_LETTER = (SMTPRecipientsRefused, SMTPDataError, ValueError)
logger = logging.getLogger(__name__)


def post(recipients: Iterable[str], compose: Callable[[], tuple[str, str]], path: str) -> None:
    """`compose` gives the subject and the text. It is called in each language, since the reader's is not known."""
    versions = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            versions.append(compose())
    subject = " ".join(" / ".join(subject for subject, _text in versions).split())
    body = "\n\n".join([*(text for _subject, text in versions), settings.ZDG_ADDRESS + path])
    addresses = sorted(set(recipients) - {""})
    letters = Letter.objects.bulk_create(Letter(recipient=address, subject=subject, body=body) for address in addresses)
    transaction.on_commit(lambda: send_waiting(pk__in=[letter.pk for letter in letters]), robust=True)


def send_waiting(**which: object) -> None:
    now = timezone.now()
    Letter.objects.filter(created_at__lt=now - GIVE_UP_AFTER).delete()
    due = Letter.objects.filter(Q(tried_at=None) | Q(tried_at__lt=now - RETRY_AFTER), **which)
    for letter in due.order_by(F("tried_at").asc(nulls_first=True), "pk")[:200]:
        if due.filter(pk=letter.pk).update(tried_at=now):
            try:
                send_mail(letter.subject, letter.body, None, [letter.recipient])
            except (OSError, ValueError) as problem:
                logger.warning("A letter could not be sent, and is kept: %s", type(problem).__name__)
                if isinstance(problem, OF_ONE_LETTER):
                    continue
                return
            letter.delete()
