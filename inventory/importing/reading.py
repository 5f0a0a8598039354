"""Reading a table's cells. What is wrong becomes a finding and what is ambiguous a question, each with its place."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from inventory.findings import BadInput, Finding, error, errors_in, warning
from inventory.formatting import exact
from inventory.importing._gaps import Gap
from inventory.importing.acadnusx import to_georgian
from inventory.importing.grid import Uncomputed, Unreadable, Value, text_of
from inventory.importing.number_spellings import with_plain_power
from inventory.importing.tables import Table, letter
from inventory.importing.unit_spellings import ZERO_C_K, Unit
from inventory.importing.units import TEMPERATURE, Quantity, read_heading, split_cell, unit_of
from inventory.values import is_blank, parse_number, parse_text, parse_whole_number, quoted

MOST_REMARKS = 200
MOST_NAMED = 60
_MONTHS = (
    "jan|янв|იან", "feb|фев|თებ", "mar|мар|მარ", "apr|апр|აპრ", "may|ма[йя]|მაი", "jun|июн|ივნ",
    "jul|июл|ივლ", "aug|авг|აგვ", "sep|сен|სექ", "oct|окт|ოქტ", "nov|ноя|ნოე", "dec|дек|დეკ",
)  # fmt: skip
_DITTO = re.compile(r"[-–— ]*([\"“”„«»〃]|//|'')[-–— ]*|то же|იგივე|ditto", re.IGNORECASE)
_KG_A_WORKING_DAY = Unit("mass/working day", 1 / 86_400)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True)
class Question:
    key: str
    place: str
    text: str
    options: dict[str, str]  # Without any, the answer is typed.
    answer: str

    def as_finding(self) -> Finding:
        flag = "--as " if self.key == "as" else f"--answer {self.key}="
        options = "; ".join(f"{flag}{value} ({label})" for value, label in self.options.items())
        options = options or f"{flag}…"
        return error("question", self.place, f"{self.text} {options}")


@dataclass(frozen=True)
class _Outline:
    """One answer to a question, as a shape on the preview's map."""

    key: str
    answer: str
    label: str
    corners: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Conversion:
    """A column's change of unit, with its first number as the example."""

    place: str
    heading: str
    written: float
    written_unit: str
    read: float
    read_unit: str

    def __str__(self) -> str:
        return f"{exact(self.written)} {self.written_unit} → {exact(float(f'{self.read:.6g}'))} {self.read_unit}"


@dataclass
class Notes:
    """All that an import has to say and to ask."""

    answers: Mapping[str, str]
    findings: list[Finding] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    conversions: dict[tuple[str, str, str], Conversion] = field(default_factory=dict)  # by table, field and unit
    unknown_words: dict[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)  # by place and heading
    substance_columns: dict[str, str] = field(default_factory=dict)  # by place: the heading, and its substance
    # What is not imported and is no cause for a warning: by place and reason, rows from 0 or parts by name.
    omitted: dict[tuple[str, str], dict[int | str, None]] = field(default_factory=dict)
    _unread_pages: list[Gap] = field(default_factory=list)  # of a PDF, whether or not they touch a table
    _outlines: list[_Outline] = field(default_factory=list)
    _numbered_pages: set[int] = field(default_factory=set)  # those that were read and print their number
    # Each error in a cell, and the key of each question about one, with that cell's row and field.
    _cells: list[tuple[Finding | str, "Line", str]] = field(default_factory=list)

    def ask(self, key: str, place: str, text: str, options: dict[str, str]) -> str:
        """The answer, or the first option while there is none, so that reading can go on."""
        answer = self.answers.get(key, "") if self.answers.get(key) in options else ""
        self.questions.setdefault(key, Question(key, place, text, options, answer))
        return answer or next(iter(options))

    def answer(self, key: str, place: str, text: str, options: dict[str, str]) -> str:
        """The same where no option may stand in: empty while there is no answer."""
        self.ask(key, place, text, options)
        return self.questions[key].answer

    def _choose(self, key: str, place: str, text: str, options: dict[str, str], usual: str) -> str:
        """The same where one option is safe enough to count as the answer until the user gives another."""
        answer = self.answers[key] if self.answers.get(key) in options else usual
        return self.questions.setdefault(key, Question(key, place, text, options, answer)).answer

    def _number(self, key: str, place: str, text: str, parse: Callable[[str], float]) -> float | None:
        """A typed answer. One that `parse` refuses with a ValueError leaves the question open."""
        try:
            value, answer = parse(self.answers.get(key, "")), self.answers[key]
        except ValueError:
            value, answer = None, ""
        self.questions.setdefault(key, Question(key, place, text, {}, answer))
        return value

    def leave_out(self, place: str, reason: str, part: int | str) -> None:
        self.omitted.setdefault((place, reason), {})[part] = None

    @property
    def left_out(self) -> list[str]:
        listed = []
        for (place, reason), parts in self.omitted.items():
            names = [part for part in parts if isinstance(part, str)]
            names = [row_ranges([part for part in parts if isinstance(part, int)]), *names[:MOST_NAMED]]
            named = "; ".join(filter(None, names)) + "; …" * (len(names) > MOST_NAMED)
            listed.append(f"{', '.join(filter(None, [place, named]))}: {reason}")
        return listed

    def add(self, finding: Finding) -> None:
        if finding in self.findings:  # A merged cell is read for each of its rows.
            return
        if len(self.findings) < MOST_REMARKS or (finding.severity == "error" and not errors_in(self.findings)):
            self.findings.append(finding)

    @property
    def obstacles(self) -> list[Finding]:
        return errors_in(self.findings) + [q.as_finding() for q in self.questions.values() if not q.answer]

    def require_clear(self) -> None:
        if self.obstacles:
            raise BadInput(self.obstacles)


