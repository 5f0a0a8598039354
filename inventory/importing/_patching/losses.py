"""Which of an import's changes take something away, rather than put one value in the place of another."""

from collections.abc import Sequence
from typing import Any

from inventory.differences import ITEM, Difference, _compare, name_of
from inventory.document import Cleaning, Document, Receptor, Release, Source, Unit

_EMPTY: tuple[object, ...] = (None, "", (), [])
_DEFAULTS = {
    name: field.default
    for part in (Source, Unit, Release, Cleaning, Receptor)
    for name, field in part.model_fields.items()
    if name not in ("kind", "calculated")
}


def losses_among(changes: Sequence[Difference], before: Document) -> list[Difference]:
    losses = []
    gone: list[Any] = []
    renamed = {repr(change.path[:-1]) for change in changes if change.fields[-1] in ("substance", "name")}
    for change in changes:
        is_key = change.fields[0] == "sources" and change.fields[-1] in ("substance", "number")
        if is_key and change.old not in _EMPTY and repr(change.path[:-1]) in renamed:
            # Two items that share a place in their list are compared as one, though the first is gone.
            gone = change.path[:-1]
            losses.append(Difference([*gone[:-1], [gone[-1][0], str(change.old)]], ITEM, None))
        elif _is_loss(change) and not (gone and change.path[: len(gone)] == gone):
            losses.append(change)
    return [_with_contents(loss, before) if loss.old == ITEM else loss for loss in losses]


def _with_contents(loss: Difference, before: Document) -> Difference:
    """“Unit 5” alone does not tell anybody what is lost."""
    item: Any = before
    for step in loss.path:
        found = getattr(item, step if isinstance(step, str) else step[0], None)
        item = (
            found if isinstance(step, str) else next((each for each in found or () if name_of(each) == step[1]), None)
        )
    held = _compare([], item, type(item)()) if item else ()
    words = (each.where if each.old == ITEM else f"{each.where}: {each.before}" for each in held)
    return Difference(loss.path, "; ".join(words), loss.after)


def _is_loss(change: Difference) -> bool:
    name = change.fields[-1]
    if change.old in _EMPTY or "calculator" in change.fields[:-1]:
        return False
    if change.new in _EMPTY or change.fields == ["site", "outline"]:
        return True
    if name == "geometry":  # A line or an area that gives way to a simpler shape.
        return _depth(change.new) < _depth(change.old)
    return name in _DEFAULTS and bool(change.new == _DEFAULTS[name])


def _depth(coordinates: object) -> int:
    return 1 + _depth(coordinates[0]) if isinstance(coordinates, tuple | list) and coordinates else 0
