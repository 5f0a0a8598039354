"""Anybody's own table of weather, in any format that the import reads."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _

from dispersion.weather import cells, clocks
from dispersion.weather.columns import WORDS, is_towards, level_m
from dispersion.weather.observations import Observation, WeatherFile
from inventory.formatting import plain
from inventory.importing.grid import text_of
from inventory.importing.reading import Line, lines_of
from inventory.importing.tables import Table, normalised
from inventory.importing.titles import ask_of_title
from inventory.importing.units import CLOUD, SPEED
from inventory.values import parse_number

_SUMMARY = re.compile(r"total|mean|average|max|min|sum|სულ|საშუალო|ჯამ|итого|всего|средн|макс|мин")
_ENDING = re.compile(r"\bend(?:ing|s)?\b|оконч|\bконец|\bконц|დასასრულ|ბოლო")
_BEGINNING = re.compile(r"\bbegin|\bstart|начал|დასაწყის")
_MARKS = (99, 99.9)
# Of the median. It only prompts a second look.
_HIGHEST_USUAL_M_S = 7
_TOTAL_AND_LOW = re.compile(r"(\d\d?) ?/ ?\d\d?")
_TITLED_UNITS = {
    "wind_m_s": r"\b(?:knots?|kts?|km/?h|kph|mph|beaufort|узл\w+|км/ч|бофорт\w*|კვანძ\w*|კმ/სთ)\b",
    "temperature_c": r"° ?f\b|fahrenheit|фаренгейт|ფარენჰ",
    "cloud_tenths": r"\b(?:o[ck]tas?|окт(?:ы|ах|ант\w*)|ოქტა\w*|ოქტებ\w*)\b",
}
_ANEMOMETER = re.compile(r"(?:anemomet|анемометр|флюгер|ანემომეტრ|ფლუგერ)[^\d;]{0,25}[\d.,]+ ?\w+")


def observations_in(file: WeatherFile, table: Table, zones: Sequence[tzinfo | None] = ()) -> Iterator[Observation]:
    """`zones` are those that the layout states, in place of what the table's own words may."""
    lines = _rows_of_hours(file, table)
    if not lines:
        return
    _ask_of_units_in_titles(table, lines[0])
    _drop_low_cloud(table, lines)
    settle_cloud_unit(file, table, lines)
    _settle_speed_unit(file, table, lines)
    _doubt_coded_directions(file, table, lines)
    height_m, turn_deg = _anemometer_m(table), 180 if is_towards(table) else 0
    if turn_deg:
        file.remark(_("The file gives the directions that the wind blows towards, so ZDG turns them by 180°."))
    for line, time in _times(file, table, lines, zones):
        from_deg, speed_m_s, is_variable = cells.wind_in(line, "wind_from_deg", "wind_m_s")
        if from_deg is not None and turn_deg and 0 <= round(from_deg, 1) <= 360:
            from_deg = (from_deg + turn_deg) % 360
        found = Observation(line.place(), time, from_deg, speed_m_s, cells.air_k_in(line, "temperature_c"))
        found.is_variable, found.anemometer_m = is_variable, height_m
        found.station = cells.text_in(line, "station")
        yield with_own_columns(file, line, found)
    _tell_of_units(file, table, lines[0])


def with_own_columns(file: WeatherFile, line: Line, found: Observation) -> Observation:
    """With the class, the cloud and the lid. A user may add these columns to an archive's table too."""
    if "stability" in line.values:
        found.stability = cells.stability_in(line)
        if found.stability is not None and len(cells.text_in(line, "stability")) > 1:
            file.remark(_("An intermediate stability class, such as B-C, counts as the class nearer to D."))
    if "cloud_tenths" in line.values and found.stability is None:
        found.cloud_tenths = _cloud_tenths(line)
    if "ceiling_m" in line.values and found.stability is None:
        found.ceiling_m = line.number("ceiling_m")
    if "mixing_height_m" in line.values:
        found.lid_m = line.number("mixing_height_m")
    else:
        found.has_gap_for_lid = "mixing_height_m" in line.table.fields
    return found


def _cloud_tenths(line: Line) -> float | None:
    tenths: float | None = line.number("cloud_tenths")
    # 9 oktas is a sky that fog hides.
    return 10.0 if tenths == 11.25 and cells.text_in(line, "cloud_tenths").startswith("9") else tenths


