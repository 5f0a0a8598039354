"""Storing what an import has made of a project. It goes through the same three-way merge as a form."""

from itertools import count, takewhile

from inventory._pairing import partners
from inventory._project_merging import Edited
from inventory._versions import Version
from inventory.document import Document
from inventory.store._seen import Seen, Unresolved
from inventory.store.storage import Stored


def merged_patch(shown: Stored, patched: Document) -> Version:
    """With what others have changed since the project was shown. Raises Unresolved where they changed the same."""
    mine = _with_ids(shown, patched)
    if not isinstance(shown, Seen):
        return mine
    version, _aliases = shown.draft.merged_into(shown.present, mine, Edited())
    # The merge would renumber a source that both have added, where an import takes them for one.
    if shown.draft.remarks:
        raise Unresolved
    return version


def _with_ids(shown: Stored, patched: Document) -> Version:
    """An import leaves each source in its place, and adds the new ones at the end."""
    fresh = count(-1, -1)
    source_ids = [*shown.source_ids, *(next(fresh) for _source in patched.sources[len(shown.source_ids) :])]
    unit_ids = []
    for i, source in enumerate(patched.sources):
        kept = []
        if i < len(shown.source_ids):
            found = partners(shown.document.sources[i].units, source.units)
            places = [found[j].place for j in takewhile(found.__contains__, range(len(source.units)))]
            # Rows keep their order, so the units after one that is new or has moved up are written anew.
            rising = takewhile(lambda pair: pair[0] < pair[1], zip([-1, *places], places, strict=False))
            kept = [shown.unit_ids[i][place] for _earlier, place in rising]
        unit_ids.append([*kept, *(next(fresh) for _unit in source.units[len(kept) :])])
    return Version(patched, source_ids, unit_ids)