def row_ranges(rows: Sequence[int]) -> str:
    """“rows 3–5, 9”, of rows that count from 0."""
    if len(rows) > 1:
        return _("rows %(rows)s") % {"rows": _ranges(rows)}
    return _("row %(row)s") % {"row": _ranges(rows)} if rows else ""


def _ranges(places: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for y in sorted(places):
        if runs and runs[-1][1] == y:
            runs[-1][1] = y + 1
        else:
            runs.append([y + 1, y + 1])
    listed = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs[:MOST_NAMED])
    return listed + ", …" * (len(runs) > MOST_NAMED)


@dataclass
class Line:
    """One row of a table, by field. A blank or a dash is absent."""

    table: Table
    y: int
    values: dict[str, Value]
    notes: Notes
    marks: set[str]  # the decimal marks that the table is seen to use
    merged_from: dict[str, int] = field(default_factory=dict)  # by field, the row above that its merged cell begins in

    @property
    def filled(self) -> list[str]:
        """The row's own cells that are not blank, in every column."""
        return [text for text in map(text_of, self.table.grid.rows[self.y]) if not is_blank(text)]

    @property
    def quiet(self) -> "Line":
        """For a trial reading, whose findings and questions go nowhere."""
        return replace(self, notes=Notes(self.notes.answers))

    def has_own(self, name: str) -> bool:
        return name in self.values and name not in self.merged_from

    def _is_dash(self, name: str) -> bool:
        cells = dict(zip(self.table.fields, self.table.grid.rows[self.y], strict=False))
        return name not in self.values and cells.get(name, "") != ""

    def leave_out(self, reason: str) -> None:
        self.notes.leave_out(self.table.title, reason, self.y)

    def place(self, name: str = "") -> str:
        where = _("row %(row)s") % {"row": self.merged_from.get(name, self.y) + 1}
        if name in self.table.fields:
            where += ", " + _("column %(column)s") % {"column": letter(self.table.fields.index(name))}
        return ", ".join(filter(None, [self.table.title, where]))

    def fail(self, name: str, message: str, /, **values: object) -> None:
        self.notes.add(found := error("bad_cell", self.place(name), message, **values))
        self.notes._cells.append((found, self, name))

    def warn(self, name: str, message: str, /, **values: object) -> None:
        self.notes.add(warning("doubtful_cell", self.place(name), message, **values))

    def read(self, name: str, parse: Callable[[str], Any] = parse_text) -> Any:
        value = self.values.get(name)
        try:
            if isinstance(value, Uncomputed):
                raise ValueError(_("This formula has no stored value. Open the file in Excel and save it again."))
            if isinstance(value, Unreadable):
                raise ValueError(value.reason)
            return None if value is None else parse(text_of(value))
        except ValueError as problem:
            self.fail(name, str(problem))
            return None

    def words(self, name: str) -> str:
        text = " ".join((self.read(name) or "").split())
        if self.table.is_latin and re.search("[a-zA-Z]", text):
            question = _(
                "The headings are typed in an old Georgian font. Are the names, such as “%(value)s”, also typed in "
                "that font?"
            )
            options = {"georgian": quoted(to_georgian(text)), "latin": quoted(text)}
            is_georgian = self.notes.ask(
                f"{self.table.key}.font", self.place(name), question % {"value": quoted(text)}, options
            )
            return to_georgian(text) if is_georgian == "georgian" else text
        return text

    def whole(self, name: str) -> Any:
        return self.read(name, lambda text: parse_whole_number(re.sub(r"^(№|#|N)\s*|\*+$", "", text)))

    def number(self, name: str, factor: float = 1.0) -> Any:
        """In the product's unit, if the vocabulary says what the field measures and the caller gives no factor."""
        value, quantity = self.values.get(name), self.table.quantity(name)
        if isinstance(value, str) and re.search(r"\d *\n\s*\d", value):  # 12 above 500 is not 12 500.
            self.fail(name, _("This cell contains several numbers, one under another."))
            return None
        if quantity and factor == 1 and isinstance(value, str) and not _date_readings(value):
            return self.read(name, lambda text: self.measure(name, text))
        found = value if isinstance(value, float) else self.read(name, lambda text: self._number(name, text))
        if found is None:
            return None
        return self.converted(name, found) if factor == 1 else float(f"{found * factor:.12g}")

    def measure(self, name: str, text: str) -> float:
        """A number of this field that may have a unit after it."""
        text = re.sub(r"^[dD] ?=|\*+$", "", " ".join(text.split()))
        if self.table.quantity(name) is TEMPERATURE:
            text = re.sub(r"(?<=\d)(\^[0oо]|⁰)$", "°", text)
        if re.fullmatch(r"\d+0[CС]", text):
            question = _("Is the last zero of “%(value)s” a degree sign?") % {"value": quoted(text)}
            options = {f"{digits}": f"{digits} °C" for digits in (text[:-2], text[:-1])}
            text = self.notes.ask(self._cell_key(name), self.place(name), question, options) + " °C"
        digits, written = split_cell(text)
        return self.converted(name, self._number(name, digits), written)

    def _cell_key(self, name: str) -> str:
        key = f"{self.table.key}.{letter(self.table.fields.index(name))}{self.merged_from.get(name, self.y) + 1}"
        self.notes._cells.append((key, self, name))
        return key

    def converted(self, name: str, value: float, written: str = "") -> float:
        """From the unit that is written beside the value, or else from its column's."""
        if not (quantity := self.table.quantity(name)):
            return value
        unit = self._cell_unit(name, quantity, written) if written else self.column_unit(name)
        if unit is None or quantity.is_own(unit):
            return value
        result = quantity.converted(value, unit)
        if unit.is_normal:
            result = self._at_stack_temperature(name, result)
        elif unit.dimension == _KG_A_WORKING_DAY.dimension:
            result = self._in_working_hours(name, result)
        key = (self.table.key, name, unit.text)
        if key not in self.notes.conversions or not self.notes.conversions[key].written:
            heading = " ".join(" ".join(self.table.path(name)[-2:]).split())
            in_own_case = re.search(rf"(?<!\w){re.escape(unit.text)}(?!\w)", f"{written} {heading}", re.IGNORECASE)
            spelling = in_own_case[0] if in_own_case else unit.text
            place = self.table.place(name)
            self.notes.conversions[key] = Conversion(place, heading, value, spelling, result, quantity.own_name)
        return result

    def column_unit(self, name: str) -> Unit | None:
        table, quantity = self.table, self.table.quantity(name)
        if name not in table.units and quantity and table.words:
            heading = read_heading(table.path(name), quantity, table.words.is_name)
            if heading.unknown_words:
                self.notes.unknown_words[table.place(name), " ".join(table.path(name)[-2:])] = heading.unknown_words
            unclear = heading.unclear or _doubtful_tons(table, heading.unit)
            key = f"{table.key}.{name}.unit"
            table.units[name] = self._asked_unit(key, table.place(name), name, unclear) if unclear else heading.unit
        return table.units.get(name)

    def _cell_unit(self, name: str, quantity: Quantity, written: str) -> Unit | None:
        unit = unit_of(written)
        if unit and unit.dimension == "degree" and quantity.fits(unit):  # A bare ° does not tell the scale.
            return self.column_unit(name)
        if unit and quantity.fits(unit):
            return unit
        text = text_of(self.values[name])
        if not unit and not re.search(r"\d\s+[^\W\d]{2,12}\.?(/\w{1,12})?$", text):
            parse_number(text)  # refuses it: “5o” is a slip, and no number with a unit
        key = f"{self.table.key}.{name}.unit.{re.sub(r'[ =]', '', written)}"
        self.notes._cells.append((key, self, name))
        return self._asked_unit(key, self.place(name), name, written)

    def _asked_unit(self, key: str, place: str, name: str, written: str) -> Unit:
        assert self.table.words
        quantity = self.table.words.quantities[name]
        question = _("“%(unit)s” is not recognised as a unit of “%(field)s”. Which unit are the numbers in?")
        choices = quantity.choices
        if "kg/day" in choices and (given := unit_of(written)) and given.dimension == "mass/day":
            question = _(
                "“%(unit)s” does not say whether the amount is emitted over the whole day or only in the working "
                "hours. Which unit are the numbers in?"
            )
        question %= {"unit": quoted(written), "field": self.table.words.fields[name]}
        if "kg/day" in choices and "hours_per_day" in self.table.fields:
            choices["kg/working-day"] = _("kg in the row's working hours a day")
        answer = self.notes.ask(key, place, question, choices)
        unit = _KG_A_WORKING_DAY if answer == "kg/working-day" else quantity.unit(answer)
        return replace(unit, text=choices[answer])

    def _in_working_hours(self, name: str, all_day_g_s: float) -> float:
        if not (hours := self.number("hours_per_day")):
            self.fail(name, _("This amount is for one day, but the row gives no working hours a day."))
        return float(f"{all_day_g_s * 24 / (hours or 24):.12g}")

    def _at_stack_temperature(self, name: str, normal: float) -> float:
        celsius = self.number("temperature_c")
        if celsius is not None:
            return float(f"{normal * (ZERO_C_K + celsius) / ZERO_C_K:.12g}")
        question = _(
            "The flow is in normal m³, but this row has no temperature for the conversion. Add a temperature, or:"
        )
        self.notes.ask(
            f"{self.table.key}.normal", self.place(name), question, {"actual": _("Read the flow as actual m³")}
        )
        return normal

    def _number(self, name: str, text: str) -> float:
        if readings := _date_readings(self.values[name]):
            question = _("Excel has turned a number into the date %(value)s. Which number is correct?") % {
                "value": quoted(text)
            }
            options = {reading: exact(float(reading)) for reading in readings}
            key = self._cell_key(name)
            return float(
                readings[0] if len(readings) == 1 else self.notes.ask(key, self.place(name), question, options)
            )
        text = re.sub(r"^('|[Øø⌀]|[dD] ?=)|(%|° ?[CС]?|\*+)$", "", text).strip()
        text = with_plain_power(text)
        text = re.sub(r"^[-‐‑‒–—−] ?", "-", text)
        if both := re.fullmatch(
            r"-?\d{1,3}(?:([.,'’])\d{3})(?:\1\d{3})*(?!\1)[.,]\d+|-?\d{1,3}(,)\d{3}(?:,\d{3})+", text
        ):
            text = text.replace(both[1] or both[2], "")
        elif (grouped := _GROUPED.fullmatch(text)) and self.marks and grouped[1] not in self.marks:
            question = _("The other numbers in the table use a different decimal mark. What does “%(value)s” mean?") % {
                "value": text
            }
            options = {"decimal": exact(parse_number(text)), "thousands": text.replace(grouped[1], "")}
            if self.notes.ask(f"{self.table.key}.mark", self.place(name), question, options) == "thousands":
                text = options["thousands"]
        return parse_number(text)


