"""The rules of a log. Each finding names its field, as in work[3].hours."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from inventory._modes import Mode, modes_of_units, sets_of
from inventory.checks._stack_limits import oxygen
from inventory.checks.common import repeats, required, within
from inventory.document import Source
from inventory.emissions import emitting_share
from inventory.findings import Finding, error, errors_in, warning
from inventory.formatting import day, plain
from inventory.outlets import outlet_of
from monitoring._figures.calendar import FIRST_YEAR, LAST_YEAR, days_in_force, in_sequence
from monitoring._figures.samples import Reading
from monitoring._figures.stack_limits import unchecked_limit
from monitoring._figures.states import State, chosen_indices
from monitoring._figures.tonnes import devices_of
from monitoring._figures.types import Basis, Period
from monitoring._figures.year import Year
from monitoring.log import Log, Sample, Work

Findings = Iterator[Finding]
_HoursAndIndex = dict[tuple[int | None, str, int | None], tuple[float, int]]  # by period, source and unit
MOST_SAMPLES = 5000
MOST_MEASURES_DONE = 1000
_MOST_NAMED = 30
_UNLIKELY_FLOW = 10  # times the project's, either way
_NOISE_HOURS = 1e-6


def findings_of(log: Log, bases: Sequence[Basis]) -> Findings:
    if obstacles := list(_obstacles(log, bases)):
        yield from obstacles
        return
    year = Year(log, bases)
    yield from _days_without_norms(year)
    yield from within("hours", log.hours, 0, 24 * year.days)
    for i, work in enumerate(log.work):
        yield from _work(f"work[{i}]", work, year)
    keys = ((f"work[{i}].unit", (w.period, w.source, w.unit)) for i, w in enumerate(log.work) if w.hours is not None)
    for place, _key in repeats(keys):
        yield error("repeated_work", place, _("This generating unit already has hours in this period. Keep one row."))
    yield from _overlapping_modes(year)
    for i in range(len(log.samples)):
        yield from _sample(i, year)
    yield from _measures_done(year)


def _required(place: str, value: object) -> Findings:
    return required(place, value, _("This value is required."))


def _obstacles(log: Log, bases: Sequence[Basis]) -> Findings:
    """What keeps the rest from being checked."""
    yield from _required("year", log.year)
    yield from within("year", log.year, FIRST_YEAR, LAST_YEAR)
    if log.periods not in (None, 2, 4):
        yield error("impossible_value", "periods", _("A year has 4 periods (quarters) or 2 (half-years)."))
    for name, most in (("samples", MOST_SAMPLES), ("measures_done", MOST_MEASURES_DONE)):
        if len(getattr(log, name)) > most:
            yield error("too_many", name, _("A log can have at most %(count)s of these rows."), count=most)
    if not (sequence := in_sequence(bases)):
        yield error(
            "no_sources",
            "",
            _(
                "To keep an emission log, you need a document that lists the plant's sources and that the "
                "authority has agreed to."
            ),
        )
    for source in (source for basis in sequence for source in basis.document.own_sources):
        for _place, number in repeats(("", unit.number) for unit in source.units):
            message = _(
                "%(source)s has two generating units with the number %(unit)s, so a log cannot tell them apart."
            )
            yield error("duplicate_unit", "", message, source=source.number, unit=number)


def _days_without_norms(year: Year) -> Findings:
    if days := year.days - sum(days_in_force(basis, year.first_day, year.last_day) for basis in year.bases):
        message = _(
            "Days of this year with no agreed document: %(days)s. They add nothing to the year's norms, but all the "
            "hours that you enter count."
        )
        yield warning("days_without_norms", "year", message, days=days)


def _listed(names: Sequence[object]) -> str:
    return ", ".join(map(str, names[:_MOST_NAMED])) + ", …" * (len(names) > _MOST_NAMED)


def _unknown_source(place: str, number: str, known: Sequence[str]) -> Finding:
    message = _("There is no source “%(number)s”. The project has these sources: %(known)s.")
    return error("unknown_source", place, message, number=number, known=_listed(known))


def _unknown_unit(place: str, source: str, unit: int | None, known: Sequence[int]) -> Finding:
    message = _("%(source)s has no generating unit %(unit)s at this time. It has these: %(known)s.")
    return error("unknown_unit", place, message, source=source, unit=unit, known=_listed(known) or plain(None))


def _work(place: str, work: Work, year: Year) -> Findings:
    unplaced = [
        *(f for name in ("period", "source", "unit") for f in _required(f"{place}.{name}", getattr(work, name))),
        *within(f"{place}.period", work.period, 1, len(year.periods)),
    ]
    if work.source and work.source not in year.units:
        unplaced.append(_unknown_source(f"{place}.source", work.source, list(year.units)))
    if unplaced or work.period is None or work.unit is None:
        yield from unplaced
        return
    period = year.periods[work.period - 1]
    states = [span.state for span in year.spans_of_unit(period, work.source, work.unit)]
    # A grid may list a unit in all periods, though only one of the year's documents has it.
    if not states and (work.hours or work.unit not in year.units[work.source]):
        known = {unit: None for span in year.spans(period, work.source) for unit in span.state.units}
        yield _unknown_unit(f"{place}.unit", work.source, work.unit, list(known))
    yield from _hours(place, work, period)
    yield from within(f"{place}.load_percent", work.load_percent, 0, 1000)
    if work.hours and states:
        yield from _work_against_project(place, work, work.unit, period, states)


def _hours(place: str, work: Work, period: Period) -> Findings:
    if work.hours is not None and work.hours > period.hours:
        message = _("%(hours)s hours is more than the period has. It has %(most)s hours.")
        yield error("too_many_hours", f"{place}.hours", message, hours=plain(work.hours), most=period.hours)
    else:
        yield from within(f"{place}.hours", work.hours, 0, period.hours)
    for name in ("cleaning_down_hours", "parts_down_hours"):
        down = getattr(work, name) or 0.0
        if down > 0 and work.hours is None:
            yield error("missing_value", f"{place}.hours", _("Enter the hours that the generating unit ran."))
            return
        if work.hours is not None and down > work.hours >= 0:
            message = _(
                "The cleaning equipment was down for %(down)s hours, but the unit ran for only %(hours)s hours."
            )
            yield error("down_too_long", f"{place}.{name}", message, down=plain(down), hours=plain(work.hours))
        else:
            yield from within(f"{place}.{name}", down, 0, period.hours)


def _work_against_project(place: str, work: Work, number: int, period: Period, states: Sequence[State]) -> Findings:
    units = [state.units[number] for state in states]
    if any(unit.releases and (unit.hours_per_year or 0) < _NOISE_HOURS for unit in units):
        message = _(
            "The project gives no hours a year for this generating unit, so ZDG cannot calculate its tonnes from "
            "these hours. Add them to the project."
        )
        yield error("no_yearly_hours", f"{place}.hours", message)
    most = period.hours * max(map(emitting_share, units))
    if most < (work.hours or 0) <= period.hours:
        message = _(
            "Count only the time in which the generating unit emits. With its short releases or salvos, that is at "
            "most %(most)s hours."
        )
        yield warning("emitting_hours", f"{place}.hours", message, most=plain(most, 4))
    if 0 <= work.load_percent <= 1:
        message = _("A load of %(load)s %% is almost nothing. Enter it as a percentage: 100 is the project's load.")
        yield warning("low_load", f"{place}.load_percent", message, load=plain(work.load_percent))
    if work.cleaning_down_hours > 0 and not any(devices_of(state, number) for state in states):
        message = _("This generating unit has no cleaning equipment in this period. Check the hours without cleaning.")
        yield warning("no_cleaning", f"{place}.cleaning_down_hours", message)


def _overlapping_modes(year: Year) -> Findings:
    """If the document changes within a period, its hours may belong to either, so both must forbid them."""
    rows = {(w.period, w.source, w.unit): (w.hours, i) for i, w in enumerate(year.log.work) if w.hours}
    for period in year.periods:
        first, last = (_overlaps(year.basis_on(one), period, rows) for one in (period.first_day, period.last_day))
        yield from (finding for place, finding in first.items() if place in last)


def _overlaps(basis: Basis, period: Period, rows: _HoursAndIndex) -> dict[str, Finding]:
    """A mode's hours are those of its longest unit."""
    message = _(
        "The modes of the set “%(name)s” take turns, but their hours add up to %(hours)s. In this period they can add "
        "up to at most %(most)s."
    )
    found = {}
    for each in sets_of(basis.document):
        keys = (
            [(period.number, source.number, unit.number) for source, unit in units] for units in each.modes.values()
        )
        longest = [max(entered) for mode in keys if (entered := [rows[key] for key in mode if key in rows])]
        hours, most = sum(hours for hours, _index in longest), each.mode_set.at_once * period.hours
        if hours > most + _NOISE_HOURS and max(longest)[0] <= period.hours:
            values = {"name": each.mode_set.name, "hours": plain(hours), "most": most}
            for place in (f"work[{index}].hours" for _hours, index in longest):
                found[place] = error("modes_overlap", place, message, **values)
    return found


