from functools import cached_property

from django.db import models

from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job
from dispersion.models import Calculation


class Edition(Job):
    """One rendering of the dossier: a calculation's results, with the project's texts as they stood at the time."""

    organisation_path = "calculation__project__organisation"
    work = "reports.tasks.write_edition"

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


class SectionJob(Job):
    """A section of a large dossier, offered to the other workers by the job that makes its PDF, and deleted by it."""

    organisation_path = "asked_by"
    work = "reports.tasks.typeset_section"
    is_part = True

    section_json = models.TextField()
    proof_json = models.TextField(blank=True)
