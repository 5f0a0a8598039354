"""Every change to a project. Each runs inside `locked`, so it is written whole or not at all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from accounts._late_locks import Outdated
from accounts.models import Organisation, User
from inventory import models
from inventory._numbering import fitted_into
from inventory._numbering import free_source_number as free_source_number
from inventory._project_merging import Edited
from inventory._versions import Aliases, Version
from inventory.catalogue import with_catalogue
from inventory.checks import limits
from inventory.document import Document, Source, Substance, Unit, Utm
from inventory.files import content_of
from inventory.findings import BadInput, refusal
from inventory.measures.following import _reattached, followed_measures
from inventory.methods.acceptance import with_accepted
from inventory.methods.registry import followed, in_project, with_calculators
from inventory.store import hashes, history, storage
from inventory.store._seen import LeftDeleted, Seen
from inventory.store._writing import write_rows, write_substances
from inventory.store.snapshots import read_snapshot
from inventory.store.storage import Stored, columns
from inventory.store.stored_catalogue import catalogue_groups, catalogue_substances
from inventory.store.uploads import add_upload, require_files, with_files


def _completed(document: Document) -> Document:
    groups = catalogue_groups() if document.groups is None else ()
    substances = catalogue_substances() if document.sources else {}
    completed = with_catalogue(with_calculators(document), substances, groups)
    if too_large := list(limits.sizes(completed)):
        raise BadInput(too_large)
    return completed


@transaction.atomic
def create_project(organisation: Organisation, document: Document) -> models.Project:
    document = _completed(document)
    project = models.Project.objects.create(organisation=organisation, **columns(models.Project, document))
    models.Enterprise.objects.create(project=project, **columns(models.Enterprise, document.enterprise))
    for name in storage.LISTS:
        storage.write_list(project, name, getattr(document, name))
    storage.write_sources(project, document.sources)
    for digest in document.files:
        add_upload(project, content_of(document, digest))
    require_files(project, document)
    return project


def copy_project(stored: Stored, organisation: Organisation, **parts: Any) -> models.Project:
    return create_project(organisation, with_files(stored.project, stored.document).changed(**parts))


def name_variant(project: models.Project, name: str) -> None:
    project.variant = name
    project.save(update_fields=["variant"])


def delete_project(stored: Stored) -> None:
    try:
        stored.project.delete()
    except ProtectedError:
        raise refusal("submitted", _("A project cannot be deleted once it has been submitted.")) from None


@contextmanager
def locked(project: models.Project) -> Iterator[Stored]:
    """The project as it stands, which nobody else changes until the block ends."""
    with transaction.atomic():
        yield storage.load(models.Project.objects.select_for_update().get(pk=project.pk))


@contextmanager
def changing(project: models.Project, user: User) -> Iterator[Stored]:
    """The same for someone who may change it. What they change goes into its history."""
    with locked(project) as stored, _recording(stored, user):
        yield stored


@contextmanager
def _changing_as_read(stored: Stored, user: User) -> Iterator[None]:
    """The same for a project that was loaded without its lock."""
    with transaction.atomic():
        present = models.Project.objects.select_for_update().filter(pk=stored.project.pk).first()
        facts = attrgetter("changed_at", "organisation_id", "operator_id")
        if not present or facts(present) != facts(stored.project):
            raise Outdated
        with _recording(stored, user):
            yield


def _require_editor(project: models.Project, user: User) -> None:
    if not user.edits_for(project.organisation_id):
        raise PermissionDenied(_("Your role lets you read projects, but not change them."))


@contextmanager
def _recording(stored: Stored, user: User) -> Iterator[None]:
    _require_editor(stored.project, user)
    hashes.store_hashes(stored)
    changed_at = stored.project.changed_at
    yield
    if stored.project.pk and stored.project.changed_at != changed_at:
        after = _following(storage.load(models.Project.objects.get(pk=stored.project.pk)))
        after = _with_measures_followed(stored, after)
        history.record(stored, after, user)
        hashes.store_hashes(after)


def _following(stored: Stored) -> Stored:
    """A change of the wind or of a shape reaches the calculators that take them from the project."""
    document = stored.document
    is_behind = any(in_project(unit, document, s) is not unit for s in document.sources for unit in s.units)
    return settle(stored) if is_behind else stored


def _with_measures_followed(before: Stored, after: Stored) -> Stored:
    measures = followed_measures(before, after)
    if measures == after.document.measures:
        return after
    save_parts(after, measures=measures)
    return storage.load(models.Project.objects.get(pk=after.project.pk))


def settle(stored: Stored) -> Stored:
    """After rows were written directly: the limits, the calculators, and the substances named for the first time."""
    written = storage.load(stored.project)
    settled = _start_change(written)
    if settled == written.document.changed():
        return written
    for keys, old, new in zip(written.unit_ids, written.document.sources, settled.sources, strict=True):
        for key, before, unit in zip(keys, old.units, new.units, strict=True):
            if unit != before:
                _rewrite_unit(key, unit)
    return storage.load(stored.project)


def _start_change(stored: Stored, **parts: Any) -> Document:
    """Refuses a project past its limits, and copies the substances that it names for the first time."""
    wanted = stored.document.changed(**parts)
    document = _completed(wanted)
    require_files(stored.project, document)
    added = document.substances[len(wanted.substances) :]
    storage.write_list(stored.project, "substances", added, _next_position(stored.project.substances.all()))
    stored.project.save(update_fields=["changed_at"])
    return document


def _next_position(rows: Any) -> int:
    last = rows.last()
    return int(last.position) + 1 if last else 0


def _replaced(items: Sequence[Any], index: int | None, item: Any) -> tuple[Any, ...]:
    """The item in the place of the given one, or at the end."""
    return (*items, item) if index is None else (*items[:index], item, *items[index + 1 :])


def save_parts(stored: Stored, **parts: Any) -> None:
    """Any top-level parts of the document but its sources."""
    if isinstance(stored, Seen):
        _save_merged(stored, stored.draft.mine.changed(**parts))
    else:
        _write_parts(stored.project, _start_change(stored, **parts), parts.keys())


def _write_parts(project: models.Project, document: Document, parts: Set[str]) -> None:
    values = {name: value for name, value in columns(models.Project, document).items() if name in parts}
    models.Project.objects.filter(pk=project.pk).update(**values)
    if "enterprise" in parts:
        models.Enterprise.objects.filter(project=project).update(**columns(models.Enterprise, document.enterprise))
    for name in parts & storage.LISTS.keys():
        getattr(project, name).all().delete()
        storage.write_list(project, name, getattr(document, name))


def _save_merged(seen: Seen, mine: Version, edited: Edited | None = None) -> Version:
    """Merges it into the project as it is now. Returns it with the ids that its rows have there."""
    mine = seen.draft.with_origin(mine)
    present = _reloaded(seen.project) if seen.draft.has_written else seen.present
    version, aliases = seen.draft.merged_into(present, mine, edited or Edited())
    saved = mine.with_aliases(aliases).with_aliases(_write_version(present, version))
    seen.draft.base, seen.draft.mine, seen.draft.has_written = saved, saved, True
    return saved


def _reloaded(project: models.Project) -> Stored:
    project.refresh_from_db()
    return storage.load(project)


def _write_version(present: Stored, version: Version) -> Aliases:
    project, document = present.project, _completed(version.document)
    require_files(project, document)
    changed = {name for name in Document.model_fields if getattr(document, name) != getattr(present.document, name)}
    _write_parts(project, document, changed - {"sources", "substances"})
    if "substances" in changed:
        write_substances(present, document.substances)
    project.save(update_fields=["changed_at"])
    return write_rows(present, version) if version != Version.of(present) else Aliases({}, {})


def _save_merged_source(
    seen: Seen, index: int | None, source: Source, unit_ids: Sequence[int | None], edited_unit: int | None = None
) -> tuple[int, list[int]]:
    """Returns the ids of the source and of these units."""
    edited = Edited([] if index is None else [seen.source_ids[index]], [edited_unit] if edited_unit else [])
    saved = _save_merged(seen, seen.draft.mine.with_source(index, source, unit_ids), edited)
    at = -1 if index is None else index
    return saved.source_ids[at], saved.unit_ids[at]


def save_origin(stored: Stored, origin: Utm) -> None:
    """No coordinate changes with it."""
    if origin != stored.document.enterprise.utm:
        save_parts(stored, enterprise=stored.document.enterprise.model_copy(update={"utm": origin}))


def save_source(stored: Stored, index: int | None, source: Source) -> int:
    """Adds a source with its units, or changes an existing one's own fields. Returns its id."""
    source = source.model_copy(update={"units": tuple(map(followed, source.units))})
    if isinstance(stored, Seen):
        if index is None:
            return _save_merged_source(stored, None, source, [None] * len(source.units))[0]
        source = source.model_copy(update={"units": stored.document.sources[index].units})
        return _save_merged_source(stored, index, source, stored.unit_ids[index])[0]
    _start_change(stored, sources=_replaced(stored.document.sources, index, source))
    if index is None:
        return storage.write_sources(stored.project, [source], _next_position(stored.project.sources.all()))[0]
    models.Source.objects.filter(pk=stored.source_ids[index]).update(**columns(models.Source, source))
    return stored.source_ids[index]


