"""A town's calculation: one job gathers the plants, and then queues blocks of the map's cells and of the places."""

from dataclasses import replace
from functools import cached_property

from django.db import models

from accounts.models import User
from dispersion.job_state import JobState, state_of
from dispersion.jobs import Job, cancel
from review.models import Submission

# Of the whole progress bar.
_GATHERING_PERCENT = 10


class TownRun(Job):
    """It draws on many plants' data, so only the authority that asked for it reads it."""

    organisation_path = "asked_by"
    work = "review.town._work.gather"

    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()
    added = models.ForeignKey(Submission, models.CASCADE, null=True, blank=True, related_name="+")
    language = models.CharField(max_length=2)
    town_file = models.FileField(blank=True)
    # Plants of the area that this authority may not read.
    hidden_count = models.IntegerField(default=0)

    @cached_property
    def state(self) -> JobState:
        blocks = list(self.blocks.defer("values"))
        state = state_of([self, *blocks])
        searched = sum(block.progress for block in blocks) / len(blocks) if blocks else 0
        return replace(state, percent=int(_GATHERING_PERCENT * self.progress + (100 - _GATHERING_PERCENT) * searched))

    def give_up(self) -> None:
        """One failed part makes the others useless."""
        cancel(self.row())
        cancel(self.blocks.all())


class TownBlock(Job):
    organisation_path = "asked_by"
    work = "review.town._work.calculate_block"
    is_part = True

    run = models.ForeignKey(TownRun, models.CASCADE, related_name="blocks")
    kind = models.CharField(max_length=10)  # "grid" or "places"
    start = models.IntegerField()
    end = models.IntegerField()
    values = models.BinaryField(default=b"")  # [cell or place, criterion]

    def give_up(self) -> None:
        self.run.give_up()


class TownFile(Job):
    organisation_path = "asked_by"
    work = "review.town._work.write_file"

    run = models.ForeignKey(TownRun, models.CASCADE, related_name="files")
    ending = models.CharField(max_length=10)
    language = models.CharField(max_length=2)
    file = models.FileField(blank=True)

    @cached_property
    def state(self) -> JobState:
        return state_of([self])
