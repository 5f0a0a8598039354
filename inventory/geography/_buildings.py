"""Imported outlines as buildings, each with the height or the number of floors that its file gives."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import shapely
from django.utils.translation import gettext as _

from inventory._filing_kinds import is_used
from inventory.checks.geometry import _outline
from inventory.document import Building, Document
from inventory.findings import error, warning
from inventory.formatting import plain
from inventory.geography._candidates import filled
from inventory.geography.placing import Placed, counted, outline_of
from inventory.importing.reading import Notes
from inventory.importing.units import LENGTH, split_cell
from inventory.values import parse_number, quoted

# The fields of OpenStreetMap, Overture and cadastral layers. A shapefile cuts a name to ten letters.
_HEIGHT = re.compile(r"(?:building.|bldg.?)?(?:height|hgt|h|სიმაღლე|simagh?le|высота|vysota)(?:[ _,(]*[mმм]\)?)?")
_FLOORS = re.compile(
    r"(?:building.|bldg.?|num.?|n.)?(?:levels|floors|stor(?:ey|ie)s)|building.l|(?:სართულ|sartul|этаж|etazh|etaj)\w*"
)
# More is likely to be a height above sea level.
HIGHEST_M, MOST_FLOORS = 200, 60
LOWEST_FLOOR_M, HIGHEST_FLOOR_M = 2, 10
# Two outlines are of one building if they share this part of the ground that they cover.
SAME_PART = 0.5
_MOST_OFFERED = 10


@dataclass(frozen=True)
class _Field:
    name: str
    is_floors: bool


def with_buildings(document: Document, shapes: Sequence[Placed], where: str, notes: Notes) -> Document:
    """One that the project already has takes only what the file gives for it."""
    areas = _areas(shapes, where, notes)
    heights = _heights_m(areas, where, notes) if is_used(document, "buildings.height_m") else [None] * len(areas)
    buildings, partners, unknown = list(document.buildings), _partners(document.buildings, areas), 0
    for i, (placed, height_m) in enumerate(zip(areas, heights, strict=True)):
        given = {"name": placed.feature.name, "height_m": height_m, "outline": outline_of(placed.shape)}
        if (j := partners.get(i, len(buildings))) == len(buildings):
            buildings.append(Building())
        buildings[j] = buildings[j].model_copy(update={name: value for name, value in given.items() if value})
        unknown += buildings[j].height_m is None
    if unknown and not notes.obstacles and is_used(document, "buildings.height_m"):
        message = _("Buildings without a height: %(count)s. Enter their heights on the map page.")
        notes.add(warning("doubtful_file", where, message, count=unknown))
    return document.changed(buildings=tuple(buildings))


def _areas(shapes: Sequence[Placed], where: str, notes: Notes) -> list[Placed]:
    """A drawing may have each wall as a line of its own."""
    areas, lines = ([each for each in shapes if each.shape.geom_type == kind] for kind in ("Polygon", "LineString"))
    walls, used = shapely.STRtree([line.shape for line in lines]), set[int]()
    for joined in shapely.get_parts(shapely.polygonize(walls.geometries)):
        own = walls.query(joined.exterior, "covers").tolist()
        used.update(own)
        areas += [replace(lines[min(own)], shape=joined)] if own else []
    if not areas:
        notes.add(error("no_outline", where, _("The file has no closed outline, and a building needs one.")))
    elif others := sum(each.shape.geom_type != "Polygon" for each in shapes) - len(used):
        message = _("Points and open lines cannot be buildings, so they are left out: %(count)s.")
        notes.add(warning("left_out", where, message, count=others))
    return areas


def warn_of_floors(receptors: Sequence[Placed], where: str, notes: Notes) -> None:
    """A receptor's height is its top floor's, which a map file does not give. But its floors must not be forgotten."""

    def has_floors(placed: Placed) -> bool:
        size = _size(placed, _known_fields(list(placed.feature.attributes)), Notes({}))
        return size is not None and size[1] > (1 if size[0].is_floors else 2 * LOWEST_FLOOR_M)

    if count := sum(map(has_floors, receptors)):
        message = _("Receptors with upper floors: %(count)s. Enter the height of each one's top floor on the map page.")
        notes.add(warning("left_out", where, message, count=count))


def _known_fields(names: Sequence[str]) -> list[_Field]:
    fields = [_Field(name, False) for name in names if _HEIGHT.fullmatch(name.strip().casefold())]
    return fields + [_Field(name, True) for name in names if _FLOORS.fullmatch(name.strip().casefold())]


def _heights_m(areas: Sequence[Placed], where: str, notes: Notes) -> list[float | None]:
    """A height wins over a number of floors."""
    names = list(dict.fromkeys(name for placed in areas for name in placed.feature.attributes))
    fields = _known_fields(names)
    sizes = [_size(placed, fields, notes) for placed in areas]
    unknown = [name for name in names if all(field.name != name for field in fields)]
    if not any(sizes) and (chosen := _asked_field(areas, unknown, where, notes)):
        sizes = [_size(placed, [chosen], notes) for placed in areas]
    if used := Counter(field.name for field, _value in filter(None, sizes)):
        notes.add(warning("converted", where, _("The heights come from: %(fields)s."), fields=counted(used)))
    floor_m = _floor_m(where, notes) if any(field.is_floors for field, _value in filter(None, sizes)) else 0.0
    heights = (size and size[1] * (floor_m if size[0].is_floors else 1.0) for size in sizes)
    return [round(height, 2) if height else None for height in heights]


def _size(placed: Placed, fields: Sequence[_Field], notes: Notes) -> tuple[_Field, float] | None:
    """From the first of the fields that is filled in. A table of attributes has 0 for none."""
    for field in fields:
        written, most = placed.feature.attributes.get(field.name), MOST_FLOORS if field.is_floors else HIGHEST_M
        value = 0.0 if written is None or not str(written).strip() else _number(written, field.is_floors)
        if value is None or not 0 <= value <= most:
            message = _("“%(value)s” is not a number from 0 to %(most)s, so it is left out.")
            place = f"{placed.where} › {quoted(field.name)}"
            notes.add(warning("doubtful_cell", place, message, value=quoted(written), most=most))
        elif value:
            return field, value
    return None


def _number(written: Any, is_count: bool = False) -> float | None:
    """A length is in metres unless it names its unit."""
    if isinstance(written, bool):
        return None
    digits, unit = split_cell(re.sub(r"['′]$", " ft", str(written).strip()))
    with suppress(ValueError):
        if not unit:
            return parse_number(digits)
        return None if is_count else LENGTH.converted(parse_number(digits), LENGTH.unit(unit))
    return None


def _asked_field(areas: Sequence[Placed], names: Sequence[str], where: str, notes: Notes) -> _Field | None:
    """Among those whose numbers could all be heights."""

    def could_be_height(name: str) -> bool:
        written = (placed.feature.attributes.get(name) for placed in areas)
        values = [_number(value) for value in written if value not in (None, "")]
        return any(values) and all(value is not None and 0 <= value <= HIGHEST_M for value in values)

    fields: dict[str, _Field] = {}
    options = {"none": _("None of them")}
    for name in [*filter(could_be_height, names)][:_MOST_OFFERED]:
        fields |= {f"{name}:m": _Field(name, False), f"{name}:floors": _Field(name, True)}
        options[f"{name}:m"] = _("%(field)s: height in metres") % {"field": quoted(name)}
        options[f"{name}:floors"] = _("%(field)s: number of floors") % {"field": quoted(name)}
    question = _("Which field gives the height of the buildings?")
    return fields.get(notes.answer("height", where, question, options)) if fields else None


def _floor_m(where: str, notes: Notes) -> float:
    """0 until the user has given it."""

    def parse(text: str) -> float:
        value = _number(text)
        if value is None or not LOWEST_FLOOR_M <= value <= HIGHEST_FLOOR_M:
            raise ValueError(text)
        return value

    question = _("The file gives numbers of floors. How high is one floor, in metres (from %(low)s to %(high)s)?")
    question %= {"low": plain(LOWEST_FLOOR_M), "high": plain(HIGHEST_FLOOR_M)}
    return notes._number("floor_m", where, question, parse) or 0.0


def _partners(old: Sequence[Building], new: Sequence[Placed]) -> dict[int, int]:
    """By the new one's place, the old one that it stands for. The best pairs first."""
    grounds = [shapely.Polygon(None if any(_outline("", each.outline)) else each.outline) for each in old]
    tree, pairs = shapely.STRtree(grounds), []
    for i, placed in enumerate(new):
        ground = filled(placed.shape)
        for j in tree.query(ground).tolist():
            pairs.append((-(ground & grounds[j]).area / (ground | grounds[j]).area, i, j))
    found: dict[int, int] = {}
    for part, i, j in sorted(pairs):
        if -part >= SAME_PART and i not in found and j not in found.values():
            found[i] = j
    return found
