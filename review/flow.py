"""Who may take which step, from which state."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import Kind, User
from inventory.findings import Conflict
from review.models import LIVE, ONE_DAY, PENDING, Event, Standing, State, Submission
from review.plants import _operators, holders
from review.plants.terms import VALID_MONTHS, months_after


def is_applicant(user: User, submission: Submission) -> bool:
    """Its project's people. Once the plant is sold, approved norms are the buyer's and its consultant's."""
    standing = submission.standing
    is_party = user.edits_for(submission.project.organisation_id) or user.edits_for(submission.project.operator_id)
    if not (standing.approved_on and standing.plant.sold_at):
        return is_party
    return user.edits_for(standing.plant.operator_id) or (is_party and holders.was_filed_for_buyer(submission))


def may_renew(user: User, submission: Submission) -> bool:
    plant, project = submission.standing.plant, submission.project
    if plant.operator_id:
        is_owner = user.edits_for(project.organisation_id)
        return user.edits_for(plant.operator_id) or (is_owner and holders.was_filed_for_buyer(submission))
    return user.edits_for(project.organisation_id) and project.organisation_id not in holders.former_operators(plant)


def is_impartial(user: User, submission: Submission) -> bool:
    """A reviewer in whose jurisdiction it lies, and whose own organisation has no part in it."""
    if not (user.may_edit and user.kind in (Kind.NATIONAL, submission.region)):
        return False
    project = submission.project
    return user.membership.organisation_id not in (
        project.organisation_id,
        project.operator_id,
        submission.applicant_id,
    )


def is_national(user: User, submission: Submission) -> bool:
    return is_impartial(user, submission) and user.kind == Kind.NATIONAL


def is_regional(user: User, submission: Submission) -> bool:
    return is_impartial(user, submission) and user.kind == submission.region


def has_the_turn(user: User, submission: Submission) -> bool:
    return (is_regional if submission.standing.state == State.REGIONAL else is_national)(user, submission)


def _oversees(user: User, submission: Submission) -> bool:
    """The national authority, and a regional service for what it agrees alone."""
    return is_national(user, submission) or (submission.authorities[-1] == "regional" and is_regional(user, submission))


def may_transfer(user: User, submission: Submission) -> bool:
    return is_applicant(user, submission) or _oversees(user, submission)


def _may_correct(user: User, submission: Submission) -> bool:
    return submission.filing_kind.is_entered and submission.origin.is_paper and _oversees(user, submission)


def _may_strike_out(user: User, submission: Submission) -> bool:
    """A paper permit, or a dossier that the authority has filed and not yet written a letter about."""
    if not submission.filing_kind.is_entered:
        return False
    is_undecided = submission.standing.state in PENDING and not submission.decisions.exists()
    return _may_correct(user, submission) or (is_undecided and is_impartial(user, submission))


def _may_link(user: User, submission: Submission) -> bool:
    """Once the plant is sold, only a transfer names its operator."""
    if not (submission.filing_kind.is_entered and _oversees(user, submission)) or submission.standing.plant.sold_at:
        return False
    return _operators.is_stand_in(submission.applicant)


# A seller's request for annulment does not bind the buyer.
ENDING_A_REQUEST = ("decline-annulment", "transfer")


def _open_request(submission: Submission) -> Event | None:
    last = submission.events.filter(action__in=("request-annulment", *ENDING_A_REQUEST)).last()
    return last if last and last.action == "request-annulment" else None


def may_decline_annulment(user: User, submission: Submission) -> bool:
    return _oversees(user, submission) and _open_request(submission) is not None


@dataclass(frozen=True)
class Action:
    button: StrOrPromise
    logged: StrOrPromise
    may: Callable[[User, Submission], bool]
    starts: tuple[State, ...]
    ends: State | None = None
    text: StrOrPromise = ""  # what must be written, if anything


