"""The claims of an inventory report: form 4 against itself and against forms 1 to 3, and form 3's efficiency."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from inventory.importing._forms import BALANCE_FIELDS
from inventory.importing.annexes import Amount
from inventory.importing.grid import text_of
from inventory.importing.reading import Line
from inventory.importing.tables import normalised
from review.outside.claim import Basis, Claim, Lacking
from review.outside.printed import Entry
from review.outside.rebuilding import Dossier
from review.outside.sheets import Figure, Row, figure_in, spot_of_row
from review.outside.sums import Sum, _amounts, _by_code, _captured, _compared, _printed

_COLUMNS = {name: number for number, name in enumerate(BALANCE_FIELDS, start=3)}
_PART_OF = {"organised": "uncleaned", "caught": "cleaned", "utilised": "caught"}
_SIDES = ("before|inlet|ამდე|до очист|на вход", "after|outlet|შემდეგ|после|на выход")
_KILOGRAMS = r"\b(kg|кг|კგ)\b"


def form_claims(dossier: Dossier) -> list[Claim]:
    claims = [*_efficiencies(dossier), *_balance(dossier)]
    return [claim.model_copy(update={"is_form": True}) for claim in claims]


def _cell(line: Line, x: int) -> str:
    return "".join(map(text_of, line.table.grid.rows[line.y][x : x + 1]))


def _term(line: Line, name: str) -> Sum:
    """A dash is zero. An empty cell may be one too, but that is not sure."""
    if name not in line.values:
        return Sum(is_whole=line._is_dash(name))
    trial = line.quiet
    value = trial.number(name)
    term = _printed(Amount(line, "", ""), name, value)
    is_sure = line.has_own(name) and not trial.notes.obstacles and (term.rounding > 0 or value == 0)
    return replace(term, is_whole=is_sure)


def _entry(code: str, line: Line, terms: Mapping[str, Sum], columns: Mapping[str, int], field: str = "") -> Entry:
    """`field` names the column of a term that is called otherwise."""
    figures = {name: Figure(term.value, term.rounding) if term.is_whole else None for name, term in terms.items()}
    name = text_of(line.values.get("substance", line.values.get("code", "")))[:100]
    grid, fields = line.table.grid, line.table.fields
    row = Row([*map(text_of, grid.rows[line.y])], spot_of_row(grid, line.y), grid, line.y)
    places = {key: fields.index(own) for key in terms if (own := field or key) in fields}
    return Entry(code, name, row.spot, figures, dict(columns), row=row, _places=places)


def _percent(part: Sum, whole: Sum) -> Sum:
    """With the most that the rounding of both can change it."""
    if whole.value <= whole.rounding:
        return Sum(is_whole=False)
    share = part.value / whole.value
    rounding = (part.rounding + abs(share) * whole.rounding) / (whole.value - whole.rounding)
    return Sum(100 * share, 100 * rounding, part.is_whole and whole.is_whole)


def _excused(claim: Claim, lacking: Lacking) -> Claim:
    return claim.model_copy(update={"agrees": None, "lacking": lacking}) if claim.agrees is False else claim


def _efficiencies(dossier: Dossier) -> Iterator[Claim]:
    for amount in dossier.amounts["6"]:
        line, percents = amount.line, amount.cleaning or {}
        name = "design_percent" if percents.get("actual_percent") is None else "actual_percent"
        if line and percents.get(name) is not None and (found := _concentrations(line)):
            passing = _percent(found[1], found[0])
            stated, column = _printed(amount, name, percents[name]), 8 if name == "design_percent" else 9
            entry = _entry(amount.code, line, {"percent": stated}, {"percent": column}, name)
            claim = _compared(3, entry, "percent", "concentrations", replace(passing, value=100 - passing.value))
            yield _excused(claim, "design") if name == "design_percent" else claim


def _concentrations(line: Line) -> list[Sum]:
    """Before cleaning and after it, if the row has both."""
    headings = [normalised(" ".join(path)) for path in line.table.headings]
    own = [x for x, heading in enumerate(headings) if re.search("concentr|კონცენტრ|концентр", heading)]
    columns = [x for side in _SIDES for x in own if re.search(side, normalised(line.table.headings[x][-1]))]
    figures = [figure for x in columns if (figure := figure_in(_cell(line, x)))]
    is_one_unit = len({bool(re.search(r"\b(mg|мг|მგ)/", headings[x])) for x in columns}) == 1
    is_pair = len(figures) == len(columns) == len(set(columns)) == 2
    return [Sum(figure.value, figure.rounding, is_one_unit) for figure in figures] if is_pair else []


def _balance(dossier: Dossier) -> Iterator[Claim]:
    amounts, rows = dossier.amounts, Counter(code for code, _line in dossier._form_4)
    others: dict[tuple[str, Basis], dict[str, Sum]] = {
        ("generated", "form 1"): _amounts(amounts["4"], "t_year"),
        ("caught", "forms 1 and 3"): _by_code((amount.code, _captured(amount, dossier)) for amount in amounts["4"]),
        ("emitted", "form 2"): _amounts(amounts["5"], "t_year"),
    }
    for code, line in dossier._form_4:
        terms = {name: _term(line, name) for name in _COLUMNS}
        entry = _entry(code, line, terms, _COLUMNS)
        yield from _arithmetic(entry, terms)
        words = " ".join([*line.table.grid.titles[-1:], *map(line.table.heading, _COLUMNS)])
        is_matched = dossier._is_all_read and rows[code] == 1 and not re.search(_KILOGRAMS, words)
        for (name, basis), sums in others.items():
            other = sums.get(code, Sum(is_whole=False)) + Sum(is_whole=is_matched)
            if name == "emitted" and terms["caught"].value:  # It is itself the difference of two rounded amounts.
                other += Sum(0, terms["generated"].rounding + terms["caught"].rounding)
            if name == "caught":
                other += Sum(is_whole=any(amount.code == code for amount in amounts["6"]))
            if sums and (name != "caught" or other.value or terms[name].value):
                claim = _compared(4, entry, name, basis, other)
                yield _excused(claim, "idle") if name == "caught" and _may_be_idle(claim, dossier) else claim
    for code, emitted in others["emitted", "form 2"].items() if rows else ():
        if code not in rows:
            missing = _entry(code, dossier._form_4[0][1], {}, _COLUMNS)
            yield missing.claim(4, "emitted", "form 2", None, emitted.value, False, "form row")


def _balance_entries(dossier: Dossier) -> list[Entry]:
    return [_entry(code, line, {n: _term(line, n) for n in _COLUMNS}, _COLUMNS) for code, line in dossier._form_4]


def _may_be_idle(claim: Claim, dossier: Dossier) -> bool:
    """A device that works for only a part of the time captures less than its efficiency gives."""
    devices = (amount.cleaning or {} for amount in dossier.amounts["6"] if amount.code == claim.code)
    is_part_time = any(device.get("actual_uptime_percent") is not None for device in devices)
    return is_part_time and (claim.claimed or 0) < (claim.computed or 0)


def _arithmetic(entry: Entry, terms: Mapping[str, Sum]) -> Iterator[Claim]:
    generated, caught = terms["generated"], terms["caught"]
    yield _compared(4, entry, "generated", "columns 4 and 6", terms["uncleaned"] + terms["cleaned"])
    yield _compared(4, entry, "emitted", "columns 3 and 7", generated + replace(caught, value=-caught.value))
    if generated.value and (caught.value or terms["percent"].value):
        # A dash here may only mean that nobody calculated it.
        stated = entry if terms["percent"].rounding else replace(entry, figures={"percent": None})
        yield _compared(4, stated, "percent", "column 7 of 3", _percent(caught, generated))
    for part, whole in _PART_OF.items():
        if terms[part].value > terms[whole].value:
            yield _compared(4, entry, part, "whole", terms[whole])
