"""`zdg together`, against the same sources entered as one plant and against the tests' own implementation."""

import json
from math import cos, radians, sin

import numpy as np
import pytest

from dispersion.calculation import calculate, calculate_fields, control_points
from emissions_app.cli import main
from tests import plants, plants_with_modes
from tests.earth import utm_of
from tests.reference import Reference
from tests.review.town.plants import STACK, as_one_plant, mill, placed


@pytest.fixture
def run(tmp_path, capsys):
    def together(town, *flags):
        files = [tmp_path / f"{i}.json" for i in range(len(town))]
        for file, data in zip(files, town, strict=True):
            file.write_text(json.dumps(data))
        return main(["together", *map(str, files), *flags]), *capsys.readouterr()

    return together


@pytest.fixture
def together(run):
    def as_json(town, *flags):
        status, printed, said = run(town, "--json", *flags)
        assert status == 0, said
        found = json.loads(printed)
        return found | {criterion["code"]: criterion for criterion in found["criteria"]}

    return as_json


def parts_of(receptor):
    return {part["plant"]: part["share"] for part in receptor["plants"]}


def origin_at(longitude, latitude, zone):
    return dict(zip(("easting", "northing"), utm_of(longitude, latitude, zone), strict=True)) | {"zone": zone}


def complying(data):
    """With limits so high that its norms are its emissions. The town must use the catalogue's."""
    return data | {"substances": [each | {"mpc_once_mg_m3": 1000} for each in data["substances"]]}


def test_a_town_in_two_zones_is_its_sources_entered_as_one_plant(together):
    """At 42° E the norths of the two zones differ by 4°, which is 40 m at a receptor."""
    town = [
        placed(complying(plants.random_plant(1, 4)), origin_at(41.996, 42.1, 37)),
        placed(complying(plants.random_plant(2, 4)), origin_at(42.005, 42.103, 38)),
        placed(complying(plants_with_modes.random_plant(3)), origin_at(42.001, 42.094, 38)),
        placed(complying(plants_with_modes.random_plant(4)), origin_at(41.999, 42.097, 37)),
    ]
    for data in town:
        data["climate"] |= {"hottest_month_c": 25}
    town[1]["receptors"].append({"name": "Village", "outline": [[-300, 250], [-100, 250], [-100, 400], [-300, 400]]})
    found = together(town, "--fields", "--cells", "9")
    climate = town[0]["climate"] | {"wind_95_m_s": max(data["climate"]["wind_95_m_s"] for data in town)}
    site = {"status": "new", "population": 0, "outline": [[-3e3, -3e3], [3e3, -3e3], [3e3, 3e3], [-3e3, 3e3]]}
    one = plants.checked(as_one_plant(town, climate=climate, grid=found["grid"], site=site))
    assert [criterion["code"] for criterion in found["criteria"]] == ["0301", "0330", "2902", "0301+0330"]
    listed = [(i, receptor["name"]) for i, data in enumerate(town) for receptor in data["receptors"]]
    for ours, theirs, field in zip(found["criteria"], control_points(one), calculate_fields(one), strict=True):
        assert set(ours) == {"code", "receptors", "field"}
        assert [(receptor["plant"], receptor["name"]) for receptor in ours["receptors"]] == listed
        for receptor, expected in zip(ours["receptors"], theirs.receptors, strict=True):
            assert set(receptor) == {"plant", "name", "share", "plants"}
            assert receptor["share"] == pytest.approx(expected.total_share, rel=0.01)
            assert sum(parts_of(receptor).values()) == pytest.approx(receptor["share"])
        np.testing.assert_allclose(ours["field"], field, rtol=0.01)


def test_many_sources_agree_with_the_separate_implementation(together, monkeypatch):
    monkeypatch.setattr("review.town._searching.MANY_EMITTERS", 40)
    town = [
        placed(complying(plants.random_plant(seed, 9, False)), east=900 * sin(seed), north=900 * cos(seed))
        for seed in range(5)
    ]
    one = as_one_plant(town, substances=plants.SUBSTANCES, groups=[])
    one["climate"]["wind_95_m_s"] = max(data["climate"]["wind_95_m_s"] for data in town)
    for ours, place in list(zip(together(town)["0301"]["receptors"], one["receptors"], strict=True))[::5]:
        assert ours["share"] == pytest.approx(
            Reference(one).worst("0301", place["x"], place["y"], step_deg=1), rel=0.01
        )


def alone(data, code, x, y):
    return Reference(data | {"site": {"status": "new", "population": 0}}).worst(code, x, y, step_deg=1)


def test_each_plant_keeps_its_own_air_and_relief_under_the_highest_wind(together):
    hilly = mill({"0301": 0.2}, receptors=[(4000, 0)])
    hilly["climate"] |= {"relief": 2, "season": "winter", "coldest_month_c": -20, "wind_95_m_s": 0.6}
    hilly["site"] |= {"status": "existing", "background_mg_m3": {"0301": 0.05}}
    hilly["sources"].append(plants.source(2, {"0301": 0.01}, (3900, 0), neighbour=True))
    windy = mill({"0330": 0.1}, receptors=(), north=5000)
    (found,) = together([windy, hilly])["0301"]["receptors"]
    own = hilly | {"sources": hilly["sources"][:1]}
    expected = alone(own | {"climate": hilly["climate"] | {"wind_95_m_s": 9}}, "0301", 4000, 0)
    assert expected > 1.1 * alone(own, "0301", 4000, 0)
    assert (found["plant"], parts_of(found)) == (1, {1: pytest.approx(expected, rel=0.01)})


