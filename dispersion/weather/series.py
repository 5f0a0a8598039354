"""An hourly series, from a table or from an archive's file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import cos, hypot, nan, radians
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from dispersion.engine.arrays import Floats
from dispersion.engine.gaussian.model import HOUR, LEAST_HOURS_IN_DAY
from dispersion.engine.gaussian.plume import NO_LID_M, wind_at_m_s
from dispersion.engine.gaussian.stability import turner_class
from dispersion.weather import hours as by_hour
from dispersion.weather.cells import NEUTRAL, parse_stability
from dispersion.weather.clocks import GEORGIAN_TIME
from dispersion.weather.columns import PATTERNS, WORDS
from dispersion.weather.layouts import read_record
from dispersion.weather.observations import (
    LongitudeLatitude,
    Observation,
    Record,
    WeatherFile,
    account_of,
    needed_names,
)
from inventory.document import Document, WindRose
from inventory.findings import Finding, refusal
from inventory.formatting import plain
from inventory.importing.reading import Notes

__all__ = ["GEORGIAN_TIME", "PATTERNS", "WORDS", "Reading", "Series", "parse_stability", "read_series", "series_in"]

STANDARD_ANEMOMETER_M = 10.0
FAR_STATION_KM = 200
KM_IN_DEGREE = 111.2


class Reading(NamedTuple):
    place: str
    start: datetime
    from_deg: float | None
    speed_m_s: float | None
    air_k: float | None
    stability: int | None
    lid_m: float


@dataclass(frozen=True)
class Series:
    hours: Any  # the reported ones that are neither calm nor missing
    first: datetime
    last: datetime
    calm: int
    missing: int
    # Where reports come every few hours: `hours`, each repeated over those that it stands for.
    held_hours: Any = None
    # For every hour with a speed, even one that the model cannot use: its direction or NaN, and its speed at 10 m.
    winds: Floats | None = None
    anemometer_m: float | None = None  # where the file states it
    remarks: tuple[str, ...] = ()  # what was assumed, converted or left out
    warnings: tuple[Finding, ...] = ()
    hours_by_year: Mapping[int, int] | None = None  # the reported ones that are not missing, calms included

    @property
    def modelled_hours(self) -> Any:
        return self.hours if self.held_hours is None else self.held_hours

    @property
    def _winds(self) -> Floats:
        if self.winds is not None:
            return self.winds
        return np.vstack([np.column_stack([self.hours["from_deg"], self.hours["speed_m_s"]]), np.zeros((self.calm, 2))])

    @property
    def rose(self) -> WindRose:
        """A direction on the boundary of two sectors counts half for each.

        Where a station rounds to tens of degrees, each stands for the 10° around it, which a boundary may cut.
        """
        directions, speeds = self._winds.T
        directions = directions[(speeds > 0) & ~np.isnan(directions)]
        is_in_tens = len(set(directions)) > 8 and np.mean(directions % 10 == 0) > 0.9
        width = 10 if is_in_tens else 1e-3
        off_centre = np.abs((directions[:, None] - 45 * np.arange(8) + 180) % 360 - 180)
        counts = np.clip((22.5 - off_centre) / width + 0.5, 0, 1).sum(axis=0)
        percents = (100 * counts / counts.sum()).round(1).tolist()
        return WindRose(**dict(zip(WindRose.model_fields, percents, strict=True)))

    @property
    def calm_percent(self) -> float:
        return round(100 * float(np.mean(self._winds[:, 1] == 0)), 1)

    @property
    def wind_95_m_s(self) -> float:
        return round(float(np.percentile(self._winds[:, 1], 95)), 1)


def read_series(name: str, content: bytes, document: Document, answers: Mapping[str, str] | None = None) -> Series:
    return series_in(WeatherFile(name, Notes(answers or {}), document), content)


def series_in(file: WeatherFile, content: bytes) -> Series:
    """Read or refused, the file then has its questions."""
    record = read_record(file, content)
    observations = by_hour.of_one_station(file, record)
    file.notes.require_clear()
    hours = by_hour.hourly(file, record, by_hour.screened(file, record, observations))
    _tell_of_lacks(file, record.layout, hours)
    _tell_of_stand_ins(file, record, hours)
    anemometer_m = _anemometer_m(file, hours)
    measured_at_m = anemometer_m or _set_anemometer_m(file)
    sun_at = _place_for_sun(file, hours)
    readings = [_reading(file, found, measured_at_m, sun_at) for found in hours]
    times = [found.time for found in hours]
    steps = by_hour.steps_by_day(times)
    spans = by_hour.hours_stood_for(times, steps)
    used = [(reading, span) for reading, span in zip(readings, spans, strict=True) if reading.stability is not None]
    calm = sum(found.speed_m_s == 0 for found in hours)
    _tell_of_steps(file, times, sorted(set(steps.values())), spans)
    winds = [_wind_at_10_m(file, reading, measured_at_m) for reading in readings]
    layout = [_("ZDG reads the file in the %(layout)s format.") % {"layout": record.layout}] if record.layout else []
    return Series(
        np.array([_model_hour(reading, reading.start.hour) for reading, _span in used], HOUR),
        times[0],
        times[-1],
        calm,
        len(hours) - calm - len(used) + by_hour.absent_reports(times, steps),
        np.array([_model_hour(reading, hour) for reading, span in used for hour in span], HOUR),
        np.array([wind for wind, span in zip(winds, spans, strict=True) if wind for _hour in span]),
        anemometer_m,
        (*layout, *account_of(file.notes), *file.remarks),
        tuple(file.notes.findings),
        Counter(one.start.year for one in readings if one.stability is not None or one.speed_m_s == 0),
    )


def _model_hour(reading: Reading, hour: int) -> tuple[float | None, ...]:
    _place, start, from_deg, speed_m_s, air_k, stability, lid_m = reading
    return from_deg, speed_m_s, air_k, lid_m, stability, hour, start.toordinal()


def _reading(file: WeatherFile, found: Observation, measured_at_m: float, sun_at: LongitudeLatitude | None) -> Reading:
    """Only an hour that the model can use has a class. Cloud with no ceiling given counts as low."""
    speed, own_m = found.speed_m_s, found.anemometer_m or measured_at_m
    stability = found.stability if speed and not by_hour.lacks_of(found) else None
    if speed and stability is None and found.cloud_tenths is not None and not by_hour.lacks_of(found):
        if not sun_at:
            message = _(
                "Enter the enterprise's UTM coordinates first. ZDG needs them to find the stability class from the "
                "cloud cover."
            )
            raise refusal("no_place", message, "enterprise.utm")
        middle = found.time + timedelta(minutes=30) - GEORGIAN_TIME
        at_10_m = wind_at_m_s(speed, own_m, STANDARD_ANEMOMETER_M, NEUTRAL, file.is_urban)
        stability = turner_class(middle, *sun_at, at_10_m, found.cloud_tenths, found.ceiling_m or 0.0)
    if speed and own_m != measured_at_m:
        speed = wind_at_m_s(speed, own_m, measured_at_m, NEUTRAL if stability is None else stability, file.is_urban)
    lid_m = NO_LID_M if found.lid_m is None else found.lid_m
    return Reading(found.place, found.time, found.from_deg, speed, found.air_k, stability, lid_m)


def _wind_at_10_m(file: WeatherFile, reading: Reading, measured_at_m: float) -> tuple[float, float] | None:
    if reading.speed_m_s is None:
        return None
    stability = NEUTRAL if reading.stability is None else reading.stability
    speed = wind_at_m_s(reading.speed_m_s, measured_at_m, STANDARD_ANEMOMETER_M, stability, file.is_urban)
    return nan if reading.from_deg is None else reading.from_deg, speed


def _set_anemometer_m(file: WeatherFile) -> float:
    """A draft may hold an impossible height, which its checks report."""
    height_m = file.document.gaussian.anemometer_m
    return height_m if 0.1 <= height_m <= 500 else STANDARD_ANEMOMETER_M


def _anemometer_m(file: WeatherFile, hours: Sequence[Observation]) -> float | None:
    """The commonest, if the file has several."""
    heights = Counter(found.anemometer_m for found in hours if found.anemometer_m)
    height_m, set_m = next((height for height, _count in heights.most_common(1)), None), _set_anemometer_m(file)
    if height_m not in (None, set_m):
        message = _(
            "The file gives an anemometer height of %(height)s m. ZDG uses that height instead of the %(set)s m in "
            "the settings."
        )
        file.warn("anemometer", message, height=plain(height_m, 3), set=plain(set_m))
    elif height_m is None and set_m != STANDARD_ANEMOMETER_M:
        message = _("The file gives no anemometer height, so ZDG uses the %(set)s m in the settings.")
        file.remark(message, set=plain(set_m))
    return height_m


def _place_for_sun(file: WeatherFile, hours: Sequence[Observation]) -> LongitudeLatitude | None:
    """The plant's, unless the station is so far away that its day and night are others."""
    stated = (found.position for found in hours if found.position)
    station = next((place for place in stated if abs(place[0]) <= 360 and abs(place[1]) <= 90), None)
    if any(found.stability is None and (found.cloud_tenths or 0) > 5 and found.ceiling_m is None for found in hours):
        file.remark(_("If the cloud height is not given, the cloud counts as low."))
    if not station or not file.site:
        return file.site or station
    east, north = (station[0] - file.site[0] + 180) % 360 - 180, station[1] - file.site[1]
    km = KM_IN_DEGREE * hypot(east * cos(radians(file.site[1] + north / 2)), north)
    if km <= FAR_STATION_KM:
        return file.site
    file.warn("far_station", _("This weather data is for a place about %(km)s km from the plant."), km=plain(km, 2))
    return station


