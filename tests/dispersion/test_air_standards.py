"""The European air standards, against a plain calculation hour by hour."""

import json
import random
from collections import defaultdict
from datetime import datetime, timedelta
from functools import cache

import numpy as np
import pytest

from dispersion.engine.gaussian.model import HOUR
from dispersion.weather import runs
from dispersion.weather.series import Series
from emissions_app.cli import main
from inventory.checks import check
from reports.chapters._standards import standard_maps, standards_blocks
from reports.chapters.weather import shares_table, summary
from tests import gaussian_reference, plants
from tests.tables import as_text
from tests.workspace.weather.test_weather import HEADING, ONE_HOUR

OUTLET = {"height_m": 20, "diameter_m": 1, "velocity_m_s": 8, "temperature_c": 126.85}
GRID = {"x_min": 600, "y_min": 0, "step_m": 100, "columns": 2, "rows": 2}
ONE = timedelta(hours=1)


def plant(rates, gaussian=None, **fields):
    """One stack, which gives ONE_HOUR / 10 at the receptor for each g/s in a west wind."""
    source = plants.source(1, rates, **OUTLET, **fields)
    source["units"][0]["hours_per_year"] = 2000
    return plants.plant(source, receptors=[(600, 0)], grid=GRID) | {"gaussian": gaussian or {}}


def series_of(winds):
    """By the hour's start: the direction, or None for a calm. Other hours are missing."""
    windy = [(turn, 4.5, 293.15, 900, 3, t.hour, t.toordinal()) for t, turn in winds.items() if turn is not None]
    years = {year: sum(t.year == year for t in winds) for year in {t.year for t in winds}}
    return Series(np.array(windy, HOUR), min(winds), max(winds), len(winds) - len(windy), 0, hours_by_year=years)


def standards_of(data, winds):
    run = runs.run(plants.checked(data), series_of(winds))
    return {(one.substance, one.period): one for one in run.outcome.standards}, run


def hours_from(start, count, turn=270):
    return {start + i * ONE: turn for i in range(count)}


@cache
def per_g_s(turn):
    return gaussian_reference.concentration(
        (0, 0, 20, 1, 8, 400, 1), (turn, 4.5, 293.15, 900, 3), np.array([600.0]), 0
    )[0]


def plainly(winds, g_s, period, allowed):
    """The worst year's value. The stack works from 6 to 22."""
    hours = {t: g_s * per_g_s(turn) * (6 <= t.hour < 22) for t, turn in winds.items() if turn is not None}
    groups, years = defaultdict(list), defaultdict(list)
    for t, value in hours.items():
        groups[{"hour": t, "day": t.date(), "year": datetime(t.year, 1, 1), "8h": t}[period]].append(value)
    if period == "8h":
        groups = {t: [hours[t - i * ONE] for i in range(8) if t - i * ONE in hours] for t in list(winds)[7:]}
    for t, values in groups.items():
        years[t.year].append(sum(values) / max(len(values), {"day": 18, "8h": 6}.get(period, 1)))
    return max(sorted(values, reverse=True)[allowed] for values in years.values())


def test_two_years_match_a_plain_calculation():
    dice, winds = random.Random(5), {}
    for t in hours_from(datetime(2025, 1, 1), 2 * 8760):
        if (throw := dice.random()) > 0.04:
            winds[t] = None if throw < 0.25 else dice.randrange(240, 300) + dice.random() * (throw > 0.99)
    rates = {"0330": 10, "0301": 4, "0008": 3, "0337": 100}
    settings = {"no2_percent": 60, "annual_background_ug_m3": {"0301": 12}}
    found, run = standards_of(plant(rates, settings, daily_hours=[6, 22]), winds)
    yearly = 2000 / (365 * 16)
    expected = {
        ("0008", "day"): plainly(winds, 3, "day", 35),
        ("0008", "year"): plainly(winds, 3 * yearly, "year", 0),
        ("0301", "hour"): 0.6 * plainly(winds, 4, "hour", 18) + 12,
        ("0301", "year"): 0.6 * plainly(winds, 4 * yearly, "year", 0) + 12,
        ("0330", "hour"): plainly(winds, 10, "hour", 24),
        ("0330", "day"): plainly(winds, 10, "day", 3),
        ("0337", "8h"): plainly(winds, 100, "8h", 0),
    }
    assert {key: one.receptors[0].value_ug_m3 for key, one in found.items()} == pytest.approx(expected, rel=0.003)
    assert run.standard_fields[:, 0, 0] == pytest.approx(list(expected.values()), rel=0.003)
    assert [one.receptors[0].complies for one in found.values()] == [
        value <= limit for value, limit in zip(expected.values(), (50, 40, 200, 40, 350, 125, 10_000), strict=True)
    ]


