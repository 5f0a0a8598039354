"""One row of a file as fields of the log. A column that the file lacks gives no field, and an empty cell gives None."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from inventory._typed_numbers import thousands_remark
from inventory.document import Substance
from inventory.findings import BadInput
from inventory.formatting import exact
from inventory.importing.reading import Line
from inventory.importing.units import Quantity, read_heading, split_cell, unit_of
from inventory.names import codes_named
from inventory.values import (
    parse_code,
    parse_date,
    parse_flag,
    parse_number,
    parse_source_number,
    parse_whole_number,
    quoted,
)
from monitoring._laboratory import CONCENTRATION, FLOW, Size, sample_figures, unit_names
from monitoring._workbook.columns import OXYGEN, TITLES, WORDS

Fields = dict[str, Any]
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_PERIOD_WORD = r"(?:quarter|half(?:-year)?|period|q|h|კვ\w*|ნახევ\w*(?: წელი)?|кв\w*|полугодие)\.?"
_PERCENT = r"(\d\d?(?:[.,]\d+)?) ?%"
_STATED_OXYGEN = re.compile(rf"(?<![\d.,]){_PERCENT}[^\d%]{{0,12}}?(?:{OXYGEN})|(?:{OXYGEN})[^\d%]{{0,12}}{_PERCENT}")


def _parse_period(text: str) -> int:
    found = re.fullmatch(rf"(?:{_PERIOD_WORD})? ?(\d|i{{1,3}}|iv) ?(?:{_PERIOD_WORD})?", text.casefold())
    return parse_whole_number(_ROMAN.get(found[1], found[1]) if found else text)


def _parse_units(text: str) -> tuple[int, ...]:
    """Not at a point: 1.2 is what a spreadsheet makes of both 1,2 and 1,20."""
    return tuple(parse_whole_number(number) for number in re.split(r"[;,+\s]+", text) if number)


def _hours(line: Line, name: str) -> float | None:
    """Nobody counts thousandths of an hour, so “1,359” is not read as a decimal without a question."""
    value = line.values.get(name)
    if not (isinstance(value, str) and re.fullmatch(r"[1-9][.,]\d{3}", value)):
        hours: float | None = line.number(name)
        return hours
    options = {"thousands": value[0] + value[2:], "decimal": exact(parse_number(value))}
    question = _("What does “%(value)s” mean?") % {"value": value}
    answer = line.notes.ask(f"{line.table.key}.mark", line.place(name), question, options)
    return line.converted(name, parse_number(options[answer]))


def _by(parse: Callable[[str], Any]) -> Callable[[Line, str], Any]:
    return lambda line, name: line.read(name, parse)


_READERS: dict[str, Callable[[Line, str], Any]] = {
    **dict.fromkeys(("unit", "measure", "year", "periods"), Line.whole),
    **dict.fromkeys(("hours", "cleaning_down_hours", "parts_down_hours"), _hours),
    **dict.fromkeys(("load_percent", "temperature_c", "moisture_percent", "oxygen_percent"), Line.number),
    "reference_oxygen_percent": Line.number,
    **dict.fromkeys(("down_reason", "method", "place", "laboratory", "act", "enterprise"), Line.words),
    **dict.fromkeys(("products", "fuel"), Line.read),
    **dict.fromkeys(("normal", "cleaning_down"), _by(parse_flag)),
    "period": _by(_parse_period),
    "source": _by(parse_source_number),
    "date": _by(parse_date),
    "units": _by(_parse_units),
}


def plain_fields(line: Line, columns: tuple[str, ...]) -> Fields:
    """Those that are one cell each."""
    return {name: _READERS[name](line, name) for name in columns if name in _READERS and name in line.table.fields}


def substance_code(line: Line, known: Mapping[str, Substance]) -> str | None:
    """From a code, a code with its name, or a name. The project need not have the substance."""

    def parse(text: str) -> str:
        first = text.split()[0]
        for code in (text, first):
            if code in known or code.isdecimal():
                return parse_code(code)
        own = {code for code, one in known.items() if text.casefold() in (one.name.casefold(), one.name_en.casefold())}
        if len(codes := own or codes_named(text)) != 1:
            raise ValueError(
                _("ZDG cannot tell which substance “%(value)s” is. Enter its code.") % {"value": quoted(text)}
            )
        return min(codes)

    code: str | None = line.read("substance", parse)
    return code


def laboratory_fields(line: Line, fields: Fields) -> Fields:
    """`fields` has the row's temperature and moisture."""
    known_errors = len(line.notes.obstacles)
    concentration, concentration_unit = _with_unit(line, "concentration", CONCENTRATION)
    flow, flow_unit = _with_unit(line, "flow", FLOW)
    speed_m_s, diameter_m = line.number("speed_m_s"), _size(line)
    reference = _reference_in_heading(line, fields.get("reference_oxygen_percent"))
    if len(line.notes.obstacles) > known_errors or not all(
        question.answer for question in line.notes.questions.values()
    ):
        return {}  # What would follow from a cell that is not read yet is no fault of its own.
    try:
        figures = sample_figures(
            concentration=concentration,
            concentration_unit=concentration_unit,
            flow=flow,
            flow_unit=flow_unit,
            speed_m_s=speed_m_s,
            diameter_m=diameter_m,
            temperature_c=fields.get("temperature_c"),
            moisture_percent=fields.get("moisture_percent"),
        )
    except BadInput as problem:
        line.fail(problem.findings[0].place, problem.findings[0].message)
        return {}
    return figures | reference | {"normal": bool(figures["normal"] or fields.get("normal"))}


