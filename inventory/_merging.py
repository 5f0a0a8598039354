"""The three-way merge of parts: my changes and theirs to one base, field by field.

Whole projects, whose sources and units have ids, are merged by `_project_merging`.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, TypeVar

from inventory import document as parts
from inventory._pairing import partners, title_of
from inventory.differences import Difference, _compare
from inventory.document import Calculator, Part, Unit
from inventory.methods.registry import followed

Value = TypeVar("Value")
AnyPart = TypeVar("AnyPart", bound=Part)
Side = Literal["mine", "theirs"]
# As in `Difference`: a field's name, or a list's name with the name of one of its items.
Path: TypeAlias = list[str | list[str]]

# Half of one of these from each person would be a value that neither has entered.
_WHOLE = (
    *(parts.Point, parts.LineString, parts.Polygon, parts.Utm),
    *(parts.Attachment, parts.CheckedLimit, parts.Answer, parts.Pinned, parts.SeriesWinds),
)
_TOGETHER: dict[type[Part], tuple[str, ...]] = {
    parts.Source: ("geometry", "width_m"),
    parts.Receptor: ("x", "y", "outline"),
    parts.Measurement: ("x", "y"),
    parts.Grid: ("x_min", "y_min"),
    parts.Plan: ("file", "first", "second", "third"),
    parts.Gaussian: ("series", "series_answers"),
    parts.Measure: ("source", "unit"),
}
# A list holds one of these for each code, so two people who add the same code have added the same item.
_CODED = (
    parts.Release,
    parts.Substance,
    parts.Group,
    parts.CheckedLimit,
    parts.Answer,
    parts.ModeSet,
    parts.StackLimit,
)
_ASKED_OF_CALCULATOR = ("method", "inputs", "reasons", "coefficients", "from_project", "edition")


def is_clash(base: object, mine: object, theirs: object) -> bool:
    """Both have changed the field, and to different values."""
    return mine != base and theirs != base and mine != theirs


def merged_field(base: Value, mine: Value, theirs: Value) -> Value:
    """The value of whoever has changed it. In a clash that is mine."""
    return theirs if mine == base else mine


@dataclass(frozen=True)
class Clash:
    path: Path
    # From their values to mine. Against a deletion, from the base to the values of the one who did not delete.
    differences: list[Difference]
    deleted_by: Side | None
    # It changes with their value, so that a choice never covers a value that was not shown.
    key: str


def keep_mine(_clash: Clash) -> Side:
    return "mine"


@dataclass
class Merger:
    """`choose` decides each clash, and `clashes` lists those that were met."""

    choose: Callable[[Clash], Side] = keep_mine
    clashes: list[Clash] = field(default_factory=list)

    def merge(self, path: Path, base: Any, mine: Any, theirs: Any) -> Any:
        """Of any value in a document. None is a part that is absent."""
        if not is_clash(base, mine, theirs):
            return merged_field(base, mine, theirs)
        if isinstance(mine, Unit) and isinstance(theirs, Unit):
            return self._unit(path, base, mine, theirs)
        if isinstance(mine, Part) and type(mine) is type(theirs) and not isinstance(mine, _WHOLE):
            return self._part(path, base or type(mine)(), mine, theirs)
        if isinstance(mine, dict):
            keys = sorted({*mine, *theirs})
            values = {key: self.merge([*path, key], base.get(key), mine.get(key), theirs.get(key)) for key in keys}
            return {key: value for key, value in values.items() if value is not None}
        if any(isinstance(value, tuple) and value and isinstance(value[0], Part) for value in (mine, theirs)):
            return self._list(path, base or (), mine or (), theirs or ())
        return self.whole(path, base, mine, theirs)

    def whole(self, path: Path, base: Value, mine: Value, theirs: Value) -> Value:
        """As one field."""
        if not is_clash(base, mine, theirs):
            return merged_field(base, mine, theirs)
        return mine if self.ask(path, base, mine, theirs) == "mine" else theirs

    def ask(self, path: Path, base: object, mine: object, theirs: object) -> Side:
        deleted_by: Side | None = None
        shown = (theirs, mine)
        if isinstance(base, Part) and None in (mine, theirs):
            deleted_by = "mine" if mine is None else "theirs"
            shown = (base, mine or theirs)
        asked = repr((path, base, theirs, deleted_by, len(self.clashes)))
        key = hashlib.sha256(asked.encode()).hexdigest()[:16]
        self.clashes.append(Clash(path, list(_compare(path, *shown)), deleted_by, key))
        return self.choose(self.clashes[-1])

    def _part(self, path: Path, base: AnyPart, mine: AnyPart, theirs: AnyPart) -> AnyPart:
        versions = (base, mine, theirs)
        together = _TOGETHER.get(type(mine), ())
        values = self.whole(path, *({name: getattr(part, name) for name in together} for part in versions))
        for name in type(mine).model_fields:
            if name not in together:
                values[name] = self.merge([*path, name], *(getattr(part, name) for part in versions))
        return type(mine)(**values)

    def _list(self, path: Path, base: Sequence[Part], mine: Sequence[Part], theirs: Sequence[Part]) -> tuple[Part, ...]:
        """In their order, and then what only I have."""
        my_partners, their_partners = partners(base, mine), partners(base, theirs)
        my_items = {partner.place: mine[i] for i, partner in my_partners.items()}
        unsure = {partner.place for partner in (*my_partners.values(), *their_partners.values()) if not partner.is_sure}
        added = [item for i, item in enumerate(mine) if i not in my_partners]

        def at(item: Part) -> Path:
            return [*path[:-1], [str(path[-1]), title_of(item)]]

        merged: list[Part | None] = []
        for i, their in enumerate(theirs):
            if partner := their_partners.get(i):
                merge = self.whole if partner.place in unsure else self.merge
                merged.append(merge(at(their), base[partner.place], my_items.pop(partner.place, None), their))
            elif twin := next((item for item in added if _is_same_addition(item, their)), None):
                added.remove(twin)
                merged.append(self.whole(at(their), None, twin, their))
            else:
                merged.append(their)
        merged += [self.whole(at(base[j]), base[j], item, None) for j, item in my_items.items()]
        return (*(item for item in merged if item is not None), *added)

    def _unit(self, path: Path, base: Unit, mine: Unit, theirs: Unit) -> Unit:
        """All three are first worked for the merged inputs, so calculated amounts neither clash nor mix."""
        versions = (base, mine, theirs)
        bare = (unit.model_copy(update={"calculator": None, "releases": ()}) for unit in versions)
        own = self._part(path, *bare)
        calculator = self._calculator([*path, "calculator"], *(unit.calculator for unit in versions))
        # Without a calculator, only the one who removed it has changed the calculated releases.
        worked_by = [calculator or (unit.calculator and base.calculator) for unit in versions]
        hours = own.hours_per_year if calculator else base.hours_per_year
        worked = [_worked(unit, asked, hours) for unit, asked in zip(versions, worked_by, strict=True)]
        releases = self.merge([*path, "releases"], *(unit.releases for unit in worked))
        calculator = calculator and merged_field(*(unit.calculator for unit in worked))
        return followed(own.model_copy(update={"calculator": calculator, "releases": releases}))

    def _calculator(
        self, path: Path, base: Calculator | None, mine: Calculator | None, theirs: Calculator | None
    ) -> Calculator | None:
        """Another method or option may give the numbers another meaning, so then the calculator is one field."""
        asked = [calculator and _entered(calculator) for calculator in (base, mine, theirs)]
        if not (base and mine and theirs) or _changes_meaning(base, mine, theirs):
            return mine if self.whole(path, *asked) == asked[1] else theirs
        values = {}
        for name in _ASKED_OF_CALCULATOR:
            merger = self if name in ("inputs", "reasons") else Merger()  # Nobody types the others.
            values[name] = merger.merge([*path, name], *(getattr(one, name) for one in (base, mine, theirs)))
        return Calculator(**values)


def _is_same_addition(mine: Part, theirs: Part) -> bool:
    return mine == theirs or (isinstance(mine, _CODED) and title_of(mine) == title_of(theirs))


def _entered(calculator: Calculator) -> Calculator:
    return Calculator(method=calculator.method, inputs=calculator.inputs, reasons=calculator.reasons)


def _changes_meaning(base: Calculator, mine: Calculator, theirs: Calculator) -> bool:
    def options(calculator: Calculator) -> tuple[str, dict[str, str]]:
        return calculator.method, {name: value for name, value in calculator.inputs.items() if isinstance(value, str)}

    has_one_method = base.method == mine.method == theirs.method
    return not has_one_method or options(mine) != options(theirs)


def _worked(unit: Unit, calculator: Calculator | None, hours_per_year: float | None) -> Unit:
    """The unit keeps what tells its own filters and F from those that its calculator gave."""
    if calculator is None:
        return unit
    asked = {name: getattr(calculator, name) for name in _ASKED_OF_CALCULATOR}
    calculator = (unit.calculator or Calculator()).model_copy(update=asked)
    return followed(unit.model_copy(update={"calculator": calculator, "hours_per_year": hours_per_year}))
