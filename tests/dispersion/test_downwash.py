"""Buildings' wakes and cavities against US EPA's SCREEN3 (version 13043)."""

import json

import numpy as np
import pytest
import shapely
from shapely import affinity

from dispersion.engine.gaussian._buildings import NO_BUILDING, Building, acting
from dispersion.engine.gaussian._cavity import cavities
from dispersion.engine.gaussian.model import Emitter, Model
from tests.dispersion.test_gaussian import hours_of, on_ground
from tests.plants import ROOT

WAKES, CAVITIES = (
    [json.loads(line) for line in (ROOT / f"tests/data/screen3-{name}.jsonl").read_text().splitlines()]
    for name in ("downwash", "cavity")
)


def parts_of(case, turn_deg=0, x=0, y=0):
    source, building = case["source"], case["building"]
    outlet = (source["diameter_m"], source["exit_velocity_m_s"], source["exit_temperature_K"])
    outline = affinity.translate(affinity.rotate(shapely.Polygon(building["outline"]), turn_deg, (0, 0)), x, y)
    stack = Emitter(shapely.Point(x, y), source["height_m"], [source["emission_g_s"]], *outlet)
    return stack, Building(outline, building["height_m"])


@pytest.mark.parametrize("case", WAKES, ids=lambda case: case["id"])
def test_a_wake_agrees_with_screen3_wherever_the_plant_stands_and_faces(case):
    met, (x, z, expected) = case["met"], np.array(case["receptors"], dtype=float).T
    weather = met["wind_speed_m_s"], met["temperature_K"], met["mixing_height_m"], "ABCDEF".index(met["stability"])
    for turn, east, north in ((0, 0, 0), (127, 830, -415)):
        stack, building = parts_of(case, turn, east, north)
        model = Model([stack], case["anemometer_height_m"], case["land_use"] == "urban", buildings=[building])
        places = np.column_stack([east + x * np.cos(np.radians(turn)), north + x * np.sin(np.radians(turn)), z, 0 * z])
        found = model.hourly(hours_of([(270 - turn, *weather)]), places)[0, 0]
        assert found == pytest.approx(expected, rel=0.003, abs=1e-6)


@pytest.mark.parametrize("case", CAVITIES, ids=lambda case: case["id"])
def test_a_cavity_agrees_with_screen3(case):
    stack, building = parts_of(case, turn_deg=33)
    found = cavities(stack, building, case["met"]["temperature_K"], case["anemometer_height_m"])
    for cavity, expected in zip(found, case["cavity"], strict=True):
        figures = cavity._asdict() | {"conc_ug_m3": cavity.ug_m3_per_g_s * stack.g_s[0]}
        for name, value in expected.items():
            assert figures[name] == (None if value is None else pytest.approx(value, rel=0.003)), name


def test_the_highest_wake_acts_and_on_a_tie_the_narrower_building():
    shed, hall, wider = (Building(shapely.box(-30, -w / 2, -20, w / 2), h) for w, h in ((9, 8), (30, 12), (50, 12)))
    for buildings, expected in (([shed, wider, hall], 2), ([hall, wider, shed], 0)):
        chosen, widths = acting(buildings, np.zeros((1, 2)), np.array([270.0, 0.0]))
        assert (chosen[:, 0].tolist(), widths[:, 0].tolist()) == ([expected, NO_BUILDING], [30, 0])


def test_within_three_lengths_there_is_no_value_but_only_downwind_of_a_stack_in_a_wake():
    hall, hours = Building(shapely.box(-30, -20, -10, 20), 10), hours_of([(270, 5, 293, 900, 3), (90, 5, 293, 900, 3)])
    places = on_ground(np.array([29.9, 30.1, -25.0, 5.0]), np.array([0, 0, 0, 20.0]))
    low, high = (Model([Emitter(shapely.Point(0, 0), height, [1, 0])], buildings=[hall]) for height in (5, 25.1))
    gaps = low._without_value(hours, places)
    assert gaps[:, 0].tolist() == [[True, False, False, False], [False, False, True, False]]
    assert (low.hourly(hours, places)[0, 0, :2] > 0).tolist() == [False, True]
    assert not gaps[:, 1].any()
    assert not high._without_value(hours, places).any()


def test_lines_and_areas_have_no_wake():
    emitters = [Emitter(shape, 3, [1]) for shape in (shapely.box(0, 0, 5, 5), shapely.LineString([(0, 0), (0, 9)]))]
    hall, hour = Building(shapely.box(-30, -20, -10, 20), 10), hours_of([(270, 5, 293, 900, 3)])
    places = on_ground(np.array([20.0, 200]), np.zeros(2))
    assert (Model(emitters, buildings=[hall]).hourly(hour, places) == Model(emitters).hourly(hour, places)).all()