def _sample(index: int, year: Year) -> Findings:
    place, sample = f"samples[{index}]", year.log.samples[index]
    found = list(_sample_values(place, sample))
    state = None
    if sample.date and not year.first_day <= sample.date <= year.last_day:
        found.append(_outside_year(f"{place}.date", day(sample.date), year))
    elif sample.date and sample.source and not (state := year.state_on(sample.date, sample.source)):
        known = list(year.as_entered[id(year.basis_on(sample.date))])
        found.append(_unknown_source(f"{place}.source", sample.source, known))
    if state:
        found += _sampled_units(f"{place}.units", sample, state)
    yield from found
    if state and sample.date and not errors_in(found):
        yield from _sample_against_project(
            place, Reading(index, sample, year.period_of(sample.date).number, state), year
        )


def _outside_year(place: str, printed: str, year: Year) -> Finding:
    message = _("%(date)s is not in %(year)s, which is the year of this log.")
    return error("outside_year", place, message, date=printed, year=year.log.year)


def _sample_values(place: str, sample: Sample) -> Findings:
    for name in ("date", "source", "substance", "mg_m3", "flow_m3_s"):
        yield from _required(f"{place}.{name}", getattr(sample, name))
    if sample.normal:
        message = _("Enter the gas temperature, because the concentration is given for normal conditions.")
        yield from required(f"{place}.temperature_c", sample.temperature_c, message)
    yield from within(f"{place}.mg_m3", sample.mg_m3, 0, 1e7)
    yield from within(f"{place}.flow_m3_s", sample.flow_m3_s, 1e-6, 1e6)
    yield from within(f"{place}.temperature_c", sample.temperature_c, -60, 2000)
    yield from within(f"{place}.moisture_percent", sample.moisture_percent, 0, 99)
    yield from oxygen(place, sample.oxygen_percent, sample.reference_oxygen_percent)
    if sample.reference_oxygen_percent is not None and not sample.normal:
        message = _("A concentration at a reference oxygen must be in normal m³. Change its unit, or clear this field.")
        yield error("impossible_value", f"{place}.reference_oxygen_percent", message)