def save_unit(stored: Stored, source_index: int, index: int | None, unit: Unit) -> int:
    """Adds or replaces a unit with its releases. Returns its id."""
    source, source_id, unit = stored.document.sources[source_index], stored.source_ids[source_index], followed(unit)
    changed = source.model_copy(update={"units": _replaced(source.units, index, unit)})
    if isinstance(stored, Seen):
        key = None if index is None else stored.unit_ids[source_index][index]
        keys = _replaced(stored.unit_ids[source_index], index, key)
        return _save_merged_source(stored, source_index, changed, keys, key)[1][-1 if index is None else index]
    _start_change(stored, sources=_replaced(stored.document.sources, source_index, changed))
    if index is None:
        return storage.write_units([(source_id, _next_position(models.Unit.objects.filter(source=source_id)), unit)])[0]
    _rewrite_unit(stored.unit_ids[source_index][index], unit)
    return stored.unit_ids[source_index][index]


def save_whole_source(stored: Stored, index: int | None, source: Source, unit_ids: Sequence[int | None]) -> int:
    """With exactly these units. Each has its row's id, or none if it is new, and the new ones come last."""
    if isinstance(stored, Seen):
        source = source.model_copy(update={"units": tuple(map(followed, source.units))})
        return _save_merged_source(stored, index, source, unit_ids)[0]
    source_id = save_source(stored, index, source)
    if index is not None:
        rows, old = models.Unit.objects.filter(source=source_id), stored.document.sources[index].units
        before, position = dict(zip(stored.unit_ids[index], old, strict=True)), _next_position(rows)
        rows.exclude(pk__in=[key for key in unit_ids if key]).delete()
        for i, (key, unit) in enumerate(zip(unit_ids, map(followed, source.units), strict=True)):
            if key is None:
                storage.write_units([(source_id, position + i, unit)])
            elif unit != before[key]:
                _rewrite_unit(key, unit)
    return source_id


