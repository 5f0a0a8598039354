"""What a reviewer can tick as a reason to send a dossier back."""

from reports.audit.tables import place_in_words
from review.audits import submission_audit
from review.models import Submission
from review.outside.services import checked_of
from review.outside.tables import false_claim_in_words


def grounds_of(submission: Submission) -> dict[str, str]:
    """Each one's sentence, by a key that is the same in every language. A claim that is only unconfirmed is none."""
    checked = checked_of(submission)
    claims = {f"claim-{i}": false_claim_in_words(c) for i, c in enumerate(checked.false_claims if checked else ())}
    doubts = submission_audit(submission).doubts
    return claims | {d.key: f"{place_in_words(submission.document, d.place)}: {d.message}" for d in doubts}