def _sampled_units(place: str, sample: Sample, state: State) -> Findings:
    for unit in dict.fromkeys(sample.units):
        if unit not in state.units:
            yield _unknown_unit(place, sample.source, unit, list(state.units))
            return
    modes = _modes_at(state)
    if not sample.units and (modes or not state.units):
        message = _("Enter the generating units that ran during the sample. The source has these: %(known)s.")
        yield error("missing_value", place, message, known=_listed(list(state.units)))
    running = {modes[unit] for unit in sample.units if unit in modes}
    for (name, at_once), count in Counter((mode.set_name, mode.at_once) for mode in running).items():
        if count > at_once:
            message = _("These generating units cannot run together, because they take turns in the set “%(name)s”.")
            yield error("modes_overlap", place, message, name=name)


def _modes_at(state: State) -> dict[int, Mode]:
    alone = state.basis.document.changed(sources=(state.source,))
    return {unit.number or 0: mode for _source, unit, mode in modes_of_units(alone) if mode}


def _sample_against_project(place: str, reading: Reading, year: Year) -> Findings:
    sample, state = reading.sample, reading.state
    if reading.code not in state.basis.document.substance_by_code:
        message = _("The project has no substance %(code)s, so it has no norm. Check the code.")
        yield warning("unknown_substance", f"{place}.substance", message, code=reading.code)
    yield from unchecked_limit(place, reading)
    yield from _unlikely_flow(f"{place}.flow_m3_s", sample.flow_m3_s or 0.0, state.source)
    works = [work for unit in reading.units if (work := year.work.get((reading.period, sample.source, unit)))]
    if idle := [work.unit for work in works if not work.hours]:
        message = _(
            "The sample counts generating units that have no hours in its period: %(units)s. Check the hours, or "
            "enter the units that ran."
        )
        yield warning("idle_unit", f"{place}.units", message, units=_listed(idle))
    if sample.cleaning_down and not any(work.cleaning_down_hours for work in works):
        message = _("The sample was taken without cleaning, but its period has no hours without cleaning. Enter them.")
        yield warning("no_down_hours", f"{place}.cleaning_down", message)


def _unlikely_flow(place: str, flow: float, source: Source) -> Findings:
    outlet = outlet_of(source)
    if outlet and not outlet.flow_m3_s / _UNLIKELY_FLOW <= flow <= outlet.flow_m3_s * source.count * _UNLIKELY_FLOW:
        message = _("The flow is %(flow)s m³/s, but the project gives %(expected)s m³/s. Check that it is not in m³/h.")
        yield warning("unlikely_flow", place, message, flow=plain(flow, 4), expected=plain(outlet.flow_m3_s, 4))


def _measures_done(year: Year) -> Findings:
    named = []
    for i, one in enumerate(year.log.measures_done):
        place = f"measures_done[{i}]"
        yield from _required(f"{place}.measure", one.measure)
        yield from _required(f"{place}.date", one.date)
        if one.date is None or one.measure is None:
            continue
        if one.date > year.last_day:
            yield _outside_year(f"{place}.date", day(one.date), year)
        basis = year.basis_on(one.date)
        named.append((f"{place}.measure", (id(basis), one.measure)))
        if one.measure not in (chosen := chosen_indices(basis)):
            message = _("The agreed project has no chosen measure with the index %(index)s. It has these: %(known)s.")
            known = _listed(chosen) or plain(None)
            yield error("unknown_measure", f"{place}.measure", message, index=one.measure, known=known)
    for place, _key in repeats(named):
        yield error("repeated_measure", place, _("This measure is already recorded as done. Keep one row."))
