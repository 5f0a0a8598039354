"""The comparison with measurements, the credit for the climate, and chimney screening."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from dispersion.weather.measurements import read_measurements
from inventory.catalogue import bundled_stations
from inventory.checks import require_calculable
from inventory.findings import BadInput
from inventory.geography.locating import Locator
from inventory.importing.reading import Notes
from inventory.store.storage import load
from reports._climate_origin import series_credit, station_credit
from reports.chapters._screening import screening_or_reason
from reports.chapters.weather import comparison
from reports.text import blocks_as_text
from tests import plants
from tests.pages import submit, words
from tests.tables import as_text
from tests.workspace.weather.test_weather import HEADING, ONE_HOUR, STACK, plant

WEATHER = HEADING.removeprefix("time")
MEASURED = {"substance": "0330", "x": 600, "y": 0, "wind_from_deg": 270, "wind_m_s": 4.5, "temperature_c": 20}
MEASURED |= {"mixing_height_m": 900}


@pytest.mark.parametrize(
    "place", ["Easting|Northing", "Easting, m|Northing, m", "UTM X|UTM Y", "UTM E|UTM N", "East (m)|North (m)", "E|N"]
)
def test_a_table_may_name_its_coordinates_as_a_survey_does(place):
    data = plant()
    data["enterprise"]["utm"] = {"zone": 38, "easting": 500_000, "northing": 4_600_000}
    table = as_text([f"Code|{place}|Measured, ug/m3{WEATHER}", [330, 500_600, 4_600_050, 5, 270, 4.5, 20, "D", 900]])
    (found,) = read_measurements("m.csv", table, Locator(plants.checked(data), Notes({})))
    assert (found.x, found.y, found.wind_from_deg) == (600, 50, 270)


def test_only_a_calm_may_lack_its_class():
    def read(speed):
        return read_measurements(
            "m.csv", as_text([f"N|Code|X|Y|Measured, ug/m3{WEATHER}", [1, 330, 600, 0, 5, 270, speed, 20, "", 900]])
        )

    assert [(found.y, found.wind_m_s) for found in read(0.05)] == [(0, 0.05)]
    with pytest.raises(BadInput, match="row 2, column I: This value is required"):
        read(4.5)


def test_a_table_with_a_calm_is_compared_and_is_added_once(editor, project_of):
    project = project_of(plant())
    windy = [330, 600, 0, 4 * ONE_HOUR, 270, 4.5, 20, "D", 900]
    table = as_text([f"Code|X|Y|Measured, ug/m3{WEATHER}", windy, windy, [330, 600, 0, 7, "calm", 0, 20, "", ""]])
    for _time in range(2):
        submit(editor, reverse("measurements", args=[project.pk]), table=SimpleUploadedFile("m.csv", table))
    page = words(editor.get(reverse("measurements", args=[project.pk])))
    project.refresh_from_db()
    assert len(load(project).document.gaussian.measurements) == 3
    assert "were not added again: 3" in page
    assert "are left out: row 3" in page
    assert "033020.25" in page


def test_a_calm_measurement_does_not_block_the_dossier():
    calm = MEASURED | {"ug_m3": 1, "wind_m_s": 0}
    document = plants.draft(plant() | {"gaussian": {"in_dossier": True, "measurements": [calm]}})
    assert "calm_measurement" in [finding.code for finding in require_calculable(document)]


@pytest.mark.parametrize(("times", "explaining"), [(5, 20), (2, None)])
def test_the_explaining_emission_is_the_plant_s_own(times, explaining):
    """The neighbour's stack is the same, with 30 g/s beside the plant's 10."""
    neighbour = STACK | plants.source(2, {"0330": 30}, neighbour=True)
    neighbour |= {name: STACK[name] for name in ("height_m", "diameter_m", "velocity_m_s", "temperature_c")}
    data = plants.plant(STACK, neighbour) | {"gaussian": {"measurements": [MEASURED | {"ug_m3": times * ONE_HOUR}]}}
    emitted, matching = comparison(plants.checked(data))[0].rows[0][-2:]
    assert (emitted.unrounded, matching.unrounded) == (10, explaining and pytest.approx(explaining, rel=0.02))


def test_each_value_is_credited_to_its_origin_until_it_changes():
    listed = bundled_stations()[0][0]
    assert station_credit(listed).startswith("The climate data is from the station")
    winds = {"wind_rose_percent": {"W": 100}, "calm_percent": 5, "wind_95_m_s": 6}
    series = {"name": "a.csv", "first_day": "2025-01-01", "last_day": "2025-12-31"} | winds
    climate = type(listed).model_validate(dict(listed) | winds | {"from_series": series})
    assert station_credit(climate).startswith("The air temperatures are from the station")
    assert series_credit(climate).endswith("2025-01-01 to 2025-12-31: the wind rose, the calms, the speed u*.")
    assert series_credit(climate.model_copy(update={"wind_95_m_s": 9})).endswith(": the wind rose, the calms.")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"tlv_ppm": {"0330": 2}}, "A value in ppm needs the molar mass."),
        ({"tlv_mg_m3": {"0301": 2}}, "have a TLV, but this source does not emit them, or only in salvos: 0301."),
        ({"tlv_mg_m3": {"0301": 2}}, "they have no TLV in the Real weather settings: 0330."),
        ({"tlv_mg_m3": {"0330": 5}, "half_life_s": {"0301": -1}}, "The height without plume rise is the one"),
    ],
)
def test_screening_is_shown_or_says_why_not(settings, expected):
    document = plants.checked(plant() | {"gaussian": settings})
    assert expected in " ".join(blocks_as_text(screening_or_reason(document, document.sources[0])).split())
