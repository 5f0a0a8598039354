"""The devices and controls of the calculators' tables that fit a source, and a few heights.

Each is a measure for the consultant to confirm. It costs 1, since no table has prices.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise, starmap
from math import ceil, dist, floor
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import override

from inventory.checks.sources import GREATEST_HEIGHT_M
from inventory.document import NAME_LENGTH, Calculator, Cleaning, Document, LineString, Measure, Point, Source, Unit
from inventory.findings import BadInput
from inventory.formatting import plain
from inventory.measures.reach import particles_of
from inventory.methods.common import CONTROLS, DEVICES
from inventory.methods.declaration import Choice, Coefficient, Method
from inventory.methods.overlaps import control_name, takes_no_device
from inventory.methods.registry import METHODS, estimate
from inventory.methods.working import Working
from inventory.outlets import has_outlet

HEIGHTS_TIMES = (1.5, 2, 3)
ROAD_WIDTHS = 10
# Lying in a pit is nothing that a plant can buy.
_NOT_MEASURES = ("pit",)


class Entry(NamedTuple):
    """A device or a control in one method's table, with the inputs that it is looked up by."""

    method: str
    key: str
    inputs: Mapping[str, str] = {}


# For dust whose own method has no table of them.
GENERAL_DEVICES = (
    Entry("ore-processing", "cyclone"),
    Entry("ore-processing", "scrubber"),
    Entry("stone-processing", "filter"),
    Entry("mining-default", "filter", {"operation": "transfer"}),
    Entry("asphalt-plant", "filter", {"plant": "drum"}),
)
POINT_CONTROLS = tuple(Entry("stone-processing", key, {"operation": "crushing-dry"}) for key in ("sprays", "enclosure"))
ROAD_CONTROLS = tuple(Entry("unpaved-road-npi", key) for key in ("watering", "heavy-watering"))
AREA_CONTROLS = tuple(Entry("wind-erosion", key) for key in ("wind-breaks", "sprays", "enclosure"))


def proposals_for(document: Document, source: Source, codes: Collection[str]) -> list[Measure]:
    """Against these substances, the mildest of each kind first. They are worded in Georgian, for the dossier."""
    units = [unit for unit in source.units if any(r.substance in codes and r.g_s for r in unit.releases)]
    with override("ka"):
        by_unit = [list(_for_unit(document, source, unit, codes)) for unit in units]
        proposed = [*_placed(source, units, by_unit), *_heights(source)]
    return [measure.model_copy(update={"source": source.number}) for measure in proposed]


def _placed(source: Source, units: Sequence[Unit], by_unit: Sequence[list[Measure]]) -> list[Measure]:
    """What fits all the source's units alike is one measure. Any other needs a number to name its unit by."""
    if len(units) == len(source.units) and all(found == by_unit[0] for found in by_unit):
        return by_unit[0] if by_unit else []
    numbers = [unit.number for unit in source.units]
    return [
        measure.model_copy(update={"unit": unit.number})
        for unit, found in zip(units, by_unit, strict=True)
        if unit.number is not None and numbers.count(unit.number) == 1
        for measure in found
    ]


def _for_unit(document: Document, source: Source, unit: Unit, codes: Collection[str]) -> Iterator[Measure]:
    """A unit gets devices or controls, never both: the tables treat many of them as alternatives."""
    working = estimate(unit.calculator, unit) if unit.calculator else None
    particles = particles_of(document, unit)
    is_dusty = not particles.isdisjoint(codes)
    if is_dusty and has_outlet(source) and _takes_device(working):
        yield from _devices(unit, particles, working)
    elif working and "controls" in working.method.by_name:
        yield from (found for found in _own_controls(unit, working) if not set(found.substances).isdisjoint(codes))
    elif is_dusty and not has_outlet(source):
        yield from _general_controls(source, particles)


def _takes_device(working: Working | None) -> bool:
    return not (working and (takes_no_device(working) or any(one.is_cleaned for one in working.natures.values())))


def _devices(unit: Unit, particles: set[str], working: Working | None) -> Iterator[Measure]:
    cleanings = (release.cleaning for release in unit.releases if release.substance in particles)
    present = max((cleaning.percent or 0.0 for cleaning in cleanings if cleaning), default=0.0)
    for entries in (_own_devices(working), GENERAL_DEVICES):
        rated = [(percent, entry) for entry in entries if (percent := _efficiency(entry, particles)) > present]
        for percent, entry in sorted(rated, key=lambda pair: pair[0]):
            name = str(DEVICES[entry.key])
            origin = _origin(METHODS[entry.method], "cleaning_percent", percent)
            yield Measure(name=name, cleaning=Cleaning(device=name, design_percent=percent), origin=origin)
        if rated:
            return


