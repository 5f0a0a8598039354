"""Upper floors, buildings and hollows in the audit. G is worked out again here, by brute force."""

import numpy as np
import pytest
import shapely

from dispersion.audit.report import audit_of
from dispersion.audit.running import with_trials
from dispersion.calculation import calculate
from dispersion.engine.gaussian._buildings import Building
from dispersion.engine.gaussian.model import Emitter, Model, screening_hours
from reports.audit import tables
from tests import plants
from tests.careless import RELEASE, STACK, audited, plant, square, tried

NEW = {"site.status": "new", f"{RELEASE}.g_s": 0.5}
BACKGROUND, MPC_UG_M3 = 0.03 / 0.2, 200
HALL = {"name": "Hall", "height_m": 14, "outline": square(15, -25)}


def highest_hour(points, height_m=12, buildings=()):
    """Of the careless plant's stack at 0.5 g/s, as shares. A point is x, y and a height."""
    halls = [Building(shapely.Polygon(each["outline"]), each["height_m"]) for each in buildings]
    model = Model([Emitter(shapely.Point(0, 0), height_m, [0.5], 0.5, 8, 393.15)], is_screening=True, buildings=halls)
    places = np.column_stack([points, np.full(len(points), np.nan)])
    return model.hourly(screening_hours(model, np.arange(0, 360, 0.5), 293), places).max(axis=0)[0] / MPC_UG_M3


def found_at(place, changes):
    document, result = tried(NEW | changes)
    audit = audit_of(document, result)
    (assumption,) = (found for found in audit.assumptions if found.place == place)
    return assumption, result.criteria[0], audit


def test_the_worst_floor_is_added_though_it_is_not_the_top_one():
    assumption, legal, audit = found_at("receptors[0].height_m", {"receptors[0].height_m": 60})
    by_floor = highest_hour([(200, 0, z) for z in np.arange(0, 60.1, 0.5)])
    assert by_floor[-1] < by_floor.max() / 2
    assert assumption.share == pytest.approx(legal.receptors[0].total_share + by_floor.max() - by_floor[0], rel=0.003)
    assert (audit.verdict, assumption.decisive) == ("complies_with_doubts", True)
    assert "own screening" in audit.doubts[0].message


def test_the_floors_of_an_outline_are_those_of_its_worst_house():
    block = {"name": "Blocks", "outline": [[200, -60], [330, -60], [330, 90], [200, 90]], "height_m": 40}
    house = found_at("receptors[0].height_m", {"receptors[0].height_m": 40})[0]
    assert found_at("receptors[0].height_m", {"receptors[0]": block})[0].share == pytest.approx(house.share, rel=0.01)


def test_what_is_added_counts_against_the_background_like_the_plant_s_own():
    changes = {"receptors[0].height_m": 60}
    new, existing = (found_at("receptors[0].height_m", changes | {"site.status": s})[0] for s in ("new", "existing"))
    assert existing.share == pytest.approx(new.share - 0.8 * BACKGROUND, rel=1e-4)


def test_buildings_add_their_difference_and_change_no_result():
    assumption, legal, _audit = found_at("buildings", {"buildings": [HALL]})
    added = highest_hour([(200, 0, 0)], buildings=[HALL]) - highest_hour([(200, 0, 0)])
    assert assumption.share == pytest.approx(legal.receptors[0].total_share + added[0], rel=0.003)
    assert added > 0.3
    built, bare = (plants.checked(plant(NEW | changes)) for changes in ({"buildings": [HALL]}, {}))
    assert (built.input_hash, calculate(built)) == (bare.input_hash, calculate(bare))


