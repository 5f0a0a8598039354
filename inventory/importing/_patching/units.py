"""One source's generating units, with the rows of annexes 4, 5 and 6 laid over them.

Annex 4 gives the list of units, and annex 5 the list of substances. Whatever a table does not give stays as it is.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from inventory._modes import most_at_once
from inventory.document import Document, Source, Unit
from inventory.emissions import Emission
from inventory.importing._operation import emissions_in, has_known_rate
from inventory.importing._operation_tables import Operation
from inventory.importing._patching import sharing
from inventory.importing._patching.sharing import before_cleaning, passing, total
from inventory.importing.annexes import Amount
from inventory.importing.reading import Line, Notes
from inventory.methods.registry import followed, in_project

# A source's rows, by the number of their annex.
Given = Mapping[str, Sequence[Amount]]
# Whether a heading with these words gives the rate after cleaning. The first that fits decides.
_RATES_HEADINGS = {
    r"after|გაწმენდის შემდეგ|после": True,
    r"before|generat|uncontrolled|unabated|გაწმენდამდე|გამოყოფ|до очистки|без очистки|выдел": False,
    r"emi(ssion|tted)|გაფრქვე|выброс": True,
}


@dataclass
class _Row(Amount):
    """A release, or with no code a unit alone. The rows of one unit share its `unit`."""

    was: Emission | None = None  # the project's release that it continues


@dataclass
class Patched:
    units: list[dict[str, Any]]
    # For each of them, the project's unit as its calculator works it for the new hours.
    worked: list[Unit | None]


def patched_units(
    project: Document, before: Source, given: Given, hours: Mapping[str, float], operation: Operation, notes: Notes
) -> Patched:
    """`hours` are those of annex 5, for a source with one unit."""
    listed = _by_unit(given["4"])
    partners = _partners([amounts[0].unit for amounts in listed], before.units)
    fields = {j: _filled(listed[i][0].unit) for i, j in partners.items()}
    units = [
        followed(in_project(unit.model_copy(update=fields.get(j, hours)), project, before))
        for j, unit in enumerate(before.units)
    ]
    own = _own_rows(project, before.model_copy(update={"units": tuple(units)}))
    worked = {id(rows[0].unit): unit for rows, unit in zip(own, units, strict=True)}
    if listed:
        rows = [
            row
            for i, amounts in enumerate(listed)
            for row in _laid_over(amounts, own[partners[i]] if i in partners else [])
        ]
    else:
        rows = _with_substances(own, given["5"], {"number": None, **hours})
    _work_back_from_emitted(rows, given)
    _clean(rows, given, notes)
    rows += _with_rates(rows, given, [row for each in own for row in each], operation)
    by_unit = _by_unit(rows)
    return Patched([*map(_unit_of, by_unit)], [worked.get(id(each[0].unit)) for each in by_unit])


def _filled(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, "")}


def _by_unit(amounts: Sequence[Amount]) -> list[list[Amount]]:
    groups = defaultdict(list)
    for amount in amounts:
        groups[id(amount.unit)].append(amount)
    return list(groups.values())


def _partners(listed: Sequence[Mapping[str, Any]], units: Sequence[Unit]) -> dict[int, int]:
    """By the place of annex 4's unit, the place of the project's.

    A name outweighs a number, since a unit that is put into the list shifts the numbers of all that follow it.
    """
    if len(listed) == 1 and _stands_for_source(units):
        return {0: 0}
    found: dict[int, int] = {}
    takers: dict[int, Mapping[str, Any]] = {}
    for names in (("number", "name"), ("name",), ("number",)):
        places = defaultdict(list)
        for j, old in enumerate(units):
            places[tuple(getattr(old, name) for name in names)].append(j)
        for i, unit in enumerate(listed):
            key = tuple(unit[name] for name in names)
            for j in places[key] if i not in found and {None, ""}.isdisjoint(key) else ():
                # A table that is sorted by substance names one unit several times.
                if j not in takers or (unit["number"] is not None and takers[j] == unit):
                    found[i], takers[j] = j, unit
                    break
    return found


def _stands_for_source(units: Sequence[Unit]) -> bool:
    """Annex 5 alone makes one nameless unit, which holds the emissions of all the real ones."""
    return len(units) == 1 and not (units[0].name or units[0].calculator)


def _own_rows(project: Document, source: Source) -> list[list[_Row]]:
    """For each unit, a row of its own and then its releases."""
    emissions, found = iter(emissions_in(project, source)), []
    for unit in source.units:
        fields = {name: value for name, value in unit if name != "releases"}
        rows = [_Row(None, source.number, "", fields)]
        for release in unit.releases:
            amounts = (release.g_s, release.t_year, dict(release.cleaning) if release.cleaning else None)
            rows.append(_Row(None, source.number, release.substance, fields, *amounts, dict(release), next(emissions)))
        found.append(rows)
    return found


def _laid_over(amounts: Sequence[Amount], own: Sequence[_Row]) -> Iterator[_Row]:
    """One unit of annex 4. If it lists no substance, it keeps those that it has."""
    if own and not any(amount.code for amount in amounts):
        yield from own
        return
    left = [row for row in own if row.was]
    for amount in amounts:
        row = _Row(**vars(replace(amount, unit=own[0].unit) if own else amount))
        if old := next((old for old in left if old.code == amount.code), None):
            left.remove(old)
            row = replace(old, line=amount.line, **_filled({"g_s": amount.g_s, "t_year": amount.t_year}))
        yield row


def _with_substances(own: Sequence[Sequence[_Row]], emitted: Sequence[Amount], new_unit: dict[str, Any]) -> list[_Row]:
    """A new substance joins the source's only unit. Among several, `_with_rates` gives it a unit of its own."""
    codes = {amount.code for amount in emitted}
    rows = [row for each in own for row in each if not (emitted and row.was) or row.code in codes]
    unit = own[0][0].unit if own else new_unit
    if len(own) > 1 or unit.get("salvos_per_year") is not None:
        return rows
    known = {row.code for row in rows}
    rows += [_Row(each.line, each.source, each.code, unit) for each in emitted if each.code not in known]
    return rows or ([_Row(None, "", "", unit)] if _filled(unit) else [])


