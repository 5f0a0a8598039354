"""NASA POWER's hourly CSV. Its times are UTC, or solar time to the nearest 15° of longitude (LST)."""

import re
from datetime import UTC, timedelta, timezone, tzinfo

from dispersion.weather import cells
from dispersion.weather.archives.sheets import Sheet, timed
from dispersion.weather.observations import LongitudeLatitude, Observation, Record, WeatherFile
from dispersion.weather.table import with_own_columns
from inventory.importing.grid import Grid
from inventory.importing.units import ANGLE, CLOUD, SPEED, TEMPERATURE

LAYOUT = "NASA POWER"
_HEIGHTS_M = (10, 50, 2)
_POSITION = re.compile(r"latitude\s+(-?\d+(?:\.\d+)?)\s+longitude\s+(-?\d{1,3}(?:\.\d+)?)", re.IGNORECASE)
_UNITS = {"wd": (ANGLE, "degrees"), "ws": (SPEED, "m/s"), "t2m": (TEMPERATURE, "C")}


def read(file: WeatherFile, grid: Grid) -> Record | None:
    if not (sheet := Sheet.find(grid, _fits)):
        return None
    if "hr" not in sheet.names:
        raise file.daily()
    speeds, directions = ([f"{kind}{height}m" for height in _HEIGHTS_M] for kind in ("ws", "wd"))
    sheet.require(file, LAYOUT, from_deg=directions, speed_m_s=speeds, air_k=["t2m"], stability=["cloud_amt"])
    speed = sheet.first_of(*speeds)
    fields = {"year": "year", "mo": "month", "dy": "day", "hr": "time", "t2m": "t2m", "cloud_amt": "cloud_tenths"}
    fields |= {speed: "ws", sheet.first_of(speed.replace("ws", "wd"), *directions): "wd"}
    lines = sheet.lines(
        file, fields, _UNITS | ({"cloud_tenths": (CLOUD, "percent")} if "cloud_amt" in sheet.names else {})
    )
    stated = _POSITION.search(sheet.title)
    position = (float(stated[2]), float(stated[1])) if stated else None
    observations = []
    for line, time in timed(file, lines, UTC, [_zone(sheet.title, position or file.site)]):
        from_deg, speed_m_s, _is_variable = cells.wind_in(line, "wd", "ws")
        found = Observation(line.place(), time, from_deg, speed_m_s, cells.air_k_in(line, "t2m"), position=position)
        found.anemometer_m = float(speed[2:-1])
        observations.append(with_own_columns(file, line, found))
    return Record(LAYOUT, observations, is_modelled=True)


def _fits(names: set[str]) -> bool:
    has_dates = {"year", "mo", "dy"} <= names or {"year", "doy"} <= names
    return has_dates and any(re.fullmatch(r"t2m|w[sd]\d+m|cloud_amt|allsky\w+", name) for name in names)


def _zone(title: str, position: LongitudeLatitude | None) -> tzinfo | None:
    if re.search(r"\bin UTC\b", title):
        return UTC
    if re.search(r"\bin LST\b", title) and position and abs(position[0]) <= 180:
        return timezone(timedelta(hours=round(position[0] / 15)))
    return None