def _tell_of_lacks(file: WeatherFile, layout: str, hours: Sequence[Observation]) -> None:
    names = needed_names()
    lacks = [by_hour.lacks_of(found) for found in hours]
    counts = Counter(name for lacking in lacks for name in lacking)
    if not any(found.speed_m_s and not lacking for found, lacking in zip(hours, lacks, strict=True)):
        windy = sum(found.speed_m_s != 0 for found in hours)
        things = [names[name] for name, count in counts.items() if count == windy]
        if layout and things:
            raise file.lacking(layout, things)
        message = _("The series has no hour with both wind and complete data.")
        cause = _("Missing in every hour: %(things)s.") % {"things": "; ".join(things)} if things else ""
        raise refusal("no_hours", f"{message} {cause}".strip(), file.name)
    variable = sum(found.is_variable and bool(found.speed_m_s) and found.from_deg is None for found in hours)
    if variable:
        file.remark(_("Hours with a variable wind direction count as missing (hours: %(count)s)."), count=variable)
    for name, count in (counts - Counter(from_deg=variable)).items():
        first = next(found for found, lacking in zip(hours, lacks, strict=True) if name in lacking)
        message = _("Hours without %(thing)s count as missing (hours: %(count)s). The first is at %(place)s.")
        file.warn("missing_hours", message, thing=names[name], count=count, place=first.place)


