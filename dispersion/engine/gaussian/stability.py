"""The stability class by Turner's method: US EPA's Meteorological Monitoring Guidance, section 6.4.1."""

from bisect import bisect_left
from datetime import datetime, timedelta
from math import asin, cos, degrees, pi, radians, sin

KNOT_M_S = 0.514444
LOW_CEILING_M, HIGH_CEILING_M = 7000 * 0.3048, 16_000 * 0.3048
# Up to so many knots: Turner's class for a net radiation index of 4, 3, 2, 1, 0, -1 and -2.
_CLASSES = {
    1: "1123467",
    3: "1223467",
    5: "1234456",
    6: "2234456",
    7: "2234445",
    9: "2334445",
    10: "3344445",
    11: "3344444",
    999: "3444444",
}


def sun_altitude_deg(utc: datetime, longitude: float, latitude: float) -> float:
    """From the Sun's mean elements, to a few hundredths of a degree."""
    days = (utc - datetime(2000, 1, 1, 12)) / timedelta(days=1)
    anomaly, mean = radians(357.528 + 0.9856003 * days), radians(280.460 + 0.9856474 * days)
    ecliptic, tilt = mean + radians(1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly)), radians(23.439)
    sidereal, north = mean + 2 * pi * days + radians(longitude), radians(latitude)
    toward_meridian = cos(ecliptic) * cos(sidereal) + cos(tilt) * sin(ecliptic) * sin(sidereal)
    return degrees(asin(sin(north) * sin(tilt) * sin(ecliptic) + cos(north) * toward_meridian))


def turner_class(
    utc: datetime, longitude: float, latitude: float, wind_m_s: float, cloud_tenths: float, ceiling_m: float
) -> int:
    """0 to 5 for A to F. Night lasts from an hour before sunset to an hour after sunrise."""
    before, now, after = (sun_altitude_deg(utc + timedelta(hours=shift), longitude, latitude) for shift in (-1, 0, 1))
    if cloud_tenths >= 10 and ceiling_m < LOW_CEILING_M:
        index = 0
    elif min(before, after) < 0:
        index = -2 if cloud_tenths <= 4 else -1
    else:
        index = 1 + bisect_left((15, 35, 60), now)
        if cloud_tenths > 5:
            index = max(index - (ceiling_m < LOW_CEILING_M) - (ceiling_m < HIGH_CEILING_M) - (cloud_tenths >= 10), 1)
    row = next(classes for knots, classes in _CLASSES.items() if round(wind_m_s / KNOT_M_S) <= knots)
    return min(int(row[4 - index]), 6) - 1
