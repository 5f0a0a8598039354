import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from inventory.document import Plan
from inventory.plan import placement
from inventory.project_file import read_project
from reports.blocks import Figure
from reports.figures.underlay import plan_on_ground
from reports.text import blocks_as_text
from tests import plants
from tests.dispersion.test_outlines import village_plant
from tests.pages import submit, words
from tests.pictures import picture
from tests.reports.test_dossier import dossier_of
from workspace.site.geography import features


def test_exports_are_placed_by_the_utm_origin(editor, project_of, queue):
    data = plants.plant(plants.source(1, {"0301": 1}, (100, 0), name="<b>&"))
    # Easting 500,000 is the zone's meridian, 45° E. The meridian arc to 42° N is 4,651,637 m, times 0.9996.
    data["enterprise"]["utm"] = {"zone": 38, "easting": 499_900, "northing": 4_649_776.2}
    project = project_of(data)
    editor.post(reverse("calculate", args=[project.pk]))
    queue.work()
    features = json.loads(editor.get(reverse("export-map", args=[project.pk, "geojson"])).text)["features"]
    assert features[0]["geometry"]["coordinates"] == pytest.approx([45, 42], abs=1e-5)
    assert {feature["properties"]["kind"] for feature in features} == {"source", "receptor", "zone", "isoline"}
    kml = ElementTree.fromstring(editor.get(reverse("export-map", args=[project.pk, "kml"])).content)
    assert kml.findtext(".//{*}Placemark/{*}name") == "გ-1 <b>&"
    folders = [name.text for name in kml.findall(".//{*}Folder/{*}name")]
    assert folders[:3] == ["Sources", "Receptors", "500 m line"]
    assert folders[3].startswith("Isolines, shares of the MPC: Nitrogen dioxide")
    project.calculations.update(input_hash="changed")
    stale = editor.get(reverse("export-map", args=[project.pk, "kml"]))
    assert "without-isolines" in stale["Content-Disposition"]
    assert "have no isolines" in ElementTree.fromstring(stale.content).findtext(".//{*}description")
    assert "have no isolines" in words(editor.get(reverse("map", args=[project.pk])))


def test_a_turned_plan_lies_where_its_two_points_say():
    # The picture's top edge runs north, so its dark top left quarter is the south-western one.
    anchors = {"first": {"column": 0, "row": 0, "x": 0, "y": 0}, "second": {"column": 200, "row": 0, "x": 0, "y": 100}}
    matrix = placement(Plan(file="0" * 64, **anchors))
    pixels = np.asarray(plan_on_ground(picture(), matrix, (0, 100, 0, 100)))
    assert [pixels[row, column] < 100 for row in (250, 750) for column in (250, 750)] == [False, False, True, False]


def test_a_plan_travels_in_the_project_file(editor, project_of):
    project = project_of("boiler-house")
    address = reverse("plan", args=[project.pk])
    assert "not a complete PNG or JPEG" in words(
        submit(editor, address, picture=SimpleUploadedFile("a.png", b"<svg/>"))
    )
    submit(editor, address, picture=SimpleUploadedFile("a.png", picture()))
    document = read_project(editor.get(reverse("export-project", args=[project.pk])).content)
    shown = editor.get(reverse("picture", args=[project.pk, document.plan.file]))
    assert Image.open(io.BytesIO(shown.content)).size == (200, 200)
    assert list(document.files) == [document.plan.file]


def test_an_outline_reaches_annexes_1_and_8_the_maps_and_the_exports():
    data = village_plant()
    data["enterprise"]["utm"] = {"zone": 38, "easting": 503_400, "northing": 4_596_800}
    dossier = dossier_of(data, "en")
    text = " ".join(" ".join(blocks_as_text(chapter.blocks) for chapter in dossier.chapters).split())
    assert re.search(r"\(0301\)\W+1\.04\W+0\.97", text)
    assert "The nearest settlement: სოფელი, 145 m from the site." in text  # From (0; 0) to the western edge.
    assert "Corners: (130; -260), (440; -200), (460; 120), (150; 90)." in text
    maps = [block for chapter in dossier.chapters for block in chapter.blocks if isinstance(block, Figure)]
    legends = [[entry.get_text() for entry in figure.draw().axes[1].texts] for figure in maps]
    assert ["Receptor's outline" in legend for legend in legends] == [True, True, True, False, True]
    exported = [shape for shape, facts in features(plants.checked(data), None) if facts["kind"] == "receptor"]
    assert [len(shape.exterior.coords) for shape in exported] == [5]