IN_FORCE = LIVE
REASONS = _("Reasons")
_NOT_STRUCK = tuple(state for state in State if state != State.STRUCK)
ACTIONS = {
    "agree": Action(
        _("Agree and forward"), _("Agreed by the regional service"), is_regional, (State.REGIONAL,), State.SUBMITTED
    ),
    "approve": Action(
        _("Approve for five years"), _("Approved for five years"), is_national, (State.SUBMITTED,), State.APPROVED
    ),
    "return": Action(
        _("Return with comments"),
        State.RETURNED.label,
        has_the_turn,
        PENDING,
        State.RETURNED,
        _("What must be corrected"),
    ),
    "reject": Action(_("Reject"), State.REJECTED.label, has_the_turn, PENDING, State.REJECTED, REASONS),
    "withdraw": Action(_("Withdraw"), State.WITHDRAWN.label, is_applicant, PENDING, State.WITHDRAWN),
    "request-annulment": Action(
        _("Request annulment"), _("Annulment requested"), is_applicant, IN_FORCE, None, REASONS
    ),
    "annul": Action(_("Annul"), State.ANNULLED.label, _oversees, IN_FORCE, State.ANNULLED, REASONS),
    "decline-annulment": Action(
        _("Decline the request for annulment"),
        _("Annulment declined"),
        may_decline_annulment,
        IN_FORCE,
        None,
        REASONS,
    ),
    "transfer": Action(
        _("Transfer to a new owner"),
        _("Transferred to a new owner"),
        may_transfer,
        IN_FORCE,
        None,
        _("The written notice"),
    ),
    "link": Action(_("Link to its operator"), _("Linked to its operator"), _may_link, _NOT_STRUCK, None, REASONS),
    "strike-out": Action(
        _("Strike out the entry"), State.STRUCK.label, _may_strike_out, _NOT_STRUCK, State.STRUCK, REASONS
    ),
}
LOGGED = {name: action.logged for name, action in ACTIONS.items()} | {
    "submit": _("Submitted"),
    "file": _("Filed on the applicant's behalf"),
    "enter": _("Entered from paper"),
    "correct": _("Struck out and replaced by a corrected entry"),
    "correction": _("Corrects an earlier entry"),
    "resume": _("The newer document was struck out"),
    "expire": State.EXPIRED.label,
    "replace": State.REPLACED.label,
    "shorten": _("A newer document was approved"),
    "restore": _("The newer document was annulled before it came into force"),
    "assign": _("Assigned to another plant"),
    "settle": _("Compared with another plant"),
    "renew": _("Renewal started"),
    "remind": _("The emission norms expire soon"),
    "comment": _("A new comment"),
}


def action_for(name: str, submission: Submission) -> Action:
    """The step as this submission's kind and region have it. One that it never takes has no `starts`."""
    action, is_regional_alone = ACTIONS[name], submission.authorities[-1] == "regional"
    if name == "approve" and not submission.filing_kind.valid_months:
        action = replace(action, button=_("Approve with no expiry date"))
    if name == "approve" and is_regional_alone:
        return replace(action, may=is_regional, starts=(State.REGIONAL,))
    return replace(action, starts=()) if name == "agree" and is_regional_alone else action


def logged(action: str, standing: Standing) -> str:
    """Norms that end with their project's last year are not approved for five."""
    first, last = standing.valid_from, standing.valid_until
    if action == "approve" and standing.approved_on and not last:
        return str(_("Approved with no expiry date"))
    is_short = action == "approve" and first and last and last + ONE_DAY < months_after(first, VALID_MONTHS)
    return str(_("Approved for less than five years") if is_short else LOGGED[action])


def wrong_state(state: State) -> Conflict:
    message = _("This step is not available now. The submission's status is: %(state)s.")
    return Conflict.of("wrong_state", str(message), state=state.label)


def open_actions(user: User, submission: Submission) -> dict[str, Action]:
    state, actions = submission.standing.present, {name: action_for(name, submission) for name in ACTIONS}
    return {name: action for name, action in actions.items() if state in action.starts and action.may(user, submission)}
