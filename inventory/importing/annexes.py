"""The rows of annexes 4, 5 and 6 and of a list of receptors, as plain records."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from inventory.document import Document, Substance
from inventory.formatting import exact
from inventory.geography.locating import Locator
from inventory.geography.positions import is_real_position
from inventory.glossary import CHOICES
from inventory.importing._cell_words import in_numbers
from inventory.importing._place_names import kind_in_name
from inventory.importing.accounting import tell_unread_columns
from inventory.importing.captions import is_answered_total, parts_rows, tell_of_caption
from inventory.importing.grid import Unreadable, text_of
from inventory.importing.headings import AMOUNTS, FIELDS, OF_WHICH, OUTLET_FIELDS, PER_PIECE, PERCENTS, TOTAL, UPTIMES
from inventory.importing.places import POINTS, TablePlaces, is_zero, position_in
from inventory.importing.reading import Line, Notes, lines_of
from inventory.importing.stacks import unstacked
from inventory.importing.substance_columns import by_substance, code_in_cell, code_within
from inventory.importing.tables import Table, is_data, normalised
from inventory.importing.titles import ask_of_titled_units
from inventory.importing.totals import Totals, total_label
from inventory.importing.units import PERCENT, split_cell
from inventory.values import parse_number, parse_section, parse_source_number, quoted

_SIDES = re.compile(r"(?<=[\d'\"mмმtn])\s*[×xXхХ*]\s*(?=\d)(?!10\s*[-−^⁻])")
# By column. Every source has a height and a position, so a dash there only means that it is not known.
_EMPTIED_BY_DASH = {"size": ("diameter_m", "mouth_m")} | {
    name: (name,) for name in ("velocity_m_s", "flow_m3_s", "temperature_c", "width_m")
}
_KINDS = {
    # It lifts the limit, so it must be the first word, and whole: “Mother and child clinic” holds it too.
    "other": r"^\W*(others?|სხვა|(друг|проч)[аеиоя][еийя])\b",
    "school": r"school|kinder|univers|სკოლ|ბაღ|სასწავლ|школ|детск|универс",
    "health": r"health|medic|hospital|clinic|სამკურნ|საავადმყ|კლინიკ|больниц|лечеб|клиник",
    "sport": r"sport|სპორტ|спорт",
    "park": r"park|პარკ|парк",
    "food": r"food|კვებ|пищев",
    "transport": r"transport|airport|station|აეროპ|სადგურ|аэроп|вокзал",
    "settlement": r"settl|resid|village|hous|დასახლ|სოფ|საცხოვრ|насел|жил|пос[её]л|село",
}


@dataclass
class Amount:
    """One substance of a source (annex 5) or of a unit (annexes 4 and 6)."""

    line: Line | None
    source: str
    code: str
    unit: dict[str, Any] = field(default_factory=dict)
    g_s: float | None = None
    t_year: float | None = None
    cleaning: dict[str, Any] | None = None
    kept: dict[str, Any] = field(default_factory=dict)  # what the project knows of it beyond the annexes


@dataclass
class Annexes:
    notes: Notes
    substances: Mapping[str, Substance]
    sources: dict[str, dict[str, Any]] = field(default_factory=dict)
    first_lines: dict[str, Line] = field(default_factory=dict)
    outlets: set[str] = field(default_factory=set)  # the sources that annex 5 lists
    amounts: dict[str, list[Amount]] = field(default_factory=lambda: {"4": [], "5": [], "6": []})
    receptors: list[tuple[Line, dict[str, Any]]] = field(default_factory=list)
    _above: dict[str, Any] = field(default_factory=dict)
    locator: Locator | None = None  # without one, as for an empty project
    totals: dict[str, Totals] = field(default_factory=lambda: defaultdict(Totals))
    _merged_amounts: dict[tuple[str, str, int], list[object]] = field(default_factory=dict)  # whose each one is
    # By source: the fields that annex 5 empties with a dash, and the working hours in its rows.
    _dashes: dict[str, set[str]] = field(default_factory=dict)
    _hours: dict[str, dict[str, set[float]]] = field(default_factory=dict)

    def read(self, table: Table) -> None:
        if self._above.get("kind") != table.kind:
            self._above = {"kind": table.kind}
        remarks = list(table.grid.notes)
        tell_unread_columns(table, self.notes)
        wide = by_substance(table, self.substances, self.notes) if table.kind in ("4", "5") else {}
        columns = {code: list(lines_of(own, self.notes, FIELDS)) for code, own in wide.items()}
        if wide:
            table.fields = ["" if name in AMOUNTS else name for name in table.fields]
        lines = list(lines_of(table, self.notes, FIELDS))
        self.locator = self.locator or Locator(Document(format="zdg-project/1"), self.notes)
        if lines:
            ask_of_titled_units(lines[0])
        places = TablePlaces(lines, self.locator)
        last_of_numbers = max((y for y in table.rows if is_data(table.grid.rows[y])), default=0)
        for i, line in enumerate(lines):
            self._mind_unseen_rows(line)
            filled = line.filled
            amounts = {code: own[i] for code, own in columns.items() if own[i].values}
            label = total_label(line)
            if self._is_part_of_row_above(line, label):
                message = _(
                    "“%(label)s” is a part of the row above, so it is left out. To list it separately, enter it by "
                    "hand."
                )
                line.warn("", message, label=quoted(" ".join(filled[:2])))
            elif label or self._continues_totals(line) or self._is_unnamed_total(line, amounts):
                self._total(line, label, amounts)
            elif _is_remark(line, filled):
                remarks.append(filled[0])
                self.totals[table.kind].start_band()
                self._above["caption"] = filled[0] if parts_rows(filled[0]) else ""
                if line.values.keys() & {"code", "substance"} or line.y < last_of_numbers:
                    line.leave_out(_("Text only, with no numbers."))
            elif _is_signature(line, filled):
                line.leave_out(_("Text only, with no numbers."))
            elif table.kind == "receptors" and len(filled) + len(line.merged_from) > 1:
                self._receptor(line, places)
            elif table.kind != "receptors" and (line.values or amounts):
                for part in unstacked(line, self.substances):
                    self._row(part, places, amounts)
            elif filled:
                line.leave_out(_("There is not enough data in the columns that ZDG reads."))
        if table.kind == "5":
            for remark in remarks:
                self._shape_from(remark)

    def _mind_unseen_rows(self, line: Line) -> None:
        """The rows under a hidden source's first row must not pass to the source above it."""
        table, y = line.table, line.y - 1
        while table.unseen_rows and y >= 0 and (y in table.grid.unseen_rows or not table.grid.rows[y]):
            named = {name for name, value in zip(table.fields, table.grid.rows[y], strict=False) if value != ""}
            for name in named & {"source", "unit", "unit_name"} if table.kind != "5" else named & {"source"}:
                if name not in line.values and "source" not in line.values and not total_label(line):
                    message = _(
                        "This row continues row %(row)s, which is hidden or struck out. Include both rows, or leave "
                        "both out."
                    )
                    line.fail("", message, row=y + 1)
                    return
            y -= 1

    def _continues_totals(self, line: Line) -> bool:
        """Totals by substance follow a total, and continue no source."""
        unit = "unit" if "unit" in line.table.fields else "unit_name"
        is_own_row = any(map(line.has_own, ("source", unit, "height_m", "name")))
        return bool(self._above.get("is_total") and not is_own_row and line.values.keys() & {"code", *AMOUNTS})

    def _is_part_of_row_above(self, line: Line, label: str) -> bool:
        is_part = re.match(OF_WHICH, label.casefold()) and line.values.keys() & {*AMOUNTS}
        return bool(is_part and "source" in self._above and not self._above.get("is_total"))

    def _is_unnamed_total(self, line: Line, amounts: dict[str, Line]) -> bool:
        """No list holds every word for a total, so words with no source's number are tried by their amounts."""
        source, name = (text_of(line.values[key]) if line.has_own(key) else "" for key in ("source", "source_name"))
        label = source or name or self._above.get("caption")
        if not label or re.search(r"\d", source) or any(map(line.has_own, (*OUTLET_FIELDS, "unit", "x", "x1"))):
            return False
        by_code = amounts or {self._code(line.quiet): line}
        totals = self.totals[line.table.kind]
        return all(totals.is_sum(own, code) for code, own in by_code.items()) and is_answered_total(line, label)

    def _total(self, line: Line, label: str, amounts: dict[str, Line]) -> None:
        self._above |= {"is_total": True, "caption": ""}
        line.leave_out(_("Totals."))
        totals, words = self.totals[line.table.kind], " ".join(line.filled)
        for code, own in amounts.items():
            totals.add_total(own, code, label)
        for part in unstacked(line.quiet, self.substances):
            named = (text_of(part.values.get(name, "")) for name in ("code", "substance") if part.has_own(name))
            code = self._code(part) if any(text and text != label for text in named) else ""
            code = code or code_within(TOTAL.sub("", label.casefold()).upper().strip(" :"), self.substances)
            if code or label:
                totals.add_total(replace(part, notes=line.notes), code, words if code else label)

    def _row(self, line: Line, places: TablePlaces, by_code: dict[str, Line]) -> None:
        above, kind = self._above, line.table.kind
        was_total, above["is_total"] = above.get("is_total"), False
        if number := line.read("source", _source_number):
            if number != above.get("source"):
                above.pop("unit", None)
            above["source"] = number
        elif "source" in line.values:
            return None
        elif "source" not in above or (was_total and kind == "5"):
            return line.fail("source", _("This row has no source number, and there is no source above it."))
        number = above["source"]
        if caption := above.pop("caption", ""):
            tell_of_caption(line, caption, number)
        self.first_lines.setdefault(number, line)
        self._describe(line, number, {"name": line.words("source_name") or None, "count": line.whole("source_count")})
        if kind == "5":
            line = in_numbers(line)
            self._describe(line, number, _outlet(line, places))
            if OUTLET_FIELDS & set(line.table.fields):
                self.outlets.add(number)
            self._note_dashes_and_hours(line, number)
        elif line.values.keys() & {"unit", "unit_name"} or "unit" not in above:
            # An empty cell continues the workshop above, and a dash means none.
            above["workshop"] = line.words("workshop") or (
                "" if line._is_dash("workshop") else above.get("workshop", "")
            )
            unit = _unit(line) | {"workshop": above["workshop"]}
            is_same = "unit" in above and all(value in (None, "", above["unit"][name]) for name, value in unit.items())
            above["unit"] = above["unit"] if is_same else unit
        for code, own in by_code.items() or [(self._code(line), line)]:
            self._amount(own, code)
        return None

    def _note_dashes_and_hours(self, line: Line, number: str) -> None:
        for column, names in _EMPTIED_BY_DASH.items():
            if line.has_own("source") and line._is_dash(column):
                self._dashes.setdefault(number, set()).update(names)
        for name in line.values.keys() & {"hours_per_day", "hours_per_year"}:
            if (hours := _optional_number(line, name)) is not None:
                self._hours.setdefault(number, {}).setdefault(name, set()).add(hours)

    def _amount(self, line: Line, code: str) -> None:
        above, kind = self._above, line.table.kind
        unit = above.get("unit", {})
        owner = (above["source"], code, id(above.get("unit")))
        g_s, t_year = (line.number(name) if self._is_unshared(line, name, owner) else None for name in AMOUNTS)
        count = unit.get("count") or self.sources[above["source"]].get("count") or 1
        g_s, t_year = _of_all(line, "g_s", g_s, count), _of_all(line, "t_year", t_year, count)
        amount = Amount(line, above["source"], code, unit, g_s, t_year)
        if kind == "6":
            above["device"] = line.words("device") or ("" if line.has_own("unit") else above.get("device", ""))
            amount.cleaning = {"device": above["device"], "count": line.whole("device_count")}
            amount.cleaning |= {name: _percent(line, name) for name in PERCENTS}
            uptimes = {name: line.number(name) for name in UPTIMES if name in line.values}
            amount.cleaning |= {name: value for name, value in uptimes.items() if value != 100}  # 100 is the default.
        is_named = bool(line.values.keys() & {"code", "substance"})
        if kind != "6" and line.merged_from.keys() & line.values.keys() & {*AMOUNTS} and g_s is t_year is None:
            return  # It is the row above once more.
        if code or (kind == "4" and line.values.keys() & {"unit", "unit_name"} and amount.t_year is None):
            self.amounts[kind].append(amount)
            workshop = line.words("workshop") or above.get("workshop", "")
            above["workshop"] = workshop
            self.totals[kind].add_row(line, code, source=amount.source, unit=owner[2], workshop=workshop)
        elif (amount.g_s or amount.t_year) and not is_named:
            is_sum = line.y == line.table.rows[-1] and "source" not in line.values
            (line.warn if is_sum else line.fail)(
                "code", _("This row has an amount but no substance, so it cannot be imported.")
            )
            if is_sum:
                self.totals[kind].add_total(line, "", "")
        elif not is_named and any(map(line.has_own, PERCENTS)) and kind == "6":
            line.warn("code", _("This row has an efficiency but no substance, so it is left out."))

    def _is_unshared(self, line: Line, name: str, owner: object) -> bool:
        """An amount in a merged cell counts once, and only if all its rows are of one source, unit and substance."""
        if not line.table.grid.merged or name not in line.values:
            return True
        cell = (line.table.key, name, line.merged_from.get(name, line.y))
        is_first = line.has_own(name) or cell not in self._merged_amounts
        owners = self._merged_amounts.setdefault(cell, [])
        if is_first:
            owners.append(owner)
        elif owner not in owners and line.number(name) != 0:
            line.fail(
                name,
                _(
                    "This amount is in a cell merged across several sources, generating units or substances. Give "
                    "each of them a separate amount."
                ),
            )
        return is_first or owner not in owners

    def _code(self, line: Line) -> str:
        if "code" in line.values:
            return line.read("code", lambda text: code_in_cell(text, self.substances)) or ""
        name = line.words("substance")
        return (name and line.read("substance", lambda _text: code_in_cell(name, self.substances))) or ""

    def _describe(self, line: Line, number: str, values: dict[str, Any]) -> None:
        known = self.sources.setdefault(number, {"number": number})
        for name, value in values.items():
            if value is not None and known.setdefault(name, value) != value:
                message = _("For source %(number)s, this value differs from the value at %(place)s.")
                column = {"diameter_m": "size", "mouth_m": "size", "geometry": "x"}.get(name, name)
                (line.warn if name == "name" else line.fail)(
                    column, message, number=number, place=self.first_lines[number].place()
                )

    def _shape_from(self, remark: str) -> None:
        """The notes under this product's own annex 5 hold what its columns cannot."""
        number, _colon, text = re.sub("[‐‑–−]", "-", " ".join(remark.split())).partition(": ")
        if (source := self.sources.get(number)) is None:
            return
        corners = [[*map(parse_number, pair)] for pair in re.findall(r"\((-?\d{1,9}[.,]\d); (-?\d{1,9}[.,]\d)\)", text)]
        if corners and re.match(r"An area|ფართობ(ისე)?ული", text):
            rings: list[list[list[float]]] = [[]]
            for corner in corners:  # A ring ends where its first corner comes again.
                rings[-1].append(corner)
                rings += [[]] if len(rings[-1]) > 1 and corner == rings[-1][0] else []
            source["geometry"] = {
                "type": "Polygon",
                "coordinates": [r if r[0] == r[-1] else [*r, r[0]] for r in rings if r],
            }
        elif corners and re.match(r"A bent line|ტეხილი", text):
            source["geometry"] = {"type": "LineString", "coordinates": corners}
        if width := re.search(r"(?:A strip|ზოლი სიგანით) (\d{1,9}[.,]\d+)", text):
            source["width_m"] = parse_number(width[1])

    def _receptor(self, line: Line, places: TablePlaces) -> None:
        words = normalised(line.words("kind"))
        kind = receptor_kind(words)
        if kind is None and words:
            question = _("What kind of place is “%(value)s”?") % {"value": quoted(words)}
            options = {name: str(title) for name, title in CHOICES["kind"].items()}
            kind = self.notes.ask(f"{line.table.key}.kind{line.y + 1}", line.place("kind"), question, options)
        is_half = ("x" in line.values) != ("y" in line.values) and not is_real_position(_half_text(line))
        x, y = (line.number("x"), line.number("y")) if is_half else places.point(line) or (None, None)
        values = {"name": line.words("name"), "kind": kind, "x": x, "y": y}
        self.receptors.append((line, values | {"height_m": _optional_number(line, "height_m")}))


