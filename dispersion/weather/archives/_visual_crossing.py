"""Visual Crossing's table. It is downloaded in one of four sets of units, and does not say in which."""

from django.utils.translation import gettext as _

from dispersion.weather.archives.sheets import Sheet, table_of
from dispersion.weather.columns import WORDS
from dispersion.weather.observations import Record, WeatherFile
from dispersion.weather.table import observations_in
from inventory.importing.grid import Grid, text_of
from inventory.importing.tables import Table
from inventory.importing.units import ANGLE, CLOUD, SPEED, TEMPERATURE, Quantity

LAYOUT = "Visual Crossing"
_OWN_NAMES = {"feelslike", "precipprob", "preciptype", "sealevelpressure", "solarenergy", "severerisk", "windgust"}
_FIELDS = {
    "name": "station",
    "datetime": "time",
    "winddir": "wind_from_deg",
    "windspeed": "wind_m_s",
    "temp": "temperature_c",
    "cloudcover": "cloud_tenths",
}


def read(file: WeatherFile, grid: Grid) -> Record | None:
    sheet = Sheet.find(grid, lambda names: {"datetime", "windspeed"} <= names and bool(names & _OWN_NAMES))
    if not sheet:
        return None
    if sheet.first_of("tempmax", "tempmin"):
        raise file.daily()
    sheet.require(file, LAYOUT, from_deg=["winddir"], air_k=["temp"], stability=["cloudcover"])
    named = sheet.own_columns | _FIELDS
    rows = [y for y in range(sheet.top + 1, len(grid.rows)) if grid.rows[y]]
    names = [text_of(value) for value in grid.rows[sheet.top]]
    table = table_of(file, grid, names, [named.get(name, "") for name in sheet.names], rows, WORDS)
    table.units["wind_from_deg"] = ANGLE.unit("degrees")
    if "cloudcover" in sheet.names:
        table.units["cloud_tenths"] = CLOUD.unit("percent")
    speed = _ask_unit(file, table, "wind_m_s", SPEED, ("km/h", "mph", "m/s"))
    if speed == "km/h":  # Only the metric set has km/h.
        table.units["temperature_c"] = TEMPERATURE.unit("C")
    else:
        _ask_unit(file, table, "temperature_c", TEMPERATURE, TEMPERATURE.spellings)
    return Record(LAYOUT, list(observations_in(file, table)))


def _ask_unit(file: WeatherFile, table: Table, name: str, quantity: Quantity, offered: tuple[str, ...]) -> str:
    question = _("A download from Visual Crossing does not state its units. Which unit are the numbers in?")
    options = {unit: quantity.choices[unit] for unit in offered}
    answer = file.notes.ask(f"{table.key}.{name}.unit", table.place(name), question, options)
    table.units[name] = quantity.unit(answer)
    return answer
