"""The plant and its isolines as geometry: for the page's map, and as GeoJSON and KML."""

import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from dispersion.engine.arrays import Floats
from dispersion.grid import axes_of
from dispersion.result import Grid
from inventory._buildings import drawn_buildings
from inventory._filing_kinds import as_filed, kind_of
from inventory.checks import geometry
from inventory.document import Document
from inventory.earth import on_earth
from inventory.findings import errors_in
from inventory.shapes import ground_of, shape_of, site_shape, zone_of
from reports.figures.isolines import levels_of
from reports.study import Study

Feature = tuple[BaseGeometry, dict[str, Any]]


def sound_part(document: Document) -> Document:
    """A draft without the shapes that cannot be drawn."""
    wrong = {found.place.split(".")[0] for found in errors_in(geometry.source_shapes(document))}
    sources = tuple(source for i, source in enumerate(document.sources) if f"sources[{i}]" not in wrong)
    outline = () if errors_in(geometry.outline(document)) else document.site.outline
    receptors = tuple(r for r in document.receptors if not errors_in(geometry.receptor_shape("", r)))
    return document.changed(
        sources=sources, receptors=receptors, site=document.site.model_copy(update={"outline": outline})
    )


def zone_line(sound: Document) -> BaseGeometry:
    if not kind_of(sound).has_dispersion:
        return shapely.LineString()
    return zone_of(site_shape(sound)).boundary or shapely.LineString()


def isolines(grid: Grid, field: Floats, limit: float) -> Iterator[tuple[float, list[Floats]]]:
    """Each level with its lines."""
    from contourpy import contour_generator

    if min(field.shape) > 1:
        tracer = contour_generator(*axes_of(grid), field)
        for level in levels_of(field, limit):
            yield level, [np.asarray(line) for line in tracer.lines(level) if len(line) > 1]


def bands(grid: Grid, field: Floats, limit: float) -> Iterator[tuple[float, list[Floats]]]:
    """Each level with the rings round the ground from it to the next level. A ring inside another is a hole."""
    from contourpy import contour_generator

    if min(field.shape) > 1:
        tracer = contour_generator(*axes_of(grid), field, fill_type="OuterOffset")
        for level, above in pairwise([*levels_of(field, limit), np.inf]):
            areas = zip(*tracer.filled(level, above), strict=True)
            yield level, [ring for points, starts in areas for ring in np.split(points, starts[1:-1])]


def features(document: Document, study: Study | None) -> list[Feature]:
    sound, found = sound_part(as_filed(document)), list[Feature]()
    for source in sound.sources:
        facts = {"name": source.number, "description": source.name, "height_m": source.height_m}
        found.append((shape_of(source), {"kind": "neighbour" if source.neighbour else "source"} | facts))
    found += [(ground_of(r), {"kind": "receptor", "name": r.name}) for r in sound.receptors]
    for building in drawn_buildings(sound):
        facts = {"kind": "building", "name": building.name, "height_m": building.height_m}
        found.append((shapely.Polygon(building.outline), facts))
    if sound.site.outline:
        found.append((site_shape(sound), {"kind": "fence", "name": _("Fence")}))
    found.append((zone_line(sound), {"kind": "zone", "name": _("500 m line")}))
    for criterion, field in study.mapped if study else ():
        assert study is not None
        for level, lines in isolines(study.result.grid, field, criterion.limit):
            facts = {"name": f"{criterion.code}: {level:g}", "criterion": criterion.code, "share": level}
            facts["title"] = study.title_of(criterion.code)
            found.append((shapely.MultiLineString(lines), {"kind": "isoline"} | facts))

    def degrees(points: Floats) -> Floats:
        return np.column_stack(on_earth(document.enterprise.utm, *points.T)).round(7)

    placed = ((shapely.transform(shape, degrees), facts) for shape, facts in found if not shape.is_empty)
    return [(shapely.orient_polygons(shape), facts) for shape, facts in placed if np.isfinite(shape.bounds).all()]


def as_geojson(found: list[Feature], note: str = "") -> str:
    listed = [{"type": "Feature", "geometry": shape.__geo_interface__, "properties": facts} for shape, facts in found]
    described = {"description": note} if note else {}
    return json.dumps({"type": "FeatureCollection", **described, "features": listed}, ensure_ascii=False)


def _folder_of(facts: dict[str, Any]) -> str:
    if "criterion" in facts:
        return _("Isolines, shares of the MPC: %(name)s") % {"name": facts.get("title", facts["criterion"])}
    lists = {"source": _("Sources"), "neighbour": _("Neighbours' sources"), "receptor": _("Receptors")}
    return str((lists | {"building": _("Buildings")}).get(facts["kind"], facts["name"]))


def as_kml(found: list[Feature], note: str = "") -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document, folders = SubElement(root, "Document"), dict[str, Element]()
    if note:
        SubElement(document, "description").text = note
    SubElement(SubElement(SubElement(document, "Style", id="open"), "PolyStyle"), "fill").text = "0"
    for shape, facts in found:
        if (title := _folder_of(facts)) not in folders:
            SubElement(folders.setdefault(title, SubElement(document, "Folder")), "name").text = title
        mark = SubElement(folders[title], "Placemark")
        # Viewers read a description as HTML, so the user's words go into the name.
        SubElement(mark, "name").text = f"{facts['name']} {facts.get('description', '')}".strip()
        SubElement(mark, "styleUrl").text = "#open"
        if facts["kind"] == "building" and facts.get("height_m"):
            data = SubElement(SubElement(mark, "ExtendedData"), "Data", name="height_m")
            SubElement(data, "value").text = str(facts["height_m"])
        several = SubElement(mark, "MultiGeometry")
        for part in shapely.get_parts(shape):
            _add_shape(several, part)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content


def _add_shape(parent: Element, shape: Any) -> None:
    element = SubElement(parent, shape.geom_type)
    if shape.geom_type == "Polygon":
        for i, ring in enumerate([shape.exterior, *shape.interiors]):
            _add_shape(SubElement(element, "innerBoundaryIs" if i else "outerBoundaryIs"), ring)
    else:
        SubElement(element, "coordinates").text = " ".join(f"{x},{y}" for x, y in shape.coords)