def _optional_number(line: Line, name: str) -> float | None:
    """The import can do without this column, so what is unclear in it is left out with a warning."""
    if name not in line.values:
        return None
    trial = line.quiet
    # A unit that is asked about would stay in the table.
    trial.table = replace(line.table, units=dict(line.table.units))
    trial.number(name)
    if trial.notes.obstacles:
        message = _("“%(value)s” is not understood, so it is left out.")
        line.warn(name, message, value=quoted(text_of(line.values[name])))
        return None
    number: float | None = line.number(name)
    return number


def receptor_kind(words: str) -> str | None:
    """Of words that state a kind, so their stems are enough. A mere name is read by `kind_in_name`."""
    kind = next((name for name, pattern in _KINDS.items() if re.search(pattern, normalised(words))), None)
    return kind if kind == "other" else kind_in_name(words) or kind


def _half_text(line: Line) -> str:
    return text_of(line.values.get("x", line.values.get("y", "")))


def _source_number(text: str) -> str:
    text = re.sub(r"^(№|N)\s*|\*+$", "", text)
    # A column with gaps is often saved as 1.0, 2.0.
    found = re.fullmatch(r"(?:[გгg]\. ?)?(\d+)(?:[.,]0*)?", text, re.IGNORECASE)
    return parse_source_number(found[1] if found else text)