def accept_corrections(stored: Stored, places: Sequence[tuple[int, int]]) -> None:
    """Of these units, each given by its source's place and its own."""
    if not places:
        return
    sources = _start_change(stored, sources=with_accepted(stored.document, places).sources).sources
    for i, j in places:
        _rewrite_unit(stored.unit_ids[i][j], sources[i].units[j])


def _rewrite_unit(unit_id: int, unit: Unit) -> None:
    models.Unit.objects.filter(pk=unit_id).update(**columns(models.Unit, unit))
    models.Release.objects.filter(unit=unit_id).delete()
    storage.write_releases([(unit_id, unit)])


def save_substance(stored: Stored, index: int | None, substance: Substance) -> None:
    if isinstance(stored, Seen):
        save_parts(stored, substances=_replaced(stored.document.substances, index, substance))
        if stored.draft.accepts_deletion:
            raise LeftDeleted("substances")
        return
    position = _next_position(stored.project.substances.all())
    if index is None:
        storage.write_list(stored.project, "substances", [substance], position)
    else:
        models.Substance.objects.filter(pk=stored.substance_ids[index]).update(**columns(models.Substance, substance))
    _start_change(stored, substances=_replaced(stored.document.substances, index, substance))


def delete_source(stored: Stored, index: int) -> None:
    models.Source.objects.filter(pk=stored.source_ids[index]).delete()
    stored.project.save(update_fields=["changed_at"])


