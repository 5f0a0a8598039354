"""Measurements with their weather, from a table."""

from django.utils.translation import gettext as _

from dispersion.weather import cells
from dispersion.weather.columns import PATTERNS, QUANTITIES, WeatherWords, is_towards, level_m, recogniser
from dispersion.weather.observations import account_of
from inventory.checks.gaussian import _WEAKEST_WIND_M_S
from inventory.document import Measurement
from inventory.findings import BadInput, warning
from inventory.formatting import plain
from inventory.geography.locating import Locator
from inventory.glossary import LABELS
from inventory.importing.assembly import read_tables
from inventory.importing.headings import FIELDS, LATITUDE, LONGITUDE, POSITION, X, Y, has_place
from inventory.importing.places import TablePlaces
from inventory.importing.reading import Line, Notes, lines_of
from inventory.importing.tables import Table
from inventory.importing.units import CONCENTRATION, COORDINATE, LENGTH, split_cell
from inventory.project_file import validated

_PATTERNS = {"ug_m3": r"[nuμm]?g[ /.]?m ?-?3|г/м3|გ/მ3|\bpp[mb]|concentr|концентрац|კონცენტრაც"} | PATTERNS
_PATTERNS |= {
    "position": POSITION,
    "zone": r"^(utm )?(zone|ზონა|зона)( utm)?$",
    "x": rf"{LONGITUDE}|^(\w+ )?{X}\b(?!.*{LATITUDE})|\beast(ing)?\b|^(utm )?e\b|^აღმოსავლეთ|^восток",
    "y": rf"{LATITUDE}|^(\w+ )?{Y}\b|\bnorth(ing)?\b|^utm n\b|^n\W+m\b|^ჩრდილოეთ|^север",
    "height_m": r"height|სიმაღლ|высот",
    "substance": r"code|substance|კოდ|ნივთიერ|код|веществ",
    "name": r"name|place|დასახელ|ადგილ|наимен|точк",
}
_NEEDED = set(_PATTERNS) - {"mixing_height_m", "height_m", "name", "position", "zone", "x", "y"}
_by_patterns = recogniser(_PATTERNS)


def _recognise(paths: list[list[str]]) -> list[str]:
    """“N” is the northing only beside the easting. Elsewhere it numbers the rows."""
    fields = _by_patterns(paths)
    for x, path in enumerate(paths):
        if path[-1:] == ["n"] and "y" not in fields and "x" in fields[max(x - 1, 0) : x + 2]:
            fields[x] = "y"
    return fields


WORDS = WeatherWords(
    {name: FIELDS[name] if name == "position" else LABELS[name] for name in _PATTERNS},
    _recognise,
    lambda fields, _is_lenient: "measured" * (fields >= _NEEDED and has_place(fields)),
    quantities=QUANTITIES | {"ug_m3": CONCENTRATION, "height_m": LENGTH, "x": COORDINATE, "y": COORDINATE},
    needs=[[*((name,) for name in _PATTERNS if name in _NEEDED), ("x", "position"), ("y", "position")]],
)


def read_measurements(name: str, content: bytes, locator: Locator | None = None) -> list[Measurement]:
    """Without a locator, X and Y are local metres. A locator's notes give the answers, and take what is to be told."""
    notes, found = locator.notes if locator else Notes({}), list[Measurement]()
    for table in read_tables([(name, content)], WORDS, notes):
        lines = [cells.with_gaps(line) for line in lines_of(table, notes, WORDS.fields)] if table.kind else []
        places = TablePlaces(lines, locator) if locator else None
        if lines:
            _settle_concentration_unit(table, lines)
            _tell_of_wind(table, lines[0], locator)
        found += filter(None, (_measurement(line, places) for line in lines if len(line.values) > 1))
    notes.require_clear()
    for remark in account_of(notes):
        notes.add(warning("converted", name, remark))
    return found


def _measurement(line: Line, places: TablePlaces | None) -> Measurement | None:
    from_deg, speed_m_s, _is_variable = cells.wind_in(line, "wind_from_deg", "wind_m_s")
    if from_deg is not None and 0 <= from_deg <= 360 and is_towards(line.table):
        from_deg = (from_deg + 180) % 360
    x, y = (places.point(line) or (None, None)) if places else (line.number("x"), line.number("y"))
    # A calm is never modelled, so it needs no class.
    stability = cells.NEUTRAL if speed_m_s is not None and speed_m_s < _WEAKEST_WIND_M_S else None
    if "stability" in line.values:
        stability = line.read("stability", cells.parse_stability)
    elif stability is None:
        line.fail("stability", _("This value is required."))
    if stability is None:
        return None
    data = {field: line.number(field) for field in ("ug_m3", "height_m", "temperature_c", "mixing_height_m")}
    data |= {"x": x, "y": y, "wind_from_deg": from_deg, "wind_m_s": speed_m_s}
    data |= {"name": line.words("name"), "substance": line.read("substance")}
    try:
        return validated(Measurement, data | {"stability": "ABCDEF"[stability]})
    except BadInput as problem:
        line.fail(problem.findings[0].place, problem.findings[0].message)
        return None


def _settle_concentration_unit(table: Table, lines: list[Line]) -> None:
    """Concentrations are as often in mg/m³ as in µg/m³, so neither is taken for granted."""
    is_bare = any(not split_cell(cells.text_in(line, "ug_m3"))[1] for line in lines if "ug_m3" in line.values)
    if is_bare and not lines[0].column_unit("ug_m3"):
        question = _("The heading gives no unit of measurement. Which unit are the numbers in?")
        answer = lines[0].notes.ask(f"{table.key}.ug_m3.unit", table.place("ug_m3"), question, CONCENTRATION.choices)
        table.units["ug_m3"] = CONCENTRATION.unit(answer)


def _tell_of_wind(table: Table, line: Line, locator: Locator | None) -> None:
    if is_towards(table):
        line.warn(
            "wind_from_deg", _("The file gives the directions that the wind blows towards, so ZDG turns them by 180°.")
        )
    height_m = level_m(table.heading("wind_m_s"))
    if locator and height_m not in (None, set_m := locator.document.gaussian.anemometer_m):
        message = _("The wind was measured at %(height)s m, but the anemometer height in the settings is %(set)s m.")
        line.warn("wind_m_s", message, height=plain(height_m, 3), set=plain(set_m))
