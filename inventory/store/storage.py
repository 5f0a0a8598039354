"""Between a project's rows and its document, in a number of queries that does not grow with the project."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import Max, Model, QuerySet

from accounts.models import Owned
from inventory import document as parts
from inventory import models
from inventory._filing_kinds import kind_of
from inventory.checks import check
from inventory.document import Document, Part
from inventory.findings import Finding
from inventory.methods.acceptance import Waiting, all_waiting
from inventory.project_file import FORMAT
from inventory.store._project_rows import _rows_of_project

UNLOCKED_READS = 3
LISTS: dict[str, type[models.Substance | models.Group | models.Receptor | models.Building]] = {
    "substances": models.Substance,
    "groups": models.Group,
    "receptors": models.Receptor,
    "buildings": models.Building,
}


@dataclass(frozen=True)
class Stored:
    """A project's document, with the ids of the rows that have pages of their own, in the document's order."""

    project: models.Project
    document: Document
    source_ids: list[int]
    unit_ids: list[list[int]]
    substance_ids: list[int]
    release_ids: dict[int, list[int]]  # by the unit's id
    receptor_ids: list[int]
    _: KW_ONLY
    building_ids: Sequence[int] = ()

    @cached_property
    def findings(self) -> list[Finding]:
        return check(self.document)

    @cached_property
    def corrections(self) -> dict[tuple[int, int], Waiting]:
        return all_waiting(self.document)

    @property
    def has_dispersion(self) -> bool:
        return kind_of(self.document).has_dispersion


def _shared_fields(model: type[Model], part: type[Part]) -> list[str]:
    known = part.model_fields
    return [field.name for field in model._meta.concrete_fields if field.name in known]


def columns(model: type[Model], part: Part) -> dict[str, Any]:
    """The part's values for one row of the model."""
    return part.model_dump(mode="json", include=set(_shared_fields(model, type(part))))


def read_rows(rows: QuerySet[Any], part: type[Part], *keys: str) -> list[dict[str, Any]]:
    return list(rows.values(*_shared_fields(rows.model, part), *keys))


def _by_parent(rows: list[dict[str, Any]], parent: str) -> defaultdict[int, list[dict[str, Any]]]:
    children = defaultdict(list)
    for row in rows:
        children[row.pop(parent)].append(row)
    return children


def load(project: models.Project) -> Stored:
    """As of one moment. Each change stamps the project, so rows read between two equal stamps belong together."""
    row = models.Project.objects.filter(pk=project.pk)
    for _attempt in range(UNLOCKED_READS):
        stored = _read(project)
        if row.filter(changed_at=project.changed_at).exists():
            return stored
        project = row.get()
    with transaction.atomic():
        return _read(row.select_for_update().get())


def _read(project: models.Project) -> Stored:
    def read(model: type[Owned], part: type[Part], *keys: str) -> list[dict[str, Any]]:
        return _rows_of_project(model, project.pk, (*_shared_fields(model, part), *keys))

    cleaning_of = {row.pop("release_id"): row for row in read(models.Cleaning, parts.Cleaning, "release_id")}
    releases = read(models.Release, parts.Release, "id", "unit_id")
    for release in releases:
        release["cleaning"] = cleaning_of.get(release["id"])
    releases_of = _by_parent(releases, "unit_id")
    units = read(models.Unit, parts.Unit, "id", "source_id")
    units_of = _by_parent(units, "source_id")
    sources = read(models.Source, parts.Source, "id")
    source_ids = [source.pop("id") for source in sources]
    unit_ids = [[unit["id"] for unit in units_of[source_id]] for source_id in source_ids]
    release_ids = {unit["id"]: [release.pop("id") for release in releases_of[unit["id"]]] for unit in units}
    receptors = read(models.Receptor, parts.Receptor, "id")
    receptor_ids = [receptor.pop("id") for receptor in receptors]
    buildings = read(models.Building, parts.Building, "id")
    building_ids = [building.pop("id") for building in buildings]
    for unit in units:
        unit["releases"] = releases_of[unit.pop("id")]
    substances = read(models.Substance, parts.Substance, "id")
    substance_ids = [substance.pop("id") for substance in substances]
    data = {name: getattr(project, name) for name in _shared_fields(models.Project, Document)} | {
        "format": FORMAT,
        "enterprise": read(models.Enterprise, parts.Enterprise)[0],
        "substances": substances,
        "groups": read(models.Group, parts.Group),
        "receptors": receptors,
        "buildings": buildings,
        "sources": [source | {"units": units_of[key]} for source, key in zip(sources, source_ids, strict=True)],
    }
    ids = (source_ids, unit_ids, substance_ids, release_ids, receptor_ids)
    return Stored(project, Document.model_validate(data), *ids, building_ids=building_ids)


def save_rows(rows: Sequence[Model]) -> None:
    """New and changed rows of one model, in a number of queries that does not grow with them."""
    if rows:
        model: Any = type(rows[0])
        fields = [field.name for field in model._meta.concrete_fields if not field.primary_key]
        changed, new = [row for row in rows if row.pk], [row for row in rows if not row.pk]
        model.objects.bulk_create(changed, update_conflicts=True, unique_fields=["id"], update_fields=fields)
        model.objects.bulk_create(new)


def append_rows(model: Any, project: models.Project, rows: Sequence[Any]) -> None:
    """New rows, after all of their kind in the project."""
    if rows:
        mine = model.objects.filter(model._of_project(project))
        for position, row in enumerate(rows, start=(mine.aggregate(last=Max("position"))["last"] or 0) + 1):
            row.position = position
        model.objects.bulk_create(rows)


def write_list(project: models.Project, name: str, items: Sequence[Part], first_position: int = 0) -> None:
    model: Any = LISTS[name]
    rows = (model(project=project, position=i, **columns(model, item)) for i, item in enumerate(items, first_position))
    model.objects.bulk_create(rows)


def write_sources(project: models.Project, sources: Sequence[parts.Source], first_position: int = 0) -> list[int]:
    rows = models.Source.objects.bulk_create(
        models.Source(project=project, position=i, **columns(models.Source, source))
        for i, source in enumerate(sources, first_position)
    )
    write_units(
        [(row.pk, i, unit) for row, source in zip(rows, sources, strict=True) for i, unit in enumerate(source.units)]
    )
    return [row.pk for row in rows]


def write_units(units: Sequence[tuple[int, int, parts.Unit]]) -> list[int]:
    """Each unit comes with its source's id and its position."""
    rows = models.Unit.objects.bulk_create(
        models.Unit(source_id=source_id, position=i, **columns(models.Unit, unit)) for source_id, i, unit in units
    )
    write_releases([(row.pk, unit) for row, (_source_id, _position, unit) in zip(rows, units, strict=True)])
    return [row.pk for row in rows]


def write_releases(units: Sequence[tuple[int, parts.Unit]]) -> None:
    """Each unit comes with its id."""
    releases = [(unit_id, i, release) for unit_id, unit in units for i, release in enumerate(unit.releases)]
    rows = models.Release.objects.bulk_create(
        models.Release(unit_id=unit_id, position=i, **columns(models.Release, release))
        for unit_id, i, release in releases
    )
    write_cleanings([(row.pk, release) for row, (_unit_id, _position, release) in zip(rows, releases, strict=True)])


def write_cleanings(releases: Sequence[tuple[int, parts.Release]]) -> None:
    """Each release comes with its id."""
    models.Cleaning.objects.bulk_create(
        models.Cleaning(release_id=key, **columns(models.Cleaning, release.cleaning))
        for key, release in releases
        if release.cleaning
    )
