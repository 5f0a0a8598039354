import hashlib
from functools import cached_property

from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver

from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job
from dispersion.models import Calculation
from inventory.document import Document


def whole_hash(document: Document) -> str:
    return hashlib.sha256(document.model_dump_json().encode()).hexdigest()


class Edition(Job):
    """One rendering of the dossier: a calculation's results, with the project's texts as they stood at the time."""

    organisation_path = "calculation__project__organisation"
    task_name = "reports.write_edition"

    calculation = models.ForeignKey(Calculation, models.CASCADE, related_name="editions")
    language = models.CharField(max_length=2)
    ending = models.CharField(max_length=4, default="pdf")
    descriptive_parts = models.JSONField()
    is_stale = models.BooleanField()
    project_hash = models.CharField(max_length=64)
    file = models.FileField(upload_to="editions", blank=True)

    @cached_property
    def state(self) -> JobState:
        return state_of([self])


@receiver(post_delete, sender=Edition)
def _delete_file(instance: Edition, **_details: object) -> None:
    if instance.file:
        transaction.on_commit(lambda: instance.file.delete(save=False))