def _tell_of_stand_ins(file: WeatherFile, record: Record, hours: Sequence[Observation]) -> None:
    """What the model uses, though nobody measured it."""
    if record.is_modelled:
        file.remark(_("This archive's values come from a weather model. They are not measurements."))
    if modelled := [found for found in hours if found.is_modelled]:
        message = _(
            "In %(count)s of the %(total)s hours, the archive gives values from a weather model instead of "
            "measurements. The first is at %(place)s."
        )
        file.remark(message, count=len(modelled), total=len(hours), place=modelled[0].place)
    used = (found for found in hours if found.speed_m_s and not by_hour.lacks_of(found))
    if unlimited := [found for found in used if found.has_gap_for_lid and found.lid_m is None]:
        message = _(
            "In hours without a mixing height, the mixing layer has no upper limit, which may lower the "
            "concentrations (hours: %(count)s). The first is at %(place)s."
        )
        file.remark(message, count=len(unlimited), place=unlimited[0].place)


def _tell_of_steps(file: WeatherFile, times: list[datetime], steps: list[int], spans: list[list[int]]) -> None:
    if steps != [1]:
        message = _(
            "The reports are %(steps)s hours apart. When hours are counted, each report counts as one hour. In the "
            "means, each report represents its part of the day. An hour between two reports may have a higher "
            "concentration."
        )
        file.warn("sparse_hours", message, steps=", ".join(map(str, steps)))
    covered = Counter(time.date() for time, span in zip(times, spans, strict=True) for _hour in span)
    if max(covered.values()) < LEAST_HOURS_IN_DAY:
        message = _("No day has %(least)s hours of weather data, so the daily means are too low to be used.")
        file.warn("short_days", message, least=LEAST_HOURS_IN_DAY)
