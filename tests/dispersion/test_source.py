"""One point source against published figures."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispersion.engine.ond86.plume import axial_factor, influence_radius_m
from dispersion.engine.ond86.source import Stack
from dispersion.scene import Scene
from tests import plants, reference

DISTANCES_M = (50, 100, 200, 400, 1000, 3000)


def test_published_example_of_ond_86():
    gas, ash = Scene(plants.checked(plants.example("boiler-house"))).plumes
    assert (round(gas.cm_mg_m3, 2), round(gas.xm_m), round(gas.um_m_s, 1)) == (0.19, 430, 2.2)
    assert (round(ash.cm_mg_m3, 2), round(ash.xm_m)) == (0.12, 215)
    along = [axial_factor(x / gas.xm_m, 1, 35) for x in DISTANCES_M]
    assert along == pytest.approx([0.069, 0.232, 0.633, 1, 0.664, 0.154], abs=0.0015)
    along = [axial_factor(x / ash.xm_m, 3, 35) for x in DISTANCES_M]
    assert along == pytest.approx([0.232, 0.633, 1.0, 0.78, 0.296, 0.028], abs=0.0015)


def test_figures_of_other_implementations():
    hot, cold, weak = Stack(30, 1, 10, 100), Stack(10, 1, 10, 0), Stack(30, 1, 10, 0)
    assert (hot.peak_mg_m3(1, 1, 200, 1), hot.peak_distance_m(1)) == pytest.approx((0.0213766, 369.733), rel=1e-5)
    found = cold.peak_mg_m3(1, 1, 200, 1), cold.peak_distance_m(1), cold.dangerous_wind_m_s
    assert found == pytest.approx((0.186172, 148.2, 1.3), rel=1e-5)
    assert (weak.peak_distance_m(1), weak.dangerous_wind_m_s) == pytest.approx((171, 0.5))


@pytest.mark.parametrize(
    ("stack", "regime"),
    [
        (Stack(30, 1, 10, 100), "hot"),
        (Stack(30, 0.2, 2, 5), "hot-weak"),
        (Stack(10, 1, 10, 0.4), "cold"),
        (Stack(10, 1, 10, 10), "cold"),  # f is exactly 100
        (Stack(10, 0, 0, 80), "cold-weak"),
    ],
)
def test_regimes(stack, regime):
    assert stack.regime == regime


@pytest.mark.parametrize("seed", range(40))
def test_every_outlet_agrees_with_the_reference(seed):
    data = plants.random_plant(seed, count=10)
    sources = {source["number"]: source for source in data["sources"]}
    for plume in Scene(plants.checked(data)).plumes:
        expected = reference.maximum(sources[plume.source], data["climate"], plume.g_s, plume.settling)
        assert (plume.cm_mg_m3, plume.xm_m, plume.um_m_s) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("percent", "settling"), [(None, 3), (74.9, 3), (75, 2.5), (90, 2.5), (90.1, 2)])
def test_dust_settles_by_its_cleaning(percent, settling):
    source = plants.source(1, {"2902": 1})
    source["units"][0]["releases"][0]["cleaning"] = percent and {"design_percent": 10, "actual_percent": percent}
    (plume,) = Scene(plants.checked(plants.plant(source))).plumes
    assert (plume.settling, plume.g_s) == (settling, pytest.approx(1 - (percent or 0) / 100))


def test_count_and_a_low_height_change_nothing():
    plumes = [
        Scene(plants.checked(plants.plant(plants.source(1, {"0301": 1}, diameter_m=1, velocity_m_s=5, **own)))).plumes
        for own in ({"height_m": 2}, {"height_m": 0.5, "count": 4})
    ]
    assert plumes[0] == plumes[1]


@given(st.floats(0.001, 500), st.sampled_from([1, 3]))
def test_zone_of_influence_ends_at_a_twentieth(peak_share, settling):
    radius = influence_radius_m(peak_share, 100, settling)
    found = reference.concentration(peak_share, 100, 1, 20, settling, radius, 0, 1)
    assert found == pytest.approx(0.05, rel=1e-4) if radius > 1000 else (found <= 0.05 and radius == 1000)
