"""ECMWF's ERA5 as a table: the wind's components, kelvins, the cloud as a fraction, and UTC."""

from datetime import UTC
from math import atan2, degrees, hypot

from dispersion.weather import cells
from dispersion.weather.archives.sheets import Sheet, position_in, timed
from dispersion.weather.observations import Observation, Record, WeatherFile
from dispersion.weather.table import with_own_columns
from inventory.importing.grid import Grid
from inventory.importing.units import CLOUD, LENGTH, SPEED, TEMPERATURE

LAYOUT = "ERA5"
_UNITS = {
    "u": (SPEED, "m/s"),
    "v": (SPEED, "m/s"),
    "t2m": (TEMPERATURE, "K"),
    "cloud_tenths": (CLOUD, "fraction"),
    "ceiling_m": (LENGTH, "m"),
    "mixing_height_m": (LENGTH, "m"),
}


def read(file: WeatherFile, grid: Grid) -> Record | None:
    if not (sheet := Sheet.find(grid, _fits)):
        return None
    height = 100 if {"u100", "v100"} <= set(sheet.names) and not {"u10", "v10"} <= set(sheet.names) else 10
    u, v, times = f"u{height}", f"v{height}", ["valid_time", "time", "date", "datetime"]
    sheet.require(file, LAYOUT, time=times, speed_m_s=[u], from_deg=[v], air_k=["t2m"], stability=["tcc"])
    fields = {
        sheet.first_of(*times): "time",
        u: "u",
        v: "v",
        "t2m": "t2m",
        "longitude": "longitude",
        "latitude": "latitude",
    }
    fields |= {"date": "date"} if sheet.first_of(*times) == "time" else {}
    fields |= {"tcc": "cloud_tenths", "cbh": "ceiling_m", "blh": "mixing_height_m"}
    units = {field: unit for field, unit in _UNITS.items() if field in map(fields.get, sheet.names)}
    observations = []
    for line, time in timed(file, sheet.lines(file, fields, units), UTC, [UTC]):
        found = Observation(line.place(), time, air_k=cells.air_k_in(line, "t2m"), anemometer_m=height)
        east, north = line.number("u"), line.number("v")
        if east is not None and north is not None:
            found.from_deg, found.speed_m_s = degrees(atan2(-east, -north)) % 360, hypot(east, north)
        found.position = position_in(line)
        found.station = "{1:g}N,{0:g}E".format(*found.position) if found.position else ""
        observations.append(with_own_columns(file, line, found))
    return Record(LAYOUT, observations, is_modelled=True)


def _fits(names: set[str]) -> bool:
    return bool({"u10", "v10", "u100", "v100"} & names and {"t2m", "tcc", "valid_time"} & names) or (
        {"valid_time", "t2m"} <= names
    )
