"""What a reviewer can tick as a reason to send a dossier back."""

from django.utils.translation import gettext as _

from accounts.models import AUTHORITIES
from reports.audit.tables import place_in_words
from review._disclosure import disclosed_document
from review.audits import submission_audit
from review.models import Comment, Submission
from review.outside.checking import _OF_THE_READING
from review.outside.services import checked_of
from review.outside.tables import false_claim_in_words


def grounds_of(submission: Submission) -> dict[str, str]:
    """Each one's sentence, by a key that is the same in every language. A claim that is only unconfirmed is none."""
    checked = checked_of(submission)
    document, false_claims = disclosed_document(submission), checked.false_claims if checked else ()
    grounds = {f"claim-{i}": false_claim_in_words(claim, document) for i, claim in enumerate(false_claims)}
    for doubt in (doubt for doubt in submission_audit(submission).doubts if doubt.code != _OF_THE_READING):
        grounds[doubt.key] = f"{place_in_words(document, doubt.place)}: {doubt.message}"
    for comment in submission.comments.filter(reply_to=None, user__membership__organisation__kind__in=AUTHORITIES):
        grounds[f"comment-{comment.pk}"] = _comment_in_words(comment)
    return grounds


def _comment_in_words(comment: Comment) -> str:
    kind, _colon, number = comment.pin.partition(":")
    tables = {"annex": _("Annex %(number)s"), "form": _("Form %(number)s")}
    pin = tables[kind] % {"number": number} if kind in tables else number
    return ": ".join(filter(None, [pin, " ".join(comment.text.split())]))
