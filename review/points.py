"""What was said of a plant's earlier versions: each reason and comment, open or resolved, beside what has changed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import AUTHORITIES, User
from inventory.differences import Difference
from inventory.findings import refusal
from review import flow
from review.letters.grounds import _comment_in_words
from review.locks import locked_submission
from review.models import Note, Resolution, Submission

MOST_VERSIONS = 20


@dataclass(frozen=True)
class Point:
    key: str
    submission: Submission
    author: str
    created_at: datetime
    text: str
    pin: str = ""
    replies: Sequence[str] = ()
    resolved_by: str = ""

    def changes_among(self, found: Sequence[Difference]) -> list[Difference]:
        """At the source that it is pinned to."""
        kind, _colon, number = self.pin.partition(":")
        return [one for one in found if kind == "source" and list(one.path[0]) == ["sources", number]]


def earlier_versions(submission: Submission, user: User) -> list[Submission]:
    """The latest first, back to the last approval, as far as the user may read them."""
    found: list[Submission] = []
    earlier = submission.previous
    while earlier and not earlier.standing.approved_on and len(found) < MOST_VERSIONS:
        found.append(earlier)
        earlier = earlier.previous
    readable = set(Submission.objects.for_user(user).filter(pk__in=[one.pk for one in found]))
    return [one for one in found if one in readable]


def points_before(submission: Submission, user: User) -> list[Point]:
    """The open ones first. A later version's marks do not change an earlier one's page."""
    versions = earlier_versions(submission, user)
    marks = Resolution.objects.filter(submission__in=[*versions, submission]).select_related("user")
    last = {mark.point: mark.user.username if mark.is_resolved else "" for mark in marks}
    points = [replace(point, resolved_by=last.get(point.key, "")) for one in versions for point in _points_of(one)]
    return sorted(points, key=lambda point: bool(point.resolved_by))


def _points_of(submission: Submission) -> Iterator[Point]:
    """A comment that was ticked for the letter is one point, which keeps its source and its replies."""
    tickable = submission.comments.filter(reply_to=None, user__membership__organisation__kind__in=AUTHORITIES)
    with translation.override(settings.LANGUAGE_CODE):
        ticked = {_comment_in_words(comment) for comment in tickable}
    for event in submission.events.filter(action__in=("return", "reject")).select_related("decision"):
        reasons = event.decision.reasons if hasattr(event, "decision") else [event.text]
        for i, reason in enumerate(reasons):
            if reason not in ticked:
                yield Point(f"event-{event.pk}-{i}", submission, event.organisation_name, event.created_at, reason)
    for first in submission.comments.filter(reply_to=None).select_related("user").prefetch_related("replies__user"):
        replies = [f"{reply.user.username}: {reply.text}" for reply in first.replies.all()]
        key, author = f"comment-{first.pk}", first.user.username
        yield Point(key, submission, author, first.created_at, first.text, first.pin, replies)


def resolve(submission: Submission, user: User, key: str, is_resolved: bool) -> None:
    with locked_submission(submission) as submission:
        if not flow.is_impartial(user, submission):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if key not in {point.key for point in points_before(submission, user)}:
            raise refusal("unknown_point", _("The submission has no such source, annex or comment."))
        Resolution.objects.create(submission=submission, point=key, is_resolved=is_resolved, user=user)


def notes_on(submission: Submission, user: User) -> list[Note]:
    """The user's own authority's, on this version and the earlier ones."""
    versions = [submission, *earlier_versions(submission, user)]
    return list(Note.objects.for_user(user).filter(submission__in=versions).select_related("user", "submission"))


def add_note(submission: Submission, user: User, text: str) -> None:
    if not flow.is_impartial(user, submission):
        raise PermissionDenied(_("You are not allowed to take this step."))
    Note.objects.create(submission=submission, organisation=user.membership.organisation, user=user, text=text)
