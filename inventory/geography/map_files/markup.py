"""KML and GPX."""

import re
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from inventory.geography.map_files.features import MapFile, in_degrees, require_few_positions
from inventory.geography.positions import Position, are_degrees_of_georgia
from inventory.values import parse_number, quoted

_NOT_SHAPES = ("NetworkLink", "GroundOverlay", "PhotoOverlay", "Model")


def parse_markup(text: str) -> Any:
    """No entity is expanded, and nothing is fetched."""
    from lxml import etree

    if "<!ENTITY" in text:
        raise ValueError(_("The file defines its own XML entities, which ZDG does not read. Save the file again."))
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text)
    # Google Earth's own files often use a prefix, such as xsi:, that they never declare.
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, recover=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser)
    except etree.XMLSyntaxError:
        root = None
    faults = [fault for fault in parser.error_log if fault.domain != etree.ErrorDomains.NAMESPACE and fault.level > 1]
    if faults or root is None:
        message = _("The file is incomplete or damaged near line %(line)s.")
        raise ValueError(message % {"line": faults[0].line if faults else 1})
    return root


def tag_of(element: Any) -> str:
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def read_kml(root: Any, found: MapFile) -> None:
    found.left_out.update(tag_of(element) for element in root.iter(*(f"{{*}}{tag}" for tag in _NOT_SHAPES)))
    for mark in root.iter("{*}Placemark"):
        folder = next(mark.iterancestors("{*}Folder"), None)
        facts = {"name": mark.findtext("{*}name"), "layer": "" if folder is None else folder.findtext("{*}name")}
        shown = (element.findtext("{*}visibility") for element in (mark, *mark.iterancestors()))
        facts["is_hidden"] = any((text or "").strip() in ("0", "false") for text in shown)
        facts["attributes"] = _attributes(mark)
        for element in mark.iter("{*}Point", "{*}LineString", "{*}LinearRing", "{*}Polygon", "{*}Track"):
            match tag_of(element):
                case "Point":
                    found.add("point", [kml_path(element)[:1]], **facts)
                case "LineString":
                    found.add("line", [kml_path(element)], **facts)
                case "Track":
                    corners = (",".join((coord.text or "").split()) for coord in element.iter("{*}coord"))
                    found.add("line", [_positions(" ".join(corners), element)], **facts)
                case "Polygon":
                    sides = ("outerBoundaryIs", "innerBoundaryIs")
                    rings = [ring for side in sides for ring in element.iterfind(f"{{*}}{side}/{{*}}LinearRing")]
                    found.add("area", [*map(kml_path, rings)], **facts)
                case "LinearRing" if not tag_of(element.getparent()).endswith("BoundaryIs"):
                    found.add("area", [kml_path(element)], **facts)


def _attributes(mark: Any) -> dict[str, Any]:
    """Its extended data. A shape that is drawn down to the ground has a height too."""
    attributes = {data.get("name", ""): data.findtext("{*}value") for data in mark.iter("{*}Data")}
    attributes |= {data.get("name", ""): data.text for data in mark.iter("{*}SimpleData")}
    if (mark.findtext(".//{*}extrude") or "").strip() in ("1", "true"):
        is_above_ground = (mark.findtext(".//{*}altitudeMode") or "").strip() == "relativeToGround"
        corners = ",".join(part.strip() for part in (mark.findtext(".//{*}coordinates") or "").split(",")).split()
        with suppress(ValueError, IndexError):
            if is_above_ground:
                attributes.setdefault("height", max(float(corner.split(",")[2]) for corner in corners))
    return attributes


def kml_path(element: Any) -> list[Position]:
    return _positions(element.findtext("{*}coordinates") or "", element)


def _positions(text: str, element: Any) -> list[Position]:
    corners = ",".join(part.strip() for part in text.split(",")).split()
    require_few_positions(max(len(corners), text.count(",") // 3))
    return [_position(numbers, element) for corner in corners for numbers in _parted(corner.rstrip(",").split(","))]


def _parted(numbers: list[str]) -> list[list[str]]:
    """Google Earth also opens positions that are joined by commas. Where they lie tells whether they have heights."""
    for size in (3, 2) if len(numbers) > 3 else ():
        corners = [numbers[i : i + size] for i in range(0, len(numbers), size)]
        with suppress(ValueError):
            if len(numbers) % size == 0 and all(_is_in_georgia(*corner[:2]) for corner in corners):
                return corners
    return [numbers]


def _is_in_georgia(longitude: str, latitude: str) -> bool:
    """Whole numbers would be the halves of degrees with a decimal comma."""
    return "." in longitude + latitude and are_degrees_of_georgia(parse_number(longitude), parse_number(latitude))


def _position(numbers: list[str], element: Any) -> Position:
    try:
        longitude, latitude = map(parse_number, numbers[:2] if len(numbers) == 3 else numbers)
    except ValueError:
        message = _("Near line %(line)s, “%(value)s” is not a longitude and a latitude.")
        raise ValueError(message % {"line": element.sourceline, "value": quoted(",".join(numbers))}) from None
    return in_degrees(longitude, latitude)


def read_gpx(root: Any, found: MapFile) -> None:
    def position(point: Any) -> Position:
        return _position([point.get("lon", ""), point.get("lat", "")], point)

    for point in root.iter("{*}wpt"):
        found.add("point", [[position(point)]], name=point.findtext("{*}name"))
    for route in root.iter("{*}rte"):
        found.add("line", [[*map(position, route.iter("{*}rtept"))]], name=route.findtext("{*}name"))
    for track in root.iter("{*}trk"):  # A pause in the walk starts a new segment of the same line.
        found.add("line", [[*map(position, track.iter("{*}trkpt"))]], name=track.findtext("{*}name"))
