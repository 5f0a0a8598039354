"""A calculation: one job for the verdict and the norms, and one for each block of the grid's cells."""

from functools import cached_property

import numpy as np
from django.db import models

from dispersion.engine.arrays import Floats
from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job, cancel
from dispersion.result import Result
from dispersion.summary import Summary, summary_of
from dispersion.version import VERSION
from inventory.document import Document
from inventory.models import Project

CELL_TYPE = "<f4"


class Calculation(Job):
    """It keeps its own copy of the document, so an edit while it runs changes nothing in it."""

    organisation_path = "project__organisation"
    work = "dispersion.tasks.calculate"

    project = models.ForeignKey(Project, models.CASCADE, related_name="calculations")
    # Its document's. A project that changes its kind finds that kind's results and dossiers again.
    kind = models.CharField(max_length=20, default="norms")
    document_json = models.TextField()
    input_hash = models.CharField(max_length=64)
    version = models.CharField(max_length=20)
    result_json = models.TextField(blank=True)
    summary_json = models.TextField(blank=True)

    @cached_property
    def document(self) -> Document:
        return Document.model_validate_json(self.document_json)

    @cached_property
    def result(self) -> Result:
        return Result.model_validate_json(self.result_json)

    @cached_property
    def summary(self) -> Summary:
        """Of a finished calculation. One that was stored without it gets it now, once."""
        if not self.summary_json:
            self.summary_json = summary_of(self.result).model_dump_json()
            self.row().update(summary_json=self.summary_json)
        return Summary.model_validate_json(self.summary_json)

    @cached_property
    def fields(self) -> Floats:
        """The total share as [criterion, row, column]."""
        criteria, grid = len(self.result.criteria), self.result.grid
        parts = self.blocks.all() if self.pk else ()
        blocks = [np.frombuffer(b.totals, CELL_TYPE).reshape(criteria, b.end - b.start) for b in parts]
        cells = np.hstack(blocks) if blocks else np.empty(0)
        return cells.astype(float).reshape(criteria, grid.rows, grid.columns)

    @cached_property
    def state(self) -> JobState:
        return state_of([self, *self.blocks.defer("totals")])

    def give_up(self) -> None:
        """One failed part makes the others useless."""
        cancel(self.row())
        cancel(self.blocks.all())

    def is_fresh_for(self, document: Document) -> bool:
        return self.input_hash == document.input_hash and self.version == VERSION


class GridBlock(Job):
    organisation_path = "calculation__project__organisation"
    work = "dispersion.tasks.calculate_block"
    is_part = True

    calculation = models.ForeignKey(Calculation, models.CASCADE, related_name="blocks")
    start = models.IntegerField()
    end = models.IntegerField()
    totals = models.BinaryField(default=b"")  # [criterion, cell]

    def give_up(self) -> None:
        self.calculation.give_up()


class PlumeRun(Job):
    """The Gaussian model over the project's weather."""

    organisation_path = "project__organisation"
    work = "dispersion.tasks.run_plumes"

    project = models.ForeignKey(Project, models.CASCADE, related_name="plume_runs")
    document_json = models.TextField()
    file = models.FileField(blank=True)

    @cached_property
    def document(self) -> Document:
        return Document.model_validate_json(self.document_json)

    @cached_property
    def state(self) -> JobState:
        return state_of([self])

    def is_fresh_for(self, document: Document) -> bool:
        def inputs(of: Document) -> object:
            unused = {"measurements", "in_dossier", "tlv_mg_m3", "tlv_ppm", "molar_mass"}
            return of.input_hash, of.enterprise.utm, of.buildings, of.gaussian.model_dump(exclude=unused)

        return inputs(self.document) == inputs(document)


class Pulse(models.Model):
    """When a worker, or the scheduler, last gave a sign of life."""

    name = models.CharField(max_length=255, primary_key=True)
    at = models.DateTimeField()