@pytest.mark.parametrize(("over", "complies"), [(24, True), (25, False)])
def test_the_allowed_hours_may_be_over(over, complies):
    winds = hours_from(datetime(2025, 1, 1), 8760, 90) | hours_from(datetime(2025, 3, 1), over)
    assert standards_of(plant({"0330": 100}), winds)[0]["0330", "hour"].receptors[0].complies is complies


@pytest.mark.parametrize(("hours", "complies"), [(7884, True), (7883, None)])
def test_a_verdict_needs_90_percent_of_the_hours_with_the_calms(hours, complies):
    winds = hours_from(datetime(2025, 1, 1), hours, None) | hours_from(datetime(2025, 1, 1), 100)
    at = standards_of(plant({"0330": 1}), winds)[0]["0330", "hour"].receptors[0]
    assert (at.value_ug_m3, at.complies) == (pytest.approx(ONE_HOUR / 10, rel=0.003), complies)


def test_the_hours_that_a_utc_year_leaves_over_are_no_year():
    winds = hours_from(datetime(2025, 1, 1, 4), 8756, 90) | hours_from(datetime(2026, 1, 1), 4)
    at = standards_of(plant({"0301": 100}), winds)[0]["0301", "year"].receptors[0]
    assert (at.value_ug_m3, at.complies) == (0, True)


def test_an_excess_in_an_incomplete_year_is_never_shown_as_clean():
    winds = hours_from(datetime(2025, 1, 1), 8760, 90) | hours_from(datetime(2026, 1, 1), 30)
    at = standards_of(plant({"0330": 100}), winds)[0]["0330", "hour"].receptors[0]
    assert (at.value_ug_m3, at.complies) == (pytest.approx(10 * ONE_HOUR, rel=0.003), None)


def test_the_mean_counts_every_mode_and_salvo_by_its_tonnes_in_a_leap_year():
    data = plant({"0602": 1}) | {"mode_sets": [{"name": "Boilers", "reason": "Standby"}]}
    release = {"substance": "0602", "g_s": 1, "t_year": 3}
    units = [
        {"mode_set": "Boilers"},
        {"mode_set": "Boilers"},
        {"salvos_per_year": 10, "salvo_reason": "Start", "seconds_per_20_min": 1100},
    ]
    usual = {"name": "Unit", "hours_per_year": 3, "releases": [release]}
    data["sources"][0]["units"] = [usual | unit | {"number": i} for i, unit in enumerate(units, 1)]
    found, _run = standards_of(data, hours_from(datetime(2024, 1, 1), 24))
    assert found["0602", "year"].receptors[0].value_ug_m3 == pytest.approx(per_g_s(270) * 9e6 / 8784 / 3600, rel=0.001)


def test_a_receptor_close_behind_a_stack_in_a_wake_is_never_called_clean():
    hall = {"name": "Hall", "height_m": 18, "outline": [[-15, -15], [15, -15], [15, 15], [-15, 15], [-15, -15]]}
    data = plant({"0301": 0.01}) | {"buildings": [hall]}
    data["receptors"].append({"name": "Near", "x": 40, "y": 0})
    found, _run = standards_of(data, hours_from(datetime(2025, 1, 1), 8760))
    assert [[at.complies for at in one.receptors] for one in found.values()] == [[True, None], [True, None]]


def test_an_outline_has_its_highest_value():
    data = plant({"0330": 10})
    data["receptors"] = [{"name": "Village", "outline": [[600, -20], [2000, -20], [2000, 900], [600, 900], [600, -20]]}]
    at = standards_of(data, hours_from(datetime(2025, 1, 1), 96))[0]["0330", "day"].receptors[0]
    along = gaussian_reference.concentration(
        (0, 0, 20, 1, 8, 400, 10), (270, 4.5, 293.15, 900, 3), np.arange(600.0, 2000), 0
    )
    assert at.value_ug_m3 == pytest.approx(along.max(), rel=0.01)


