"""The work of a town's jobs."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import ceil
from typing import Any

import shapely
from django.db import transaction
from django.utils import translation

from dispersion import jobs
from dispersion.models import CELL_TYPE
from dispersion.stages import StageProgress
from inventory import earth
from inventory.document import Climate
from inventory.geography.surroundings import towns_by_size
from inventory.models import ClimateStation
from inventory.store import uploads
from inventory.store.stored_catalogue import catalogue_groups, catalogue_substances
from review.checking import _permitted_factors
from review.models import Submission
from review.town._choosing import Area, Choice
from review.town._exports import WRITERS
from review.town._gathering import CELLS_ACROSS, Catalogues, Gathering, Permitted, Tally
from review.town._outcome import read_places
from review.town._services import area_of, outcome_of, searches_of
from review.town._town import Place, Town
from review.town.models import TownBlock, TownFile, TownRun

# Cells times emitters: a second or two of one core.
WORK_IN_BLOCK = 8_000_000
# What a point and an outline cost, counted in cells.
POINT_WORK, OUTLINE_WORK = 10, 1000
MOST_BLOCKS_OF_A_KIND = 100


def gather(run: TownRun, progress: StageProgress) -> dict[str, Any]:
    assert run.asked_by is not None
    choice = Choice(area_of(run), run.asked_by)
    with translation.override(run.language):
        town = _town_of(choice, run.added, progress)
    stored = {"town_file": uploads.store(town.model_dump_json().encode()), "hidden_count": choice.hidden_count}
    with transaction.atomic():
        # This locks the row, so a Cancel either comes first or finds the blocks.
        if not run.row().filter(status=jobs.Status.RUNNING).update(**stored):
            raise jobs.Stopped
        blocks = TownBlock.objects.bulk_create(_blocks(run, town))
    jobs.call_workers(len(blocks))
    return {}


def _town_of(choice: Choice, added: Submission | None, progress: StageProgress) -> Town:
    stations = {name: Climate(**climate) for name, climate in ClimateStation.objects.values_list("name", "climate")}
    gathering = Gathering(choice.area.origin, Catalogues(catalogue_substances(), catalogue_groups(), stations))
    renewed = added.standing.plant_id if added else None
    counted = choice.counted.order_by("enterprise", "pk")
    keys, tally = [*counted.exclude(standing__plant=renewed).values_list("pk", flat=True)], Tally()
    keys += [added.pk] if added else []
    for done, key in enumerate(keys):
        progress("norms", done / len(keys))
        submission = Submission.objects.select_related("origin").get(pk=key)  # One at a time: each keeps its files.
        tally.count(submission.document)
        gathering.add(_permitted(submission))
    gathering.places += _town_centres(choice.area, gathering)
    present = counted.filter(standing__plant=renewed).first() if added else None
    replaced = gathering.member_of(_permitted(present)) if present else None
    town = gathering.town(choice.left_out(but_plant=renewed), CELLS_ACROSS)
    return town.model_copy(update={"has_added": bool(added), "replaced": replaced})


def _permitted(submission: Submission) -> Permitted:
    refused = () if submission.filing_kind.is_entered else submission.result.refused_codes
    return Permitted(submission.pk, submission.document, _permitted_factors(submission), refused)


def _town_centres(area: Area, gathering: Gathering) -> Iterator[Place]:
    for town in towns_by_size():
        if area.holds(town.longitude, town.latitude):
            centre = shapely.Point(earth.on_site(gathering.origin, town.longitude, town.latitude)).wkb_hex
            names = {"name": town.name_ka or town.name_en, "name_en": town.name_en}
            yield Place(member=None, kind="settlement", limit=gathering.limit, wkb=centre, **names)


def _blocks(run: TownRun, town: Town) -> Iterator[TownBlock]:
    emitters, cells = sum(len(member.emitters) for member in town.members), town.grid.rows * town.grid.columns
    at_places = sum(OUTLINE_WORK if place.ground.area else POINT_WORK for place in town.places)
    for kind, count, work in (("places", len(town.places), at_places), ("grid", cells, cells)):
        blocks = min(ceil(work * emitters / WORK_IN_BLOCK), MOST_BLOCKS_OF_A_KIND, count)
        for start, end in pairwise(count * i // max(blocks, 1) for i in range(blocks + 1)):
            yield TownBlock(run=run, asked_by_id=run.asked_by_id, kind=kind, start=start, end=end)


def calculate_block(block: TownBlock, progress: StageProgress) -> dict[str, Any]:
    progress(block.kind, 0)
    (search, before), part = searches_of(block.run), slice(block.start, block.end)
    told = partial(progress, block.kind)
    if block.kind == "grid":
        return {"values": search.cells(part, told).T.astype(CELL_TYPE).tobytes()}
    return {"values": read_places(search, before, search.town.places[part], told).tobytes()}


def write_file(job: TownFile, progress: StageProgress) -> dict[str, Any]:
    with translation.override(job.language):
        return {"file": uploads.store(WRITERS[job.ending](job.run, outcome_of(job.run), progress))}