def _rows_of_hours(file: WeatherFile, table: Table) -> list[Line]:
    lines = []
    for line in map(cells.with_gaps, lines_of(table, file.notes, WORDS.fields)):
        label = next((text_of(value) for value in table.grid.rows[line.y] if value != ""), "")
        if _SUMMARY.match(clocks.written_time(line).casefold()) or _is_summary(line, label):
            file.notes.leave_out(table.title, _("These rows are totals or means."), line.y)
        elif len(line.values) == 1 and not re.match(r"\d", clocks.written_time(line)):
            file.notes.leave_out(table.title, _("These rows have no time."), line.y)
        elif line.values and not _repeats_heading(line):
            lines.append(line)
    return lines


def _is_summary(line: Line, label: str) -> bool:
    return "time" not in line.values and "date" not in line.values and bool(_SUMMARY.match(label.casefold()))


def _repeats_heading(line: Line) -> bool:
    return all(value in line.table.path(name) for name, value in line.values.items())


def _times(
    file: WeatherFile, table: Table, lines: list[Line], zones: Sequence[tzinfo | None]
) -> list[tuple[Line, datetime]]:
    stamps = clocks.stamps_of(lines)
    # The clock decides the class only through the sun's height.
    matters = "stability" not in table.fields
    times = clocks.times_of(file, stamps, zones or _stated_zones(table, lines), clocks.GEORGIA, matters)
    heading = f"{table.heading('time')} {table.heading('date')}"
    hours = {stamp.hour for _line, stamp in stamps}
    is_numbered_by_end = 24 in hours and 0 not in hours and not _BEGINNING.search(heading)
    question = _("Does a row's time mark the start or the end of its hour?")
    options = {"start": _("the start"), "end": _("the end")}
    if (
        file.assume("hour", question, options, "end" if is_numbered_by_end or _ENDING.search(heading) else "start")
        == "start"
    ):
        return times
    file.remark(_("ZDG reads each time as the end of its hour."))
    gaps = Counter(b - a for a, b in pairwise(sorted({time for _line, time in times})))
    length: timedelta = min([clocks.ONE_HOUR, *(gap for gap, _count in gaps.most_common(1))])
    return [(line, time - length) for line, time in times]


def _stated_zones(table: Table, lines: list[Line]) -> list[tzinfo | None]:
    """In a column of their own, or else in the time's heading, or else in the titles and notes around the table."""
    zones: list[tzinfo | None] = []
    for text in {cells.text_in(line, "time_zone") for line in lines} - {""}:
        zones += clocks.zones_in(f"UTC{text}" if text[0] in "+-−" else f"UTC+{text}" if text.isdecimal() else text) or [
            None
        ]
    heading = " ".join([*table.path("date"), *table.path("time")])
    around = _words_around(table)
    named = clocks.zones_in(heading)
    # “Local time” in a heading gives way to a title that says which time that is.
    if named == [clocks.GEORGIA] and not re.search(r"\d", heading):
        named = clocks.zones_in(f"{around} {heading}")
    return zones or named or clocks.zones_in(around)


def _words_around(table: Table) -> str:
    """The sheet's name, its titles and its notes."""
    first, headings = min(table.rows), {path[-1] for path in table.headings if path}
    rows = (row for y, row in enumerate(table.grid.rows) if y < first or sum(value != "" for value in row) == 1)
    texts = [value[:300] for row in rows for value in row if isinstance(value, str) and value not in {"", *headings}]
    return " ; ".join([table.grid.name, *table.grid.titles, *table.grid.notes, *texts[:200]])


def _ask_of_units_in_titles(table: Table, line: Line) -> None:
    """A title does not say which column its unit is for."""
    around = normalised(_words_around(table))
    for name, pattern in _TITLED_UNITS.items():
        if name in table.fields and (found := re.search(pattern, around)) and not line.column_unit(name):
            ask_of_title(line, name, found[0])


def _anemometer_m(table: Table) -> float | None:
    titled = _ANEMOMETER.search(normalised(_words_around(table)))
    return level_m(table.heading("wind_m_s")) or (level_m(titled[0]) if titled else None)


def _drop_low_cloud(table: Table, lines: list[Line]) -> None:
    """Stations write total and low cloud in one cell, as 8/3."""
    if re.search(r"общая/нижн|total/low|საერთო/ქვედა", table.heading("cloud_tenths")):
        for line in lines:
            if both := _TOTAL_AND_LOW.fullmatch(cells.text_in(line, "cloud_tenths")):
                line.values["cloud_tenths"] = both[1]


