"""Buildings and floors, against their own names and against what stands in them."""

import re
from collections.abc import Iterator, Sequence

import shapely
from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules._outlets import is_lantern
from dispersion.audit.rules.rule import Doubts, rule
from inventory._buildings import sound_buildings
from inventory._filing_kinds import is_used
from inventory.checks.common import each_source
from inventory.document import Building, Document, Point
from inventory.formatting import plain
from inventory.outlets import has_outlet
from inventory.shapes import place_of, shape_of

_NUMBERS = {
    3: "three|სამ|тр[её]х",
    4: "four|ოთხ|четыр[её]х",
    5: "five|ხუთ|пяти",
    6: "six|ექვს|шести",
    7: "seven|შვიდ|семи",
    8: "eight|რვა|восьми",
    9: "nine|ცხრა|девяти",
    10: "ten|ათ|десяти",
    12: "twelve|თორმეტ|двенадцати",
    14: "fourteen|თოთხმეტ|четырнадцати",
    16: "sixteen|თექვსმეტ|шестнадцати",
}
_FLOORS = re.compile(
    rf"\b(\d\d?|{'|'.join(_NUMBERS.values())})(?:rd|th|-?т?и|-?х)?[ -]?(?:floor|store?y|stories|სართულ|этаж)"
)
_WALL_M = 1  # An outlet this near the outline may be in the wall.


def _floors_in(name: str) -> int:
    if not (found := _FLOORS.search(name.casefold())):
        return 0
    if found[1].isdigit():
        return int(found[1])
    return next(number for number, words in _NUMBERS.items() if re.fullmatch(words, found[1]))


def _named_heights(document: Document) -> Iterator[tuple[str, str, float]]:
    for i, building in enumerate(document.buildings):
        if building.height_m is not None:
            yield f"buildings[{i}].height_m", building.name, building.height_m
    for i, receptor in enumerate(document.receptors):
        if receptor.kind != "other":
            yield f"receptors[{i}].height_m", receptor.name, receptor.height_m or 0.0


@rule(
    "…height_m",
    f"The name of a building or a receptor gives {at.LEAST_FLOORS} floors or more, and its height is under "
    f"{at.LOW_FLOOR_M} m for each floor above the first. An empty height of a receptor is zero",
    "project",
    "buildings.height_m receptors.height_m",
)
def unlike_floors(document: Document) -> Doubts:
    for place, name, height_m in _named_heights(document):
        floors = _floors_in(name)
        if floors >= at.LEAST_FLOORS and height_m < (least_m := at.LOW_FLOOR_M * (floors - 1)):
            message = _(
                "The name gives %(floors)s floors, so the top floor is at least %(least)s m above the ground, but the "
                "height is %(height)s m. Enter the height in metres, not the number of floors."
            )
            message %= {"floors": floors, "least": plain(least_m), "height": plain(height_m)}
            yield doubt(document, "unlike_floors", place, [floors, height_m], message)


def _buildings_at(document: Document, shapes: Sequence[shapely.Geometry], wall_m: float = 0) -> dict[int, Building]:
    """By the index of each shape that lies in a building: the tallest such building."""
    buildings = sorted(sound_buildings(document), key=lambda building: building.height_m or 0)
    if not (buildings and shapes):
        return {}
    insides = shapely.buffer([shapely.Polygon(building.outline) for building in buildings], -wall_m)
    pairs = shapely.STRtree(insides).query(shapes, "within").T.tolist()
    return {shape: buildings[building] for shape, building in sorted(pairs)}


@rule(
    "receptors[i].height_m",
    f"A receptor stands in a building, and their heights differ by over {at.ROOF_M} m. An empty height is zero",
    "project",
    "buildings.height_m buildings.outline receptors.height_m",
)
def unlike_its_building(document: Document) -> Doubts:
    points = [shapely.Point(place_of(receptor)) for receptor in document.receptors] if document.buildings else []
    for i, building in _buildings_at(document, points).items():
        receptor, roof_m = document.receptors[i], building.height_m or 0.0
        height_m = receptor.height_m or 0.0
        if receptor.kind != "other" and abs(roof_m - height_m) > at.ROOF_M:
            message = _(
                "This place is in the building “%(building)s”, which is %(roof)s m high, but its top floor is at "
                "%(height)s m. An upper floor can get more of a plume than the ground does. Check both heights."
            )
            message %= {"building": building.name, "roof": plain(roof_m), "height": plain(height_m)}
            yield doubt(document, "unlike_its_building", f"receptors[{i}].height_m", [roof_m, height_m], message)


@rule(
    "sources[i].height_m",
    f"A stack stands over {_WALL_M} m inside a building, and is lower than its roof. Or a roof lantern is over "
    f"{at.ROOF_M} m above its building",
    "project",
    "buildings.height_m buildings.outline sources.height_m",
)
def unlike_its_roof(document: Document) -> Doubts:
    if not (document.buildings and is_used(document, "buildings.height_m")):
        return
    outlets = [
        (place, source)
        for place, source in each_source(document)
        if is_lantern(source) or (has_outlet(source) and isinstance(source.geometry, Point))
    ]
    middles = [shape_of(source).centroid for _place, source in outlets]
    for i, building in _buildings_at(document, middles, _WALL_M).items():
        place, source = outlets[i]
        height_m, roof_m = source.height_m or 0.0, building.height_m or 0.0
        if height_m < roof_m or (is_lantern(source) and height_m > roof_m + at.ROOF_M):
            message = _(
                "The outlet is at %(height)s m, but it stands on the building “%(building)s”, which is %(roof)s m "
                "high. Check that both heights are in metres above the ground."
            )
            message %= {"building": building.name, "roof": plain(roof_m), "height": plain(height_m)}
            yield doubt(document, "unlike_its_roof", f"{place}.height_m", [roof_m, height_m], message)


@rule(
    "buildings[i].height_m",
    f"A building is over {at.SIDES_IN_HEIGHT} times as high as the side of a square of its area",
    "physics",
    "buildings.height_m buildings.outline",
)
def slender_building(document: Document) -> Doubts:
    sound = set(sound_buildings(document))
    for i, building in enumerate(document.buildings):
        if building not in sound:
            continue
        area_m2, height_m = shapely.Polygon(building.outline).area, building.height_m or 0.0
        if height_m > at.SIDES_IN_HEIGHT * area_m2**0.5:
            message = _(
                "The building is %(height)s m high, but covers only %(area)s m². A building that is drawn too small "
                "has too small a wake. Check its outline and its height."
            )
            message %= {"height": plain(height_m), "area": plain(area_m2, 3)}
            yield doubt(document, "slender_building", f"buildings[{i}].height_m", [height_m, round(area_m2)], message)


RULES = (unlike_floors, unlike_its_building, slender_building)