def test_plants_in_a_row_add_up_and_a_group_needs_no_single_plant(together):
    near, far = mill({"0301": 0.3}), mill({"0330": 1}, receptors=(), east=-400)
    found = together([near, far, mill({"0330": 1}, receptors=(), east=2000)])
    (receptor,) = found["0301+0330"]["receptors"]
    both = as_one_plant([near, far], substances=plants.SUBSTANCES, groups=[{"members": ["0301", "0330"]}])
    assert receptor["share"] == pytest.approx(alone(both, "0301+0330", 300, 0), rel=0.01)
    expected = {0: alone(near, "0301", 300, 0), 1: alone(far, "0330", 700, 0)}
    assert parts_of(receptor) == pytest.approx(expected, rel=0.05)  # One wind is not quite the worst for both.


@pytest.mark.parametrize("method", ["equal", "least_cut"])
def test_a_plant_that_fails_counts_at_its_norms(together, method):
    data = mill({"0301": 9}) | {"norms": {"method": method}}
    data["sources"].append(plants.source(2, {"0301": 3}, (-150, 0), **STACK | {"height_m": 30}))
    data["site"]["background_mg_m3"] = {"0301": 0.1}
    norms = {(norm.source, norm.substance): norm.g_s for norm in calculate(plants.checked(data)).norms}
    (found,) = together([data])["0301"]["receptors"]
    assert found["share"] == pytest.approx(alone(plants.with_norms(data, norms), "0301", 300, 0), rel=0.01)
    assert found["share"] == pytest.approx(0.5, rel=0.01)


def test_an_inventory_counts_with_its_nearest_stations_air(together):
    """Rustavi's station gives 31.4 °C, so gas at 33 °C hardly rises."""
    source = plants.source(1, {"0301": 40}, height_m=20, diameter_m=3, velocity_m_s=1, temperature_c=33)
    report = placed(plants.plant(source, kind="inventory"))
    watcher = mill({"0330": 0.1}, receptors=[(0, 0)], east=300)
    (found,) = together([report, watcher])["0301"]["receptors"]
    expected = alone(report | {"climate": watcher["climate"] | {"hottest_month_c": 31.4}}, "0301", 300, 0)
    assert found["share"] == pytest.approx(expected, rel=0.01)
    assert expected > 1.1 * alone(report, "0301", 300, 0) > 1


def test_the_default_map_has_201_cells_across_and_covers_every_plant(together):
    found = together([mill({"0301": 0.1}), mill({"0301": 0.2}, east=6000 * cos(radians(30)), north=3000)], "--fields")
    field, grid = np.array(found["0301"]["field"]), found["grid"]
    row, column = np.unravel_index(field.argmax(), field.shape)
    assert field.shape == (201, 201)
    top = (grid["x_min"] + column * grid["step_m"], grid["y_min"] + row * grid["step_m"])
    assert top == pytest.approx((5196, 3000), abs=200)
    assert max(grid["x_min"], grid["y_min"]) < -500


def test_what_cannot_be_counted_is_named_and_keeps_the_files_indices(run):
    nowhere = plants.plant(plants.source(1, {"0301": 0.1}))
    own = mill({"0301": 0.1, "9001": 0.1, "9002": 1}, name="Works")
    own["substances"] += [{"code": "9001", "name": "A", "mpc_once_mg_m3": 2}, {"code": "9002", "name": "B"}]
    own["site"]["background_mg_m3"] = {"0301": 0.3}
    status, printed, said = run([nowhere, placed(plants.plant()), own], "--json")
    found = json.loads(printed)
    assert status == 0
    assert found["left_out"] == [{"plant": 0, "reason": "no_position"}, {"plant": 1, "reason": "no_sources"}]
    assert [(c["code"], c["receptors"][0]["plant"], *parts_of(c["receptors"][0])) for c in found["criteria"]] == [
        ("0301", 2, 2),
        ("9001", 2, 2),
    ]
    assert "0.json: Left out. Its position is not given, or is outside Georgia." in said
    assert "The catalogue has no limit for 9001" in said
    assert "so they are not calculated: 9002." in said
    assert "Works has no admissible norm for 0301" in said


def test_the_text_names_the_places_over_their_own_limit(run):
    resort, plain = mill({"0301": 0.55}, name="Spa"), mill({"0301": 0.55}, name="Mill", north=1)
    resort["site"]["protected_area"] = True
    assert 0.8 < 2 * alone(plain, "0301", 300, 0) < 1
    printed = " ".join(run([resort, plain])[1].split())
    assert "exceed the limit at 1 of 2 settlements and receptors: 0301." in printed
    assert "Spa 0301 0.8" in printed


def test_bad_input_names_its_file(run, monkeypatch):
    broken = mill({"0301": 0.1})
    broken["sources"][0]["height_m"] = -3
    for town, message in (
        ([mill({"0301": 0.1}), broken], "1.json: sources[0].height_m: -3 is not possible"),
        ([plants.plant(plants.source(1, {"0301": 0.1}))], "0.json: Left out. Its position is not given"),
    ):
        status, printed, said = run(town)
        assert (status, printed, message in said) == (2, "", True)
    monkeypatch.setattr("review.town._gathering.MOST_SOURCES", 1)
    assert "Too many sources to calculate together. The maximum is 1." in run([mill({"0301": 0.1})] * 2)[2]


def test_too_many_files_are_refused_before_any_is_read(capsys):
    assert main(["together", *["missing.json"] * 2501]) == 2
    assert "Too many plants to calculate together. The maximum is 2500." in capsys.readouterr().err


def test_the_verdict_counts_the_places_where_the_limit_does_not_apply(run):
    data = complying(mill({"0330": 50}, receptors=((300, 0), (0, 300))))
    data["receptors"][1]["kind"] = "other"
    printed = " ".join(run([data])[1].split())
    assert "exceed the limit at 2 of" in printed
    assert "where the limit does not apply: 1." in printed
