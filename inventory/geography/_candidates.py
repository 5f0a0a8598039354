"""The outlines in a drawing that could be the fence. Parcels that touch are one, unless a name tells them apart."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from inventory.formatting import fixed, point
from inventory.geography.placing import Placed
from inventory.geography.strays import _FENCE, _SOURCE
from inventory.importing._place_names import kind_in_name

# Parcels that were drawn apart leave slivers between them, up to twice this wide.
TOUCHING_M = 0.15
# Parcels that were drawn by hand overlap, by up to this part of the smaller. More makes them two different outlines.
_OVERLAP = 0.1
_SAME = 0.98  # of the larger: one outline that was drawn twice
_NARROWEST_ZONE_M = 200
_AROUND = re.compile(
    r"\b\d+[ -]?([kკк]?[mმм]\b|met(re|er)|მეტრ|метр)|radius|buffer|\bzone|circle|frame|study|sanitary|"
    r"რადიუს|ბუფერ|\bზონ|\bწრე|ჩარჩო|საკვლევ|სანიტარ|радиус|буфер|\bзон[аы]|\bсзз\b|\bкруг|рамк|санитар",
    re.IGNORECASE,
)
_NEIGHBOUR = re.compile(r"neighbou?r|adjacent|adjoining|მეზობ|მომიჯნავე|მიმდებარე|mezob|сосед|смежн|прилега", re.I)
_BUILDING = re.compile(r"\b(buildings?|sheds?|შენობ(ა|ები)|ფარდული|shenob(a|ebi)|здани[ея]|сарай)\b", re.I)
# As in “the village's land”, a case that `kind_in_name` does not know.
_OF_A_SETTLEMENT = re.compile(r"\b(სოფლის(?! მეურნ)|დასახლების|დაბის|სკოლის|поселка|посёлка)\b", re.IGNORECASE)
# The first that fits decides, so “500 m from the fence” is no fence.
_MARKS = {"around": _AROUND, "neighbour": _NEIGHBOUR, "settlement": _OF_A_SETTLEMENT, "": _FENCE, "building": _BUILDING}
_ON_THE_SITE = ("source", "building")


@dataclass(frozen=True)
class Candidate:
    shape: BaseGeometry
    parcels: Sequence[Placed]
    is_open: bool = False  # a line whose ends would have to be joined

    @property
    def mark(self) -> str:
        return _mark(self.parcels[0])

    @property
    def name(self) -> str:
        features = [parcel.feature for parcel in self.parcels]
        layer = "" if features[0].layer == "0" else features[0].layer  # A drawing's layer 0 has no name of its own.
        return next(filter(None, [*(feature.name for feature in features), layer]), "")[:60]

    @property
    def is_named_fence(self) -> bool:
        return not self.mark and any(_FENCE.search(parcel.feature.name) for parcel in self.parcels)

    @property
    def area(self) -> str:
        return _("%(area)s m²") % {"area": fixed(self.shape.area, 0)}

    def __str__(self) -> str:
        values = {"area": fixed(self.shape.area, 0), "place": point(self.shape.centroid.x, self.shape.centroid.y)}
        words = [*filter(None, [self.name]), _("%(area)s m² at %(place)s") % values]
        words += [_("hidden in the file")] if self.parcels[0].feature.is_hidden else []
        return ", ".join(words + ([_("not closed")] if self.is_open else []))


def _mark(parcel: Placed) -> str:
    """What its name, or else its layer's, says that it is. Empty for what may well be the plant's land."""
    for name in (parcel.feature.name, parcel.feature.layer):
        mark = next((mark for mark, pattern in _MARKS.items() if pattern.search(name)), None)
        if mark or _SOURCE.match(name):
            return mark or "source"
        # A food works or a filling station may be the plant itself.
        if (kind := kind_in_name(name)) and kind not in ("food", "transport"):
            return kind
        if mark is not None:
            break
    return ""


def candidates_among(areas: Sequence[Placed], lines: Sequence[Placed]) -> list[Candidate]:
    """The largest first. The areas must be valid."""
    parcels = [*areas, *_faces(lines)]
    found = []
    for group in _groups(parcels):
        shapes = [filled(parcel.shape) for parcel in group]
        found.append(Candidate(shapes[0] if len(shapes) == 1 else around(shapes), group))
    return sorted([*found, *_nearly_closed(lines, found)], key=lambda candidate: -candidate.shape.area)


def without_contents(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Without the outlines that names show to be things on another's land."""
    tree = shapely.STRtree([candidate.shape for candidate in candidates])
    inside = set()
    for i, outer in enumerate(candidates):
        if not (outer.mark or outer.is_open or outer.parcels[0].feature.is_hidden):
            for j in tree.query(outer.shape.buffer(2 * TOUCHING_M), predicate="covers"):
                inner = candidates[j]
                if j != i and _is_on_the_land(inner, outer):
                    inside.add(j)
    return [candidate for j, candidate in enumerate(candidates) if j not in inside]


