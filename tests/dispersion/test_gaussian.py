"""The Gaussian engine against US EPA's SCREEN3 (version 13043), a plain loop, and dense sums of points."""

import json
from datetime import datetime

import numpy as np
import pytest
import shapely
from hypothesis import example, given, strategies
from shapely import affinity

from dispersion.engine.gaussian import chimney
from dispersion.engine.gaussian.agreement import agreement
from dispersion.engine.gaussian.model import HOUR, Emitter, Model, screening_hours
from dispersion.engine.gaussian.plume import vertical_term
from dispersion.engine.gaussian.stability import sun_altitude_deg, turner_class
from tests import gaussian_reference as plain
from tests.plants import ROOT

CASES = [json.loads(line) for line in (ROOT / "tests/data/screen3.jsonl").read_text().splitlines()]


def hours_of(rows):
    return np.array([(*row, i % 24, i // 24) for i, row in enumerate(rows)], HOUR)


def on_ground(east, north):
    return np.column_stack([east, north, 0 * east, np.nan * east])


def model_of(stacks, **settings):
    return Model([Emitter(shapely.Point(x, y), h, [g_s], d, v, gas) for x, y, h, d, v, gas, g_s in stacks], **settings)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_screen3(case):
    source, met, reach = case["source"], case["met"], 0
    if source["type"] == "area":
        length, width = source["length_m"], source["width_m"]
        shape = affinity.rotate(
            shapely.box(-length / 2, -width / 2, length / 2, width / 2), source["long_axis_to_wind_deg"]
        )
        emitter, reach = Emitter(shape, source["height_m"], [source["emission_g_s_m2"] * shape.area]), length
    else:
        outlet = (source["diameter_m"], source["exit_velocity_m_s"], source["exit_temperature_K"])
        emitter = Emitter(shapely.Point(0, 0), source["height_m"], [source["emission_g_s"]], *outlet)
    model = Model(
        [emitter], case["anemometer_height_m"], case["land_use"] == "urban", is_screening="full_matrix" in met
    )
    if model.is_screening:
        hours = screening_hours(model, [270], met["temperature_K"])
    else:
        hours = hours_of(
            [
                (
                    270,
                    met["wind_speed_m_s"],
                    met["temperature_K"],
                    met["mixing_height_m"],
                    "ABCDEF".index(met["stability"]),
                )
            ]
        )
    x, z, terrain, expected = np.array(case["receptors"], dtype=float).T
    found = model.hourly(hours, np.column_stack([x, 0 * x, z, terrain])).max(axis=0)[0]
    for distance, value, published in zip(x, found, expected, strict=True):
        # In or near an area, 3 % is SCREEN3's own error of integration.
        assert value == (
            pytest.approx(published, rel=0.03 if distance <= reach else 0.003)
            if published > 0.001
            else pytest.approx(0, abs=0.0011)
        )


@pytest.mark.parametrize("is_gradual", [False, True])
def test_days_and_means_agree_with_a_plain_loop(is_gradual):
    stacks, weather = plain.invented(5, 24 * 6)
    east, north = np.random.default_rng(1).uniform(-2000, 2000, (2, 150))
    slow = np.array(
        [sum(plain.concentration(stack, hour, east, north, is_gradual) for stack in stacks) for hour in weather]
    )
    days = slow.reshape(6, 24, -1).mean(axis=1)
    found = model_of(stacks, is_gradual=is_gradual).statistics(
        hours_of(weather), on_ground(east, north), 95, np.array([3.0]), lambda _: None
    )
    expected = [
        slow.max(0),
        days.max(0),
        slow.mean(0),
        np.percentile(slow, 95, axis=0, method="inverted_cdf"),
        (days > 3).sum(0),
    ]
    assert found[:5, 0] == pytest.approx(np.array(expected), rel=0.003, abs=1e-6)


@pytest.mark.parametrize("stability", range(6))
@pytest.mark.parametrize("from_deg", [270, 200, 3])
def test_lines_and_areas_are_the_limit_of_many_points(stability, from_deg):
    hour, turns = (from_deg, 3, 293, 800, stability), np.radians(from_deg + 180 + np.array([0, 4, -9, 1]))
    east, north = np.array([90, 150, 400, 3000]) * (np.sin(turns), np.cos(turns))
    line = shapely.LineString([(-60, -10), (20, 30), (70, -40)])
    yard = (
        shapely.box(-50, -40, 50, 40).difference(shapely.box(0, 0, 60, 60)).difference(shapely.box(-30, -30, -10, -10))
    )
    cells = np.mgrid[-49.875:50:0.25, -39.875:40:0.25].reshape(2, -1)
    spots = shapely.get_coordinates(line.interpolate((np.arange(20_000) + 0.5) / 20_000, normalized=True)).T
    for shape, (x, y) in ((line, spots), (yard, cells[:, shapely.contains_xy(yard, *cells)])):
        expected = [
            plain.concentration((0, 0, 3, 0, 0, 0, 1), hour, e - x, n - y).mean()
            for e, n in zip(east, north, strict=True)
        ]
        found = Model([Emitter(shape, 3, [1])]).hourly(hours_of([hour]), on_ground(east, north))[0, 0]
        assert found == pytest.approx(expected, rel=0.003, abs=0.001)


def test_decay():
    hour, place = hours_of([(270, 2, 293, 1e4, 3)]), on_ground(np.array([1200.0]), np.zeros(1))
    whole, left = (
        Model([Emitter(shapely.Point(0, 0), 5, [1], decay_per_s=rate)]).hourly(hour, place) for rate in (0, 0.693 / 600)
    )
    assert left == pytest.approx(whole / 2, rel=0.001)


def test_turners_classes():
    # At Tbilisi, 41.7° N and 44.8° E, the midsummer sun stands 90 - 41.7 + 23.44 degrees high at 09:02 UTC.
    noon, midnight = datetime(2026, 6, 21, 9, 2), datetime(2026, 6, 21, 21)
    assert sun_altitude_deg(noon, 44.8, 41.7) == pytest.approx(71.74, abs=0.05)
    cases = [
        (noon, 1, 0, 0),
        (noon, 7, 0, 0),
        (noon, 1, 8, 500),
        (noon, 1, 10, 500),
        (midnight, 1, 2, 0),
        (midnight, 2.5, 7, 0),
    ]
    assert "".join("ABCDEF"[turner_class(time, 44.8, 41.7, *weather)] for time, *weather in cases) == "ACBDFE"


def test_the_guidelines_printed_sigmas():
    printed = {"neutral": [105, 61, 462, 266, 1655, 949], "stable": [69, 31, 313, 121, 1146, 386]}
    for air, values in printed.items():
        assert [
            round(sigma) for distance in (1000, 5000, 20_000) for sigma in chimney.sigmas_m(distance, air)
        ] == values


def test_a_screened_chimney_just_meets_a_fiftieth_of_the_tlv():
    height, d = chimney.least_height_m(12, 5), np.geomspace(10, 60_000, 100_000)
    sy, sz = 0.108 * d**0.936, 0.097 * d**0.837
    assert np.max(12_000 / (np.pi * sy * sz * 3.75) * np.exp(-0.5 * (height / sz) ** 2)) == pytest.approx(0.1)
    # 10 m³/s at 200 °C is 5.773 normal m³/s, which carries 322.7 kcal/s.
    assert (chimney.rise_m(10, 200), chimney.rise_m(10, 110)) == (pytest.approx(17.43, abs=0.01), 0)


def test_agreement():
    assert agreement(np.array([1.0, 2, 9]), np.array([2.0, 1, 3])) == pytest.approx((0.5, 2 / 3, 2 / 3, 38 / 3 / 8))


@given(*[strategies.floats(0, 900)] * 2, strategies.floats(1, 2000), strategies.floats(30, 3000))
@example(0, 400, 799, 500)
@example(450, 480, 20, 500)
def test_the_vertical_term_is_the_sum_of_all_images(receptor, height, sigma, lid):
    images = receptor + np.add.outer([-height, height], 2 * lid * np.arange(-500, 501))
    expected = np.exp(-0.5 * (images / sigma) ** 2).sum()
    assert vertical_term(receptor, height, sigma, lid) == pytest.approx(expected, rel=1e-5, abs=1e-20)
