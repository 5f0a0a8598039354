"""The climate and the working time, against the climate table and annex 1."""

from collections.abc import Iterator
from functools import cache

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.facts import origin_on_earth
from dispersion.audit.rules._equipment import equipment_of
from dispersion.audit.rules.rule import Doubts, rule
from inventory.catalogue import bundled_stations, station_name
from inventory.checks.common import each_unit
from inventory.document import Climate, Document, Source, Unit
from inventory.formatting import fixed, plain
from inventory.geography.surroundings import nearest_town_with_station, town_of_station


@cache
def _stations() -> dict[str, tuple[Climate, str]]:
    return {climate.station: (climate, misprint) for climate, _town, misprint in bundled_stations()}


def _witnessing_stations(document: Document, name: str) -> tuple[list[Climate], str, float]:
    """The named station, else the nearest ones, else all. Then what to call them, and the margin in °C."""
    named, misprint = _stations().get(document.climate.station, (None, ""))
    if named and not (misprint and name == "coldest_month_c"):  # The table's likely misprints are in its winters.
        return [named], station_name(named.station), at.STATION_C
    if origin := origin_on_earth(document):
        town = nearest_town_with_station(*origin)
        if town.distance_km(*origin) <= at.NEAREST_STATION_KM:
            return [_stations()[station][0] for station in town.stations], town.name, at.NEAREST_STATION_C
    return [climate for climate, _misprint in _stations().values()], _("Georgia"), at.STATION_C


@rule(
    "climate",
    f"The temperature differs by over {at.STATION_C} °C from the named station's. With no such station: by over "
    f"{at.NEAREST_STATION_C} °C from the nearest station within {at.NEAREST_STATION_KM} km, or else by over "
    f"{at.STATION_C} °C from every station of the table",
    "place",
    "climate.hottest_month_c climate.coldest_month_c",
)
def unlike_station(document: Document) -> Doubts:
    for name in ("hottest_month_c", "coldest_month_c"):
        if (entered := getattr(document.climate, name)) is None:
            continue
        stations, where, margin = _witnessing_stations(document, name)
        listed = [getattr(station, name) for station in stations]
        low, high = min(listed), max(listed)
        if not low - margin <= entered <= high + margin:
            message = _(
                "%(value)s °C is entered, but the climate table gives %(expected)s °C (%(where)s). Colder air makes "
                "a plume rise higher. Is this the figure of another month or another place?"
            )
            expected = plain(low) if low == high else f"{plain(low)} … {plain(high)}"
            message %= {"value": plain(entered), "expected": expected, "where": where}
            yield doubt(document, "unlike_station", f"climate.{name}", entered, message)


@rule(
    "climate.station",
    f"The named station is over {at.OTHER_STATION_KM} km from the origin, and over {at.ALIKE} times as far as another",
    "place",
    "climate.station utm.zone utm.easting utm.northing",
)
def distant_station(document: Document) -> Doubts:
    origin, station = origin_on_earth(document), document.climate.station
    if origin and (town := town_of_station(station)):
        nearest = nearest_town_with_station(*origin)
        own_km, nearest_km = town.distance_km(*origin), nearest.distance_km(*origin)
        if own_km > max(at.OTHER_STATION_KM, at.ALIKE * nearest_km):
            message = _(
                "The climate station %(station)s is %(far)s km from the plant, but the station of %(town)s is only "
                "%(near)s km away. Check the station and the plant's coordinates."
            )
            distances = {"far": fixed(own_km, 0), "near": fixed(nearest_km, 0)}
            message %= distances | {"station": station_name(station), "town": nearest.name}
            yield doubt(document, "distant_station", "climate.station", [station, round(own_km)], message)


def _working_days(document: Document) -> Iterator[tuple[str, Source, Unit, float]]:
    for place, source, unit in each_unit(document):
        if unit.hours_per_year and unit.hours_per_day and not source.neighbour:
            yield place, source, unit, unit.hours_per_year / unit.hours_per_day


@rule(
    "climate.season",
    f"The calculation is for winter, but a unit on a heated source works over {at.HEATING_DAYS} days a year",
    "place",
    "climate.season",
)
def winter_all_year(document: Document) -> Doubts:
    if document.climate.season != "winter":
        return
    days = max((days for _at, source, _unit, days in _working_days(document) if source.temperature_c), default=0)
    if days > at.HEATING_DAYS:
        message = _(
            "The calculation is for winter, but a heated source works %(days)s days a year, and a heating season "
            "has at most %(most)s. In summer its plume rises less."
        )
        message %= {"days": fixed(days, 0), "most": at.HEATING_DAYS}
        yield doubt(document, "winter_all_year", "climate.season", round(days), message)


@rule(
    "…hours_per_year",
    f"A unit that works in shifts has over {at.EXTRA_DAYS_PERCENT} % more working days than the plant in annex 1",
    "place",
    "units.hours_per_year units.hours_per_day enterprise.days_per_year",
)
def more_days_than_plant(document: Document) -> Doubts:
    if not (plant_days := document.enterprise.days_per_year):
        return
    for place, source, unit, days in _working_days(document):
        kind = equipment_of(source, unit)
        in_shifts = unit.hours_per_day != 24 and (kind is None or kind.follows_shifts)
        if in_shifts and days > plant_days * (1 + at.EXTRA_DAYS_PERCENT / 100):
            message = _(
                "%(yearly)s hours a year at %(daily)s hours a day is %(days)s days, but annex 1 says that the plant "
                "works %(plant)s days a year."
            )
            hours = {"yearly": plain(unit.hours_per_year), "daily": plain(unit.hours_per_day)}
            message %= hours | {"days": fixed(days, 0), "plant": plain(plant_days)}
            yield doubt(document, "more_days_than_plant", f"{place}.hours_per_year", [round(days), plant_days], message)


@rule(
    "…hours_per_year",
    "A unit works several hours a day, and its hours a year are the plant's number of days",
    "place",
    "units.hours_per_year",
)
def days_as_hours(document: Document) -> Doubts:
    for place, _source, unit, _days in _working_days(document):
        yearly, daily = unit.hours_per_year or 0, unit.hours_per_day or 0
        if yearly == document.enterprise.days_per_year and daily > at.ALIKE:
            message = _(
                "%(yearly)s hours a year are entered, which is the plant's number of working days. At %(daily)s "
                "hours a day, those days have %(expected)s hours."
            )
            message %= {"yearly": plain(yearly), "daily": plain(daily), "expected": plain(yearly * daily)}
            yield doubt(document, "days_as_hours", f"{place}.hours_per_year", [yearly, daily], message)


@rule(
    "sources[i].daily_hours",
    "The source's hours of the day are fewer than the hours a day of one of its units",
    "project",
    "sources.daily_hours units.hours_per_day",
)
def short_day(document: Document) -> Doubts:
    for i, source in enumerate(document.sources):
        if not source.daily_hours:
            continue
        start, end = source.daily_hours
        span, needed = (end - start) % 24 or 24, max((unit.hours_per_day or 0 for unit in source.units), default=0)
        if span < needed:
            message = _(
                "The source emits from %(start)s to %(end)s o'clock, which is %(span)s hours, but one of its units "
                "works %(needed)s hours a day. The calculation for real weather leaves out the other hours."
            )
            message %= {"start": plain(start), "end": plain(end), "span": plain(span), "needed": plain(needed)}
            yield doubt(document, "short_day", f"sources[{i}].daily_hours", [start, end, needed], message)


CLIMATE_RULES = (unlike_station, distant_station, winter_all_year)
HOURS_RULES = (more_days_than_plant, days_as_hours, short_day)