def _is_on_the_land(inner: Candidate, outer: Candidate) -> bool:
    """A zone round the plant is often named after its fence or territory, so a name counts only for a near outline."""
    is_near = outer.shape.boundary.distance(inner.shape) < _NARROWEST_ZONE_M
    return inner.mark in _ON_THE_SITE or (is_near and outer.is_named_fence and not inner.is_named_fence)


def filled(area: BaseGeometry) -> BaseGeometry:
    return shapely.Polygon(shapely.get_exterior_ring(area))


def enclosed(lines: Sequence[BaseGeometry]) -> list[BaseGeometry]:
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))))) if lines else []


def _faces(lines: Sequence[Placed]) -> Iterator[Placed]:
    """What single lines enclose together, each under the name of one of its sides."""
    for is_hidden in (False, True):
        alike = [line for line in lines if line.feature.is_hidden == is_hidden]
        tree = shapely.STRtree([line.shape for line in alike])
        for face in map(filled, enclosed([line.shape for line in alike])):
            side = alike[tree.nearest(shapely.LineString(shapely.get_coordinates(face)[:2]).centroid)]
            yield Placed(face, side.feature, side.file)


def is_nearly_closed(line: BaseGeometry) -> bool:
    """As a parcel is that lacks its last side."""
    corners = shapely.get_coordinates(line)
    gap = shapely.Point(corners[0]).distance(shapely.Point(corners[-1]))
    return len(corners) > 3 and 0 < gap < line.length * 0.6 and shapely.Polygon(corners).is_valid


def _nearly_closed(lines: Sequence[Placed], closed: Sequence[Candidate]) -> Iterator[Candidate]:
    land = shapely.union_all([candidate.shape for candidate in closed]).buffer(2 * TOUCHING_M)
    tree = shapely.STRtree([line.shape for line in lines])
    for path in shapely.get_parts(shapely.line_merge(shapely.GeometryCollection([line.shape for line in lines]))):
        if is_nearly_closed(path) and not land.covers(path):
            first = lines[int(tree.nearest(shapely.LineString(path.coords[:2]).centroid))]
            yield Candidate(shapely.Polygon(path.coords), [first], is_open=True)


def _groups(parcels: Sequence[Placed]) -> list[list[Placed]]:
    shapes, natures = [p.shape for p in parcels], [(_mark(p), p.feature.is_hidden) for p in parcels]
    leaders = list(range(len(parcels)))

    def leader(i: int) -> int:
        while leaders[i] != i:
            leaders[i] = leaders[leaders[i]]
            i = leaders[i]
        return i

    tree = shapely.STRtree(shapes)
    for i, shape in enumerate(shapes):
        for j in tree.query(shape, predicate="dwithin", distance=2 * TOUCHING_M):
            if leader(i) != leader(j) and natures[i] == natures[j] and _belong_together(shape, shapes[j]):
                leaders[leader(j)] = leader(i)
    groups = defaultdict(list)
    for i, parcel in enumerate(parcels):
        groups[leader(i)].append(parcel)
    return list(groups.values())


def _belong_together(one: BaseGeometry, other: BaseGeometry) -> bool:
    shared = one.intersection(other).area
    return bool(shared <= _OVERLAP * min(one.area, other.area) or shared >= _SAME * max(one.area, other.area))


def around(areas: Sequence[BaseGeometry]) -> BaseGeometry:
    """One outline for all. Where they do not touch, it takes in the land between them."""
    groups = _joined(areas)
    return groups[0] if len(groups) == 1 else shapely.GeometryCollection(groups).convex_hull


def _joined(parcels: Sequence[BaseGeometry]) -> list[BaseGeometry]:
    """The groups of parcels that touch."""
    grown = shapely.union_all([parcel.buffer(TOUCHING_M, join_style="mitre") for parcel in parcels])
    groups = []
    for group in map(filled, shapely.get_parts(grown) if parcels else ()):
        shrunk = group.buffer(-TOUCHING_M, join_style="mitre")
        # Parcels that meet only at a corner would fall apart again.
        groups.append((shrunk if isinstance(shrunk, shapely.Polygon) else group).simplify(0.02))
    return groups
