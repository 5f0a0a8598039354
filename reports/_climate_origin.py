"""Where the climate's figures come from: the station, or an hourly series."""

from django.utils.translation import gettext as _

from inventory.catalogue import bundled_stations, station_name
from inventory.document import Climate
from inventory.formatting import day


def has_winds_of_station(climate: Climate) -> bool:
    """Neither from a series, nor other than those in the built-in list."""
    listed = next((found for found, _town, _doubt in bundled_stations() if found.station == climate.station), climate)
    return climate.wind_rose_percent == listed.wind_rose_percent and not _is_from_series(climate, "wind_rose_percent")


def station_credit(climate: Climate) -> str:
    if not climate.station:
        return ""
    if has_winds_of_station(climate) and not series_credit(climate):
        sentence = _("The climate data is from the station %(value)s.")
    elif has_winds_of_station(climate):
        sentence = _("The air temperatures and the wind rose are from the station %(value)s.")
    else:
        sentence = _("The air temperatures are from the station %(value)s.")
    return sentence % {"value": station_name(climate.station)}


def series_credit(climate: Climate) -> str:
    titles = {"wind_rose_percent": _("the wind rose"), "calm_percent": _("the calms"), "wind_95_m_s": _("the speed u*")}
    taken = [title for name, title in titles.items() if _is_from_series(climate, name)]
    if not (taken and (series := climate.from_series)):
        return ""
    return _("These values are from the hourly series “%(name)s”, %(first)s to %(last)s: %(values)s.") % {
        "name": series.name,
        "first": day(series.first_day),
        "last": day(series.last_day),
        "values": ", ".join(taken),
    }


def _is_from_series(climate: Climate, name: str) -> bool:
    value = getattr(climate, name)
    return climate.from_series is not None and value is not None and value == getattr(climate.from_series, name)
