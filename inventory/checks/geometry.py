"""Shapes and places."""

import re
from collections.abc import Sequence
from math import hypot

import shapely
from django.utils.translation import gettext as _

from inventory._filing_kinds import kind_of
from inventory.checks.common import FARTHEST_COORDINATE_M, Findings, each_source, required, within
from inventory.document import PICTURES, Document, LineString, Pair, Polygon, Receptor, Source
from inventory.findings import error, warning
from inventory.formatting import plain, point
from inventory.geography.display import SYSTEMS
from inventory.geography.moving import shapes_in
from inventory.geography.positions import real_kind
from inventory.plan import placement
from inventory.shapes import corners_of, ground_of, shape_of

WIDEST_PROJECT_M = 100_000
FAR_FROM_PLANT_M = 10_000
SMALLEST_SIZE_M = 0.01
REAL_COORDINATES = "real_coordinates"


def outline(document: Document) -> Findings:
    if corners := document.site.outline:
        yield from _outline("site.outline", corners)


def _outline(place: str, corners: Sequence[Pair]) -> Findings:
    yield from list(_coordinates(place, corners)) or _polygon(place, [corners])


def source_shapes(document: Document) -> Findings:
    for place, source in each_source(document):
        yield from required(f"{place}.geometry", source.geometry, _("Enter the source's coordinates."))
        if source.width_m and not isinstance(source.geometry, LineString):
            yield error("width_without_line", f"{place}.width_m", _("Only a line can have a width."))
        impossible = [
            *within(f"{place}.width_m", source.width_m or None, SMALLEST_SIZE_M, 10_000),
            *_coordinates(f"{place}.geometry", corners_of(source)),
        ]
        yield from impossible or _shape(f"{place}.geometry", source)


def _coordinates(place: str, corners: Sequence[Pair]) -> Findings:
    farthest = max((value for corner in corners for value in corner), key=abs, default=None)
    yield from within(place, farthest, -FARTHEST_COORDINATE_M, FARTHEST_COORDINATE_M)


def _shape(place: str, source: Source) -> Findings:
    match source.geometry:
        case LineString(coordinates=path):
            if len(path) < 2 or shapely.LineString(path).length < SMALLEST_SIZE_M or shape_of(source).is_empty:
                yield error("degenerate_line", place, _("A line needs at least two different points."))
        case Polygon(coordinates=rings):
            yield from _polygon(place, rings)


def _polygon(place: str, rings: Sequence[Sequence[Pair]]) -> Findings:
    if not rings or any(len(set(ring)) < 3 or shapely.MultiPoint(ring).convex_hull.area < 1e-4 for ring in rings):
        yield error(
            "degenerate_polygon", place, _("An area needs at least three corners that are not in a straight line.")
        )
        return
    shape = shapely.Polygon(rings[0], rings[1:])
    if not shape.is_valid:
        found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
        where = point(float(found[1]), float(found[2]), 1) if found else point(*rings[0][0], 1)
        message = _("The outline crosses itself near %(where)s. List the corners in order along the edge.")
        yield error("crossed_polygon", place, message, where=where)


def receptors(document: Document) -> Findings:
    for i, receptor in enumerate(document.receptors):
        yield from receptor_shape(f"receptors[{i}]", receptor)
        if not receptor.name:
            yield warning(
                "unnamed_receptor",
                f"receptors[{i}].name",
                _("Enter a name for this place. The name is printed in the dossier."),
            )
    if not any(receptor.kind == "settlement" for receptor in document.receptors):
        message = _("No receptor is a settlement, so annex 8 has no value for the nearest settlement.")
        yield warning("no_settlement", "receptors", message)


def receptor_shape(place: str, receptor: Receptor) -> Findings:
    if corners := receptor.outline:
        yield from _outline(f"{place}.outline", corners)
    for axis, value in (("x", receptor.x), ("y", receptor.y)):
        if not receptor.outline:
            yield from required(f"{place}.{axis}", value, _("Enter both of the receptor's coordinates."))
        yield from within(f"{place}.{axis}", value, -FARTHEST_COORDINATE_M, FARTHEST_COORDINATE_M)


