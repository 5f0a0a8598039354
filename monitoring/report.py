"""A year's figures, from its log and the agreed documents. Nothing here reads the database."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from inventory.findings import BadInput, Finding, errors_in
from monitoring._figures.annual import annual_of, paces_of, running_out_of, source_years_of
from monitoring._figures.calendar import days_in_force, periods_of
from monitoring._figures.checks import findings_of
from monitoring._figures.excesses import excesses_of
from monitoring._figures.measures import measure_rows_of
from monitoring._figures.stack_limits import in_stack
from monitoring._figures.tonnes import cleaning_rows_of, rows_of
from monitoring._figures.types import (
    Amounts,
    Annual,
    Basis,
    CleaningRow,
    Excess,
    MeasureRow,
    Missing,
    Pace,
    Period,
    Reduction,
    Report,
    Row,
    SampleInStack,
    SourceYear,
)
from monitoring._figures.year import Year
from monitoring.log import Log

__all__ = [
    "Amounts",
    "Annual",
    "Basis",
    "CleaningRow",
    "Excess",
    "MeasureRow",
    "Missing",
    "Pace",
    "Period",
    "Reduction",
    "Report",
    "Row",
    "SourceYear",
    "check_log",
    "periods_of",
    "report_of",
]

_Named = TypeVar("_Named", Excess, Pace, SampleInStack)


def check_log(log: Log, bases: Sequence[Basis]) -> list[Finding]:
    """Errors and warnings, at places such as work[3].hours. `bases` may include those of other years."""
    return list(findings_of(log, bases))


def report_of(log: Log, bases: Sequence[Basis]) -> Report:
    """Raises BadInput if the log has errors."""
    if errors := errors_in(findings_of(log, bases)):
        raise BadInput(errors)
    year = Year(log, bases)
    rows = tuple(rows_of(year))
    by_source = tuple(source_years_of(year, rows))
    annual = tuple(annual_of(year, rows, by_source))
    return Report(
        year=year.first_day.year,
        periods=year.periods,
        rows=rows,
        annual=annual,
        by_source=by_source,
        excesses=_named(excesses_of(year, by_source), year),
        missing=tuple(_missing_in(year)),
        cleaning=tuple(cleaning_rows_of(year)),
        measures=tuple(measure_rows_of(year)),
        pace=_named(paces_of(year, rows, annual), year),
        running_out=_named(running_out_of(year, rows, by_source), year),
        stack_concentrations=_named(filter(None, map(in_stack, year.readings)), year),
    )


def _named(parts: Iterable[_Named], year: Year) -> tuple[_Named, ...]:
    names = {one.code: (one.name, one.name_en) for basis in year.bases for one in basis.document.substances}
    return tuple(part.model_copy(update={"names": names.get(part.substance, ("", ""))}) for part in parts)


def _missing_in(year: Year) -> Iterator[Missing]:
    """Only a unit of a document that is in force in the period owes hours."""
    for period, source, unit in year.each_unit():
        if (period.number, source, unit) not in year.work:
            spans = year.spans_of_unit(period, source, unit)
            if any(days_in_force(span.state.basis, span.first_day, span.last_day) for span in spans):
                yield Missing(period=period.number, source=source, unit=unit)