def test_on_the_line_the_worst_place_is_where_the_wake_points():
    """The shed holds the stack only in winds from the north, and the line is nearest in the west."""
    shed = {"height_m": 14, "outline": square(10, 0, 70)}
    changes = {"buildings": [shed], "receptors": [], "site.outline": square(50, 20)}
    assumption, legal, _audit = found_at("buildings", changes)
    south = found_at("buildings", changes | {"receptors": [{"x": 0, "y": -549.9}]})[1].receptors[0]
    added = highest_hour([(0, -550, 0)], buildings=[shed]) - highest_hour([(0, -550, 0)])
    assert legal.boundary.x < -500
    assert assumption.share == pytest.approx(south.total_share + added[0], rel=0.02)
    assert assumption.share > 1.3 * legal.boundary.total_share


def test_within_three_lengths_the_stack_gives_at_least_its_cavity():
    changes = {"buildings": [HALL], "receptors[0].x": 40, "site.outline": square(35, -10), f"{STACK}.height_m": 5}
    assumption, legal, _audit = found_at("buildings", changes)
    # The jet rises at most 12 m at 1 m/s, and is under the cavity's 15.4 m before 2 m/s: C = Q / (1.5 · 14 · 30 · 1).
    cavity = 0.5e6 / (1.5 * 14 * 30) / MPC_UG_M3
    added = cavity - highest_hour([(40, 0, 0)], height_m=5)[0]
    assert assumption.share == pytest.approx(legal.receptors[0].total_share + added, rel=0.003)


def test_a_stored_trial_follows_the_buildings_and_the_surroundings():
    document, result = tried(NEW | {"buildings": [HALL]})
    assert with_trials(document, result) is result
    for changes in ({"buildings": [HALL | {"height_m": 9}]}, {"gaussian": {"land_use": "urban"}}, {"buildings": []}):
        changed, fresh = tried(NEW | {"buildings": [HALL]} | changes)
        assert with_trials(changed, result).trials == fresh.trials != result.trials


@pytest.mark.parametrize(("distance_m", "mg_m3"), [(200, 0.27), (400, 0.32)])
def test_a_hollow_gives_the_published_example_or_the_entered_share_if_that_is_higher(distance_m, mg_m3):
    """OND-86's example 4, whose wind is the dangerous one. The limit makes SO₂ the highest share."""
    data = plants.example("boiler-house")
    data["climate"]["relief"], data["groups"] = 1.8, []
    data["sources"][0]["units"][0]["releases"] = [{"substance": "0330", "g_s": 12}]
    data |= {"receptors": [{"x": distance_m, "y": 0}], "fixed_wind": {"speeds_m_s": [2.22]}}
    data["site"] = {"status": "new", "population": 0, "outline": square(600)}
    document = plants.checked(data)
    result = with_trials(document, calculate(document))
    (hollow,) = (found for found in result.trials.assumptions if found.kind == "hollow")
    expected = max(mg_m3 / 0.5, result.criteria[0].worst.total_share)
    assert (hollow.place, hollow.share) == ("climate.relief", pytest.approx(expected, abs=0.01))
    assert (hollow.share > hollow.entered_share) == (distance_m == 200)


def test_nothing_is_tried_where_its_condition_does_not_hold(monkeypatch):
    monkeypatch.setattr(Model, "hourly", None)
    receptors = [{"x": 200, "y": 0, "height_m": 2}, {"x": 900, "y": 0, "height_m": 30}]
    buildings = [HALL | {"outline": square(15, 300)}, HALL | {"height_m": 3}, {"outline": square(9)}]
    audit = audited({"receptors": receptors, "buildings": buildings})
    assert not {found.kind for found in audit.assumptions} & {"floors", "buildings", "hollow"}


def test_the_table_words_all_three():
    document, result = tried(NEW | {"buildings": [HALL], "receptors[0].height_m": 27, "climate.relief": 1.8})
    table = tables.assumptions(document, audit_of(document, result))
    cells = {cell.text for group in table.groups for row in group for cell in row}
    assert cells >= {
        "The worst floor, up to 27 m",
        "Downwash behind buildings, at: გ-1",
        "A hollow: every Xm × 0.778",
    }
    assert any("own screening" in note for note in table.notes)
