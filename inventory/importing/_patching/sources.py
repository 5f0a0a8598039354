"""The annexes' records, laid over the project's sources of the same numbers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from inventory.checks.sources import _flow_fits_section
from inventory.checks.units import FIRST_FUGITIVE_NUMBER
from inventory.document import Document, Source, Substance, Unit
from inventory.findings import BadInput
from inventory.importing._operation import with_operation
from inventory.importing._operation_tables import Operation
from inventory.importing._patching.fitting import fitted, with_calculator
from inventory.importing._patching.units import Given, patched_units
from inventory.importing.annexes import Amount, Annexes
from inventory.importing.reading import Line, Notes
from inventory.outlets import has_outlet
from inventory.project_file import validated

REPLACE = "replace"  # the key of the answer that asks for whole sources


def is_replacing(notes: Notes) -> bool:
    return notes.answers.get(REPLACE) == "yes"


def to_patch(source: Source, notes: Notes) -> Source:
    """The source, or what is left of it if the user has chosen to replace whole sources."""
    return _blank(source.number, source.neighbour) if is_replacing(notes) else source


def _blank(number: str, neighbour: bool = False) -> Source:
    """Its number is checked later, with the row that gives it."""
    return Source().model_copy(update={"number": number, "neighbour": neighbour})


def with_fields(source: Source, values: Mapping[str, Any]) -> dict[str, Any]:
    """An outlet is round or rectangular, and only a line has a width."""
    data = dict(source) | dict(values)
    for given, other in (("diameter_m", "mouth_m"), ("mouth_m", "diameter_m")):
        if values.get(given) is not None:
            data[other] = None
    if "geometry" in values and dict(values["geometry"])["type"] != "LineString":
        data["width_m"] = None
    return data


def with_sources(project: Document, annexes: Annexes, operation: Operation) -> Document:
    by_source: dict[str, dict[str, list[Amount]]] = defaultdict(lambda: {"4": [], "5": [], "6": []})
    for kind, amounts in annexes.amounts.items():
        _report_repeats(amounts, annexes.substances)
        for amount in amounts:
            by_source[amount.source][kind].append(amount)
    known = {source.number for source in project.sources}
    sources = [*project.sources, *(_blank(number) for number in annexes.sources if number not in known)]
    places = {source.number: i for i, source in reversed(list(enumerate(sources)))}
    worked: dict[int, list[Unit | None]] = {}
    for number in annexes.sources:
        i = places[number]
        before = to_patch(sources[i], annexes.notes)
        sources[i], worked[i] = _patched(project, before, annexes, by_source[number], operation)
    document = project.changed(sources=tuple(_numbered(sources, set(annexes.sources))))
    document = with_operation(document, operation, annexes.amounts["5"], annexes.notes)
    return document.changed(
        sources=tuple(_with_calculators(s, worked.get(i, [])) for i, s in enumerate(document.sources))
    )


def _patched(
    project: Document, before: Source, annexes: Annexes, given: Given, operation: Operation
) -> tuple[Source, list[Unit | None]]:
    number, notes = before.number, annexes.notes
    line, values = annexes.first_lines[number], annexes.sources[number]
    if annexes.outlets and number not in annexes.outlets:
        line.warn("source", _("Source %(number)s is not in the table of emission sources."), number=number)
    data, worked = with_fields(before, dict.fromkeys(annexes._dashes.get(number, ())) | values), []
    if "width_m" in values and not (data["geometry"] and dict(data["geometry"])["type"] == "LineString"):
        line.warn("width_m", _("Only a line can have a width, so this width is left out."))
        data["width_m"] = None
    hours = _hours(annexes._hours.get(number, {}), before, given, line)
    if hours or any(given.values()):
        patched = patched_units(project, before, given, hours, operation, notes)
        data["units"], worked = patched.units, patched.worked
    source = valid(Source, data, line)
    if before.units and given["5"]:
        source = fitted(project, source, given)
    return _without_old_flow(source, values, line), worked


def _hours(values: Mapping[str, set[float]], before: Source, given: Given, line: Line) -> dict[str, float]:
    """Hours belong to a unit, so those of a source's row are stored only where it has no other."""
    hours = {name: min(found) for name, found in values.items() if len(found) == 1}
    hours = {} if given["4"] or len(before.units) > 1 else hours
    for name in values.keys() - hours.keys() if not given["4"] else ():
        message = _("These hours are left out, because source %(number)s has several generating units.")
        if len(values[name]) > 1:
            message = _("These hours are left out, because they differ between the rows of source %(number)s.")
        line.warn(name, message, number=before.number)
    return hours


def _without_old_flow(source: Source, values: Mapping[str, Any], line: Line) -> Source:
    """Of size, speed and flow the flow governs, so the project's would overrule the table's speed."""
    is_speed_alone = "velocity_m_s" in values and "flow_m3_s" not in values
    is_sound = all(size is None or 0 < size < 1e6 for size in (source.diameter_m, *(source.mouth_m or ())))
    if not (is_speed_alone and is_sound and (mismatch := next(iter(_flow_fits_section("", source)), None))):
        return source
    question = _("The table's exit speeds do not agree with the flows in the project. Which should ZDG use?")
    options = {"keep": _("The project's flows"), "delete": _("The table's speeds: delete the flows")}
    if line.notes._choose("flows", line.table.title, question, options, "keep") == "delete":
        return source.model_copy(update={"flow_m3_s": None})
    advice = _("To use the table's speed, choose that in the preview or use --answer flows=delete.")
    line.warn("velocity_m_s", f"{mismatch.message} {advice}")
    return source


def _with_calculators(source: Source, worked: Sequence[Unit | None]) -> Source:
    if len(worked) != len(source.units) or not any(unit and unit.calculator for unit in worked):
        return source
    return source.model_copy(update={"units": tuple(map(with_calculator, source.units, worked))})


def valid(kind: Any, data: dict[str, Any], line: Line) -> Any:
    try:
        return validated(kind, data)
    except BadInput as problem:
        line.fail("", f"{problem.findings[0].place}: {problem.findings[0].message}")
        return kind()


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


def _numbered(sources: list[Source], imported: set[str]) -> Iterator[Source]:
    """A unit that no table numbers gets the next free number of its range."""
    taken = {unit.number for source in sources for unit in source.units}
    free = {
        kind: (n for n in count(first) if n not in taken)
        for kind, first in ((True, 1), (False, FIRST_FUGITIVE_NUMBER + 1))
    }
    for source in sources:
        units = [
            unit.model_copy(update={"number": next(free[has_outlet(source)])})
            if unit.number is None and source.number in imported
            else unit
            for unit in source.units
        ]
        yield source.model_copy(update={"units": tuple(units)}) if source.number in imported else source
