from typing import Any
from uuid import uuid4

from celery import shared_task
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import translation

from dispersion import jobs
from dispersion.stages import StageProgress
from reports.models import Edition


@shared_task(name=Edition.task_name)
def write_edition(edition_id: int) -> None:
    from reports.dossier import build_dossier
    from reports.pdf import write_pdf
    from reports.study import Study

    name = f"editions/{uuid4().hex}"

    def work(edition: Edition, progress: StageProgress) -> dict[str, Any]:
        calculation = edition.calculation
        document = calculation.document.changed(**edition.descriptive_parts)
        study = Study(document, calculation.result, calculation.fields, edition.is_stale)
        with translation.override(edition.language):
            content = write_pdf(build_dossier(study), progress)
        return {"file": default_storage.save(name, ContentFile(content))}

    if not jobs.run(Edition, edition_id, work):
        default_storage.delete(name)
