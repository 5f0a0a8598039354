"""Weather files, `zdg plume`, and the pages of real weather."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from dispersion.weather import runs
from dispersion.weather.series import read_series
from emissions_app.cli import main
from inventory.findings import BadInput
from inventory.store.storage import load
from reports.annexes.general import annex_2
from tests import gaussian_reference, plants
from tests.pages import submit, words
from tests.tables import as_text, as_xlsx

HEADING = "time|wind_from_deg|wind_m_s|temperature_c|stability|mixing_height_m"
TIMES = [datetime(2026, 1, 13) + timedelta(hours=hour) for hour in range(24)]
STACK = plants.source(1, {"0330": 10}, height_m=20, diameter_m=1, velocity_m_s=8, temperature_c=126.85)
ONE_HOUR = gaussian_reference.concentration(
    (0, 0, 20, 1, 8, 400, 10), (270, 4.5, 293.15, 900, 3), np.array([600.0]), 0
)[0]


def plant(**fields):
    return plants.plant(
        STACK | fields,
        receptors=[(600, 0)],
        grid={"x_min": -500, "y_min": -500, "step_m": 250, "columns": 6, "rows": 5},
    )


def day(written="%Y-%m-%d %H:%M"):
    """Ten hours from the west, ten calm, and four without a speed."""
    speeds = [4.5] * 10 + [0] * 10 + [""] * 4
    return [
        [time.strftime(written) if written else time, 270, speed, 20, "D", 900]
        for time, speed in zip(TIMES, speeds, strict=True)
    ]


def isc():
    lines = (
        f"26 113{hour:2}{90:9.4f}{-9 if row[2] == '' else row[2]:9.4f}{293.15:6.1f} 4  900.0 1500.0"
        for hour, row in enumerate(day(), 1)
    )
    return "\r\n".join([" 11111     26  22222     26", *lines]).encode()


SAVED = {
    "csv": lambda: as_text([HEADING, *day("%Y-%m-%dT%H:%M:%S")]),
    "excel": lambda: as_xlsx([HEADING, *day(None)]),
    "georgian": lambda: as_text(
        ["დრო|მიმართულება|ქარი, მ/წმ|ტემპერატურა|კლასი|შერევის ფენა", *day("%d.%m.%Y %H:%M")[::-1]], ";", "utf-16"
    ),
    "american": lambda: as_text([HEADING, *day("%m/%d/%Y %I:%M %p")]),
    "gaps and a total": lambda: as_text(
        [HEADING, *([cell if cell != "" else "NaN" for cell in row] for row in day()), "Mean|270|2|20||900"]
    ),
    "isc": isc,
}


@pytest.mark.parametrize("way", SAVED)
def test_calm_and_missing_hours_in_the_averages(way, tmp_path, capsys):
    (tmp_path / "p.json").write_text(json.dumps(plant()))
    (tmp_path / "hours").write_bytes(SAVED[way]())
    assert main(["plume", str(tmp_path / "p.json"), "--met", str(tmp_path / "hours"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    at = found["substances"][0]["receptors"][0]
    assert found["hours"] == {"used": 10, "calm": 10, "missing": 4}
    assert [at["max_1h_ug_m3"], at["max_24h_ug_m3"], at["mean_ug_m3"]] == pytest.approx(
        ONE_HOUR * np.array([1, 10 / 18, 1]), rel=0.003
    )


@pytest.mark.parametrize(("hours", "working"), [([8, 17], 2), ([22, 3.5], 3.5)])
def test_a_daily_schedule(hours, working):
    document = plants.checked(plant(daily_hours=hours))
    run = runs.run(document, read_series("", SAVED["csv"](), document), has_grid=False)
    assert run.outcome.substances[0].receptors[0].mean_ug_m3 == pytest.approx(ONE_HOUR * working / 10, rel=0.003)


@pytest.mark.parametrize(
    ("column", "value", "expected"),
    [
        (0, "2026-01-13 00:00", "row 3: The same hour also appears at"),
        (0, "soon", "row 3, column A"),
        (4, "Z", "row 3, column E"),
        (3, 293, "row 3, column D"),
    ],
)
def test_a_bad_hour_is_named(column, value, expected):
    rows = day()
    rows[1][column] = value
    with pytest.raises(BadInput, match=expected):
        read_series("hours", as_text([HEADING, *rows]), plants.checked(plant()))


def test_stability_from_the_cloud():
    content = as_text(
        [
            HEADING.replace("stability", "cloud_tenths"),
            ["2026-06-21 02:00", 0, 1, 20, 0],
            ["2026-06-21T09:00Z", 0, 1, 20, 0],
        ]
    )
    assert read_series("", content, plants.checked(plants.example("asphalt-plant"))).hours["stability"].tolist() == [
        5,
        0,
    ]
    with pytest.raises(BadInput, match="UTM coordinates first"):
        read_series("", content, plants.checked(plant()))


def test_a_series_on_the_pages(editor, project_of, queue):
    project = project_of(plant())
    settings = reverse("weather-settings", args=[project.pk])
    submit(
        editor,
        settings,
        series=SimpleUploadedFile("hours.csv", SAVED["csv"]()),
        **{"substances-0-code": "330", "substances-0-daily_limit_ug_m3": "1"},
        **{"substances-0-annual_background_ug_m3": "7", "gaussian__standards-0-substance": "330"},
        **{"gaussian__standards-0-period": "8h", "gaussian__standards-0-limit_ug_m3": "55"},
    )
    assert "10 hours with wind (10 calm hours and 4 missing" in words(editor.get(settings))
    editor.post(reverse("run-weather", args=[project.pk]))
    queue.work()
    page = words(editor.get(reverse("weather", args=[project.pk])))
    assert f"R0{ONE_HOUR:.3g}{ONE_HOUR * 10 / 18:.3g}" in page
    assert f"8 hours5507R0{ONE_HOUR + 7:.3g}No verdict" in page
    assert "covers less than a year" in words(editor.post(reverse("fill-annex-2", args=[project.pk]), follow=True))
    project.refresh_from_db()
    climate = load(project).document.climate
    assert (climate.wind_rose_percent.W, climate.calm_percent, climate.wind_95_m_s) == (100, 50, 4.5)
    assert "hourly series “hours.csv”, 2026-01-13 to 2026-01-13" in annex_2(load(project).document).notes[0]


def test_the_page_says_that_its_figures_are_after_the_chosen_measures(editor, project_of, queue):
    halving = {"name": "Other fuel", "source": "1", "reduction_percent": 50, "chosen": True, "due": "2029-09-30"}
    project = project_of(plant() | {"measures": [halving]})
    submit(editor, reverse("weather-settings", args=[project.pk]), series=SimpleUploadedFile("a.csv", SAVED["csv"]()))
    editor.post(reverse("run-weather", args=[project.pk]))
    queue.work()
    page = words(editor.get(reverse("weather", args=[project.pk])))
    assert f"R0{ONE_HOUR / 2:.3g}" in page
    assert "They include any chosen measures" in page


def test_measurements_give_the_emission_that_would_explain_them(editor, project_of):
    address = reverse("measurements", args=[project_of(plant()).pk])
    table = as_text(
        [
            "Code|X|Y|Measured, mg/m3" + HEADING.removeprefix("time"),
            [330, 600, 0, 4 * ONE_HOUR / 1000, 270, 4.5, 20, "D", 900],
        ]
    )
    submit(editor, address, table=SimpleUploadedFile("m.csv", table))
    assert "033010.2501.22.251040" in words(editor.get(address))


def test_screening_beside_article_9(capsys):
    assert main(["stack-height", str(plants.example_path("boiler-house")), "1", "--tlv", "330=5", "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["screening"]
    # 12 g/s in 10.776 m³/s at 125 °C.
    assert found["gas_mg_nm3"] == pytest.approx(1623.2, abs=0.1)
    assert found["least_height_with_rise_m"] < found["least_height_m"]
