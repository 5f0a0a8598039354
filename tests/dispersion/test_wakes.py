"""Buildings in a project's Gaussian results."""

import numpy as np
import pytest

from dispersion.weather import runs
from inventory.checks import check
from inventory.findings import BadInput
from reports.chapters import weather
from reports.figures.maps import site_plan
from reports.text import blocks_as_text
from tests import plants
from tests.careless import square

HALL = {"name": "Hall", "height_m": 15, "outline": [[-22, -20], [-2, -20], [-2, 20], [-22, 20]]}
WEST = {"wind_from_deg": 270, "wind_m_s": 5, "temperature_c": 20}


def works(**fields):
    """SCREEN3's case of a low vent: 2 g/s give 2,222 and 4,444 µg/m³ in the cavity."""
    vent = plants.source(1, {"0301": 2}, height_m=5, diameter_m=0.4, velocity_m_s=5)
    data = plants.plant(vent, receptors=[(40, 0), (46, 0), (-40, 0)], buildings=[HALL])
    data["receptors"].append({"name": "Yard", "outline": square(100, 140, 90)})
    data["grid"] = {"x_min": -40, "y_min": -40, "step_m": 40, "columns": 4, "rows": 3}
    return plants.checked(data | {"gaussian": {"weather": "condition", "condition": WEST}} | fields)


def test_a_place_without_a_value_is_reported_and_never_shown_as_clean():
    run = runs.run(document := works())
    assert [at.hours_without_value for at in run.outcome.substances[0].receptors] == [1, 0, 0, 1]
    assert np.argwhere(run.hours_without_value[0]).tolist() == [[0, 2], [1, 2], [2, 2]]
    _weather, table, alert, _wakes = weather.summary(document, run, None)
    for shown in (table, weather.shares_table(document, run)):
        values = {row[0].text: row[1].text for group in shown.groups for row in group if len(row) > 1}
        assert (values["R0"], values["Yard"][0], values["R1"][0].isdigit()) == ("No value", "≥", True)
    assert "at: R0; Yard." in alert.text
    figures = (
        weather.map_of(document, run, found := run.outcome.substances[0], 0),
        weather.section_of(document, run, found),
    )
    for figure in figures:
        assert any(patch.get_hatch() for patch in figure.draw().axes[0].patches)


def test_the_outcome_has_the_wake_and_both_cavities_and_is_stored_whole():
    run = runs.run(document := works(), has_grid=False)
    (wake,) = run.outcome.wakes
    assert (wake.buildings, wake.clear_height_m, wake.no_value_within_m) == (("Hall",), 37.6, 45)
    assert [cavity.ug_m3["0301"] for cavity in run.outcome.cavities] == pytest.approx([2222, 4444], rel=0.003)
    assert runs.Run.from_bytes(run.as_bytes()).outcome == run.outcome
    assert "22.2" in blocks_as_text(weather.summary(document, run, None)[-1:])


def test_a_measurement_without_a_modelled_value_is_left_out():
    measurements = [WEST | {"substance": "0301", "x": x, "y": 0, "ug_m3": 500} for x in (100, 30)]
    note, table, *_rest = weather.comparison(works(gaussian={"measurements": measurements}))
    assert (note.text.endswith("left out: row 2."), table.groups[0][0][1].text) == (True, "1")


@pytest.mark.parametrize(
    ("fault", "field"), [({"height_m": None}, "height_m"), ({"outline": [[0, 0], [9, 9], [9, 0], [0, 9]]}, "outline")]
)
def test_a_faulty_building_blocks_the_gaussian_model_but_no_norm(fault, field):
    document = works(buildings=[HALL | fault])
    assert [(f.place, f.severity) for f in check(document) if "buildings" in f.place] == [
        (f"buildings[0].{field}", "warning")
    ]
    with pytest.raises(BadInput, match=field):
        runs.run(document)


def test_the_site_plan_shows_and_names_the_buildings_of_the_site():
    buildings = [HALL, {"name": "Far", "outline": square(9, 900)}, {"outline": [[0, 0]]}]
    axes = site_plan(works(buildings=buildings)).axes[0]
    assert {"Hall, 15 m", "Far"} & {label.get_text() for label in axes.texts} == {"Hall, 15 m"}
    assert any(patch.get_path().contains_point((-20, 18)) for patch in axes.patches)
    assert axes.get_xlim()[0] < -22
    silo = {"name": "Silo", "height_m": 20, "outline": square(5, 90)}
    assert site_plan(works(buildings=[silo])).axes[0].get_xlim()[1] > 95
