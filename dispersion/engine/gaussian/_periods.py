"""What an air standard is held against: a ranked hour, day or running 8 hours of a calendar year, or its mean."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.gaussian.model import LEAST_HOURS_IN_DAY

RUNNING_HOURS, LEAST_RUNNING_HOURS = 8, 6
_NUMPY_EPOCH = date(1970, 1, 1).toordinal()


def _years_of(days: Any) -> Any:
    return (days - _NUMPY_EPOCH).astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970


def _starts(labels: Any) -> Any:
    return np.flatnonzero(np.diff(labels, prepend=-1))


def _by_year(values: Floats, days: Any) -> dict[int, Floats]:
    starts = _starts(years := _years_of(days))
    return dict(zip(years[starts].tolist(), np.split(values, starts[1:]), strict=True))


def _ranked(values: Floats, allowed: int) -> Floats:
    """The (allowed + 1)th highest. Hours and days that the series lacks count as clean."""
    if allowed >= len(values):
        return np.zeros(values.shape[1])
    highest: Floats = np.partition(values.T, -allowed - 1)[:, -allowed - 1] if allowed else values.max(axis=0)
    return highest


@dataclass(frozen=True)
class Calendar:
    """Each method takes the values as [hour, place], and gives one for each place, by the year."""

    hours: Any  # those that are neither calm nor missing, in order of time
    # The series' first and last hour, calm or not, counted as 24 × the day's ordinal + the hour of the day.
    span: tuple[int, int]

    def means(self, values: Floats) -> dict[int, Floats]:
        return {year: own.mean(axis=0) for year, own in _by_year(values, self.hours["day"]).items()}

    def ranked(self, values: Floats, period: str, allowed: int) -> dict[int, Floats]:
        days = self.hours["day"]
        if period != "hour":
            values, days = self._daily_means(values) if period == "day" else self._daily_running_peaks(values)
        return {year: _ranked(own, allowed) for year, own in _by_year(values, days).items()}

    def _daily_means(self, values: Floats) -> tuple[Floats, Any]:
        starts = _starts(self.hours["day"])
        divisors = np.maximum(np.diff(starts, append=len(values)), LEAST_HOURS_IN_DAY)
        return np.add.reduceat(values, starts) / divisors[:, None], self.hours["day"][starts]

    def _daily_running_peaks(self, values: Floats) -> tuple[Floats, Any]:
        """As in the directive, a day has the highest of the running means that end in it."""
        first, after, days = self._windows
        sums = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0)])
        means = (sums[after] - sums[first]) / np.maximum(after - first, LEAST_RUNNING_HOURS)[:, None]
        starts = _starts(days)
        return np.maximum.reduceat(means, starts), days[starts]

    @cached_property
    def _windows(self) -> tuple[Any, Any, Any]:
        """Those inside the series that hold any hour: the first row of each, the row after it, and its last day."""
        clock = 24 * self.hours["day"] + self.hours["hour"]
        earliest, latest = min(self.span[0], clock[0]) + RUNNING_HOURS - 1, max(self.span[1], clock[-1])
        ends = np.unique((clock[:, None] + np.arange(RUNNING_HOURS)).clip(min(earliest, latest), latest))
        return clock.searchsorted(ends - RUNNING_HOURS, "right"), clock.searchsorted(ends, "right"), ends // 24
