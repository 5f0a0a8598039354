"""From the annexes' records to the project's sources. The project stands in for an annex that is not given."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from inventory.checks import limits
from inventory.checks.units import FIRST_FUGITIVE_NUMBER
from inventory.document import Document, Part, Receptor, Source, Substance
from inventory.emissions import T_PER_G_S_HOUR, emitting_share
from inventory.findings import BadInput, warning
from inventory.formatting import plain
from inventory.geography.display import new_origin_in_words
from inventory.geography.locating import Locator
from inventory.importing._forms import BALANCE, balance_rows, with_utilisation, words_for
from inventory.importing._operation import has_known_rate, with_operation, with_projects_own
from inventory.importing._operation_tables import Listing, Operation, listings_apart, operation_in
from inventory.importing._printouts import with_flat_printouts
from inventory.importing.accounting import account_for, no_table
from inventory.importing.annexes import Amount, Annexes
from inventory.importing.files.formats import read_grids
from inventory.importing.grid import Grid
from inventory.importing.reading import Line, Notes
from inventory.importing.tables import Table, Vocabulary, survey_tables
from inventory.outlets import has_outlet
from inventory.project_file import validated

# Tables print three digits, so two of them may differ by this much and still agree.
ROUNDING = 0.02
OUTLET = ("geometry", "width_m", "height_m", "diameter_m", "mouth_m", "velocity_m_s", "flow_m3_s", "temperature_c")


@dataclass(frozen=True)
class Import:
    tables: list[Table]
    notes: Notes
    document: Document


def read_tables(files: Sequence[tuple[str, bytes]], words: Vocabulary, notes: Notes) -> list[Table]:
    return tables_among(_grids_of(files, notes), words, notes)


def _grids_of(files: Sequence[tuple[str, bytes]], notes: Notes) -> list[tuple[str, list[Grid]]]:
    grids = []
    for name, content in files:
        try:
            grids.append((name, with_flat_printouts(name, read_grids(content, notes, name), notes)))
        except BadInput as problem:
            notes.add(replace(problem.findings[0], place=name))
    return grids


def tables_among(files: Sequence[tuple[str, list[Grid]]], words: Vocabulary, notes: Notes) -> list[Table]:
    """The notes get what is left out, and a refusal for each file that has no table to import."""
    survey = survey_tables(files, words, notes.answers)
    account_for(survey, notes)
    for name, grids in files:
        own = [table for table in survey.tables if table.file == name]
        if not any(table.kind or table.is_withheld or notes.answers.get(table.key) == "skip" for table in own):
            notes.add(no_table(name, grids, own, words))
    return survey.tables


def import_tables(
    files: Sequence[tuple[str, bytes]], into: Document, catalogue: Mapping[str, Substance], answers: Mapping[str, str]
) -> Import:
    """Sources and receptors that the tables do not name stay as they are."""
    notes = Notes(answers)
    listings, grids = listings_apart(_grids_of(files, notes))
    tables, locator = tables_among(grids, words_for(into), notes), Locator(into, notes)
    document = with_tables(into, tables, {**catalogue, **into.substance_by_code}, locator, listings)
    return concluded(tables, document, locator)


def with_tables(
    into: Document,
    tables: Sequence[Table],
    substances: Mapping[str, Substance],
    locator: Locator,
    listings: Sequence[Listing] = (),
) -> Document:
    """`listings` are the tables of modes, short releases, salvos and parts of a dust."""
    annexes = Annexes(locator.notes, substances, locator=locator)
    for table in tables:
        if table.kind not in ("", BALANCE):
            annexes.read(table)
    for totals in annexes.totals.values():
        totals.check()
    operation = with_projects_own(operation_in(listings, locator.notes), into, annexes.amounts)
    document = into.changed(sources=_sources(annexes, into, operation), receptors=_receptors(annexes, into))
    document = with_utilisation(document, balance_rows(tables, substances, locator.notes))
    return with_operation(document, operation, annexes.amounts["5"], locator.notes)


def concluded(tables: list[Table], document: Document, locator: Locator) -> Import:
    """With the origin that the import has set, and checked against the limits."""
    notes = locator.notes
    if locator.origin != document.enterprise.utm:
        notes.add(warning("origin_set", "", new_origin_in_words(locator.origin)))
    for finding in limits.sizes(document):
        notes.add(finding)
    return Import(tables, notes, locator.with_origin(document))


def _valid(kind: Any, data: dict[str, Any], line: Line) -> Any:
    try:
        return validated(kind, data)
    except BadInput as problem:
        line.fail("", f"{problem.findings[0].place}: {problem.findings[0].message}")
        return kind()


def _receptors(annexes: Annexes, into: Document) -> tuple[Receptor, ...]:
    """One of the same name is replaced."""
    listed, places = list(into.receptors), {receptor.name: i for i, receptor in enumerate(into.receptors)}
    for line, data in annexes.receptors:
        if (i := places.pop(data["name"], None)) is None:
            listed.append(_valid(Receptor, data, line))
        else:
            listed[i] = _valid(Receptor, dict(listed[i]) | {n: v for n, v in data.items() if v is not None}, line)
    return tuple(listed)


def _sources(annexes: Annexes, into: Document, operation: Operation) -> tuple[Source, ...]:
    by_source: dict[str, dict[str, list[Amount]]] = defaultdict(lambda: {"4": [], "5": [], "6": []})
    for kind, amounts in annexes.amounts.items():
        _report_repeats(amounts, annexes.substances)
        for amount in amounts:
            by_source[amount.source][kind].append(amount)
    old = {source.number: source for source in into.sources}
    new: dict[str, Source] = {}
    for number, values in annexes.sources.items():
        before, line, given = old.get(number, Source()), annexes.first_lines[number], by_source[number]
        data = dict(before) | (dict.fromkeys(OUTLET) if number in annexes.outlets else {}) | values
        if annexes.outlets and number not in annexes.outlets:
            line.warn("source", _("Source %(number)s is not in the table of emission sources."), number=number)
        if any(given.values()):
            data["units"] = _units(given, before, annexes.notes, operation)
        new[number] = _valid(Source, data, line)
    sources = [new.pop(source.number, source) for source in into.sources]
    return tuple(_numbered([*sources, *new.values()], set(annexes.sources)))


def _report_repeats(amounts: list[Amount], substances: Mapping[str, Substance]) -> None:
    seen: dict[Any, Line] = {}
    for amount in amounts:
        line, key = amount.line, (amount.source, amount.code, amount.unit.get("number"), amount.unit.get("name"))
        if line and amount.code and amount.code not in substances:
            line.warn(
                "code",
                _("Substance %(code)s is not known. Correct the code, or add the substance to the project."),
                code=amount.code,
            )
        if line and (first := seen.setdefault(key, line)) is not line:
            values = {"code": amount.code, "number": amount.source, "place": first.place()}
            if first.table is line.table and line.table.kind != "6":
                line.warn(
                    "code",
                    _("%(code)s of source %(number)s also appears at %(place)s. The amounts are added up."),
                    **values,
                )
            else:
                message = _(
                    "%(code)s of source %(number)s also appears at %(place)s. Leave out one of the two (--answer "
                    "%(key)s=skip)."
                )
                line.fail("code", message, key=line.table.key, **values)


def _passing(amount: Amount) -> float:
    percents = ((amount.cleaning or {}).get(name) for name in ("actual_percent", "design_percent"))
    return (100 - float(next((percent for percent in percents if percent is not None), 0))) / 100


def _of_project(source: Source) -> list[Amount]:
    amounts = []
    for unit in source.units:
        fields = {name: value for name, value in unit if name not in ("releases", "calculator")}
        for release in unit.releases:
            cleaning, kept = (
                dict(release.cleaning) if release.cleaning else None,
                {"settling": release.settling, "basis": release.basis, "part_of": release.part_of},
            )
            amounts.append(
                Amount(None, source.number, release.substance, fields, release.g_s, release.t_year, cleaning, kept)
            )
    return amounts


def _emitted(amount: Amount) -> Amount:
    g_s, t_year = (value and value * _passing(amount) for value in (amount.g_s, amount.t_year))
    return replace(amount, g_s=g_s, t_year=t_year, cleaning=None)


def _units(given: dict[str, list[Amount]], before: Source, notes: Notes, operation: Operation) -> list[dict[str, Any]]:
    existing, emitted = _of_project(before), given["5"]
    if given["4"]:
        generated = given["4"]
        for amount in generated:
            same = (old for old in existing if (old.code, old.unit["number"]) == (amount.code, amount.unit["number"]))
            if old := next(same, None):
                amount.cleaning, amount.kept = None if given["6"] else old.cleaning, old.kept
        emitted = emitted or [_emitted(amount) for amount in existing if amount.code in {a.code for a in generated}]
    elif emitted:
        unit = {"number": None} | (dict(before.units[0]) if len(before.units) == 1 else {}) | {"calculator": None}
        generated = [replace(amount, unit=unit, g_s=None, t_year=None) for amount in emitted]
        # Annex 5 gives a mean over 20 minutes, and a unit that stays a short release needs its rate.
        if len(before.units) == 1 and (share := emitting_share(before.units[0])) < 1:
            emitted = [replace(amount, g_s=amount.g_s and amount.g_s / share) for amount in emitted]
    else:
        generated, line = existing, given["6"][0].line
        assert line is not None
        question = _("Are the amounts now in the project after this cleaning or before it?")
        options = {"after": _("After cleaning"), "before": _("Before cleaning")}
        if existing and notes.ask("amounts", line.table.title, question, options) == "after":
            emitted = [_emitted(amount) for amount in existing]
            generated = [replace(amount, g_s=None, t_year=None) for amount in existing]
    _add_cleaning(generated, given["6"], has_units=bool(given["4"] or not given["5"]))
    units: dict[int, dict[str, Any]] = {}
    for amount in _rebuilt(generated, emitted, operation):
        listed = units.setdefault(id(amount.unit), amount.unit | {"releases": []})
        listed["releases"] += [_release(amount)] if amount.code else []
    return list(units.values())


def _release(amount: Amount) -> dict[str, Any]:
    return amount.kept | {
        "substance": amount.code,
        "g_s": amount.g_s,
        "t_year": amount.t_year,
        "cleaning": amount.cleaning,
    }


def _add_cleaning(generated: list[Amount], cleanings: list[Amount], has_units: bool) -> None:
    for cleaning in cleanings:
        same = [amount for amount in generated if amount.code == cleaning.code]
        exact = [amount for amount in same if cleaning.unit["number"] in (None, amount.unit["number"])]
        for amount in exact or (same if len(same) == 1 or not has_units else []):
            amount.cleaning = (amount.cleaning or {}) | (cleaning.cleaning or {})
            if amount.unit["number"] is None:
                amount.unit["number"] = cleaning.unit["number"]
        if cleaning.line and not (exact or len(same) == 1 or (same and not has_units)):
            message = _(
                "Source %(number)s has no generating unit with this number that releases %(code)s, so this cleaning "
                "is left out."
            )
            cleaning.line.warn("code", message, number=cleaning.source, code=cleaning.code)


def _rebuilt(generated: list[Amount], emitted: list[Amount], operation: Operation) -> Iterator[Amount]:
    """Each source's emitted g/s, shared among its units by what they emit in an hour, and put back before cleaning."""
    extra: dict[str, Any] = {"number": None, "name": ""}
    by_code: dict[str, list[Amount]] = defaultdict(list)
    for amount in generated:
        by_code[amount.code].append(amount)
    for code, amounts in by_code.items():
        unknown = sum(not has_known_rate(operation, amount) for amount in amounts)
        _share(amounts, [e for e in emitted if e.code == code], any(e.line for e in emitted), unknown)
    yield from generated
    for amount in emitted:
        if amount.line and amount.code not in by_code:
            amount.line.warn(
                "code",
                _("No listed generating unit releases %(code)s, so ZDG adds a separate unit for this substance."),
                code=amount.code,
            )
            yield replace(amount, unit=extra)


