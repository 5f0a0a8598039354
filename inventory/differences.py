"""Two documents compared field by field, for a project's history, an import's preview and a reviewer."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from inventory._filing_kinds import FILING_KINDS
from inventory.document import Document, LineString, Measure, Part, Point, Polygon
from inventory.formatting import DASH, exact
from inventory.glossary import CHOICES, LABELS, item_title
from inventory.methods.naming import BY_INPUT, input_label, method_title, option_label

LONGEST_VALUE = 300
ITEM = {"item": True}
_SHOWN_BY_RELEASES = (["calculator", "settling"], ["calculator", "parts"])


class Difference(NamedTuple):
    """Plain JSON, in no language. A step of the path is a field's name, or a list's name with one of its items."""

    path: list[Any]
    old: Any
    new: Any

    @property
    def fields(self) -> list[str]:
        return [step if isinstance(step, str) else step[0] for step in self.path]

    @property
    def where(self) -> str:
        words = [str(LABELS.get(s, s)) if isinstance(s, str) else item_title(*s) for s in self.path]
        if self.fields == ["measures", "origin"]:
            words[-1] = _("Where the figure comes from")
        elif self._is_method:
            words[-1] = _("Method")
        elif self._is_input:
            words[-1] = input_label(self.fields[-1])
        return " › ".join(words)

    @property
    def before(self) -> str:
        return DASH if ITEM in (self.old, self.new) else self._in_words(self.old)

    @property
    def after(self) -> str:
        if ITEM in (self.old, self.new):
            return _("added") if self.new else _("removed")
        return self._in_words(self.new)

    @property
    def _is_method(self) -> bool:
        return self.fields[-2:] == ["calculator", "method"]

    @property
    def _is_input(self) -> bool:
        return self.fields[-3:-2] == ["calculator"] and self.fields[-2] in BY_INPUT

    def _in_words(self, value: Any) -> str:
        if isinstance(value, str) and self._is_method:
            return _shown("", method_title(value))
        if isinstance(value, str) and self._is_input:
            return _shown("", option_label(self.fields[-1], value))
        if self.fields == ["kind"]:
            return str(FILING_KINDS[value].name)
        return _shown(self.fields[-1], value)


def differences(old: Document, new: Document) -> list[Difference]:
    return list(_compare([], old, new))


def _compare(path: list[Any], old: Any, new: Any) -> Iterator[Difference]:
    if old == new or path[-1:] in (["files"], ["worked_for"]) or path[-2:] in _SHOWN_BY_RELEASES:
        return
    kinds = {type(value) for value in (old, new) if value is not None}
    if len(kinds) == 1 and issubclass(kind := kinds.pop(), Part) and kind not in (Point, LineString, Polygon):
        if None in (old, new):
            yield Difference(path, old and ITEM, new and ITEM)
        if new is not None:
            earlier = old or _blank(kind)
            for name in kind.model_fields:
                if (before := getattr(earlier, name)) != (after := getattr(new, name)):
                    yield from _compare([*path, name], before, after)
    elif isinstance(old, dict) or isinstance(new, dict):
        for key in sorted({*(old or ()), *(new or ())}):
            yield from _compare([*path, key], (old or {}).get(key), (new or {}).get(key))
    elif any(isinstance(value, tuple) and value and isinstance(value[0], Part) for value in (old, new)):
        for name, before, after in _paired(old or (), new or ()):
            yield from _compare([*path[:-1], [path[-1], name]], before, after)
    else:
        yield Difference(path, _plain(old), _plain(new))


@cache
def _blank(kind: type[Part]) -> Part:
    return kind()


def name_of(item: object) -> str:
    """What a person calls an item of a list."""
    if isinstance(item, Measure):  # The same thing is often done at several sources.
        return f"{item.source} {item.name}".strip()
    return str(next(filter(None, (getattr(item, name, None) for name in ("number", "code", "substance", "name"))), ""))


def _paired(old: Sequence[Part], new: Sequence[Part]) -> Iterator[tuple[str, Part | None, Part | None]]:
    """By name; what is left, by place, which finds an item that was renamed."""
    waiting = defaultdict(list)
    for i, item in enumerate(old):
        waiting[name_of(item)].append(i)
    partners = [waiting[name_of(item)].pop(0) if waiting[name_of(item)] else None for item in new]
    left = set(range(len(old))) - set(partners)
    for i, (item, partner) in enumerate(zip(new, partners, strict=True)):
        if partner is None and i in left:
            left.remove(partner := i)
        yield name_of(item) or f"#{i + 1}", None if partner is None else old[partner], item
    for i in sorted(left):
        yield name_of(old[i]) or f"#{i + 1}", old[i], None


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else getattr(value, "coordinates", value)


def _shown(field: str, value: Any) -> str:
    if value in (None, "", [], ()):
        return DASH
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return exact(value)
    if isinstance(value, list | tuple):
        value = f"({'; '.join(_shown(field, item) for item in value[:LONGEST_VALUE])})"
    text = str(CHOICES.get(field, {}).get(value, value))
    return text if len(text) <= LONGEST_VALUE else f"{text[:LONGEST_VALUE]}…"
