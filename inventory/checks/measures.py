"""Measures: each acts on something of the plant's own, and the chosen ones can all be carried out together."""

from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from inventory.checks.common import Findings, required, within
from inventory.checks.sources import GREATEST_HEIGHT_M
from inventory.checks.units import device_findings, efficiency_field
from inventory.document import Cleaning, Document, Measure, Release, Source, Unit
from inventory.findings import BadInput, Finding, error, warning
from inventory.formatting import plain
from inventory.measures.reach import _steps_to, kinds_of, reach_of, source_index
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
            message = _(
                "The cost of this measure is still 1. Enter its real cost, or the search for the cheapest set "
                "will prefer it to the other measures."
            )
            yield warning("unpriced_measure", f"measures[{i}].cost", message)
        for finding in _of_measure(document, measure):
            if not measure.chosen and _says_target_is_gone(document, measure, finding):
                finding = replace(finding, severity="warning")
            yield replace(finding, place=f"measures[{i}].{finding.place}")


def _says_target_is_gone(document: Document, measure: Measure, finding: Finding) -> bool:
    """Such a measure acts on nothing and no plan takes it, so it blocks a calculation only while it is chosen."""
    if finding.code == "unknown_unit":
        return not reach_of(document, measure)
    return finding.code in ("unknown_source", "idle_measure") or (finding.code, finding.place) == (
        "missing_value",
        "source",
    )


def _of_measure(document: Document, measure: Measure) -> Findings:
    yield from _values(measure)
    yield from _particulars(document, measure)
    index = source_index(document, measure)
    if not measure.source:
        message = _(
            "Choose the emission source for this reduction measure. If that source or its generating unit was "
            "deleted, delete the measure too."
        )
        yield from required("source", measure.source, message)
    elif index is None:
        yield error("unknown_source", "source", _("The project has no source %(number)s."), number=measure.source)
    elif document.sources[index].neighbour:
        message = _("%(number)s is a neighbour's source. Reduction measures apply only to the plant's own sources.")
        yield error("neighbours_measure", "source", message, number=measure.source)
    elif kinds_of(measure) == ["height_m"]:
        yield from _height(measure, document.sources[index])
    elif len(kinds_of(measure)) == 1:
        yield from _reach(document, measure, document.sources[index])


def _values(measure: Measure) -> Findings:
    kinds = kinds_of(measure)
    if len(kinds) != 1:
        message = _("Enter exactly one of these: a new height, cleaning or a reduction.")
        yield error("measure_kind", kinds[-1] if kinds else "reduction_percent", message)
    yield from within("height_m", measure.height_m, 0, GREATEST_HEIGHT_M)
    yield from within("reduction_percent", measure.reduction_percent, 0, 100)
    yield from within("cost", measure.cost, 0, GREATEST_COST)
    if measure.cleaning:
        yield from device_findings("cleaning", measure.cleaning)
    if measure.reduction_percent == 100:
        message = _("At 100 percent nothing is emitted, and the emission norm is zero.")
        yield warning("total_reduction", "reduction_percent", message)
    elif measure.reduction_percent and 0 < measure.reduction_percent < 1:
        message = _(
            "An efficiency of %(value)s percent is unusually low. Was it entered as a fraction instead of a percentage?"
        )
        yield warning("fractional_efficiency", "reduction_percent", message, value=plain(measure.reduction_percent))


def _particulars(document: Document, measure: Measure) -> Findings:
    if not measure.chosen:
        return
    if not measure.name:
        yield warning(
            "nameless_measure",
            "name",
            _("Describe what will be done. The text goes into the dossier's chapter on measures."),
        )
    if measure.due is None:
        yield warning(UNDATED, "due", _("Enter a deadline for each chosen measure before you submit the project."))
    elif measure.due.year > document.last_year:
        message = _("This date is after %(year)s, the last year of the norms that depend on the measure.")
        yield warning("late_measure", "due", message, year=document.last_year)


def _height(measure: Measure, source: Source) -> Findings:
    assert measure.height_m is not None
    if not has_outlet(source):
        message = _("%(number)s is a fugitive source, which has no stack to raise.")
        yield error("fugitive_height", "height_m", message, number=source.number)
    elif source.height_m is not None and measure.height_m <= source.height_m:
        message = _("The source is already %(height)s m high. Enter its new total height.")
        yield warning("no_improvement", "height_m", message, height=plain(source.height_m))
    if measure.unit is not None or measure.substances:
        message = _(
            "A new height applies to the whole source, so the chosen generating unit and substances are ignored."
        )
        yield warning("narrowed_height", "substances" if measure.substances else "unit", message)


def _reach(document: Document, measure: Measure, source: Source) -> Findings:
    named = sum(unit.number == measure.unit for unit in source.units)
    if measure.unit is not None and named != 1:
        message = _("Source %(number)s must have exactly one generating unit numbered %(unit)s, but has %(count)s.")
        yield error("unknown_unit", "unit", message, number=source.number, unit=measure.unit, count=named)
        return
    reached = [(source.units[j], source.units[j].releases[k]) for _i, j, k in reach_of(document, measure)]
    released = {release.substance for _unit, release in reached}
    if missing := [code for code in measure.substances if code not in released]:
        finding = warning if reached else error
        message = _(
            "The emission source or generating unit that you chose for this reduction measure does not release "
            "%(codes)s."
        )
        yield finding("idle_measure", "substances", message, codes=", ".join(missing[:10]))
    elif not reached and measure.cleaning:
        message = _(
            "If no substance codes are entered, the cleaning applies only to particles, and no particles are "
            "released here. Enter the substances."
        )
        yield error("idle_measure", "substances", message)
    elif not reached:
        yield error(
            "idle_measure", "source", _("This source releases nothing. Add a generating unit and its substances.")
        )
    if measure.cleaning:
        yield from _replaced_cleaning(measure.cleaning, reached)


def _replaced_cleaning(cleaning: Cleaning, reached: list[tuple[Unit, Release]]) -> Findings:
    place = efficiency_field("cleaning", cleaning)
    present = max((release.cleaning.percent or 0.0 for _unit, release in reached if release.cleaning), default=0.0)
    if cleaning.percent is not None and cleaning.percent < present:
        message = _(
            "This reduction measure replaces the existing cleaning of %(percent)s percent. If the new cleaning is a "
            "second stage, enter the combined efficiency of both stages."
        )
        yield warning("no_improvement", place, message, percent=plain(present))
    if any(_is_already_controlled(unit, release) for unit, release in reached):
        message = _(
            "The calculator's result already includes cleaning or a reduction. Check that this measure is in "
            "addition to that cleaning or reduction."
        )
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
        meant = [address for address, steps in _steps_to(document, measure).items() if not steps]
        targets = [measure.source] if kinds == ["height_m"] else meant
        other = min((taken.setdefault((kinds[0], target), i) for target in list[object](targets)), default=i)
        if other != i:
            message = _(
                "“%(name)s” is also chosen, and makes the same kind of change to the same source or emission. Choose "
                "one of the two measures, or enter their combination as a separate measure."
            )
            name = document.measures[other].name or f"#{other + 1}"
            yield error("conflicting_measures", f"measures[{i}].chosen", message, name=name)
