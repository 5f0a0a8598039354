"""NOAA's Global Historical Climatology Network hourly, which replaced ISD: m/s, °C, metres and UTC."""

import re
from datetime import UTC

from django.utils.translation import gettext as _

from dispersion.weather import cells
from dispersion.weather.archives import sky
from dispersion.weather.archives.sheets import DEEPEST_HEADING, Sheet, position_in, timed
from dispersion.weather.observations import Observation, Record, WeatherFile
from dispersion.weather.table import with_own_columns
from inventory.importing.grid import MOST_ROWS, Grid, Value, text_of, too_many
from inventory.importing.reading import Line

LAYOUT = "NOAA GHCNh"
_MOST_COLUMNS = 500
_OWN_NAME = "wind_speed_quality_code"
# Each layer's cover, with its base. Files of different years name them differently.
_LAYERS = {
    **{
        f"sky_cover{kind}_{i}": f"sky_cover{kind}_baseht_{i}"
        for kind in ("", "_layer", "_summation")
        for i in range(1, 5)
    },
    "sky_condition": "sky_condition_baseht",
}
_MEASURED = ("wind_direction", "wind_speed", "temperature", *_LAYERS, *_LAYERS.values())
_CLOCK = ("year", "month", "day", "hour", "minute")
_FIELDS = {
    **{name: name for name in (*_MEASURED, "longitude", "latitude", "wind_direction_measurement_code")},
    **{f"{name}_quality_code": f"{name}_quality_code" for name in _MEASURED},
    **{"station": "station", "station_id": "station", "remarks": "remarks", "rem": "remarks"},
    "ceiling_height": "ceiling_m",
}
# ISD's digits for a suspect or erroneous value, and a letter for each of the network's own tests.
_FAILED = frozenset("2367LoFUDdWKCTShVwNEpH")


def read_text(file: WeatherFile, text: str) -> Record | None:
    """A year of it is wider and longer than a table may be, so only the columns in use are filled."""
    heading = text[:50_000].partition("\n")[0].strip().split("|")
    if _OWN_NAME not in (names := [name.casefold() for name in heading]):
        return None
    if len(lines := text.splitlines()) > MOST_ROWS:
        raise too_many(_("rows"), MOST_ROWS)
    used = [x for x, name in enumerate(names[:_MOST_COLUMNS]) if name in _FIELDS or not _is_archives(name, names)]
    rows: list[list[Value]] = []
    for line in lines:
        written, row = line.split("|"), list[Value]()
        for x in used:
            if x < len(written) and (value := written[x].strip()):
                row += [*[""] * (x - len(row)), value]
        rows.append(row)
    return read_grid(file, Grid("", rows))


def _is_archives(name: str, names: list[str]) -> bool:
    """One of its variables or their flags, as against the time or a column that the user has added."""
    return name.endswith(("_code", "_type", "_station_id")) or f"{name}_quality_code" in names


def read_grid(file: WeatherFile, grid: Grid) -> Record | None:
    headings = ([text_of(value).casefold() for value in row] for row in grid.rows[:DEEPEST_HEADING])
    if not (sheet := next((Sheet(grid, y, names) for y, names in enumerate(headings) if _OWN_NAME in names), None)):
        return None
    clouds = ["sky_cover_1", "sky_cover_layer_1", "sky_cover_summation_1"]
    needs = {"time": ["date", "hour"], "from_deg": ["wind_direction"], "speed_m_s": ["wind_speed"]}
    sheet.require(file, LAYOUT, **needs, air_k=["temperature"], stability=clouds)
    clock = {name: name for name in _CLOCK} | {"hour": "time"} if sheet.first_of("hour") else {"date": "time"}
    observations = []
    for line, time in timed(file, sheet.lines(file, _FIELDS | clock), UTC, [UTC]):
        _drop_failed(file, line)
        from_deg, speed_m_s, _is_variable = cells.wind_in(line, "wind_direction", "wind_speed")
        kind = cells.text_in(line, "wind_direction_measurement_code")[:1]
        found = Observation(line.place(), time, from_deg, speed_m_s, cells.air_k_in(line, "temperature"))
        found.speed_m_s = 0.0 if kind == "C" and speed_m_s is None else speed_m_s
        found.is_variable = kind == "V"
        found.cloud_tenths, found.ceiling_m = _sky(file, line)
        found.station, found.position = cells.text_in(line, "station"), position_in(line)
        observations.append(with_own_columns(file, line, found))
    return Record(LAYOUT, observations, is_coded=True)


def _drop_failed(file: WeatherFile, line: Line) -> None:
    for name in line.values.keys() & _MEASURED:
        if _FAILED.intersection(cells.text_in(line, f"{name}_quality_code").partition("-")[0]):
            file.remark(_("Values that the weather archive marks as suspect or erroneous count as missing."))
            del line.values[name]


def _sky(file: WeatherFile, line: Line) -> tuple[float | None, float | None]:
    layers = []
    for name in filter(line.values.__contains__, _LAYERS):
        if (tenths := _tenths(cover := cells.text_in(line, name))) is None:
            sky.tell_of_unknown(file, cover)
        else:
            layers.append(sky.Layer(tenths, line.number(_LAYERS[name])))
    report = re.split("TEMPO|BECMG", cells.text_in(line, "remarks"))[0]
    if not layers and re.search(r"\b(CAVOK|NSC)\b", report):
        sky.tell_of_airport_cloud(file)
        return 0.0, None
    return sky.cover_and_ceiling(layers)


def _tenths(cover: str) -> float | None:
    """Of a cover like BKN:07, whose digits are oktas."""
    if digits := re.search(r"(?:^|:)(\d\d?)\b", cover):
        return sky.tenths_of(int(digits[1]))
    return sky.tenths_of(sky.COVER_OKTAS.get(cover.partition(":")[0].upper()))