def settle_cloud_unit(file: WeatherFile, table: Table, lines: list[Line]) -> None:
    """Cloud with no unit is in tenths, unless its numbers look like per cent or like fractions."""
    if "cloud_tenths" not in table.fields or all("stability" in line.values for line in lines):
        return
    if lines[0].column_unit("cloud_tenths"):
        return
    amounts = set()
    for text in {cells.text_in(line, "cloud_tenths") for line in lines}:
        if re.fullmatch(r"\d{1,3}([.,]\d+)?", text) and (amount := parse_number(text)) <= 100 and amount not in _MARKS:
            amounts.add(amount)
    key, most = f"{table.key}.cloud_tenths.unit", max(amounts, default=0)
    question = _("The heading gives no unit of measurement. Which unit are the numbers in?")
    if most > 10 or (most <= 1 and amounts - {0, 1}):
        answer = file.notes.ask(key, table.place("cloud_tenths"), question, CLOUD.choices)
    elif amounts:
        answer = file.assume(key, f"{' '.join(table.path('cloud_tenths')[-1:])}: {question}", CLOUD.choices, "tenths")
        if key not in file.answers:
            file.remark(
                _("“%(heading)s” gives no unit of measurement, so ZDG assumes %(unit)s."),
                **_assumed(table, "cloud_tenths"),
            )
    else:
        return
    table.units["cloud_tenths"] = CLOUD.unit(answer)


def _settle_speed_unit(file: WeatherFile, table: Table, lines: list[Line]) -> None:
    """A speed with no unit is in m/s until the user says otherwise. Most weather sites give km/h."""
    texts = (cells.text_in(line, "wind_m_s") for line in lines)
    speeds = [parse_number(text) for text in texts if re.fullmatch(r"\d{1,3}([.,]\d+)?", text)]
    if not speeds or lines[0].column_unit("wind_m_s"):
        return
    question = _("The heading gives no unit of measurement. Which unit are the numbers in?")
    key, heading = f"{table.key}.wind_m_s.unit", _assumed(table, "wind_m_s")["heading"]
    answer = file.assume(key, f"{heading}: {question}", SPEED.choices, "m/s")
    if key in file.answers:
        table.units["wind_m_s"] = replace(SPEED.unit(answer), text=SPEED.choices[answer])
    elif (usual := median(speeds)) > _HIGHEST_USUAL_M_S:
        message = _(
            "Half of the wind speeds are %(speed)s or more, which is rare in m/s. If they are in km/h or knots, "
            "choose that unit, or use --answer %(key)s=km/h."
        )
        file.warn("doubtful_cell", message, speed=plain(usual, 3), key=key)


def _doubt_coded_directions(file: WeatherFile, table: Table, lines: list[Line]) -> None:
    """Stations also number the compass points, or write tens of degrees."""
    written = {cells.text_in(line, "wind_from_deg") for line in lines}
    numbers = {int(text) for text in written if re.fullmatch(r"[0-9]{1,3}", text)} - {0, 99, 999}
    if not numbers or max(numbers) > 36:
        return
    message = _(
        "No wind direction is above 36. If the values are numbered compass points or tens of degrees, convert them "
        "to degrees."
    )
    if re.search(r"румб|რუმბ|compass|points|sector|code", table.heading("wind_from_deg")):
        lines[0].fail("wind_from_deg", message)
    elif len(numbers) > 4 and not lines[0].column_unit("wind_from_deg"):
        file.warn("doubtful_cell", message)


def _assumed(table: Table, name: str) -> dict[str, str]:
    return {"heading": " ".join(table.path(name)[-2:])[:80], "unit": WORDS.quantities[name].own_name}


def _tell_of_units(file: WeatherFile, table: Table, line: Line) -> None:
    converted = {name for key, name, _unit in file.notes.conversions if key == table.key}
    for name in ("wind_m_s", "temperature_c", "mixing_height_m", "ceiling_m"):
        if name in table.units and name not in converted and not line.column_unit(name):
            file.remark(
                _("“%(heading)s” gives no unit of measurement, so ZDG assumes %(unit)s."), **_assumed(table, name)
            )
    for x, path in enumerate(table.headings):
        if path and not table.fields[x]:
            file.notes.leave_out(table.title, _("The model does not use these columns."), table.column_name(x))