def _own_devices(working: Working | None) -> list[Entry]:
    choice = working.method.by_name.get("cleaner") if working else None
    if working is None or not isinstance(choice, Choice):
        return []
    return [Entry(working.method.name, key, working.values) for key in choice.offered(working.values)]


def _efficiency(entry: Entry, particles: set[str]) -> float:
    """A measure has one for the dust and its PM10, so where the table gives two, it takes the lower."""
    percent = _looked_up(entry, "cleaning_percent")
    if "0008" in particles and "cleaning_pm10_percent" in METHODS[entry.method].by_name:
        return min(percent, _looked_up(entry, "cleaning_pm10_percent"))
    return percent


def _looked_up(entry: Entry, name: str) -> float:
    declared, inputs = METHODS[entry.method].by_name[name], {**entry.inputs, "cleaner": entry.key}
    assert isinstance(declared, Coefficient)
    if not inputs.keys() >= set(declared.by):
        return 0.0
    return float(declared.lookup(*(inputs[by] for by in declared.by)) or 0.0)


def _own_controls(unit: Unit, working: Working) -> list[Measure]:
    """The calculator is run with each, so one that replaces a weaker control counts only for the difference."""
    choice, proposed = working.method.by_name["controls"], []
    assert isinstance(choice, Choice)
    for key in choice.offered(working.values):
        if key not in _NOT_MEASURES:
            with suppress(BadInput):  # Its table has no figure here.
                proposed += _added_control(unit, working, key)
    return sorted(proposed, key=lambda measure: measure.reduction_percent or 0.0)


def _added_control(unit: Unit, working: Working, key: str) -> list[Measure]:
    controls = "; ".join([*working.values.get("controls", ()), key])
    inputs = working.calculator.inputs | {"controls": controls}
    tried = estimate(Calculator.model_validate(dict(working.calculator) | {"inputs": inputs}), unit)
    after = {release.substance: _emitted(release.g_s, release.cleaning) for release in tried.releases}
    before = {release.substance: _emitted(release.g_s, release.cleaning) for release in working.releases}
    left = {code: after[code] / g_s for code, g_s in before.items() if g_s and after.get(code, g_s) < g_s * (1 - 1e-9)}
    percent = floor(round(1000 * (1 - max(left.values(), default=1.0)), 6)) / 10
    if percent < 1:
        return []
    name = control_name(key)
    remarks = [found.message for found in tried.warnings if found.code == "method_range" and found.place == "controls"]
    origin = " ".join([_origin(working.method, name, tried[name]), *remarks])[:NAME_LENGTH]
    return [Measure(name=str(CONTROLS[key]), substances=tuple(left), reduction_percent=percent, origin=origin)]


def _emitted(g_s: float | None, cleaning: Cleaning | None) -> float:
    return (g_s or 0.0) * (1 - ((cleaning.percent or 0.0) if cleaning else 0.0) / 100)


def _general_controls(source: Source, particles: set[str]) -> Iterator[Measure]:
    is_point, is_road = isinstance(source.geometry, Point), _is_road(source)
    for entry in POINT_CONTROLS if is_point else ROAD_CONTROLS if is_road else AREA_CONTROLS:
        name = control_name(entry.key)
        percent = _looked_up(entry, name)
        yield Measure(
            name=str(CONTROLS[entry.key]),
            substances=tuple(sorted(particles)),
            reduction_percent=percent,
            origin=_origin(METHODS[entry.method], name, percent),
        )


def _is_road(source: Source) -> bool:
    """A short, wide strip is a stockpile."""
    if not isinstance(source.geometry, LineString):
        return False
    length_m = sum(starmap(dist, pairwise(source.geometry.coordinates)))
    return length_m >= ROAD_WIDTHS * (source.width_m or 0.0)


def _origin(method: Method, coefficient: str, percent: float) -> str:
    """With the figure, so that it cannot pass for the origin of another that is typed over it."""
    declared = method.by_name[coefficient]
    assert isinstance(declared, Coefficient)
    return f"{declared.origin} ({method.title}): {plain(percent)} %."


def _heights(source: Source) -> Iterator[Measure]:
    if not (has_outlet(source) and isinstance(source.geometry, Point) and source.height_m):
        return
    for height_m in sorted({ceil(source.height_m * times) for times in HEIGHTS_TIMES}):
        if height_m <= GREATEST_HEIGHT_M:
            yield Measure(name=stack_raising(height_m), height_m=height_m)


def stack_raising(height_m: float) -> str:
    """A height's name, in the dossier's language."""
    with override("ka"):
        return _("Raising the stack to %(height)s m") % {"height": plain(height_m)}