def _doubtful_tons(table: Table, unit: Unit | None) -> str:
    """Beside pounds, tons are likely to be short ones."""
    is_tons = unit and re.search(r"\b(tons?|tpy)\b", unit.text) and "metric" not in unit.text
    headings = " ".join(map(table.heading, filter(None, table.fields))) if is_tons else ""
    return unit.text if unit and re.search(r"\b(lbs?|pounds?|pph)\b", headings) else ""


def _date_readings(value: Value) -> list[str]:
    """The numbers that a spreadsheet which writes dates as 01.05 would have turned into this one."""
    if isinstance(value, datetime):
        day, month, year = value.day, value.month, value.year
        # 5.25 becomes May 2025, and so the first of the month.
        found = [f"{day}.{month}", f"{day}.{month:02}", *([f"{month}.{year % 100:02}"] if day == 1 else [])]
    elif isinstance(value, str) and (
        short := re.fullmatch(r"(\d\d?)?[-. ]?([^\W\d]{3,9})\.?[-. ]?(\d\d?)?", value.casefold())
    ):
        months = [i for i, names in enumerate(_MONTHS, start=1) if re.match(names, short[2])]
        if not months or bool(short[1]) == bool(short[3]):
            return []
        found = (
            [f"{int(short[1])}.{months[0]}", f"{int(short[1])}.{months[0]:02}"]
            if short[1]
            else [f"{months[0]}.{short[3]}"]
        )
    elif isinstance(value, str) and (full := re.fullmatch(r"(\d\d)\.(0[1-9]|1[0-2])\.\d{4}", value)):
        found = [f"{int(full[1])}.{int(full[2])}", f"{int(full[1])}.{full[2]}"]
    else:
        return []
    return list(dict.fromkeys(found))