def _reference_in_heading(line: Line, in_row: float | None) -> Fields:
    """As in “Concentration, mg/Nm³ at 3 % O₂”."""
    if re.search(OXYGEN, line.table.heading("flow")):
        line.fail("flow", _("This flow is stated at a reference oxygen. Give the flow as it was measured."))
    if not re.search(OXYGEN, heading := line.table.heading("concentration")):
        return {}
    stated = {parse_number(before or after) for before, after in _STATED_OXYGEN.findall(heading)}
    if len(references := stated | ({in_row} - {None})) == 1:
        return {"reference_oxygen_percent": references.pop()}
    message = _(
        "The heading mentions oxygen. Give one reference oxygen: in the heading, like “at 3 %% O₂”, or in the column "
        "“%(column)s”. If the concentration is as measured, remove the oxygen from the heading."
    )
    line.fail("concentration", message, column=TITLES["reference_oxygen_percent"])
    return {}


def _size(line: Line) -> Size | None:
    value = line.values.get("diameter_m")
    sides = re.split(r"(?<=\d)\s*[×xXхХ*]\s*(?=\d)", value) if isinstance(value, str) else []
    if len(sides) != 2:
        diameter: float | None = line.number("diameter_m")
        return diameter
    written = split_cell(sides[1])[1]  # In “400×250 mm” it is that of both.
    texts = (f"{sides[0]} {written}".strip(), sides[1])
    size: Size | None = line.read("diameter_m", lambda _text: tuple(line.measure("diameter_m", t) for t in texts))
    return size


def _with_unit(line: Line, name: str, quantity: Quantity) -> tuple[float | None, str]:
    """The unit is in the cell, the next column or the heading. None is assumed: they differ a thousandfold."""
    if (value := line.values.get(name)) is None:
        return None, quantity.spellings[0]
    in_cell, in_column = "", line.words(f"{name}_unit")
    if isinstance(value, str):
        digits, written = split_cell(value)
        value, in_cell = (digits, written) if unit_of(written) else (value, "")
        if remark := thousands_remark(value):
            line.warn(name, remark)
    units = [unit for unit in (unit_of(in_cell), unit_of(in_column)) if unit]
    if len({(unit.dimension, unit.factor) for unit in units}) > 1:
        line.fail(name, _("The unit in this cell differs from the unit in the next column."))
    number = replace(line, values={name: value}).number(name)
    return number, in_cell or in_column or _unit_of_column(line, name, quantity)


def _unit_of_column(line: Line, name: str, quantity: Quantity) -> str:
    path = line.table.path(name)
    heading = read_heading(path, quantity, WORDS.is_name)
    # Any other words may say that the gas is dry, or at 0 °C.
    if (
        heading.unit
        and not heading.unknown_words
        and not re.search(r"°|norm|dry|норм|сух|ნორმ|მშრალ", str(path).lower())
    ):
        return heading.unit.text
    question = _("In which unit is “%(field)s” where the row does not name one?") % {"field": TITLES[name]}
    return line.notes.ask(f"{line.table.key}.{name}.unit", line.place(name), question, unit_names(quantity))
