"""Buildings from map files."""

import io
import json

import pytest
import shapefile

from tests import map_files as files
from tests.earth import RUSTAVI
from tests.inventory.test_map_files import apart_m, clear, imported, square
from tests.workspace.site.test_real_positions import placed
from workspace.site.geography import as_geojson, as_kml, features

HALL = square(10, 20, 30)


def geojson(*properties):
    """Squares in a row, the first of them the hall."""
    rings = (files.closed(files.degrees(RUSTAVI, square(10 + 100 * i, 20, 30))) for i in range(len(properties)))
    listed = [
        {"type": "Feature", "properties": own, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for own, ring in zip(properties, rings, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}).encode()


def shapes(**record):
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        for name in record:
            writer.field(name, "N", 10, 1)
        writer.poly([files.closed(files.utm(RUSTAVI, HALL))[::-1]])
        writer.record(*record.values())
    return files.zipped(**{f"houses_{end}": part.getvalue() for end, part in parts.items()})


def kml(old, new):
    return files.kml(files.placemark(RUSTAVI, HALL, name="School").replace(",312", ",12").replace(old, new))


def drawn(space):
    space.add_lwpolyline(files.utm(RUSTAVI, HALL), close=True, dxfattribs={"thickness": 12})


def heights(document):
    return [building.height_m for building in document.buildings]


FILES = {
    "a height": lambda: geojson({"height": 12, "building:levels": 9, "min_height": 3}),
    "a height with its unit": lambda: geojson({"Height": "12,0 m"}),
    "feet": lambda: geojson({"height": "39.37'"}),
    "floors": lambda: geojson({"building:levels": "4", "roof:levels": "1", "height": None}),
    "a cadastral layer": lambda: shapes(HEIGHT=0, SARTULI=4),
    "extended data": lambda: kml(
        "</name>", '</name><ExtendedData><Data name="этажность"><value>4</value></Data></ExtendedData>'
    ),
    "an extruded shape": lambda: kml(
        "<Polygon>", "<Polygon><extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode>"
    ),
    "a thickness": lambda: files.dxf(drawn),
}


@pytest.mark.parametrize("name", FILES)
def test_a_building_and_its_height_in_every_form(name):
    (building,) = clear(FILES[name](), "buildings", floor_m="3,0").buildings
    assert (building.height_m, apart_m(building.outline, HALL) < 0.05) == (12, True)


@pytest.mark.parametrize("answers", [{}, {"floor_m": "280"}, {"floor_m": "high"}])
def test_the_height_of_a_floor_is_never_assumed(answers):
    (obstacle,) = imported(geojson({"floors": 9}), "buildings", **answers).notes.obstacles
    assert obstacle.message.endswith("(from 2 to 10)? --answer floor_m=…")


def test_a_field_of_an_unknown_name_is_asked_about():
    content = geojson({"osm_id": 5123, "Z": 5}, {"osm_id": 17, "Z": 2})
    assert list(imported(content, "buildings").notes.questions["height"].options) == ["none", "Z:m", "Z:floors"]
    assert heights(clear(content, "buildings", height="Z:floors", floor_m="2.8")) == [14, 5.6]


def test_what_gives_no_height_is_told_and_an_altitude_is_none():
    found = imported(geojson({"height": 412}, {"height": "tall"}, {"height": 9}, {}), "buildings")
    assert heights(found.document) == [None, None, 9, None]
    told = " ".join(finding.message for finding in found.notes.findings)
    assert all(words in told for words in ("“412” is not", "“tall” is not", "without a height: 3."))
    assert heights(clear(kml("<Polygon>", "<Polygon><extrude>1</extrude>"), "buildings")) == [None]


def test_separate_walls_are_joined_and_other_lines_are_told():
    content = files.dxf(files.segments(HALL), lambda space: space.add_line((200, 0), (300, 0)))
    found = imported(content, "buildings")
    assert apart_m(found.document.buildings[0].outline, HALL) < 0.05
    assert any(finding.message.endswith("left out: 1.") for finding in found.notes.findings)


def test_a_second_import_changes_only_what_the_file_has():
    into = placed() | {"buildings": [{"name": "Hall", "height_m": 8, "outline": square(12, 21, 30)}]}
    hall, shed = clear(geojson({}, {"height": 4}), "buildings", into).buildings
    assert (hall.name, hall.height_m, apart_m(hall.outline, HALL) < 0.05, shed.height_m) == ("Hall", 8, True, 4)


def test_the_exported_map_gives_them_back():
    document = clear(geojson({"name": "Hall", "height": 12.5}), "buildings")
    shown = features(document, None)
    for content, layer in ((as_geojson(shown).encode(), "building"), (as_kml(shown), "Buildings")):
        (building,) = clear(content, "buildings", layer=layer).buildings
        assert (building.name, building.height_m) == ("Hall", 12.5)


def test_a_table_is_refused():
    (obstacle,) = imported(files.table("X;Y", HALL), "buildings").notes.obstacles
    assert "not a map file" in obstacle.message


def test_receptors_with_upper_floors_are_counted():
    found = imported(geojson({"building:levels": 9}, {"height": "15 m"}, {"floors": 1}, {"height": 412}), "receptors")
    assert found.notes.findings[0].message.startswith("Receptors with upper floors: 2.")
