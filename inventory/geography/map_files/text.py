"""GeoJSON and WKT."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from django.utils.translation import gettext as _

from inventory.geography.map_files.features import (
    DEEPEST_COLLECTION,
    MapFile,
    ReadPosition,
    east_first,
    in_degrees,
    require_few_positions,
)
from inventory.geography.map_files.systems import system_by_code, system_by_name
from inventory.geography.positions import Position
from inventory.values import quoted

_WKT_TYPES = r"(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION"
WKT_START = re.compile(
    rf"\W*(?:WKT\W+)?(?:SRID=\d+;\s*)?(?:{_WKT_TYPES})\s*Z?M?\s*(?:EMPTY|\([\s(]*[-\dA-Z.]+[\s,(]+[-\d.(])",
    re.IGNORECASE,
)
_NAME = re.compile(r"name|title|label|სახელ|დასახელ|saxel|dasaxel|назван|наимен|имя", re.IGNORECASE)
# The kinds in this product's own export.
_OWN_LAYERS = ("source", "neighbour", "receptor", "fence", "zone", "isoline")


def facts_in(properties: Mapping[str, Any]) -> dict[str, Any]:
    filled = {key.casefold(): value for key, value in properties.items() if value not in (None, "")}
    name = filled.get("name") or next((value for key, value in filled.items() if _NAME.search(key)), "")
    kind = filled.get("kind", filled.get("type", ""))
    is_own = kind in _OWN_LAYERS or (filled.get("kind") == "building" and "height_m" in properties)
    return {"name": name, "layer" if is_own else "category": kind, "attributes": properties}


def read_geojson(data: Any, found: MapFile) -> None:
    read: ReadPosition = _by_the_standard
    if isinstance(system := data.get("crs"), dict):
        described = system.get("properties")
        name = described.get("name", described) if isinstance(described, dict) else described
        read = system_by_name(str(name), found.remarks)
    features = data.get("features") if data.get("type") == "FeatureCollection" else [data]
    for feature in features if isinstance(features, list) else [features]:
        if not isinstance(feature, dict) or feature.get("type") != "Feature":
            found.add_geometry(feature, read)
        elif feature.get("geometry") is None:
            found.left_out["Feature"] += 1
        else:
            properties = feature.get("properties")
            found.add_geometry(
                feature["geometry"], read, **facts_in(properties if isinstance(properties, dict) else {})
            )


def _by_the_standard(x: float, y: float) -> Position:
    """It allows only degrees, but programs write UTM too."""
    return in_degrees(x, y) if max(abs(x), abs(y)) <= 180 else east_first(x, y)


def read_wkt(text: str, found: MapFile) -> None:
    """One geometry, or several one after another."""
    require_few_positions(text.count(","))
    depth = start = 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > DEEPEST_COLLECTION:
            raise ValueError(_("The file's brackets are nested too deeply, so ZDG cannot read the file."))
        if depth == 0:
            _add_wkt(text[start : bracket.end()], found)
            start = bracket.end()
    if depth:
        raise ValueError(_("The file is incomplete or damaged near line %(line)s.") % {"line": text.count("\n") + 1})
    if re.search(r"\w", text[start:]):
        _add_wkt(text[start:], found)


def _add_wkt(text: str, found: MapFile) -> None:
    parts = re.fullmatch(r"\W*(?:WKT\W+)?(?:SRID=(\d{1,6});)?(.*)", text, re.IGNORECASE | re.DOTALL)
    assert parts is not None
    read = system_by_code(int(parts[1]), found.remarks) if parts[1] and int(parts[1]) else east_first
    try:
        with np.errstate(over="ignore"):
            geometry = shapely.from_wkt(parts[2].replace("\xa0", " "), on_invalid="fix")
    except (shapely.errors.ShapelyError, NotImplementedError):
        geometry = None
    if geometry is None:
        message = _(
            "“%(value)s” is not valid WKT. An example of WKT is POLYGON ((45.0400 41.5224, 45.0417 41.5223, …))."
        )
        raise ValueError(message % {"value": quoted(parts[2].strip())})
    found.add_geometry(geometry.__geo_interface__, read)
