"""Starting a dossier's check, and checking it again with what was lacking."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.models import User
from dispersion import jobs
from inventory.document import NAME_LENGTH, Document
from inventory.findings import Conflict, refusal
from inventory.importing.files.formats import kind_of
from inventory.importing.files.kinds import Kind, advice
from inventory.store import uploads
from inventory.text_files import LARGEST_PROJECT_BYTES, require_size
from review.models import DossierCheck, Submission
from review.outside.checking import Checked
from review.outside.rebuilding import is_dossier

ENDINGS = {Kind.PDF: "pdf", Kind.WORD: "docx", Kind.ODT: "odt", Kind.DOC: "doc", Kind.RTF: "rtf", Kind.WORD_2003: "xml"}
MOST_CHECKS = 500


def _language() -> str:
    return "en" if (get_language() or "").startswith("en") else "ka"


def _workbook_ending(name: str) -> str:
    ending = name.rpartition(".")[2].lower()
    return ending if ending in ("xls", "xlsb", "xlsm", "ods") else "xlsx"


@transaction.atomic
def start_check(user: User, name: str, content: bytes) -> DossierCheck:
    if not user.may_edit:
        raise PermissionDenied(_("You are not allowed to take this step."))
    require_size(content, LARGEST_PROJECT_BYTES)
    if kind_of(content) is Kind.LOCKED:
        raise refusal("unreadable_file", advice(Kind.LOCKED))
    if not is_dossier(content):
        raise refusal("not_a_dossier", _("This is not a Word file, a PDF or a workbook."))
    if DossierCheck.objects.for_user(user).filter(submission=None).count() >= MOST_CHECKS:
        raise refusal(
            "too_many", _("You already have %(count)s saved checks. Delete some of them first."), count=MOST_CHECKS
        )
    stem = "".join(filter(str.isprintable, name.rpartition(".")[0] or name))[: NAME_LENGTH - 10]
    check = DossierCheck.objects.create(
        asked_by=user.membership.organisation,
        name=f"{stem}.{ENDINGS.get(kind_of(content)) or _workbook_ending(name)}",
        file=uploads.storing(content),
        language=_language(),
    )
    jobs.queue(check)
    return check


def locked_check(check: DossierCheck, user: User) -> DossierCheck:
    """Call it in a transaction."""
    found: DossierCheck = DossierCheck.objects.select_for_update().get(pk=check.pk)
    if not user.edits_for(found.asked_by_id):
        raise PermissionDenied(_("You are not allowed to take this step."))
    if found.submission_id:
        raise Conflict.of("filed", _("This dossier has already been filed."))
    if found.state.is_unfinished:
        raise Conflict.of("not_done", _("This job has not finished."))
    return found


@transaction.atomic
def check_again(check: DossierCheck, user: User, answers: Mapping[str, str], supplied: Document | None) -> None:
    found = locked_check(check, user)
    found.row().update(
        answers=dict(answers),
        supplied_json=supplied.model_dump_json() if supplied else "",
        language=_language(),
        **dict.fromkeys(("checked_file", "fields_file", "failure", "failure_detail", "stage"), ""),
        problems=[],
        progress=0,
        status=jobs.Status.WAITING,
    )
    jobs.queue(found)


@transaction.atomic
def _correct_reading(check: DossierCheck, user: User, changes: Mapping[str, str | None]) -> None:
    """Checks it again with these answers beside the earlier ones. None takes an answer back."""
    found = locked_check(check, user)
    answers = {key: text for key, text in (found.answers | dict(changes)).items() if text is not None}
    check_again(
        found, user, answers, Document.model_validate_json(found.supplied_json) if found.supplied_json else None
    )


def checked_in(file_name: str | None) -> Checked | None:
    return Checked.model_validate_json(uploads.read(file_name)) if file_name else None


def checked_of(submission: Submission) -> Checked | None:
    return checked_in(submission.origin.checked_file.name) if submission.filing_kind.is_entered else None
