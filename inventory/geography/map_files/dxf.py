"""DXF: its points, lines and polylines, also those inside blocks."""

import codecs
import io
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from inventory.document import Pair
from inventory.findings import BadInput
from inventory.geography.locating import Unanswered
from inventory.geography.map_files.features import MapFile, east_first, require_few_positions
from inventory.geography.positions import plain_position
from inventory.importing.reading import Notes

BINARY_START = b"AutoCAD Binary DXF"
TEXT_START = re.compile(rb"(\xef\xbb\xbf)?\s*(999\s*\n[^\n]*\n\s*)*0\s*\n\s*SECTION\s*\n")
# An arc's chords lie within this part of its length from it.
ARC_TOLERANCE = 1e-4
# By $INSUNITS. 0 is none, and 6 is the metre.
_METRES_IN_UNIT = {
    1: (0.0254, "in"),
    2: (0.3048, "ft"),
    3: (1609.344, "mi"),
    4: (0.001, "mm"),
    5: (0.01, "cm"),
    7: (1000.0, "km"),
    8: (0.0254e-6, "microinch"),
    9: (0.0254e-3, "mil"),
    10: (0.9144, "yd"),
    11: (1e-10, "angstrom"),
    12: (1e-9, "nm"),
    13: (1e-6, "micron"),
    14: (0.1, "dm"),
    15: (10.0, "dam"),
    16: (100.0, "hm"),
    17: (1e9, "Gm"),
    18: (149_597_870_700.0, "au"),
    19: (9.4607304725808e15, "ly"),
    20: (3.0856775814914e16, "pc"),
    21: (1200 / 3937, "US-ft"),
    22: (100 / 3937, "US-in"),
    23: (3600 / 3937, "US-yd"),
    24: (6_336_000 / 3937, "US-mi"),
}
_DEEPEST_BLOCK = 16
# A smaller block of lines is a sign, such as a tree or a north arrow, and not the outline of anything.
_LARGEST_SIGN_M = 10
_METRES_IN_DEGREE = 100_000  # roughly
_CONTROL_VERTEX = 16
logging.getLogger("ezdxf").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class _Entity:
    layer: str
    corners: list[Pair]
    is_hidden: bool = False
    insert: int | None = None  # the place, in the drawing, of the block that it is a part of
    thickness: float = 0.0  # how far it is drawn upwards


def text_drawing(content: bytes) -> bytes | None:
    """A text DXF as its reader needs it, whatever an editor did to its line ends. None for any other file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    if not TEXT_START.match(b"\n".join(content[:5000].splitlines())):
        return None
    return b"\n".join(line.rstrip() for line in content.splitlines())


def read_dxf(content: bytes, found: MapFile, notes: Notes) -> None:
    try:
        drawing = _drawing(content)
        entities = _entities(drawing, found.left_out)
        unit = _METRES_IN_UNIT.get(drawing.units)
    except BadInput:
        raise
    except Exception:  # A damaged file can raise almost anything.
        raise ValueError(_("The DXF file is incomplete or damaged. Save it again.")) from None
    scale = _scale(entities, unit, found.name, notes) if unit and entities else 1.0
    if scale is None:
        raise Unanswered
    signs = _signs(entities, scale)
    if signs:
        found.left_out["INSERT"] += len(signs)
    for entity in (entity for entity in entities if entity.insert not in signs):
        positions = [east_first(scale * x, scale * y) for x, y in entity.corners]
        attributes = {"height": abs(scale * entity.thickness)} if entity.thickness else {}
        facts = {"layer": entity.layer, "is_hidden": entity.is_hidden, "attributes": attributes}
        found.add("point" if len(positions) == 1 else "line", [positions], **facts)


def _drawing(content: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(BINARY_START):
        return Drawing.load(binary_tags_loader(content))
    # The reader mends what it can, and would pass over a missing end.
    if not re.search(rb"\n\s*EOF\W*$", content[-200:]):
        raise ValueError("no end")
    return recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")), errors="ignore")[0]


def _entities(drawing: Any, left_out: Counter[str]) -> list[_Entity]:
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    hidden = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
    shapes: dict[int, list[Pair]] = {}  # by entity, since a block may be inserted many times
    entities, count = [], 0
    for place, top in enumerate(drawing.modelspace()):
        for entity, layer, matrix in _unpacked([top], "0", None, 0):
            corners = shapes[id(entity)] = shapes.get(id(entity)) or _corners(entity)
            require_few_positions(count := count + (len(corners) or matrix is not None))
            if not corners:
                if entity.dxftype() != "INSERT" or not entity.block():
                    left_out[entity.dxftype()] += 1
                continue
            is_hidden = bool(entity.dxf.invisible) or not hidden.isdisjoint(
                {layer.casefold(), top.dxf.layer.casefold()}
            )
            thickness = entity.dxf.get("thickness", 0.0)
            read = _Entity(decode_dxf_unicode(layer), corners, is_hidden, thickness=thickness)
            if matrix is not None:
                thickness = matrix.transform_direction((0, 0, thickness)).z
                placed = _finite(matrix.transform_vertices(corners))
                read = replace(read, corners=placed, insert=place, thickness=thickness)
            entities.append(read)
    return entities


def _unpacked(entities: Iterable[Any], outer_layer: str, matrix: Any, depth: int) -> Iterator[tuple[Any, str, Any]]:
    """Each with its layer and, inside a block, the matrix that places it. There, layer 0 is the block's own."""
    if depth > _DEEPEST_BLOCK:
        raise ValueError("a block that holds itself")
    for entity in entities:
        layer = outer_layer if entity.dxf.get("layer", "0") == "0" else entity.dxf.layer
        yield entity, layer, matrix
        if entity.dxftype() == "INSERT" and entity.block():
            require_few_positions(entity.mcount)
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                placing = insert.matrix44() if matrix is None else insert.matrix44() @ matrix
                yield from _unpacked(entity.block(), layer, placing, depth + 1)