def _work_back_from_emitted(rows: Sequence[_Row], given: Given) -> None:
    """Annex 4 has no g/s. A table of units that has them may give what is left after the project's cleaning."""
    stated = {(id(amount.line), amount.code): amount for amount in given["4"]}
    for row in rows if not (given["5"] or given["6"]) else ():
        amount = stated.get((id(row.line), row.code))
        if amount and amount.line and amount.g_s and 0 < passing(row) < 1 and _is_emitted(amount.line):
            row.g_s = before_cleaning(amount.g_s, row)
            row.t_year = row.t_year if amount.t_year is None else before_cleaning(amount.t_year, row)


def _is_emitted(line: Line) -> bool:
    heading = line.table.heading("g_s")
    for pattern, is_emitted in _RATES_HEADINGS.items():
        if re.search(pattern, heading):
            return is_emitted
    question = _("The project has cleaning for these substances. Are the table's amounts after it or before it?")
    options = {"after": _("After cleaning"), "before": _("Before cleaning")}
    return line.notes.ask(f"{line.table.key}.amounts", line.table.place("g_s"), question, options) == "after"


def _clean(rows: Sequence[_Row], given: Given, notes: Notes) -> None:
    stated = {id(amount.line) for amount in given["4"] if amount.g_s is not None}
    _add_cleaning(rows, given["6"], has_units=bool(given["4"]) or not given["5"] or len(_by_unit(rows)) > 1)
    changed = [row for row in rows if row.was and passing(row) != (100 - row.was.cleaning_percent) / 100]
    if not changed or given["5"]:
        return
    if given["4"]:
        changed = [row for row in changed if id(row.line) not in stated and not row.kept["calculated"]]
    elif not _are_after_cleaning(given["6"][0], notes):
        return
    for row in changed:
        assert row.was
        row.g_s = row.g_s and before_cleaning(row.was.rate_g_s, row)
        if not given["4"]:
            row.t_year = row.t_year and before_cleaning(row.was.t_year, row)


def _are_after_cleaning(cleaning: Amount, notes: Notes) -> bool:
    assert cleaning.line
    question = _("Are the amounts now in the project after this cleaning or before it?")
    options = {"after": _("After cleaning"), "before": _("Before cleaning")}
    return notes.ask("amounts", cleaning.line.table.title, question, options) == "after"


def _add_cleaning(rows: Sequence[_Row], cleanings: Sequence[Amount], has_units: bool) -> None:
    for cleaning in cleanings:
        assert cleaning.line
        same = [row for row in rows if row.code == cleaning.code]
        exact = [row for row in same if cleaning.unit["number"] in (None, row.unit["number"])]
        cleaned = exact or (same if len(same) == 1 or not has_units else [])
        for row in cleaned:
            row.cleaning = (row.cleaning or {}) | _filled(cleaning.cleaning or {})
            if row.unit["number"] is None:
                row.unit["number"] = cleaning.unit["number"]
            _tell_kept_efficiency(row, cleaning)
        if not cleaned:
            message = _(
                "Source %(number)s has no generating unit with this number that releases %(code)s, so this cleaning "
                "is left out."
            )
            cleaning.line.warn("code", message, number=cleaning.source, code=cleaning.code)


