"""The project as a page showed it. What is saved from that page is merged into the project as it is now."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from inventory._merging import Clash, Merger, Side
from inventory._project_merging import Edited, merge_projects
from inventory._versions import Aliases, Version, aliases_between
from inventory.document import Document, Source, Unit, Utm
from inventory.models import Change, Project
from inventory.store.snapshots import read_snapshot
from inventory.store.storage import Stored


class Unresolved(Exception):
    """Nothing may be saved until the user has chosen."""


class LeftDeleted(Exception):
    """The user agrees with the deletion of what the page edits, so there is nothing to save. Holds its list's name."""


@dataclass
class Draft:
    """What one request makes of the project that its page showed."""

    mine: Version
    # What `mine` is a change of: the project as shown, or as the same form last left it.
    base: Version
    choices: dict[str, Side] = field(default_factory=dict)
    clashes: list[Clash] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    has_written: bool = False
    # A project's first position on the earth sets its origin, which is known only once all positions are read.
    origin: Callable[[], Utm] | None = None

    @property
    def accepts_deletion(self) -> bool:
        return any(clash.deleted_by == self.choices.get(clash.key) == "theirs" for clash in self.clashes)

    def with_origin(self, mine: Version) -> Version:
        if self.origin is None:
            return mine
        return mine.changed(enterprise=mine.document.enterprise.model_copy(update={"utm": self.origin()}))

    def merged_into(self, present: Stored, mine: Version, edited: Edited) -> tuple[Version, Aliases]:
        merger = Merger(lambda clash: self.choices.get(clash.key, "mine"))
        version, aliases, remarks = merge_projects(merger, self.base, mine, Version.of(present), edited)
        self.clashes += merger.clashes
        if any(clash.key not in self.choices for clash in merger.clashes):
            raise Unresolved
        if not edited.with_aliases(aliases).is_in(version):
            raise LeftDeleted("sources")
        self.remarks += remarks
        return version, aliases


@dataclass(frozen=True)
class Seen(Stored):
    """The functions of `services` that save a form merge it, when they are given one of these."""

    present: Stored
    draft: Draft

    def has_lost(self, source_id: int) -> bool:
        """Whether this source has been deleted since."""
        aliases = aliases_between(Version.of(self), Version.of(self.present))
        return aliases.sources.get(source_id, source_id) not in self.present.source_ids


def as_seen(present: Stored, shown: Version, substance_ids: Sequence[int]) -> Seen:
    return Seen(
        present.project,
        shown.document,
        shown.source_ids,
        shown.unit_ids,
        list(substance_ids),
        present.release_ids,
        present.receptor_ids,
        present,
        Draft(shown, shown),
        building_ids=present.building_ids,
    )


def state_digest(document: Document, *ids: object) -> str:
    return hashlib.sha256(repr((document.whole_hash, ids)).encode()).hexdigest()[:24]


def digest_of(stored: Stored) -> str:
    return state_digest(stored.document, stored.source_ids, stored.unit_ids, stored.substance_ids)


def last_change_id(project: Project) -> int:
    return project.changes.values_list("pk", flat=True).first() or 0


def find_seen(present: Stored, change_id: int, digest: str) -> Seen | None:
    """The state with this digest, which was read at about the time of this change. None if no snapshot holds it."""
    if digest == digest_of(present):
        return as_seen(present, Version.of(present), present.substance_ids)
    for change in _around(present.project, change_id):
        earlier = read_snapshot(change)
        if earlier and digest == state_digest(
            earlier.document, earlier.source_ids, earlier.unit_ids, earlier.substance_ids
        ):
            return as_seen(present, Version.of(earlier), earlier.substance_ids)
    return None


def _around(project: Project, change_id: int) -> list[Change]:
    """A page is read without a lock, so the last changes that it counts may have come just after its document."""
    return [
        *project.changes.filter(pk__gt=change_id).order_by("pk")[:1],
        *project.changes.filter(pk__lte=change_id)[:3],
    ]


def with_removed(present: Stored, source_id: int, unit_id: int | None) -> Seen | None:
    """With no snapshot, a deleted source or unit is known from its removal alone. None if there is none to add."""
    version, removals = Version.of(present), present.project.removals
    if source_id not in present.source_ids:
        if removal := removals.filter(kind="source", row_id=source_id).first():
            source = Source.model_validate(removal.part)
            version = version.with_source(None, source, [None] * len(source.units))
            version = version.with_aliases(Aliases({version.source_ids[-1]: source_id}, {}))
    elif unit_id and (removal := removals.filter(kind="unit", row_id=unit_id).first()):
        index = present.source_ids.index(source_id)
        source = present.document.sources[index]
        source = source.model_copy(update={"units": (*source.units, Unit.model_validate(removal.part))})
        version = version.with_source(index, source, [*present.unit_ids[index], unit_id])
    return None if version == Version.of(present) else as_seen(present, version, present.substance_ids)
