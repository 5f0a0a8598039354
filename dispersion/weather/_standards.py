"""A series of hours against the air standards."""

from calendar import isleap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.gaussian._periods import Calendar
from dispersion.engine.gaussian.model import STATISTICS, Model, _statistics_over
from dispersion.result import Part
from dispersion.weather._wakes import hours_without_value
from dispersion.weather.series import Series
from inventory._air_standards import NO2, standards_of
from inventory.document import AirStandard, Document, Release, Source, Unit
from inventory.emissions import T_PER_G_S_HOUR, Emission, emissions_of
from inventory.shapes import ground_of

LEAST_COVERED_PERCENT = 90
DAYS_IN_YEAR = 365
_YEARLY = "{} over the year"


class Year(Part):
    year: int
    covered_percent: float  # by hours with wind and calm hours

    @property
    def is_complete(self) -> bool:
        return self.covered_percent >= LEAST_COVERED_PERCENT


class AgainstStandard(Part):
    name: str
    value_ug_m3: float  # with the background
    complies: bool | None  # None is no verdict
    hours_without_value: int = 0


class Standard(Part):
    substance: str
    period: str
    limit_ug_m3: float
    allowed: int
    background_ug_m3: float | None  # None where it is left out
    receptors: tuple[AgainstStandard, ...]


def verdict(value: float, of_complete_years: float, limit: float, has_gaps: bool) -> bool | None:
    """An excess is certain even if some hours have no value. `of_complete_years` is -inf where there is none."""
    if of_complete_years > limit:
        return False
    return True if of_complete_years >= 0 and value <= limit and not has_gaps else None


def _yearly_t(emission: Emission, hours_per_year: float) -> float:
    """A neighbour's release may give only its g/s. Then it is taken to emit whenever it may work."""
    is_known = emission.release.t_year is not None or emission.unit.hours_per_year is not None
    return emission.t_year if is_known else emission.g_s * hours_per_year * T_PER_G_S_HOUR


