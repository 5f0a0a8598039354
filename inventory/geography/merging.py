"""Adding imported shapes to a project's sources, neighbours and receptors."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count
from pathlib import PurePath

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from inventory.document import NAME_LENGTH, Document, Pair, Source
from inventory.findings import warning
from inventory.geography.display import Display
from inventory.geography.locating import Locator
from inventory.geography.moving import moved_source
from inventory.geography.placing import Placed, lightened, outline_of
from inventory.geography.positions import Position
from inventory.importing._operation_tables import Operation
from inventory.importing._patching import receptors
from inventory.importing._patching import sources as patching
from inventory.importing._patching.receptors import Given
from inventory.importing._place_names import kind_in_name
from inventory.importing.annexes import Annexes, receptor_kind
from inventory.importing.reading import Notes
from inventory.values import parse_source_number, parse_text

OWN_PREFIX, NEIGHBOUR_PREFIX = "გ-", "მ-"
SAME_RECEPTOR_M = receptors.SAME_RECEPTOR_M  # A released name.


def _free_numbers(prefix: str, taken: set[str]) -> Iterator[str]:
    return (number for number in (f"{prefix}{i}" for i in count(1)) if number not in taken)


def as_source(placed: Placed, is_own: bool = True) -> Source:
    """A name like "გ-3 Kiln", or a bare number, gives one of the plant's own its number."""
    numbered = is_own and re.fullmatch(r"(?:[გgг]-? ?(\d{1,6})\b\W*(.*))|(\d{1,6})", placed.feature.name, re.IGNORECASE)
    number = parse_source_number(numbered[1] or numbered[3]) if numbered else ""
    name = (numbered[2] or "") if numbered else placed.feature.name
    return Source.model_validate(
        {"number": number, "name": name, "geometry": lightened(placed.shape).__geo_interface__}
    )


def with_sources(document: Document, shapes: Sequence[Placed], replaces: bool = False) -> Document:
    """A shape that bears the number of one of the plant's own sources only moves it, unless it `replaces` it."""
    sources, given = list(document.sources), [as_source(placed) for placed in shapes]
    own = {source.number: i for i, source in enumerate(sources) if source.number and not source.neighbour}
    taken = {source.number for source in sources} | {""}
    free = _free_numbers(OWN_PREFIX, taken | {source.number for source in given})
    for source in given:
        if (i := own.pop(source.number, None)) is not None:
            moved = patching.with_fields(sources[i], {"geometry": source.geometry})
            sources[i] = source if replaces else sources[i].model_copy(update=moved)
        else:
            sources.append(source.model_copy(update={"number": next(free)}) if source.number in taken else source)
            taken.add(source.number)
    return document.changed(sources=tuple(sources))


def with_neighbours(document: Document, given: Sequence[Source]) -> Document:
    """Numbered apart from the plant's own. One that is there already, by place and name, is not counted twice."""
    sources = list(document.sources)
    known: dict[object, list[int]] = {}
    for i, source in enumerate(sources):
        if source.neighbour and source.geometry:
            known.setdefault((source.geometry, source.name), []).append(i)
    free = _free_numbers(NEIGHBOUR_PREFIX, {source.number for source in sources})
    for source in given:
        name = _neighbours_name(source.name, source.number)
        added = source.model_copy(update={"neighbour": True, "name": name})
        if not (same := known.get((source.geometry, name))):
            sources.append(added.model_copy(update={"number": next(free)}))
            continue
        i = same.pop(0)
        if source.units:  # A bare shape has nothing to add to it.
            sources[i] = added.model_copy(update={"number": sources[i].number})
    return document.changed(sources=tuple(sources))


def _neighbours_name(name: str, number: str) -> str:
    """With the number that it has in its own plant."""
    return f"{name} ({number})".strip()[:NAME_LENGTH] if number else name


def _with_neighbours_tables(document: Document, annexes: Annexes) -> Document:
    """A neighbour that is there already is patched under the table's number, and then gets its own back."""
    sources, places = list(document.sources), _known_neighbours(document, annexes)
    known = tuple(sources[i].model_copy(update={"number": number}) for number, i in places.items())
    read = patching.with_sources(document.changed(sources=known), annexes, Operation()).sources
    for source, (number, i) in zip(read, places.items(), strict=False):
        is_renamed = number != sources[i].number and source.name != sources[i].name
        name = _neighbours_name(source.name, number) if is_renamed else source.name
        sources[i] = source.model_copy(update={"number": sources[i].number, "name": name})
    return with_neighbours(document.changed(sources=tuple(sources)), read[len(places) :])