def _is_remark(line: Line, filled: list[str]) -> bool:
    is_words = len(filled) == 1 and not re.fullmatch(r"\w?\W?[\d.,]+", filled[0])
    is_untrusted = any(isinstance(value, Unreadable) for name, value in line.values.items() if name != "source")
    return is_words and "name" not in line.values and not line.merged_from and not is_untrusted


def _is_signature(line: Line, filled: list[str]) -> bool:
    """Words alone, set apart from the table by an empty row."""
    is_apart = not any(line.table.grid.rows[line.y - 1])
    return is_apart and line.table.kind == "5" and not re.search(r"\d", "".join(filled))


def _of_all(line: Line, name: str, amount: float | None, count: int) -> float | None:
    """A release is that of all its like sources or units together."""
    if not (amount and count > 1 and re.search(PER_PIECE, line.table.heading(name))):
        return amount
    question = _(
        "This row describes %(count)s identical sources or generating units. Is the amount for each one, or for all "
        "together?"
    )
    options = {"each": _("For each one: multiply the amount by the count"), "all": _("For all together")}
    answer = line.notes.ask(f"{line.table.key}.{name}.each", line.place(name), question % {"count": count}, options)
    return float(f"{amount * count:.12g}") if answer == "each" else amount


def _percent(line: Line, name: str) -> float | None:
    """No device catches 0.95 %, so with no unit written that is likely to be a fraction."""
    value: float | None = line.number(name)
    if value and value <= 1 and not line.column_unit(name) and "%" not in text_of(line.values[name]):
        question = _("Is the efficiency “%(value)s” a percentage or a fraction of one?") % {"value": exact(value)}
        answer = line.notes.ask(f"{line.table.key}.{name}.unit", line.place(name), question, PERCENT.choices)
        return line.converted(name, value, answer)
    return value