def _signs(entities: list[_Entity], scale: float) -> set[int]:
    inserts: dict[int, list[_Entity]] = {}
    for entity in entities:
        if entity.insert is not None:
            inserts.setdefault(entity.insert, []).append(entity)
    signs = set()
    for place, parts in inserts.items():
        xs, ys = zip(*(corner for part in parts for corner in part.corners), strict=True)
        is_degrees = plain_position(scale * xs[0], scale * ys[0]).kind == "degrees"
        size_m = scale * max(max(xs) - min(xs), max(ys) - min(ys)) * (_METRES_IN_DEGREE if is_degrees else 1)
        if size_m < _LARGEST_SIGN_M and any(len(part.corners) > 1 for part in parts):
            signs.add(place)
    return signs


def _corners(entity: Any) -> list[Pair]:
    from ezdxf.path import make_path

    kind = entity.dxftype()
    if kind == "POINT":
        corners = [entity.dxf.location]
    elif kind in ("LINE", "LWPOLYLINE") or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        if kind == "POLYLINE":
            _keep_fitted(entity)
        path = make_path(entity)
        length = sum(abs(corner - path.start) for corner in path.control_vertices()) / max(len(path), 1)
        corners = list(path.flattening(ARC_TOLERANCE * length)) if length else []
    else:
        corners = []
    return _finite(corners)


def _keep_fitted(polyline: Any) -> None:
    """A fitted curve lists its control points too, which do not lie on it."""
    controls = [vertex for vertex in polyline.vertices if vertex.dxf.flags & _CONTROL_VERTEX]
    fitted = [vertex for vertex in polyline.vertices if not vertex.dxf.flags & _CONTROL_VERTEX]
    if controls and fitted:
        polyline.vertices[:] = fitted
        points = [vertex.dxf.location for vertex in fitted]
        longest_step = max((one.distance(other) for one, other in pairwise(points)), default=0.0)
        # An open curve starts at its first control point. This one goes round, and lacks only its flag.
        if not points[0].isclose(controls[0].dxf.location) and points[0].distance(points[-1]) <= longest_step:
            polyline.close(True)


def _finite(given: Iterable[Any]) -> list[Pair]:
    corners = list(given)
    if not all(abs(corner.x) < 1e15 and abs(corner.y) < 1e15 for corner in corners):
        raise ValueError("not a number")
    return [(float(corner.x), float(corner.y)) for corner in corners]


def _scale(entities: list[_Entity], unit: tuple[float, str], where: str, notes: Notes) -> float | None:
    """Surveyors draw in metres whatever unit the drawing's template declares, so real coordinates decide."""
    metres, name = unit
    for scale in (1.0, metres):
        kinds = {plain_position(scale * entity.corners[0][0], scale * entity.corners[0][1]).kind for entity in entities}
        if "utm" in kinds or kinds == {"degrees"}:
            return scale
    question = _(
        "The drawing's settings give the unit of length as %(unit)s. Which unit does the drawing really use?"
    ) % {"unit": name}
    return {"m": 1.0, name: metres}.get(notes.answer("unit", where, question, {"m": _("m"), name: name}))
