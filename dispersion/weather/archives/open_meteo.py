"""Open-Meteo's CSV: a row about each place, then blocks of rows whose headings name their units."""

import re
from datetime import timedelta, timezone, tzinfo

from django.utils.translation import gettext as _

from dispersion.weather.archives.sheets import Sheet, table_of
from dispersion.weather.columns import WORDS, level_m
from dispersion.weather.observations import LongitudeLatitude, Record, WeatherFile, needed_names
from dispersion.weather.table import observations_in
from inventory.importing.grid import Grid, Value, text_of
from inventory.importing.tables import Table, normalised
from inventory.values import parse_number

LAYOUT = "Open-Meteo"
_NEEDS = {
    "from_deg": (["wind_from_deg"], "wind_direction_10m"),
    "speed_m_s": (["wind_m_s"], "wind_speed_10m"),
    "air_k": (["temperature_c"], "temperature_2m"),
    "stability": (["cloud_tenths", "stability"], "cloud_cover"),
}
_USUAL_LEVELS_M = {"wind_from_deg": 10, "wind_m_s": 10, "temperature_c": 2}


def read(file: WeatherFile, grid: Grid) -> Record | None:
    if not (about := Sheet.find(grid, lambda names: "utc_offset_seconds" in names)):
        return None
    tops = [y for y, row in enumerate(grid.rows) if y > about.top and "time" in row[:2]]
    if not tops:
        return None
    blocks = [_block(file, grid, top, end) for top, end in zip(tops, [*tops[1:], len(grid.rows)], strict=True)]
    # Beside the hours, a download may have the present moment and the days.
    table = max(blocks, key=lambda block: (WORDS.kind_of(set(block.fields), True), len(block.rows)))
    if lacking := [need for need, (fields, _name) in _NEEDS.items() if not set(fields) & set(table.fields)]:
        if any(re.search(r"_(max|min|mean|sum|dominant)\b", path[0]) for path in table.headings):
            raise file.daily()
        raise file.lacking(LAYOUT, [f"{needed_names()[need]} ({_NEEDS[need][1]})" for need in lacking])
    for y in (y for block in blocks if block is not table for y in block.rows):
        file.notes.leave_out(table.title, _("These rows are not hourly data."), y)
    rows = [dict(zip(about.names, row, strict=False)) for row in grid.rows[about.top + 1 : tops[0]] if row]
    observations = list(observations_in(file, table, [*map(_zone, rows)] or [None]))
    positions = {text_of(row.get("location_id", "")): _position(row) for row in rows}
    for found in observations:
        found.position = positions.get(found.station)
    return Record(LAYOUT, observations, is_modelled=True)


def _block(file: WeatherFile, grid: Grid, top: int, end: int) -> Table:
    names = [text_of(value) for value in grid.rows[top]]
    fields = WORDS.recognise([[normalised(name)] for name in names])
    levels = [level_m(normalised(name)) for name in names]
    for field, usual_m in _USUAL_LEVELS_M.items():
        if (field, usual_m) in zip(fields, levels, strict=True):
            fields = ["" if f == field and level != usual_m else f for f, level in zip(fields, levels, strict=True)]
    rows = [y for y in range(top + 1, end) if grid.rows[y]]
    return table_of(file, grid, names, fields, rows, WORDS)


def _zone(row: dict[str, Value]) -> tzinfo | None:
    try:
        return timezone(timedelta(seconds=parse_number(row["utc_offset_seconds"])))
    except (KeyError, ValueError, OverflowError):
        return None


def _position(row: dict[str, Value]) -> LongitudeLatitude | None:
    try:
        return parse_number(row["longitude"]), parse_number(row["latitude"])
    except (KeyError, ValueError):
        return None