def _known_neighbours(document: Document, annexes: Annexes) -> dict[str, int]:
    """By our number for it; or by its own number, and by its position or, if the table has none, its name."""
    neighbours = [(i, source) for i, source in enumerate(document.sources) if source.neighbour]
    ours = {source.number: i for i, source in neighbours if source.number.startswith(NEIGHBOUR_PREFIX)}
    numbered: dict[str, list[int]] = {}
    for i, source in neighbours:
        numbered.setdefault(source.name.rpartition("(")[2].removesuffix(")"), []).append(i)
    places = {}
    for number, values in annexes.sources.items():
        alike = numbered.get(number, [])
        if "geometry" in values:
            given = patching.valid(Source, {"geometry": values["geometry"]}, annexes.first_lines[number])
            alike = [i for i in alike if document.sources[i].geometry == given.geometry][:1]
        elif "name" in values:
            alike = [i for i in alike if document.sources[i].name == _neighbours_name(values["name"], number)]
        if number in ours or len(alike) == 1:
            places[number] = ours.get(number, next(iter(alike), 0))
    return places


def with_plant_as_neighbour(document: Document, other: Document, where: str, locator: Locator) -> Document:
    """The other project's own sources, shifted by the two origins, and the substances that this one lacks."""
    origin = other.enterprise.utm
    if not Display(origin).is_placed:
        raise ValueError(
            _("The imported project has no origin in Georgia, so its sources cannot be placed beside your plant.")
        )
    if not other.own_sources:
        raise ValueError(_("The imported project has no sources of its own."))

    def shifted(_place: str, corners: Sequence[Pair]) -> Sequence[Pair]:
        east, north = origin.easting or 0, origin.northing or 0
        return locator.locate_all([Position(east + x, north + y, zone=origin.zone) for x, y in corners], where)

    if others := len(other.sources) - len(other.own_sources):
        locator.notes.add(
            warning(
                "left_out",
                where,
                _("Neighbours' sources in the imported project are left out: %(count)s."),
                count=others,
            )
        )
    sources = [moved_source(source, "", shifted) for source in other.own_sources]
    released = {release.substance for source in sources for unit in source.units for release in unit.releases}
    # A code that this project takes from the catalogue keeps the catalogue's limits.
    lacking = released - set(document.substance_by_code) - {r.substance for _s, _u, r in document.releases()}
    added = tuple(substance for substance in other.substances if substance.code in lacking)
    return _with_neighbours_sets(document, other, sources).changed(substances=document.substances + added)


def _with_neighbours_sets(document: Document, other: Document, sources: Sequence[Source]) -> Document:
    """The sets take the neighbour's name, so that they stay apart from this plant's and from other neighbours'."""
    staying = with_neighbours(document, [_in_sets(source, {}) for source in sources])
    taken = {unit.mode_set for source in staying.sources for unit in source.units}
    used = {unit.mode_set for source in sources for unit in source.units}
    names, sets = {}, []
    for each in (each for each in other.mode_sets if each.name and each.name in used):
        stem = parse_text(f"{each.name} ({other.enterprise.name})"[: NAME_LENGTH - 10])
        names[each.name] = next(name for name in chain([stem], (f"{stem} {i}" for i in count(2))) if name not in taken)
        taken.add(names[each.name])
        sets.append(each.model_copy(update={"name": names[each.name]}))
    kept = [each for each in document.mode_sets if each.name not in names.values()]
    merged = with_neighbours(document, [_in_sets(source, names) for source in sources])
    return merged.changed(mode_sets=(*kept, *sets))


def _in_sets(source: Source, names: Mapping[str, str]) -> Source:
    """A unit whose set has no new name always runs."""
    units = (
        unit.model_copy(update={"mode_set": names[unit.mode_set]})
        if unit.mode_set in names
        else unit.model_copy(update={"mode_set": "", "mode": ""})
        for unit in source.units
    )
    return source.model_copy(update={"units": tuple(units)})


def with_receptors(document: Document, shapes: Sequence[Placed], notes: Notes) -> Document:
    """Google Earth names every new shape alike, so a far one of the same name is usually another receptor."""
    given = []
    for placed in shapes:
        if isinstance(placed.shape, shapely.LineString):
            notes.add(warning("left_out", placed.where, _("An open line cannot be a receptor, so it is left out.")))
            continue
        feature = placed.feature
        values = {"name": feature.name or PurePath(placed.file).stem[:NAME_LENGTH]} | _place(placed.shape)
        stated = {"kind": kind} if (kind := _stated_kind(feature.category)) else {}
        given.append(Given(placed.where, values | stated, kind_in_name(feature.name) or kind_in_name(feature.layer)))
    return receptors.with_receptors(document, given, notes, "add")


def _place(shape: BaseGeometry) -> dict[str, object]:
    if isinstance(shape, shapely.Point):
        return {"x": shape.x, "y": shape.y, "outline": ()}
    return {"x": None, "y": None, "outline": outline_of(shape)}


def _stated_kind(category: str) -> str | None:
    """The kind that does not bind must be stated exactly."""
    kind = receptor_kind(category)
    return None if kind == "other" and category.casefold() != "other" else kind
