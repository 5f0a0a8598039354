"""How many slips of the hand ZDG notices: each number of each example is replaced by its usual slips, one at a time."""

import copy
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from benchmarks._other_plants import other_plants
from dispersion.audit.report import doubts_of
from dispersion.audit.running import with_trials
from dispersion.calculation import calculate, control_points
from dispersion.result import Place
from inventory.checks import check
from inventory.document import Document
from inventory.example_names import EXAMPLES
from inventory.findings import BadInput
from tests import plants

HARMFUL_SHARE = 0.75
_LEAST_PART = 0.2  # below a quarter, for the search's tolerance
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
# From an input's name and value to each slip's name and value.
Slips = Callable[[str, float], Iterator[tuple[str, float]]]


@cache
def _data_of(plant: str) -> dict[str, Any]:
    return plants.example(plant) if plant in EXAMPLES else other_plants()[plant]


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
        data = copy.deepcopy(_data_of(self.example))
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


def usual_slips(name: str, value: float) -> Iterator[tuple[str, float]]:
    yield from (("× 10", value * 10), ("÷ 10", value / 10), ("× 1000", value * 1000), ("÷ 1000", value / 1000))
    units = next((units for ending, units in OTHER_UNITS.items() if name.endswith(ending)), [])
    yield from (("another unit", value * factor + offset) for factor, offset in units)


def typing_slips(_name: str, value: float) -> Iterator[tuple[str, float]]:
    """No rule was written for these. Keep it so, or they measure nothing."""
    yield from (("× 100", value * 100), ("÷ 100", value / 100), ("the other sign", -value))
    text = f"{value:.10f}".rstrip("0").rstrip(".")
    digits = [i for i, sign in enumerate(text) if sign.isdigit() and text[: i + 1].strip("-0.")]
    if digits:
        first = digits[0]
        yield "the first digit twice", float(text[: first + 1] + text[first:])
    if len(digits) > 1:
        first, second = digits[:2]
        yield "the first digit lost", float(text[:first] + text[first + 1 :])
        swapped = text[:first] + text[second] + text[first + 1 : second] + text[first] + text[second + 1 :]
        yield "two digits swapped", float(swapped)


def _neighbours(numbers: dict[Path, float], path: Path) -> Iterator[float]:
    """The cells to its left and right, and those of its column in the rows above and below."""

    def column(of: Path) -> tuple[object, ...]:
        return (*(step for step in of[:-1] if isinstance(step, str)), of[-1])

    for line in ([p for p in numbers if p[:-1] == path[:-1]], [p for p in numbers if column(p) == column(path)]):
        index = line.index(path)
        yield from (numbers[line[i]] for i in (index - 1, index + 1) if 0 <= i < len(line))


def mutants_of(example: str, slips_of: Slips = usual_slips) -> Iterator[Mutant]:
    leaves = dict(_leaves(_data_of(example)))
    numbers = {path: value for path, value in leaves.items() if _is_number(value)}
    for path, value in leaves.items():
        slips: list[tuple[str, float | str]] = []
        if path in numbers:
            slips += slips_of(_name(path), value)
            if slips_of is usual_slips:
                slips += (("a neighbour's cell", number) for number in _neighbours(numbers, path))
        elif "inputs" in path:
            for found in _LISTED.finditer(value):
                for slip, number in slips_of(_name(path), float(found[0])):
                    slips.append((slip, f"{value[: found.start()]}{number:.12f}{value[found.end() :]}"))
        yield from (Mutant(example, path, slip, new) for slip, new in dict.fromkeys(slips) if new != value)


def worst_place(document: Document) -> Place | None:
    places = (criterion.worst for criterion in control_points(document))
    return max(places, key=lambda place: place.total_share, default=None)


def _can_matter(mutant: Mutant, original: Document, worst: Place) -> bool:
    """A slip in one source takes away at most that source's part, unless it moves the 500 m line."""
    if mutant.path[0] != "sources" or ("geometry" in mutant.path and not original.site.outline):
        return True
    number = original.sources[int(mutant.path[1])].number
    part = sum(found.share for found in worst.contributors if found.source == number)
    return part >= _LEAST_PART * worst.total_share


def harmful_mutants(example: str, slips_of: Slips) -> Iterator[Mutant]:
    """Those that ZDG calculates, and that lower the highest share by a quarter or more."""
    original = plants.checked(_data_of(example))
    worst = worst_place(original)
    assert worst
    for mutant in (mutant for mutant in mutants_of(example, slips_of) if _can_matter(mutant, original, worst)):
        try:
            document = mutant.document()
        except BadInput:
            continue
        if document.input_hash != original.input_hash:
            place = worst_place(document)
            if place is None or place.total_share <= HARMFUL_SHARE * worst.total_share:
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


def _measure(names: Sequence[str], slips_of: Slips) -> dict[Mutant, bool]:
    flagged: dict[Mutant, bool] = {}
    for name in names:
        before = findings_of(plants.checked(_data_of(name)), is_tried=True)
        flagged |= {mutant: is_flagged(mutant, before) for mutant in harmful_mutants(name, slips_of)}
    return flagged


def run() -> None:
    for title, names, slips_of in (
        ("The examples, usual slips", EXAMPLES, usual_slips),
        ("The examples, typing slips", EXAMPLES, typing_slips),
        ("Other plants, usual slips", tuple(other_plants()), usual_slips),
    ):
        print(title)
        report(_measure(names, slips_of))