def _tell_unseen_rows(table: Table, notes: Notes) -> None:
    messages = {
        "hidden": _("Hidden rows are left out. To import them, tick the box or use --answer %(key)s.unseen=take."),
        "struck": _("Struck-out rows are left out. To import them, tick the box or use --answer %(key)s.unseen=take."),
    }
    for why, message in messages.items():
        if rows := [y for y in table.unseen_rows if table.grid.unseen_rows[y] == why]:
            notes.add(warning("left_out", f"{table.title}, {row_ranges(rows)}", message, key=table.key))


def _merged_cells(table: Table, columns: Mapping[str, int]) -> dict[int, dict[str, int]]:
    """By row and field, the row where a merged cell begins."""
    names, rows = {x: name for name, x in columns.items()}, {*table.rows, *table.unseen_rows}
    merged: dict[int, dict[str, int]] = {}
    for top, left, bottom, _right in table.grid.merged:
        if top in rows and left in names and left < len(table.grid.rows[top]):
            for y in range(top + 1, min(bottom + 1, len(table.grid.rows))):
                if table.grid.rows[y][left : left + 1] in ([], [""]):
                    merged.setdefault(y, {})[names[left]] = top
    return merged


def lines_of(table: Table, notes: Notes, titles: Mapping[str, Any]) -> Iterator[Line]:
    _tell_unseen_rows(table, notes)
    columns: dict[str, int] = {}
    for name in filter(None, dict.fromkeys(table.fields)):
        found = {letter(x): x for x, other in enumerate(table.fields) if other == name}
        # A heading that spans columns, of which the rows fill one.
        found = {
            key: x
            for key, x in found.items()
            if any(x < len(table.grid.rows[y]) and table.grid.rows[y][x] != "" for y in table.rows)
        } or dict([*found.items()][:1])
        chosen = next(iter(found))
        if len(found) > 1:
            question = _("Several columns could contain “%(field)s”. Which column is correct?") % {
                "field": titles[name]
            }
            options = {key: f"{key}: {quoted(' '.join(table.headings[x][-2:]))}" for key, x in found.items()}
            chosen = notes.ask(f"{table.key}.{name}", table.title, question, options)
            for key in found.keys() - {chosen} if notes.questions[f"{table.key}.{name}"].answer else ():
                reason = _("“%(field)s” is read from another column.") % {"field": titles[name]}
                notes.leave_out(table.title, reason, table.column_name(found[key]))
        columns[name] = found[chosen]
    table.fields = [name if columns.get(name) == x else "" for x, name in enumerate(table.fields)]
    texts = (value for y in table.rows for value in table.grid.rows[y] if isinstance(value, str))
    marks = {m[1] for text in texts if (m := re.fullmatch(r"-?\d+([.,])\d+", text)) and not _GROUPED.fullmatch(text)}
    width = 1 + max(x for x, path in enumerate(table.headings) if path or table.fields[x])
    above: dict[str, Value] = {}
    merged = _merged_cells(table, columns)
    for y in table.rows:
        row, tops = table.grid.rows[y], merged.get(y, {})
        cells = [(name, row[x]) for name, x in columns.items() if x < len(row)]
        cells += [(name, table.grid.rows[top][columns[name]]) for name, top in tops.items()]
        values = {n: above.get(n, v) if isinstance(v, str) and _DITTO.fullmatch(v) else v for n, v in cells}
        above |= {name: value for name, value in values.items() if value != ""}
        values = {n: v for n, v in values.items() if not (isinstance(v, str) and is_blank(v))}
        line = Line(table, y, values, notes, marks, tops)
        for name, x in columns.items() if table.grid.doubts else ():
            if doubt := table.grid.doubts.get((tops.get(name, y), x)):
                line.warn(name, doubt)
        if len(row) > width and not table.grid.name and re.fullmatch(r"[-\d.,]+", text_of(row[-1])):
            line.fail(
                "",
                _(
                    "This row has more cells than the heading. Check whether a decimal comma was read as a column "
                    "separator."
                ),
            )
        yield line
