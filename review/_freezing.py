"""The one way in which a project is frozen, as a submission or as a copy to file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from django.conf import settings
from django.utils.translation import gettext as _

from dispersion.audit.stored import refresh_audit
from dispersion.models import CELL_TYPE
from dispersion.result import Result
from dispersion.services import latest_results
from dispersion.version import VERSION
from inventory import earth
from inventory._filing_kinds import FILING_KINDS, kind_of
from inventory.document import Document
from inventory.files import require_kind
from inventory.findings import BadInput
from inventory.models import Confirmation, Project
from inventory.project_file import write_project
from inventory.store.storage import Stored
from inventory.store.uploads import storing, with_files
from reports.study import Study
from review._deadlines import due_day
from review._source_norms import write_norms
from review.models import FrozenVersion, Permit, Plant, Submission
from review.plants import matching

DECISION_MONTHS = FILING_KINDS["norms"].decision_months
_SCAN_ENDINGS = {b"%PDF": "pdf", b"\x89PNG": "png"}
Version = TypeVar("Version", bound=FrozenVersion)


@dataclass(frozen=True)
class Contents:
    document: Document
    result: Result | None  # None for a paper permit without its dossier
    norms: Mapping[str, tuple[float, float]]
    fields_file: str = ""


def calculated_contents(stored: Stored) -> Contents:
    """Of a project whose results are up to date."""
    document, done = stored.document, latest_results(stored)
    assert done is not None
    refresh_audit(done, document)
    totals = Study(document, done.result).plant_norms
    norms = {code: (float(total.g_s), float(total.t_year)) for code, total in totals.items()}
    fields_file = storing(done.fields.astype(CELL_TYPE).tobytes())
    return Contents(with_files(stored.project, document), done.result, norms, fields_file)


def freeze(model: type[Version], contents: Contents, project: Project, version: int, **own_fields: object) -> Version:
    document, result = contents.document, contents.result
    frozen = model(
        project=project,
        version=version,
        enterprise=document.enterprise.name,
        engine_version=result.version if result else VERSION,
        authority=settings.ZDG_AUTHORITY,
        whole_hash=document.whole_hash,
        project_file=storing(write_project(document).encode()),
        document_file=storing(document.changed(files={}).model_dump_json().encode()),
        result_file=storing(result.model_dump_json().encode()) if result else "",
        fields_file=contents.fields_file or storing(b""),
        norms_file=storing(write_norms(document, result)) if result else "",
        **own_fields,
    )
    frozen.save()
    return frozen


def scan_ending(scan: bytes) -> str:
    """Of a file that has passed as an attachment."""
    return _SCAN_ENDINGS.get(scan[:4], "jpg")


def _require_readable(receipt: bytes) -> None:
    try:
        require_kind(receipt, "attachment")
    except BadInput as problem:
        found = problem.findings[0]
        raise BadInput([replace(found, message=f"{_('The receipt of the fee')}: {found.message}")]) from None


def freeze_submission(
    contents: Contents,
    project: Project,
    plant: Plant,
    version: int,
    received_on: date,
    confirmation: Confirmation | None = None,
    receipt: bytes | None = None,
    region: str = "",
) -> Submission:
    """Its caller gives it its standing. The `receipt` of the fee asks for the fast procedure.

    A `region` is what `region_for` gives, if the caller has found that already.
    """
    document, origin = contents.document, contents.document.enterprise.utm
    region = region or matching.region_for(project, document, plant)
    due_on = due_day(kind_of(document), region, received_on, receipt is not None)
    if receipt is not None:
        _require_readable(receipt)
    if not plant.holdings.exists():
        matching.describe(plant, document, region)
    longitude, latitude = earth.on_earth(origin) if earth.is_complete(origin) else (None, None)
    submission = freeze(
        Submission,
        contents,
        project,
        version,
        applicant=project.organisation,
        kind=document.kind,
        due_on=due_on,
        receipt=storing(receipt) if receipt else "",
        receipt_ending=scan_ending(receipt) if receipt else "",
        region=region,
        longitude=longitude,
        latitude=latitude,
        is_confirmed=confirmation is not None,
        confirmed_by=confirmation.user if confirmation else None,
        confirmed_at=confirmation.created_at if confirmation else None,
    )
    Permit.objects.bulk_create(
        Permit(submission=submission, code=code, g_s=g_s, t_year=t_year)
        for code, (g_s, t_year) in sorted(contents.norms.items())
    )
    return submission
