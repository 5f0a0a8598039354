"""A fence is chosen, not guessed; and map files with the features of real ones."""

import io
import math

import pytest
import shapefile
import shapely

from tests import map_files as files
from tests.earth import RUSTAVI
from tests.inventory.test_map_files import apart_m, clear, imported, square
from tests.map_files import FENCE, kml, placemark

CIRCLE = [(500 * math.sin(i * math.tau / 36), 500 * math.cos(i * math.tau / 36)) for i in range(36)]
FRAME, SHED = square(-200, -200, 400), square(0, 0, 10)
BESIDE = [FENCE[1], (600, -52), (600, 40), FENCE[2]]
PARCEL = placemark(RUSTAVI, FENCE, name="Untitled")
OFF = "<visibility>0</visibility>"


def in_block(space):
    """Drawn at half its size, turned by a quarter and from another point, in a block inside a block."""
    inner = space.doc.blocks.new("parcel", base_point=(7, 7))
    inner.add_lwpolyline([(7 + y / 2, 7 - x / 2) for x, y in FENCE], close=True)
    space.doc.blocks.new("survey").add_blockref("parcel", (-50, 0), {"rotation": 90})
    space.add_blockref("survey", (100, 0), {"xscale": 2, "yscale": 2, "layer": "fence"})


def open_polyline(space):
    space.add_lwpolyline(FENCE, dxfattribs={"layer": "fence"})