def _sum(values: list[float | None]) -> float | None:
    return None if all(value is None for value in values) else sum(value or 0.0 for value in values)


def _share(amounts: list[Amount], emitted: list[Amount], has_annex_5: bool, unknown: int) -> None:
    """`unknown` counts the amounts whose g/s no table of modes or short releases will give."""
    g_s, t_year = _sum([e.g_s for e in emitted]), _sum([e.t_year for e in emitted])
    line, code = amounts[0].line, amounts[0].code
    left = _sum([amount.t_year and amount.t_year * _passing(amount) for amount in amounts])
    if line and left is not None and t_year is not None and abs(left - t_year) > ROUNDING * max(left, t_year):
        message = _(
            "The tables do not agree for %(code)s. The generating units give %(left)s t/year after cleaning, but "
            "the stated emission is %(emitted)s t/year."
        )
        line.warn("t_year", message, code=code, left=plain(left, 4), emitted=plain(t_year, 4))
    has_hours = all(amount.unit.get("hours_per_year") for amount in amounts)
    weights = [(a.t_year or 0) * _passing(a) / (a.unit["hours_per_year"] if has_hours else 1) for a in amounts]
    if left is None and len(emitted) == len(amounts):  # The project's own releases, one for one.
        for amount, own in zip(amounts, emitted, strict=True):
            amount.g_s, amount.t_year = (_before(value, amount) for value in (own.g_s, own.t_year))
        return
    if line and unknown > 1 and g_s and any(amount.g_s is None for amount in amounts):
        line.warn(
            "code",
            _(
                "Several generating units release %(code)s. The source's emission rate (g/s) is divided between the "
                "units in proportion to their emissions in tonnes per hour."
            ),
            code=code,
        )
    elif line and code and g_s is None and has_annex_5 and unknown:
        line.warn(
            "code",
            _(
                "The tables have no emission rate (g/s) for %(code)s, so ZDG calculates the rate from the annual "
                "emission and the working hours."
            ),
            code=code,
        )
    for amount, weight in zip(amounts, weights, strict=True):
        if amount.g_s is None and g_s is not None:
            amount.g_s = _before(g_s * (weight / sum(weights) if sum(weights) > 0 else 1 / len(amounts)), amount)
        if amount.g_s is None and amount.t_year is not None and (hours := amount.unit.get("hours_per_year")):
            amount.g_s = float(f"{amount.t_year / hours / T_PER_G_S_HOUR:.12g}")


def _before(emitted: float | None, amount: Amount) -> float | None:
    return None if emitted is None or _passing(amount) <= 0 else float(f"{emitted / _passing(amount):.12g}")


def _numbered(sources: list[Source], imported: set[str]) -> Iterator[Source]:
    """A unit that no table numbers gets the next free number of its range."""
    taken = {unit.number for source in sources for unit in source.units}
    free = {
        kind: (n for n in count(first) if n not in taken)
        for kind, first in ((True, 1), (False, FIRST_FUGITIVE_NUMBER + 1))
    }
    for source in sources:
        units: list[Part] = [
            unit.model_copy(update={"number": next(free[has_outlet(source)])})
            if unit.number is None and source.number in imported
            else unit
            for unit in source.units
        ]
        yield source.model_copy(update={"units": tuple(units)})