def test_a_project_changes_and_adds_limits_and_the_table_says_so():
    own = [
        {"substance": "0330", "period": "hour", "limit_ug_m3": 1, "origin": "Permit 7"},
        {"substance": "0330", "period": "year", "limit_ug_m3": 1e6},
    ]
    data = plant({"0330": 10, "2902": 1}, {"standards": own})
    found, run = standards_of(data, hours_from(datetime(2025, 1, 1), 8760))
    assert [(one.limit_ug_m3, one.allowed) for one in found.values()] == [(1, 24), (125, 3), (1e6, 0)]
    sentence, dust, table = standards_blocks(document := plants.checked(data), run)
    assert "exceeded at a receptor: Sulphur dioxide (0330), 1 hour" in sentence.text
    assert [cell.text for cell in table.rows[0][2:]] == [
        "1",
        "24",
        "left out",
        "R0",
        f"{ONE_HOUR:.3g}",
        "Exceeds the limit",
    ]
    notes = " ".join(table.notes)
    assert "Its origin: Permit 7. The directive has 350 µg/m³" in notes
    assert "The plant's dust is not checked" in dust.text
    assert [block.kind for block in standard_maps(document, run)] == ["figure", "figure", "paragraph"]


def test_dust_whose_fine_part_is_not_entered_is_named_beside_the_verdict():
    data = plant({"2902": 1, "0008": 0.5, "0010": 0.1})
    data["sources"] += [plants.source(2, {"2902": 9}), plants.source(3, {"2902": 1, "0008": 0.5})]
    _found, run = standards_of(data, hours_from(datetime(2025, 1, 1), 24))
    _sentence, coarser, finer, _table = standards_blocks(plants.checked(data), run)
    assert coarser.text.endswith("PM10 (code 0008) is not entered, so it is not counted: გ-2.")
    assert finer.text.endswith("PM2.5 (code 0010) is not entered, so it is not counted: გ-2, გ-3.")


def test_impossible_standards_are_named():
    twice = {"substance": "0330", "period": "year", "limit_ug_m3": 20}
    own = [twice, twice | {"allowed": 2}, {"substance": "0303"}]
    found = check(plants.draft(plant({"0330": 1}, {"standards": own, "no2_percent": 101})))
    assert {finding.place.removeprefix("gaussian.") for finding in found if "gaussian" in finding.place} == {
        *("no2_percent", "standards[1].allowed", "standards[1].period"),
        *("standards[2].limit_ug_m3", "standards[2].substance"),
    }


def test_the_command_gives_them_as_json(tmp_path, capsys):
    (tmp_path / "p.json").write_text(json.dumps(plant({"0337": 10}, {"annual_background_ug_m3": {"337": 300}})))
    rows = [[f"2026-01-13 {hour}:00", 270, 4.5 * (hour < 4), 20, "D", 900] for hour in range(24)]
    (tmp_path / "hours.csv").write_bytes(as_text([HEADING, *rows]))
    assert main(["plume", str(tmp_path / "p.json"), "--met", str(tmp_path / "hours.csv"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    at = {"name": "R0", "value_ug_m3": pytest.approx(300 + ONE_HOUR * 4 / 6, rel=0.003), "complies": None}
    limit = {"substance": "0337", "period": "8h", "limit_ug_m3": 10_000, "allowed": 0, "background_ug_m3": 300}
    assert found["standards"] == [limit | {"receptors": [at | {"hours_without_value": 0}]}]
    assert found["years"] == [{"year": 2026, "covered_percent": pytest.approx(100 / 365)}]


@pytest.mark.parametrize("shape", [{"x": 600, "y": 0}, {"outline": [[600, -5], [610, -5], [610, 5], [600, 5]]}])
def test_a_top_floor_above_the_plume_does_not_hide_the_floors_below(shape):
    """A cold vent of 2 m in class D has σz = 21 m at 600 m, so the 60th metre gets a fiftieth of the ground's."""
    vent = plants.source(1, {"0330": 10}, height_m=2, diameter_m=0.1, velocity_m_s=0.1, temperature_c=20)
    data, winds = plants.plant(vent), hours_from(datetime(2025, 1, 1), 48)
    (_low, ground_run), (high, run) = (
        standards_of(data | {"receptors": [{"name": "Tower", "height_m": top_m} | shape]}, winds) for top_m in (0, 60)
    )
    on_ground = ground_run.outcome.substances[0].receptors[0].max_1h_ug_m3
    assert high["0330", "hour"].receptors[0].value_ug_m3 == pytest.approx(on_ground, rel=1e-3)
    (top,) = run.outcome.substances[0].receptors
    assert (top.max_1h_ug_m3 < on_ground / 10, top.worst_floor.max_1h_ug_m3) == (True, pytest.approx(on_ground, 1e-3))
    document = plants.checked(data | {"receptors": [{"name": "Tower", "height_m": 60} | shape]})
    tables = [summary(document, each, None)[1] for each in (ground_run, run)] + [shares_table(document, run)]
    assert tables[1].rows[1][1].text == tables[0].rows[1][1].text
    assert all("worst floor" in table.notes[-1] for table in tables[1:])
