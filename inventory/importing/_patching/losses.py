"""Which of an import's changes take something away, rather than put one value in the place of another."""

from collections.abc import Mapping, Sequence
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
    sources = {name_of(source): source for source in reversed(before.sources)}
    return [_with_contents(loss, sources) if loss.old == ITEM else loss for loss in losses]


def _with_contents(loss: Difference, sources: Mapping[str, Source]) -> Difference:
    """“Unit 5” alone does not tell anybody what is lost."""
    item: Any = sources.get(loss.path[0][1]) if loss.fields[0] == "sources" else None
    for step, name in zip(loss.path[1:], loss.fields[1:], strict=True):
        item = getattr(item, name, None)
        if not isinstance(step, str):
            item = next((each for each in item or () if name_of(each) == step[1]), None)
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
