"""An import's shapes for the preview's map: what is new or moved, among what stays."""

from collections.abc import Iterator
from typing import Any

import shapely
from django.utils.translation import gettext as _

from inventory._buildings import drawn_buildings
from inventory.document import Document
from inventory.geography.moving import shapes_in
from inventory.geography.positions import LARGEST_LOCAL_M
from inventory.importing.reading import Notes
from inventory.shapes import corners_of, geometry_of


def previewed_shapes(before: Document, after: Document) -> list[dict[str, Any]]:
    """Empty if no shape changes, or if the project is not in local metres."""
    return _with_choices(before, after, Notes({}))


def _with_choices(before: Document, after: Document, notes: Notes) -> list[dict[str, Any]]:
    """The same over the outlines that a question offers. Those come largest first, so a click reaches each."""
    old = {repr(shape) for shape in _shapes(before)}
    shapes = [shape if repr(shape) in old else shape | {"kind": "is-new"} for shape in _shapes(after)]
    choices = [
        {
            "geometry": {"type": "Polygon", "coordinates": [outline.corners]},
            "name": outline.label,
            "kind": "is-choice",
            "question": outline.key,
            "answer": outline.answer,
        }
        for outline in sorted(notes._outlines, key=lambda outline: -shapely.Polygon(outline.corners).area)
    ]
    is_local = all(max(map(abs, corners[0])) < LARGEST_LOCAL_M for _place, corners in shapes_in(after))
    return [*shapes, *choices] if is_local and (choices or any(s["kind"] == "is-new" for s in shapes)) else []


def _shapes(document: Document) -> Iterator[dict[str, Any]]:
    if fence := document.site.outline:
        yield {"geometry": {"type": "Polygon", "coordinates": [fence]}, "name": _("Fence"), "kind": "is-neighbour"}
    for receptor in document.receptors:
        if geometry := geometry_of(receptor):
            yield {"geometry": geometry, "name": receptor.name, "kind": "is-receptor"}
    for building in drawn_buildings(document):
        geometry = {"type": "Polygon", "coordinates": [building.outline]}
        yield {"geometry": geometry, "name": building.name, "kind": "is-building", "heightM": building.height_m}
    for source in document.sources:
        if source.geometry and corners_of(source):
            kind = "is-neighbour" if source.neighbour else ""
            yield {
                "geometry": source.geometry.model_dump(),
                "name": source.number,
                "kind": kind,
                "widthM": source.width_m,
            }