@dataclass(frozen=True)
class Assessment:
    document: Document
    series: Series
    codes: list[str]  # the plant's own

    @cached_property
    def standards(self) -> list[AirStandard]:
        return standards_of(self.document)

    @cached_property
    def years(self) -> tuple[Year, ...]:
        days = self.series.hours["day"].tolist()
        counts = self.series.hours_by_year or Counter(date.fromordinal(day).year for day in days)
        return tuple(
            Year(year=year, covered_percent=100 * count / (24 * (DAYS_IN_YEAR + isleap(year))))
            for year, count in sorted(counts.items())
        )

    @cached_property
    def _yearly_codes(self) -> list[str]:
        return [standard.substance for standard in self.standards if standard.period == "year"]

    @cached_property
    def columns(self) -> list[str]:
        """The codes, and then a made-up one for each yearly rate. So one pass over the hours gives every value."""
        return [*self.codes, *map(_YEARLY.format, self._yearly_codes)]

    def with_yearly_rates(self, daily_hours: Sequence[float]) -> Document:
        """Each source gets a unit that spreads its t/year over the hours in which it may work, in no mode."""
        document, settings = self.document, self.document.gaussian
        sources = tuple(map(self._with_yearly_unit, document.sources, daily_hours))
        half_lives = settings.half_life_s | {_YEARLY.format(code): s for code, s in settings.half_life_s.items()}
        return document.changed(sources=sources, gaussian=settings.model_copy(update={"half_life_s": half_lives}))

    def _with_yearly_unit(self, source: Source, daily_hours: float) -> Source:
        hours, g_s = DAYS_IN_YEAR * daily_hours, dict[str, float]()
        for emission in emissions_of(self.document.changed(sources=(source,))):
            if hours and (code := emission.substance) in self._yearly_codes:
                g_s[code] = g_s.get(code, 0.0) + _yearly_t(emission, hours) / (hours * T_PER_G_S_HOUR)
        releases = (Release.model_construct(substance=_YEARLY.format(code), g_s=rate) for code, rate in g_s.items())
        return source.model_copy(update={"units": (*source.units, Unit(releases=tuple(releases)))})

    @cached_property
    def _calendar(self) -> Calendar:
        first, last = (24 * time.toordinal() + time.hour for time in (self.series.first, self.series.last))
        return Calendar(self.series.modelled_hours, (first, last))

    def column_of(self, standard: AirStandard) -> int:
        return self.columns.index(
            _YEARLY.format(standard.substance) if standard.period == "year" else standard.substance
        )

    def values(self, hourly: Floats) -> Floats:
        """From [hour, column, place] to [2, standard, place]: the worst year, and the worst complete year or -inf."""
        found, settings = np.empty((2, len(self.standards), hourly.shape[2])), self.document.gaussian
        complete = {year.year for year in self.years if year.is_complete}
        for i, standard in enumerate(self.standards):
            by_year = self._by_year(standard, hourly[:, self.column_of(standard)])
            part = settings.no2_percent / 100 if standard.substance == NO2 else 1.0
            background = settings.annual_background_ug_m3.get(standard.substance, 0.0)
            for row, counted in enumerate((by_year.keys(), by_year.keys() & complete)):
                totals = [part * by_year[year] + background for year in counted]
                found[row, i] = np.max(totals, axis=0) if totals else -np.inf
        return found

    def _by_year(self, standard: AirStandard, hourly: Floats) -> dict[int, Floats]:
        if standard.period != "year":
            # More hours can only raise a ranked value, so even a part of a year counts.
            return self._calendar.ranked(hourly, standard.period, standard.allowed or 0)
        means = self._calendar.means(hourly)
        covered = {year.year: year.covered_percent for year in self.years if year.year in means}
        # A year in UTC leaves four hours in the next year of Georgian time. Their mean says nothing.
        fullest = max(covered.values())
        least = LEAST_COVERED_PERCENT if fullest >= LEAST_COVERED_PERCENT else fullest / 2
        counted = (year for year, percent in covered.items() if percent >= least)
        return {year: means[year] * DAYS_IN_YEAR / (DAYS_IN_YEAR + isleap(year)) for year in counted}

    def with_statistics(
        self, model: Model, places: Floats, daily_limits: Floats, progress: Callable[[float], None]
    ) -> tuple[Floats, Floats]:
        """The codes' usual statistics, and `values`. The model is that of `columns`."""
        hours, count = self.series.modelled_hours, len(self.codes)
        statistics = _statistics_over(hours, self.document.gaussian.percentile, daily_limits)

        def both(hourly: Floats) -> Floats:
            return np.vstack([*statistics(hourly[:, :count]), *self.values(hourly)])

        usual, own = np.split(model._reduced(hours, places, both, progress), [len(STATISTICS) * count])
        return usual.reshape(len(STATISTICS), count, len(places)), own.reshape(2, len(self.standards), len(places))

    def at_receptors(self, model: Model, values: Floats) -> tuple[Standard, ...]:
        """`values` are [2, standard, receptor]."""
        grounds = [ground_of(receptor) for receptor in self.document.receptors]
        results, gaps = [], hours_without_value(model, self.series.modelled_hours, grounds)
        for i, standard in enumerate(self.standards):
            limit, column = standard.limit_ug_m3 or 0.0, self.column_of(standard)
            receptors = (
                AgainstStandard(
                    name=receptor.name,
                    value_ug_m3=values[0, i, j],
                    complies=verdict(values[0, i, j], values[1, i, j], limit, bool(gaps[column, j])),
                    hours_without_value=gaps[column, j],
                )
                for j, receptor in enumerate(self.document.receptors)
            )
            results.append(
                Standard(
                    substance=standard.substance,
                    period=standard.period,
                    limit_ug_m3=limit,
                    allowed=standard.allowed or 0,
                    background_ug_m3=self.document.gaussian.annual_background_ug_m3.get(standard.substance),
                    receptors=tuple(receptors),
                )
            )
        return tuple(results)
