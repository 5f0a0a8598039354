"""How many slips of the hand ZDG notices: each number of each example is replaced by its usual slips, one at a time."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from dispersion.audit.report import doubts_of
from dispersion.audit.running import with_trials
from dispersion.calculation import calculate, control_points
from inventory.checks import check
from inventory.document import Document
from inventory.example_names import EXAMPLES
from inventory.findings import BadInput
from tests import plants

HARMFUL_SHARE = 0.75
GROUND_M = 400
# The end of an input's name, and the factor and the offset that give its value in another metric unit.
OTHER_UNITS = {
    r"height_m": [(100, 0), (1, GROUND_M)],  # cm; above sea level
    r"area_m2": [(1e-4, 0)],  # ha
    r"_m": [(100, 0)],  # cm
    r"_mm": [(0.1, 0)],  # cm
    r"m3_s": [(3600, 0), (60, 0)],  # m³/h; m³/min
    r"m3_h": [(1 / 3600, 0)],  # m³/s
    r"_m_s": [(3.6, 0)],  # km/h
    r"_l_s": [(3.6, 0)],  # m³/h
    r"_c": [(1, 273)],  # K
    r"g_s": [(3.6, 0)],  # kg/h
    r"per_hour": [(1 / 3.6, 0)],  # kg/s for t/h, and the like
    r"percent": [(0.01, 0)],  # a fraction of one
    r"hours_per_year": [(1 / 24, 0)],  # days
}
# Numbers inside a calculator's text, such as "0.012; 0.007" and "0143: 35". A code is no quantity.
_LISTED = re.compile(r"(?<![\w.-])(?!\d{4}(?::|$))\d+(?:\.\d+)?(?![\w.:-])")
_NOT_QUANTITIES = ("number", "unit", "zone", "hazard_class")

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Mutant:
    example: str
    path: Path
    slip: str
    value: float | str

    @property
    def place(self) -> str:
        return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)[1:]

    @property
    def input(self) -> str:
        if "inputs" in self.path:
            return "a calculator's input"
        return "coordinates" if {"coordinates", "outline", "x", "y"} & set(self.path) else _name(self.path)

    def document(self) -> Document:
        """Raises BadInput where ZDG refuses it."""
        data = plants.example(self.example)
        _at(data, self.path[:-1])[self.path[-1]] = self.value
        return plants.checked(data)


def _at(data: Any, path: Path) -> Any:
    for step in path:
        data = data[step]
    return data


def _name(path: Path) -> str:
    return next(step for step in reversed(path) if isinstance(step, str))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _leaves(data: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if isinstance(data, dict | list):
        for step, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _leaves(item, (*path, step))
    elif _name(path) not in _NOT_QUANTITIES:
        yield path, data


def _scaled(name: str, value: float) -> Iterator[tuple[str, float]]:
    yield from (("× 10", value * 10), ("÷ 10", value / 10), ("× 1000", value * 1000), ("÷ 1000", value / 1000))
    units = next((units for ending, units in OTHER_UNITS.items() if name.endswith(ending)), [])
    yield from (("another unit", value * factor + offset) for factor, offset in units)


def _neighbours(numbers: dict[Path, float], path: Path) -> Iterator[float]:
    """The cells to its left and right, and those of its column in the rows above and below."""

    def column(of: Path) -> tuple[object, ...]:
        return (*(step for step in of[:-1] if isinstance(step, str)), of[-1])

    for line in ([p for p in numbers if p[:-1] == path[:-1]], [p for p in numbers if column(p) == column(path)]):
        index = line.index(path)
        yield from (numbers[line[i]] for i in (index - 1, index + 1) if 0 <= i < len(line))


def mutants_of(example: str) -> Iterator[Mutant]:
    leaves = dict(_leaves(plants.example(example)))
    numbers = {path: value for path, value in leaves.items() if _is_number(value)}
    for path, value in leaves.items():
        slips: list[tuple[str, float | str]] = []
        if path in numbers:
            slips += [*_scaled(_name(path), value), *(("a neighbour's cell", n) for n in _neighbours(numbers, path))]
        elif "inputs" in path:
            for found in _LISTED.finditer(value):
                for slip, number in _scaled(_name(path), float(found[0])):
                    slips.append((slip, f"{value[: found.start()]}{number:.12f}{value[found.end() :]}"))
        yield from (Mutant(example, path, slip, new) for slip, new in dict.fromkeys(slips) if new != value)


def highest_share(document: Document) -> float:
    return max((criterion.worst.total_share for criterion in control_points(document)), default=0.0)


def harmful_mutants(example: str, counts: Counter[str]) -> Iterator[Mutant]:
    """Those that ZDG calculates, and that lower the highest share by a quarter or more."""
    original = plants.checked(plants.example(example))
    share = highest_share(original)
    for mutant in mutants_of(example):
        counts["made"] += 1
        try:
            document = mutant.document()
        except BadInput:
            counts["refused"] += 1
            continue
        if document.input_hash != original.input_hash and highest_share(document) <= HARMFUL_SHARE * share:
            yield mutant


def findings_of(document: Document, is_tried: bool) -> set[tuple[str, str]]:
    """The code and the field of each warning and point to check."""
    doubts = doubts_of(document, with_trials(document, calculate(document)) if is_tried else None)
    return {(found.code, found.place) for found in check(document)} | {(found.code, found.field) for found in doubts}


def points_at(field: str, mutant: Mutant) -> bool:
    """At the input itself, at a part that holds it, or at anything in its row: its source, receptor or substance."""
    has_row = isinstance(mutant.path[1], int) if len(mutant.path) > 1 else False
    row = f"{mutant.path[0]}[{mutant.path[1]}]" if has_row else mutant.place
    if field == "sources":
        return False
    return field.startswith(row) or mutant.place.startswith((f"{field}.", f"{field}["))


def is_flagged(mutant: Mutant, before: set[tuple[str, str]]) -> bool:
    """By a finding that the example itself does not have. The rules come first, as they need no calculation."""
    document = mutant.document()
    return any(
        points_at(field, mutant) for is_tried in (False, True) for _, field in findings_of(document, is_tried) - before
    )


def report(flagged: dict[Mutant, bool]) -> None:
    print(f"Flagged: {sum(flagged.values())} of {len(flagged)} ({sum(flagged.values()) / len(flagged):.0%})")
    for group_of in (lambda mutant: mutant.slip, lambda mutant: mutant.input):
        found = Counter(group_of(mutant) for mutant in flagged if flagged[mutant])
        for group, count in Counter(map(group_of, flagged)).most_common():
            print(f"  {group}: {found[group]} of {count}")
        print()


def run() -> None:
    counts, flagged = Counter[str](), dict[Mutant, bool]()
    for example in EXAMPLES:
        before = findings_of(plants.checked(plants.example(example)), is_tried=True)
        flagged |= {mutant: is_flagged(mutant, before) for mutant in harmful_mutants(example, counts)}
    print(f"Slips made: {counts['made']}; refused as errors: {counts['refused']}; harmful: {len(flagged)}")
    report(flagged)
