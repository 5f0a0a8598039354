"""Measures: each acts on something of the plant's own, and the chosen ones can all be carried out together."""

from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from inventory.checks.common import Findings, required, within
from inventory.checks.sources import GREATEST_HEIGHT_M
from inventory.checks.units import device_findings, efficiency_field
from inventory.document import Cleaning, Document, Measure, Release, Source, Unit
from inventory.findings import BadInput, error, warning
from inventory.formatting import plain
from inventory.measures.reach import kinds_of, reach_of, source_index
from inventory.methods.overlaps import takes_no_device
from inventory.methods.registry import estimate
from inventory.outlets import has_outlet

GREATEST_COST = 1e12
# Smaller costs may be ranks, among which 1 is one.
LEAST_PRICE = 500
UNDATED = "undated_measure"


def measures(document: Document) -> Findings:
    has_prices = any(measure.cost >= LEAST_PRICE for measure in document.measures)
    for i, measure in enumerate(document.measures):
        if has_prices and measure.cost == Measure().cost:
            message = _("It has no price and counts as 1, so the cheapest set will prefer it to those that have one.")
            yield warning("unpriced_measure", f"measures[{i}].cost", message)
        for finding in _of_measure(document, measure):
            yield replace(finding, place=f"measures[{i}].{finding.place}")


def _of_measure(document: Document, measure: Measure) -> Findings:
    yield from _values(measure)
    yield from _particulars(document, measure)
    index = source_index(document, measure)
    if not measure.source:
        message = _("Choose the measure's source. If its source or unit was deleted, delete the measure too.")
        yield from required("source", measure.source, message)
    elif index is None:
        yield error("unknown_source", "source", _("The project has no source %(number)s."), number=measure.source)
    elif document.sources[index].neighbour:
        message = _("%(number)s is a neighbour's source. Measures are for the plant's own.")
        yield error("neighbours_measure", "source", message, number=measure.source)
    elif kinds_of(measure) == ["height_m"]:
        yield from _height(measure, document.sources[index])
    elif len(kinds_of(measure)) == 1:
        yield from _reach(document, measure, document.sources[index])


def _values(measure: Measure) -> Findings:
    kinds = kinds_of(measure)
    if len(kinds) != 1:
        message = _("Give exactly one of a new height, a cleaning and a reduction.")
        yield error("measure_kind", kinds[-1] if kinds else "reduction_percent", message)
    yield from within("height_m", measure.height_m, 0, GREATEST_HEIGHT_M)
    yield from within("reduction_percent", measure.reduction_percent, 0, 100)
    yield from within("cost", measure.cost, 0, GREATEST_COST)
    if measure.cleaning:
        yield from device_findings("cleaning", measure.cleaning)
    if measure.reduction_percent == 100:
        message = _("At 100 percent nothing is emitted, and the norm is zero.")
        yield warning("total_reduction", "reduction_percent", message)
    elif measure.reduction_percent and 0 < measure.reduction_percent < 1:
        message = _("An efficiency of %(value)s percent is unusually low. Is it a fraction of one?")
        yield warning("fractional_efficiency", "reduction_percent", message, value=plain(measure.reduction_percent))


def _particulars(document: Document, measure: Measure) -> Findings:
    if not measure.chosen:
        return
    if not measure.name:
        yield warning("nameless_measure", "name", _("Say what is done, for the dossier's chapter of measures."))
    if measure.due is None:
        yield warning(UNDATED, "due", _("A chosen measure needs its date before the project is submitted."))
    elif measure.due.year > document.last_year:
        message = _("This is after %(year)s, the last year of the norms that count on the measure.")
        yield warning("late_measure", "due", message, year=document.last_year)


def _height(measure: Measure, source: Source) -> Findings:
    assert measure.height_m is not None
    if not has_outlet(source):
        message = _("%(number)s is a fugitive source, which has no stack to raise.")
        yield error("fugitive_height", "height_m", message, number=source.number)
    elif source.height_m is not None and measure.height_m <= source.height_m:
        message = _("The source is %(height)s m high already. Enter its whole new height.")
        yield warning("no_improvement", "height_m", message, height=plain(source.height_m))
    if measure.unit is not None or measure.substances:
        message = _("A height is the whole source's, so the unit and the substances do not narrow it.")
        yield warning("narrowed_height", "substances" if measure.substances else "unit", message)


def _reach(document: Document, measure: Measure, source: Source) -> Findings:
    named = sum(unit.number == measure.unit for unit in source.units)
    if measure.unit is not None and named != 1:
        message = _("%(number)s must have exactly one unit numbered %(unit)s, but has %(count)s.")
        yield error("unknown_unit", "unit", message, number=source.number, unit=measure.unit, count=named)
        return
    reached = [(source.units[j], source.units[j].releases[k]) for _i, j, k in reach_of(document, measure)]
    released = {release.substance for _unit, release in reached}
    if missing := [code for code in measure.substances if code not in released]:
        finding = warning if reached else error
        message = _("Where this measure acts, nothing releases %(codes)s.")
        yield finding("idle_measure", "substances", message, codes=", ".join(missing[:10]))
    elif not reached and measure.cleaning:
        message = _("Without codes, cleaning takes only particles, and none are released here. Name the substances.")
        yield error("idle_measure", "substances", message)
    elif not reached:
        yield error("idle_measure", "source", _("This source releases nothing. Add a unit and its substances."))
    if measure.cleaning:
        yield from _replaced_cleaning(measure.cleaning, reached)


def _replaced_cleaning(cleaning: Cleaning, reached: list[tuple[Unit, Release]]) -> Findings:
    place = efficiency_field("cleaning", cleaning)
    present = max((release.cleaning.percent or 0.0 for _unit, release in reached if release.cleaning), default=0.0)
    if cleaning.percent is not None and cleaning.percent < present:
        message = _("This replaces cleaning of %(percent)s percent. For a second stage, enter the efficiency of both.")
        yield warning("no_improvement", place, message, percent=plain(present))
    if any(_is_already_controlled(unit, release) for unit, release in reached):
        message = _("The calculator's figure already includes cleaning or a reduction. Make sure that this adds to it.")
        yield warning("counted_once", place, message)


def _is_already_controlled(unit: Unit, release: Release) -> bool:
    if unit.calculator and release.calculated and not release.cleaning:
        with suppress(BadInput):  # The calculator's own check names the field.
            working = estimate(unit.calculator, unit)
            nature = working.natures.get(release.substance)
            return bool(nature and nature.is_cleaned) or takes_no_device(working)
    return False


def chosen_together(document: Document) -> Findings:
    """Two filters, or two covers, do not simply multiply."""
    taken: dict[tuple[str, object], int] = {}
    for i, measure in enumerate(document.measures):
        if not measure.chosen or len(kinds := kinds_of(measure)) != 1 or source_index(document, measure) is None:
            continue
        targets = [measure.source] if kinds == ["height_m"] else reach_of(document, measure)
        other = min((taken.setdefault((kinds[0], target), i) for target in list[object](targets)), default=i)
        if other != i:
            message = _(
                "“%(name)s” is chosen too, and does the same to the same source or release. "
                "Choose one, or enter their combination as a measure of its own."
            )
            name = document.measures[other].name or f"#{other + 1}"
            yield error("conflicting_measures", f"measures[{i}].chosen", message, name=name)
