"""Putting an entry right. A frozen entry never changes, so it is struck out and a new one takes its place."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from inventory._filing_kinds import FILING_KINDS
from inventory.findings import BadInput, Finding, error, refusal
from inventory.formatting import DASH, day, plain
from inventory.geography.display import degrees_text
from inventory.glossary import CHOICES
from inventory.models import Project
from inventory.project_file import read_project
from inventory.store import uploads
from review import flow
from review._freezing import Contents
from review.journal import log
from review.locks import lock_code, lock_plants, locked_submission
from review.models import DossierCheck, Origin, Pdf, Plant, Standing, State, Submission
from review.paper import entering
from review.paper.permit import PaperPermit
from review.paper.reading import FIELDS
from review.plants import _entries, matching


def permit_of(submission: Submission) -> PaperPermit:
    """As it was entered."""
    document, standing = submission.document, submission.standing
    norms = {code: (g_s, t_year) for code, g_s, t_year in submission.permits.values_list("code", "g_s", "t_year")}
    return PaperPermit(
        enterprise=document.enterprise,
        site=document.site,
        number=submission.origin.permit_number,
        valid_from=standing.valid_from,
        valid_until=standing.valid_until,
        norms=norms,
        kind=document.kind,
    )


@transaction.atomic
def correct(submission: Submission, permit: PaperPermit, user: User, reason: str) -> tuple[Submission, list[Finding]]:
    """The new entry and its warnings. It keeps the old one's dossier, its operator, and whatever has ended it."""
    # In the order in which a submission takes them: the project, the code, the plant.
    Project.objects.select_for_update().get(pk=submission.project_id)
    lock_code(matching.code_in(permit.document))
    with locked_submission(submission) as old:
        if not flow._may_correct(user, old):
            raise PermissionDenied(_("You are not allowed to take this step."))
        if old.standing.state == State.STRUCK:
            raise flow.wrong_state(State.STRUCK)
        if not reason.strip():
            raise refusal("missing_value", _("Fill in: %(field)s."), field=flow.REASONS)
        if faults := [error("bad_permit", "", fault) for fault in permit.faults()]:
            raise BadInput(faults)
        if not (changes := _changes(permit_of(old), permit)):
            raise refusal("unchanged", _("You have changed nothing."))
        check = DossierCheck.objects.filter(submission=old).first()
        was_annulled, contents = old.standing.state == State.ANNULLED, _contents(old, permit)
        # A report that a later document ended finds its end again.
        ends_on = old.standing.ends_on if was_annulled or old.standing.valid_until else None
        _entries.strike_out(old, user)
        plant = _plant_for(old, contents)
        permit = permit.model_copy()
        permit._ends_on = ends_on if was_annulled or plant == old.standing.plant else None
        (new,), remarks = entering._enter_all(
            [(permit, contents)], user, plant, _entries.stand_in_of(old, contents.document)
        )
        if was_annulled:
            Standing.objects.filter(pk=new.pk).update(state=State.ANNULLED)
        _carry_over(old, new, permit, check)
        text = "\n".join([reason.strip(), *changes])
        log(old, "correct", user, text)
        entering._log(new, "correction", user, text)
        return new, remarks


def _contents(old: Submission, permit: PaperPermit) -> Contents:
    if not old.filing_kind.has_sources:
        return Contents(permit.document, None, permit.norms)
    return Contents(
        read_project(uploads.read(old.project_file.name)), old.result, permit.norms, old.fields_file.name or ""
    )


def _plant_for(old: Submission, contents: Contents) -> Plant | None:
    """Its own, unless the corrected code or position belongs to another. None if it is a new one."""
    own, document = Plant.objects.get(pk=old.standing.plant_id), contents.document
    if own.sold_at or matching._identity(document) == matching._identity(old.document):
        return own
    if matches := matching.matching_plants(document):
        return own if own in matches else lock_plants(matches[0].pk)[0]
    return own if matching._could_be(own, document) else None


def _carry_over(old: Submission, new: Submission, permit: PaperPermit, check: DossierCheck | None) -> None:
    origin = old.origin
    facts = {"file_name": origin.file_name, "checked_file": origin.checked_file.name}
    Origin.objects.create(submission=new, is_paper=True, permit_number=permit.number, **facts)
    for pdf in old.pdfs.all():
        Pdf.objects.create(submission=new, kind=pdf.kind, file=pdf.file.name, sha256=pdf.sha256)
    if check:
        check.row().update(submission=new)
    if old.project.organisation_id != old.applicant_id:
        _entries.give_project(new.project, old.project.organisation)
    _entries.correct_seller(old, new)
    old.project.renewals.update(renews=new.project)
    if request := flow._open_request(old):
        asked = {name: getattr(request, name) for name in ("action", "user", "organisation_name", "text", "created_at")}
        new.events.create(**asked)


def _changes(before: PaperPermit, after: PaperPermit) -> list[str]:
    old, new = _in_words(before), _in_words(after)
    names = (name for name in old | new if old.get(name) != new.get(name))
    return [f"{name}: {old.get(name) or DASH} → {new.get(name) or DASH}" for name in names]


def _in_words(permit: PaperPermit) -> dict[str, str]:
    enterprise, ground = permit.enterprise, matching.Ground.of(permit.document)
    facts = {name: getattr(enterprise, name) for name in ("name", "identification_code", "actual_address")} | {
        "kind": str(FILING_KINDS[permit.kind].name),
        "region": str(CHOICES["region"][permit.site.region]),
        "position": degrees_text(*ground.origin) if ground else "",
        "number": permit.number,
        "valid_from": day(permit.valid_from),
        "valid_until": day(permit.valid_until),
    }
    norms = {
        code: f"{plain(g_s)} {_('g/s')}, {plain(tonnes)} {_('t/year')}" for code, (g_s, tonnes) in permit.norms.items()
    }
    return {str(FIELDS[name]): value for name, value in facts.items()} | norms