def receptor_outlines(document: Document) -> Findings:
    """Needs sound shapes, so it runs only on a document without errors."""
    for i, receptor in enumerate(document.receptors):
        if not receptor.outline:
            continue
        ground, x, y = ground_of(receptor), receptor.x, receptor.y
        if x is not None and y is not None and ground.distance(shapely.Point(x, y)) > 1:
            message = _("The point %(where)s is outside this outline. The calculation uses only the outline.")
            yield warning("point_outside_outline", f"receptors[{i}].x", message, where=point(x, y))
        if any(ground.intersects(shape_of(source)) for source in document.own_sources):
            message = _(
                "Some of the plant's sources are inside this outline, so its highest concentration may be on the "
                "plant's own land. Draw the outline around the houses only."
            )
            yield warning("outline_holds_plant", f"receptors[{i}].outline", message)


def extent(document: Document) -> Findings:
    """Catches UTM coordinates typed among the plant's own."""
    places = [(f"{place}.geometry", corners_of(source)) for place, source in each_source(document)]
    places.append(("site.outline", list(document.site.outline)))
    places += [(f"receptors[{i}].outline", list(r.outline)) for i, r in enumerate(document.receptors)]
    places += [
        (f"receptors[{i}]", [(r.x, r.y)])
        for i, r in enumerate(document.receptors)
        if r.x is not None and r.y is not None
    ]
    firsts = [corners[0] for _place, corners in places if corners]
    if not firsts:
        return
    x, y = (sorted(axis)[(len(firsts) - 1) // 2] for axis in zip(*firsts, strict=True))
    for place, corners in places:
        distance = max((hypot(east - x, north - y) for east, north in corners), default=0.0)
        if distance > WIDEST_PROJECT_M:
            message = _(
                "This place is %(distance)s km from the rest of the project. Use one coordinate system, in metres."
            )
            if real_kind(corners) or real_kind([(x, y)]):
                message += " " + _(
                    "You can convert UTM to local metres on the map page or with the command zdg convert."
                )
            yield error("too_far", place, message, distance=plain(distance / 1000, 3))


def far_places(document: Document) -> Findings:
    """A receptor that is misplaced like this binds nothing, so the plant would seem to comply."""
    firsts = [corners[0] for corners in map(corners_of, document.own_sources) if corners]
    if not firsts:
        return
    x, y = (sorted(axis)[(len(firsts) - 1) // 2] for axis in zip(*firsts, strict=True))
    for place, corners in shapes_in(document):
        distance_m = min((hypot(east - x, north - y) for east, north in corners), default=0.0)
        if FAR_FROM_PLANT_M < distance_m < WIDEST_PROJECT_M and not place.startswith("grid"):
            message = _("This place is %(distance)s km from the plant. Check its coordinates and their order.")
            yield warning("far_from_plant", place, message, distance=plain(distance_m / 1000, 3))


def real_coordinates(document: Document) -> Findings:
    """Once for each kind, at the first shape."""
    found: dict[str, list[str]] = {}
    for place, corners in shapes_in(document):
        if kind := real_kind(corners):
            found.setdefault(kind, []).append(place)
    for system, places in found.items():
        message = _(
            "These coordinates look like %(system)s, but ZDG reads them as local metres. Places with such "
            "coordinates: %(count)s. Convert them with the button on the map page, or with the command zdg convert."
        )
        yield warning(REAL_COORDINATES, places[0], message, system=SYSTEMS[system], count=len(places))


def sources_outside_fence(document: Document) -> Findings:
    """Needs sound shapes, so it runs only on a document without errors."""
    if document.site.outline:
        fence = shapely.Polygon(document.site.outline).buffer(1.0)
        for place, source in each_source(document):
            if not source.neighbour and not fence.covers(shape_of(source)):
                message = _("All or part of this source is outside the site's outline.")
                if kind_of(document).has_dispersion:
                    message += " " + _("The 500 m line is measured from that outline.")
                if fence.covers(shapely.transform(shape_of(source), lambda corners: corners[:, ::-1])):
                    message += " " + _("With X and Y swapped, the source would be inside.")
                yield warning("outside_fence", f"{place}.geometry", message)


def plan(document: Document) -> Findings:
    for name in PICTURES:
        picture = getattr(document, name)
        if picture.file and not placement(picture):
            yield warning("plan_not_placed", name, _("ZDG needs two different known points to show the plan."))