DOUBTFUL = {
    "circle": lambda: kml(PARCEL, placemark(RUSTAVI, files.closed(CIRCLE), "LineString", "Untitled")),
    "circle named after the fence": lambda: kml(PARCEL, placemark(RUSTAVI, CIRCLE, name="500 m from the fence")),
    "hidden": lambda: kml(PARCEL, placemark(RUSTAVI, BESIDE).replace("<Polygon>", f"{OFF}<Polygon>")),
    "village": lambda: kml(PARCEL, placemark(RUSTAVI, BESIDE, name="სოფელი გამარჯვება")),
    "zone named like a plant's land": lambda: kml(PARCEL, placemark(RUSTAVI, CIRCLE, name="ტერიტორია")),
    "village's land": lambda: kml(PARCEL, placemark(RUSTAVI, BESIDE, name="სოფლის ტერიტორია")),
    "school's parcel": lambda: kml(PARCEL, placemark(RUSTAVI, BESIDE, name="School parcel")),
    "village in Latin letters": lambda: kml(PARCEL, placemark(RUSTAVI, BESIDE, name="sofeli")),
    "overlapping": lambda: kml(PARCEL, placemark(RUSTAVI, square(0, 0, 300), name="Old")),
    "frame": lambda: files.dxf(files.polyline(FENCE), files.polyline(FRAME)),
    "frame of single lines": lambda: files.dxf(files.segments(FENCE), files.segments(FRAME)),
    "shed, and a parcel in a block": lambda: files.dxf(in_block, files.polyline(SHED)),
    "shed, and a parcel of single lines": lambda: files.dxf(files.segments(FENCE), files.polyline(SHED, "0")),
    "shed, and a parcel that is not closed": lambda: files.dxf(open_polyline, files.polyline(SHED)),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_with_two_candidates_the_user_chooses_by_their_areas(name):
    content = DOUBTFUL[name]()
    found = imported(content, "fence")
    assert found.document.site.outline == ()
    options = found.notes.questions["parcel"].options
    assert list(options) == ["1", "2", "all"]
    area = shapely.Polygon(FENCE).area
    (right,) = (o for o in found.notes._outlines if abs(shapely.Polygon(o.corners).area - area) < 5)
    assert "16179 m²" in options[right.answer]  # 16178.5 by the shoelace formula
    assert apart_m(clear(content, "fence", parcel=right.answer).site.outline, FENCE) < 0.05


@pytest.mark.parametrize(
    "parts",
    [
        [PARCEL, PARCEL],
        [PARCEL, placemark(RUSTAVI, SHED, name="გ-3 Yard")],
        [placemark(RUSTAVI, FENCE, name="ღობე"), placemark(RUSTAVI, SHED, name="Untitled")],
    ],
    ids=["drawn twice", "a source inside", "named as the fence"],
)
def test_one_candidate_needs_no_question(parts):
    assert apart_m(clear(kml(*parts), "fence").site.outline, FENCE) < 0.05


def test_joined_parcels_are_named():
    (told,) = imported(kml(PARCEL, placemark(RUSTAVI, BESIDE, name="ბაღდათი")), "fence").notes.findings
    assert (told.code, "ბაღდათი" in told.place) == ("parcels_joined", True)


def test_the_layers_to_choose_from_have_their_areas_and_shapes():
    found = imported(files.dxf(files.polyline(FRAME, "A"), files.polyline(SHED, "B")), "fence")
    assert found.notes.questions["layer"].options["B"] == "B (1): 100 m²"
    assert {(o.key, o.answer, len(o.corners)) for o in found.notes._outlines} == {("layer", "A", 4), ("layer", "B", 4)}


def test_a_small_block_is_a_sign_and_one_that_holds_itself_is_refused():
    def tree(space):
        space.doc.blocks.new("tree").add_lwpolyline(square(0, 0, 3), close=True)
        space.add_blockref("tree", (300, 0), {"layer": "fence"})

    def endless(space):
        space.doc.blocks.new("a").add_blockref("a", (0, 0))
        space.add_blockref("a", (0, 0))

    assert list(clear(files.dxf(files.polyline(FENCE), tree), "fence").site.outline) == FENCE
    assert "damaged" in imported(files.dxf(endless), "fence").notes.obstacles[0].message


def test_a_fitted_curve_has_no_corners_at_its_control_points():
    def fitted(space):
        line = space.add_polyline2d([], close=True)
        line.append_vertices(FRAME, {"flags": 16})
        line.append_vertices(FENCE, {"flags": 8})

    assert list(clear(files.dxf(fitted), "fence").site.outline) == FENCE


@pytest.mark.parametrize(("first_control", "questions"), [(FRAME[0], []), (CIRCLE[0], ["close"])])
def test_a_fitted_curve_that_goes_round_is_closed_without_its_flag(first_control, questions):
    def fitted(space):
        line = space.add_polyline2d([])
        line.append_vertices([first_control, *FRAME[1:]], {"flags": 16})
        line.append_vertices([*CIRCLE[:5], *CIRCLE[6:]], {"flags": 8})

    assert list(imported(files.dxf(fitted), "fence").notes.questions) == questions


@pytest.mark.parametrize(
    ("units", "name", "metres"), [(10, "yd", 0.9144), (3, "mi", 1609.344), (15, "dam", 10), (21, "US-ft", 0.3048006)]
)
def test_every_unit_of_a_drawing_is_asked_about(units, name, metres):
    content = files.dxf(files.polyline([(x / metres, y / metres) for x, y in FENCE]), units=units)
    assert list(imported(content, "fence").notes.questions) == ["unit"]
    assert apart_m(clear(content, "fence", unit=name).site.outline, FENCE) < 0.02


@pytest.mark.parametrize("height", [",0", ",43", ""])
def test_kml_positions_that_are_joined_by_commas(height):
    listed = ",".join(f"{x},{y}{height}" for x, y in files.degrees(RUSTAVI, files.closed(FENCE)))
    content = kml(f"<Placemark><LinearRing><coordinates>{listed}</coordinates></LinearRing></Placemark>")
    assert apart_m(clear(content, "fence").site.outline, FENCE) < 0.05


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_a_surveyors_points_without_a_heading(separator):
    rows = [(f"P{i}", y, x, "412.50", "fence") for i, (x, y) in enumerate(files.utm(RUSTAVI, FENCE))]
    rows[0] = (*rows[0][:-1], "Fence.")
    assert apart_m(clear(files.table("# Exported 2026-09-10", rows, separator), "fence").site.outline, FENCE) < 0.05
    whole = files.table("", [*rows, (9, *files.utm(RUSTAVI, [(0, 0)])[0][::-1], "430.1", "stack")], separator)
    assert list(imported(whole, "fence").notes.questions) == ["points"]
    assert apart_m(clear(whole, "fence", points="fence").site.outline, FENCE) < 0.05


def points(names, places=((300, 0), (0, 350)), encoding="utf-8"):
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("NAME", "C", 40)
        for name, place in zip(names, places, strict=False):
            writer.point(*place)
            writer.record(name)
    return {f"a_{end}": part.getvalue() for end, part in parts.items()}


@pytest.mark.parametrize(
    ("name", "encoding", "page", "language"),
    [
        ("სკოლა", "utf-8", "1252", 0),
        ("Школа", "utf-8", "ANSI 1251", 0x57),
        ("Труба", "cp866", "", 0x26),
        ("Труба", "cp866", "", 0),
        ("Труба", "cp1251", "", 0x57),
        ("Труба", "koi8-r", "KOI8-R", 0),
        ("Труба", "iso8859-5", "88595", 0),
    ],
)
def test_the_names_of_a_shapefile_in_any_code_page(name, encoding, page, language):
    parts = points([name], encoding=encoding)
    parts["a_dbf"] = parts["a_dbf"][:29] + bytes([language]) + parts["a_dbf"][30:]
    assert clear(files.zipped(**parts, a_cpg=page), "receptors").receptors[0].name == name


def test_a_shapefiles_index_says_whose_shape_is_whose():
    parts = points("AB")
    index = parts["a_shx"]
    edited = files.zipped(**parts | {"a_shx": index[:100] + index[108:] + index[100:108]})
    assert [(r.name, r.x) for r in clear(edited, "receptors").receptors] == [("A", 0), ("B", 300)]


def test_a_datum_that_is_named_after_its_shift_is_not_wgs_84():
    def place(datum):
        prj = files.utm_prj(38).replace('WGS_1984",6378137.0,298.257223563', 'Krasovsky_1940",6378245.0,298.3')
        prj = prj.replace("D_WGS_1984", datum).replace("WGS_1984", "unknown").replace("0.9996", "1.0")
        corner = (RUSTAVI["easting"], RUSTAVI["northing"] + 1900)
        found = imported(files.zipped(**points("A", [corner]), a_prj=prj), "receptors")
        assert "not WGS 84" in found.notes.findings[0].message
        return found.document.receptors[0].x, found.document.receptors[0].y

    named = place("D_Unknown_based_on_Krassovsky_1942_ellipsoid_using_towgs84_23_57_-140_95_-79_8_0_0_35_0_79_-0_22")
    assert math.dist(named, place("D_Pulkovo_1942")) < 0.05


NAMES = {
    "settlement": ["სოფელი ბაღდათი", "ბაღდათი", "Parkhali", "Settlement by the station", "სოფ. სადგური", "Паркани"],
    "school": ["საბავშვო ბაღი №2", "Village school", "სოფლის სკოლა", "Детский сад"],
    "park": ["Central park"],
    "health": ["Mother and child clinic"],
}


def test_no_kind_is_taken_from_a_part_of_a_name():
    marks = [placemark(RUSTAVI, [(300, 0)], "Point", name) for names in NAMES.values() for name in names]
    found = {receptor.name: receptor.kind for receptor in clear(kml(*marks), "receptors").receptors}
    assert found == {name: kind for kind, names in NAMES.items() for name in names}