def delete_unit(stored: Stored, source_index: int, index: int) -> None:
    models.Unit.objects.filter(pk=stored.unit_ids[source_index][index]).delete()
    stored.project.save(update_fields=["changed_at"])


def delete_substance(stored: Stored, index: int) -> None:
    """One that is still released comes back from the catalogue, with the catalogue's limits."""
    substances = stored.document.substances
    models.Substance.objects.filter(pk=stored.substance_ids[index]).delete()
    _start_change(stored, substances=substances[:index] + substances[index + 1 :])


def replace_sources(stored: Stored, sources: Sequence[Source]) -> None:
    """A source that keeps its number keeps its row, and so its address."""
    sources = _start_change(stored, sources=tuple(sources)).sources
    old: dict[str, list[tuple[int | None, Source | None]]] = defaultdict(list)
    for key, source in zip(stored.source_ids, stored.document.sources, strict=True):
        old[source.number].append((key, source))
    kept = [old[source.number].pop(0) if old[source.number] else (None, None) for source in sources]
    stored.project.sources.exclude(pk__in=[key for key, _source in kept if key]).delete()
    rows = [
        models.Source(pk=key, project=stored.project, position=i, **columns(models.Source, source))
        for i, ((key, _before), source) in enumerate(zip(kept, sources, strict=True))
    ]
    storage.save_rows(rows)
    renewed = [
        (r.pk, s) for r, s, (_key, was) in zip(rows, sources, kept, strict=True) if not was or was.units != s.units
    ]
    models.Unit.objects.filter(source__in=[key for key, _source in renewed]).delete()
    storage.write_units([(key, i, unit) for key, source in renewed for i, unit in enumerate(source.units)])


def replace_document(stored: Stored, document: Document) -> None:
    """Given the project as a page showed it, only what differs from that is merged in."""
    if isinstance(stored, Seen):
        _save_merged(stored, replace(stored.draft.mine, document=document))
        return
    document, project = _completed(document), stored.project
    for digest in document.files.keys() - set(project.uploads.values_list("digest", flat=True)):
        add_upload(project, content_of(document, digest))
    replace_parts(stored, document)
    replace_sources(storage.load(models.Project.objects.get(pk=project.pk)), document.sources)


def replace_parts(stored: Stored, document: Document) -> None:
    """All but the sources, which the caller replaces next."""
    parts = {name: getattr(document, name) for name in Document.model_fields if name not in ("files", "sources")}
    emptied = replace(stored, document=stored.document.changed(substances=document.substances, sources=()))
    save_parts(emptied, **{name: part for name, part in parts.items() if part != getattr(stored.document, name)})


def _before_removal(removal: models.Removal) -> Version | None:
    deletion = removal.project.changes.filter(created_at__lte=removal.created_at).first()
    snapshot = read_snapshot(deletion) if deletion else None
    if snapshot and Version.of(snapshot).sources.get(removal.row_id) == Source.model_validate(removal.part):
        return Version.of(snapshot)
    return None


def restore_source(stored: Stored, removal: models.Removal) -> int:
    """It and its units take free numbers if their own are in use again, and its measures return to it."""
    key, removed = removal.row_id, Source.model_validate(removal.part)
    source, earlier = fitted_into(stored.document, removed).source, _before_removal(removal)
    present = Version.of(stored)
    unit_ids: list[int | None] = [None] * len(source.units)
    if earlier:  # The same change may have moved a unit to another source.
        unit_ids = [None if one in present.units else one for one in earlier.unit_ids[earlier.source_ids.index(key)]]
    restored = present.with_source(None, source, unit_ids)
    restored = restored.with_aliases(Aliases({restored.source_ids[-1]: key}, {}))
    if earlier:
        restored = restored.changed(measures=_reattached(present, earlier, restored))
    _write_version(stored, restored)
    return key
