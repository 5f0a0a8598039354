"""Meteostat's hourly table: km/h, °C and UTC. Only its newer files have the cloud, in oktas."""

import re
from datetime import UTC

from django.utils.translation import gettext as _

from dispersion.weather import cells
from dispersion.weather.archives.sheets import Sheet, timed
from dispersion.weather.archives.sky import tenths_of
from dispersion.weather.observations import Observation, Record, WeatherFile
from dispersion.weather.table import with_own_columns
from inventory.importing.grid import Grid, text_of
from inventory.importing.units import ANGLE, SPEED, TEMPERATURE

LAYOUT = "Meteostat"
# The older bulk files have no heading.
_BULK = ["date", "hour", "temp", "dwpt", "rhum", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun", "coco"]
_OWN_NAMES = {"dwpt", "rhum", "prcp", "wpgt", "tsun", "coco", "cldc", "tavg", "wspd_source"}
_UNITS = {"wdir": (ANGLE, "degrees"), "wspd": (SPEED, "km/h"), "temp": (TEMPERATURE, "C")}
_SOURCES = [f"{name}_source" for name in (*_UNITS, "cldc")]
_FORECAST = re.compile("forecast|mosmix|model", re.I)


def read(file: WeatherFile, grid: Grid) -> Record | None:
    sheet = Sheet.find(grid, lambda names: "wspd" in names and bool(names & _OWN_NAMES))
    if not (sheet := sheet or (Sheet(grid, -1, _BULK) if _is_bulk(grid) else None)):
        return None
    if sheet.first_of("tavg", "tmin"):
        raise file.daily()
    sheet.require(file, LAYOUT, time=["time", "hour"], from_deg=["wdir"], air_k=["temp"], stability=["cldc"])
    same = ("date", "year", "month", "day", "station", "cldc", *_UNITS, *_SOURCES)
    fields = {sheet.first_of("time", "hour"): "time"} | {name: name for name in same}
    observations = []
    for line, time in timed(file, sheet.lines(file, fields, _UNITS), UTC):
        from_deg, speed_m_s, _is_variable = cells.wind_in(line, "wdir", "wspd")
        found = Observation(line.place(), time, from_deg, speed_m_s, cells.air_k_in(line, "temp"))
        oktas = line.number("cldc")
        found.cloud_tenths = tenths_of(oktas) if oktas is not None and oktas <= 9 else None
        found.station = cells.text_in(line, "station")
        found.is_modelled = any(_FORECAST.search(cells.text_in(line, name)) for name in _SOURCES)
        observations.append(with_own_columns(file, line, found))
    if not sheet.first_of(*_SOURCES):
        file.remark(_("Meteostat may fill its gaps from a weather model. This file does not say which rows those are."))
    return Record(LAYOUT, observations)


def _is_bulk(grid: Grid) -> bool:
    first = ",".join(map(text_of, grid.rows[0])) if grid.rows else ""
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d,\d\d?(?:,[-\d.]*){7,11}", first))
