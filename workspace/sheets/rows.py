"""A sheet's rows as the browser shows them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from inventory._dust_parts import calculated_wholes
from inventory._modes import most_at_once
from inventory.catalogue import substance_name
from inventory.document import Building, Cleaning, Document, Part, Receptor, Release, Source, Unit
from inventory.emissions import Emission, emissions_of
from inventory.formatting import amount, plain
from inventory.geography.display import Display
from inventory.outlets import outlet_of
from inventory.shapes import geometry_of
from inventory.store.storage import Stored
from workspace.sheets._exact import exact_texts
from workspace.sheets.columns import FLAG, _columns_for, column_of, values_of
from workspace.sheets.places import place_texts

_ROW = re.compile(r"(sources\[\d+\](?:\.units\[\d+\](?:\.releases\[\d+\])?)?|(?:receptors|buildings)\[\d+\])\.?(.*)")

_BLANK_PARTS = {
    "sources": Source(),
    "units": Unit(),
    "releases": Release(cleaning=Cleaning()),
    "receptors": Receptor(),
    "buildings": Building(),
}


class Row(NamedTuple):
    ids: tuple[int, ...]  # its parents' and, last, its own
    place: str
    part: Any
    parents: dict[str, Any]

    def texts(self, sheet: str, display: Display | None = None, kind: str = "norms") -> list[str]:
        values = values_of(self.part) | self.parents
        places = place_texts(values, display) if display and display.system != "metres" else {}
        return [places.get(column.name) or column.text(values.get(column.name)) for column in _columns_for(kind, sheet)]


def rows_of(stored: Stored, sheet: str) -> Iterator[Row]:
    if sheet in ("receptors", "buildings"):
        keys = stored.receptor_ids if sheet == "receptors" else stored.building_ids
        for i, (key, part) in enumerate(zip(keys, getattr(stored.document, sheet), strict=True)):
            yield Row((key,), f"{sheet}[{i}]", part, {})
        return
    for i, (key, source) in enumerate(zip(stored.source_ids, stored.document.sources, strict=True)):
        if sheet == "sources":
            yield Row((key,), f"sources[{i}]", source, {})
        for j, (unit_id, unit) in enumerate(zip(stored.unit_ids[i], source.units, strict=True)):
            place, parents = f"sources[{i}].units[{j}]", {"source": source.number}
            if sheet == "units":
                yield Row((key, unit_id), place, unit, parents)
            elif sheet == "releases":
                for k, (own_id, release) in enumerate(zip(stored.release_ids[unit_id], unit.releases, strict=True)):
                    yield Row(
                        (key, unit_id, own_id), f"{place}.releases[{k}]", release, parents | {"unit": unit.number}
                    )


def cell_of(place: str) -> tuple[str, str, str] | None:
    """The sheet, the row's place and the column that a finding belongs to."""
    if not (found := _ROW.fullmatch(place)):
        return None
    sheet = re.findall(r"[a-z]+", found[1])[-1]
    return sheet, found[1], column_of(sheet, found[2])


def shown(stored: Stored, sheet: str, system: str = "metres") -> dict[str, Any]:
    display, kind = Display(stored.document.enterprise.utm, system), stored.document.kind
    findings: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for finding in stored.findings:
        if cell := cell_of(finding.place):
            findings[cell[1]].setdefault(cell[2], [finding.severity]).append(finding.message)
    emissions = emissions_of(stored.document)
    by_release = {id(emission.release): emission for emission in emissions}
    rows = []
    for row in rows_of(stored, sheet):
        remarks = findings.get(row.place, {})
        listed: dict[str, Any] = {"ids": row.ids, "cells": row.texts(sheet, display, kind), "findings": remarks}
        if in_full := exact_texts(sheet, values_of(row.part), listed["cells"], kind):
            listed["exact"] = in_full
        if sheet == "sources":
            listed |= {"hints": _outlet_hints(row.part, remarks), "geometry": _dumped(row.part.geometry)}
            listed["style"] = {"isNeighbour": row.part.neighbour, "widthM": row.part.width_m}
        elif sheet == "receptors":
            listed["geometry"] = geometry_of(row.part)
        elif sheet == "buildings":
            listed["geometry"] = {"type": "Polygon", "coordinates": [row.part.outline]}
        elif sheet == "releases":
            listed["hints"] = _release_hints(stored.document, by_release[id(row.part)])
        rows.append(listed)
    return {
        "revision": revision_of(stored.project),
        "rows": rows,
        "totals": _totals(stored.document, emissions),
        "defaults": Row((), "", _BLANK_PARTS[sheet], {}).texts(sheet, kind=kind),
        "checkboxes": [column.name for column in _columns_for(kind, sheet) if column.codec is FLAG],
    }


def revision_of(project: Any) -> str:
    return f"{project.changed_at.timestamp():.6f}"


def _dumped(part: Part | None) -> Any:
    return part and part.model_dump()


def _outlet_hints(source: Source, remarks: dict[str, list[str]]) -> dict[str, str]:
    """The third of size, speed and flow. It is not stored, so it follows when the other two change."""
    is_sound = all(remarks.get(name, [""])[0] != "error" for name in ("size", "velocity_m_s", "flow_m3_s"))
    given = {
        "size": source.mouth_m or source.diameter_m,
        "velocity_m_s": source.velocity_m_s,
        "flow_m3_s": source.flow_m3_s,
    }
    if not is_sound or sum(value is not None for value in given.values()) != 2 or not (outlet := outlet_of(source)):
        return {}
    found = {"size": outlet.diameter_m, "velocity_m_s": outlet.velocity_m_s, "flow_m3_s": outlet.flow_m3_s}
    return {name: plain(value, 4) for name, value in found.items() if given[name] is None}


def _release_hints(document: Document, emission: Emission) -> dict[str, str]:
    substance, release = document.substance_by_code.get(emission.substance), emission.release
    hints = {"unit": emission.unit.name, "substance": substance_name(substance) if substance else ""}
    hints |= {"emitted_g_s": amount(emission.g_s), "emitted_t_year": amount(emission.t_year)}
    hints |= {"t_year": amount(emission.generated_t_year)} if release.t_year is None else {}
    whole = calculated_wholes(emission.unit).get(release.substance)
    hints |= {"part_of": whole} if whole and not release.part_of else {}
    return hints | ({"settling": plain(emission.settling)} if release.settling is None else {})


def _totals(document: Document, emissions: list[Emission]) -> list[list[str]]:
    grouped = defaultdict(list)
    for emission in emissions:
        if not emission.source.neighbour and emission.substance in document.substance_by_code:
            grouped[emission.substance].append(emission)
    return [
        [
            f"{code} {substance_name(document.substance_by_code[code])}",
            amount(sum(emission.generated_t_year for emission in found)),
            amount(most_at_once(found)),
            amount(sum(emission.t_year for emission in found)),
        ]
        for code, found in sorted(grouped.items())
    ]