def _sides(line: Line, text: str) -> tuple[float, ...]:
    """A unit after the second side is also the first's."""
    sides = _SIDES.split(text)
    if len(sides) != 2:
        return parse_section(text)
    first, second = (side.strip() for side in sides)
    return line.measure("size", first if split_cell(first)[1] else f"{first} {split_cell(second)[1]}"), line.measure(
        "size", second
    )


def _unit(line: Line) -> dict[str, Any]:
    hours = {name: line.number(name) for name in ("hours_per_day", "hours_per_year")}
    words = {"name": line.words("unit_name"), "product": line.words("product")}
    return {"number": line.whole("unit"), "count": line.whole("unit_count")} | words | hours


def _outlet(line: Line, places: TablePlaces) -> dict[str, Any]:
    values = {name: line.number(name) for name in ("height_m", "velocity_m_s", "temperature_c", "flow_m3_s")}
    if _SIDES.search(text_of(line.values.get("size", ""))):
        values["mouth_m"] = line.read("size", lambda text: _sides(line, text))
    else:
        values["diameter_m"] = line.number("size")
    geometry = _geometry(line, places)
    ends = geometry["coordinates"] if geometry and geometry["type"] == "LineString" else None
    if ends and _is_length(line, values.get("diameter_m"), math.dist(*ends)):
        values["diameter_m"] = None
    width = line.number("width_m") if ends else _optional_number(line, "width_m")
    return values | {"geometry": geometry, "width_m": width or None}


def _is_length(line: Line, size_m: float | None, between_ends_m: float) -> bool:
    """Form 2 gives a line's length in the diameter's column. A much smaller size there is still an outlet's."""
    is_for_length = re.search("length|სიგრძ|длин", line.table.heading("size")) or not line.table.path("size")
    return bool(is_for_length and size_m and size_m > between_ends_m / 2)


def _geometry(line: Line, places: TablePlaces) -> dict[str, Any] | None:
    point, start, end = (position_in(line, names) for names in POINTS)
    if point and all(position is None or is_zero(position) for position in (start, end)):
        start = end = None  # Zeros in the place of dashes.
    first_column, start = "x1" if start else "x", start or point
    if start and is_zero(end) and not is_zero(start) and "x" not in line.table.fields:
        question = _(
            "The second end of the source is at 0; 0. Is the source a line to that position, or a point source?"
        )
        options = {"point": _("Point source"), "line": _("Line")}
        end = end if line.notes.ask(f"{line.table.key}.ends", line.place("x2"), question, options) == "line" else None
    first, last = places.locate(line, first_column, start), places.locate(line, "x2", end)
    if first and last and first != last:
        return {"type": "LineString", "coordinates": (first, last)}
    return {"type": "Point", "coordinates": first} if first else None