def _tell_kept_efficiency(row: _Row, given: Amount) -> None:
    old = row.was.release.cleaning if row.was else None
    stated = _filled(given.cleaning or {})
    is_other = old and any(getattr(old, name) != stated[name] for name in stated.keys() & {"device", "design_percent"})
    if old and is_other and given.line and old.actual_percent is not None and "actual_percent" not in stated:
        message = _(
            "The table gives no actual efficiency, so ZDG still uses the project's: %(value)s percent. Check that it "
            "is right for this device."
        )
        given.line.warn("design_percent", message, value=f"{old.actual_percent:g}")


def _with_rates(rows: Sequence[_Row], given: Given, own: Sequence[_Row], operation: Operation) -> list[_Row]:
    """Gives the new rows their g/s. Returns the rows of what annex 5 lists and none of the units can emit."""
    by_code: dict[str, list[_Row]] = defaultdict(list)
    for row in (row for row in rows if row.code):
        by_code[row.code].append(row)
    is_pooled = _stands_for_source(list({id(row.was.unit): row.was.unit for row in own if row.was}.values()))
    for code, alike in by_code.items():
        emitted = [amount for amount in given["5"] if amount.code == code]
        earlier = [row.was for row in own if row.was and row.code == code]
        if given["4"]:
            _check_tonnes(alike, emitted, earlier if is_pooled else [], given)
        if is_pooled and given["4"] and len(alike) > 1:
            for row in (row for row in alike if row.was and row.g_s == row.was.release.g_s):
                row.g_s = row.was = None
        _share_among_new(alike, emitted, earlier, operation, bool(given["5"]))
    extra: dict[str, Any] = {"number": None}
    return [
        _Row(**vars(replace(amount, unit=extra)))
        for amount in given["5"]
        if _needs_own_unit(amount, by_code.get(amount.code, []))
    ]


def _check_tonnes(rows: Sequence[_Row], emitted: Sequence[Amount], earlier: Sequence[Emission], given: Given) -> None:
    """If annexes 4 and 5 agree only without the project's cleaning, the file says that there is none."""
    t_year = total([amount.t_year for amount in emitted])
    is_uncleaned = t_year is not None and not sharing.disagree(total([row.t_year for row in rows]), t_year)
    has_cleaning = any(cleaning.code == rows[0].code for cleaning in given["6"])
    if is_uncleaned and not has_cleaning and sharing.disagree(sharing.tonnes_left(rows), t_year):
        for row in rows:
            row.cleaning = None
    sharing.compare_tonnes(rows, t_year if emitted else total([e.release.t_year and e.t_year for e in earlier]))


def _share_among_new(
    rows: Sequence[_Row], emitted: Sequence[Amount], earlier: Sequence[Emission], operation: Operation, has_5: bool
) -> None:
    """They get what the source emits beyond its releases that stay: by annex 5, or else by the project."""
    new = [row for row in rows if not row.was or (row.line and row.g_s is None)]
    staying = [row.was for row in rows if row.was]
    if not new:
        return
    if staying or not emitted:
        whole = total([amount.g_s for amount in emitted])
        rest = (most_at_once(earlier) if whole is None else whole) - most_at_once(staying)
        emitted = [Amount(None, "", "", g_s=rest)] if rest > 0 else []
    sharing.share(new, emitted, has_5 and not staying, sum(not has_known_rate(operation, row) for row in new))


def _needs_own_unit(emitted: Amount, rows: Sequence[_Row]) -> bool:
    """A salvo is no part of annex 5's g/s, and a device of 100 percent lets nothing through."""
    can_emit = any(not row.was or (passing(row) > 0 and not row.was.is_salvo) for row in rows)
    if can_emit or (rows and not emitted.g_s):
        return False
    assert emitted.line
    message = _("No listed generating unit releases %(code)s, so ZDG adds a separate unit for this substance.")
    emitted.line.warn("code", message, code=emitted.code)
    return True


def _unit_of(rows: Sequence[Amount]) -> dict[str, Any]:
    releases = [
        row.kept | {"substance": row.code, "g_s": row.g_s, "t_year": row.t_year, "cleaning": row.cleaning}
        for row in rows
        if row.code or row.kept
    ]
    codes = {row.code for row in rows}
    for release in releases:  # A dust that is gone holds nothing.
        if release.get("part_of") not in codes:
            release["part_of"] = ""
    return rows[0].unit | {"releases": releases}
