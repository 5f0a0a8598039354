"""Starting a town's calculation and its files, and reading what they have stored."""

from functools import lru_cache

import numpy as np
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from dispersion import jobs
from dispersion.models import CELL_TYPE
from inventory.findings import refusal
from inventory.store import uploads
from review.models import Submission
from review.town._choosing import Area, Choice
from review.town._gathering import require_few_plants
from review.town._outcome import READING, Outcome
from review.town._searching import TownSearch
from review.town._town import Town
from review.town.models import TownBlock, TownRun

# For each authority. A map of a large town takes several megabytes.
KEPT_RUNS = 20


def area_of(run: TownRun) -> Area:
    return Area(run.west, run.south, run.east, run.north)


@transaction.atomic
def start_run(user: User, area: Area, added: Submission | None) -> TownRun:
    authority = Organisation.objects.select_for_update().get(pk=user.membership.organisation_id)
    count = Choice(area, authority).counted.count()
    if not (count or added):
        raise refusal("no_plants", _("This area has no plant in force whose sources and position ZDG knows."))
    require_few_plants(count)
    runs, asked = TownRun.objects.filter(asked_by=authority), {"added": added, **area._asdict()}
    if (same := runs.filter(**asked).last()) and same.state.is_unfinished:
        return same
    run = TownRun.objects.create(asked_by=authority, user=user, language=str(get_language()), **asked)
    jobs.queue(run)
    runs.filter(pk__in=[old.pk for old in runs.reverse()[KEPT_RUNS:] if not old.state.is_unfinished]).delete()
    return run


@transaction.atomic
def cancel_run(run: TownRun) -> None:
    run.give_up()


@transaction.atomic
def start_file(run: TownRun, ending: str) -> None:
    """In the active language. A second click starts no second job."""
    TownRun.objects.select_for_update().filter(pk=run.pk).first()
    files = run.files.filter(ending=ending, language=str(get_language()))
    if not files.filter(status__in=[*jobs.UNFINISHED, jobs.Status.DONE]).exists():
        files.delete()
        jobs.queue(run.files.create(asked_by_id=run.asked_by_id, ending=ending, language=str(get_language())))


def searches_of(run: TownRun) -> tuple[TownSearch, TownSearch | None]:
    """Of its town, and of that town without the added submission."""
    return _searches(run.town_file.name)


@lru_cache(maxsize=1)
def _searches(file_name: str) -> tuple[TownSearch, TownSearch | None]:
    """The file never changes. A worker's next block and a reviewer's next click are most likely in the same town."""
    town = Town.model_validate_json(uploads.read(file_name))
    return TownSearch(town), TownSearch(town.before_approval) if town.has_added else None


def outcome_of(run: TownRun) -> Outcome:
    """Of one that is done."""
    town = searches_of(run)[0].town

    def joined(kind: str) -> bytes:
        return b"".join(TownBlock.objects.filter(run=run, kind=kind).order_by("start").values_list("values", flat=True))

    criteria, grid = len(town.codes), town.grid
    cells = np.frombuffer(joined("grid"), CELL_TYPE).reshape(grid.rows, grid.columns, criteria)
    readings = np.frombuffer(joined("places"), READING).reshape(len(town.places), criteria)
    return Outcome(town, readings, np.moveaxis(cells, -1, 0).astype(float))
