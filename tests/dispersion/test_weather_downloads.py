"""Downloads that state no units, mark their gaps, or hold forecasts."""

import pytest

from inventory.findings import BadInput
from tests.dispersion.test_weather_reading import read, rows_at, told
from tests.tables import as_xlsx
from tests.workspace.weather.test_weather import HEADING

VISUAL_CROSSING = "name|datetime|temp|feelslike|windgust|windspeed|winddir|cloudcover"
OPEN_METEO = ["latitude|longitude|utc_offset_seconds", [41.7, 44.8, 14400], []]
OPEN_METEO_HEADING = "time|wind_direction_10m (°)|wind_speed_10m (mp/h)|temperature_2m (°C)|cloud_cover (%)"


def visual_crossing(temperature, speed):
    return [VISUAL_CROSSING, *(["Town", *row] for row in rows_at(range(24), temperature, 1, 40, speed, 270, 8))]


def test_visual_crossing_s_units_are_asked_for():
    with pytest.raises(BadInput, match=r"--answer t1\.wind_m_s\.unit=km/h"):
        read(visual_crossing(20, 10.8))
    with pytest.raises(BadInput, match=r"--answer t1\.temperature_c\.unit=F"):
        read(visual_crossing(68, 10), **{"t1.wind_m_s.unit": "mph"})


@pytest.mark.parametrize(("temperature", "speed", "units"), [(20, 16.09344, ("km/h", "")), (68, 10, ("mph", "F"))])
def test_visual_crossing_in_metric_and_us_units(temperature, speed, units):
    answers = dict(zip(("t1.wind_m_s.unit", "t1.temperature_c.unit"), units, strict=True))
    hours = read(visual_crossing(temperature, speed), **answers).hours
    assert (hours["speed_m_s"][0], hours["air_k"][0]) == pytest.approx((4.4704, 293.15))
    assert hours["stability"][0] == 4  # 8 % of cloud at night; 8 tenths would give D


def test_any_strong_wind_without_a_unit_is_doubted_and_can_be_converted():
    rows = [HEADING.replace("wind_m_s", "Wind"), *rows_at(range(24), 270, 10.8, 20, "D", 900)]
    assert "rare in m/s" in told(read(rows))
    converted = read(rows, **{"t1.wind_m_s.unit": "km/h"})
    assert converted.hours["speed_m_s"][0] == pytest.approx(3)
    assert "m/s." not in told(converted)


@pytest.mark.parametrize("mark", ["#NUM!", "#DIV/0!"])
def test_a_workbook_s_mark_of_a_gap_is_a_missing_hour(mark):
    rows = rows_at(range(24), 270, 10, 20, 100)
    rows[5][2] = mark
    series = read(as_xlsx([*OPEN_METEO, OPEN_METEO_HEADING, *rows]))
    assert (len(series.hours), series.missing, series.hours["speed_m_s"][0]) == (23, 1, pytest.approx(4.4704))
    assert "come from a weather model" in told(series)


def test_a_gap_in_the_mixing_height_is_told():
    rows = rows_at(range(24), 270, 10, 20, 100, 600)
    rows[3][5] = rows[4][5] = "NaN"
    series = read([*OPEN_METEO, f"{OPEN_METEO_HEADING}|boundary_layer_height (m)", *rows])
    assert "no upper limit, which may lower the concentrations (hours: 2)" in told(series)


def test_meteostat_s_forecast_rows_are_counted():
    rows = [[2026, 1, 13, hour, 20, 270, 18, "dwd_mosmix" if hour < 3 else "metar", 8] for hour in range(24)]
    assert "In 3 of the 24 hours" in told(read(["year|month|day|hour|temp|wdir|wspd|wspd_source|cldc", *rows]))


def ghcnh(layer, reports, separator="|"):
    """With so many other variables that it is wider than a table may be."""
    others = [f"precipitation_{i}_hour" for i in range(50 if separator == "|" else 1)]
    names = ["temperature", *others, "wind_direction", "wind_speed", f"{layer}_1", f"{layer}_baseht_1", "REM"]
    flags = ("", "_Measurement_Code", "_Quality_Code", "_Report_Type", "_Source_Code", "_Source_Station_ID")
    heading = ["STATION", "Station_name", "DATE", *(name + flag for name in names for flag in flags)]
    usual = {"STATION": "GG1", "temperature": "20.0", "wind_direction": "270", "wind_speed": "1.0"}
    usual |= {f"{layer}_1": "OVC:08;", f"{layer}_baseht_1": "600", "wind_speed_Quality_Code": "1"}
    rows = [usual | {"DATE": f"2026-01-13T{18 + i}:00:00"} | report for i, report in enumerate(reports)]
    return "\n".join(
        map(separator.join, [heading, *([row.get(name, "") for name in heading] for row in rows)])
    ).encode()


@pytest.mark.parametrize(("layer", "separator"), [("sky_cover", "|"), ("sky_cover_summation", "|"), ("sky_cover", ",")])
def test_ghcnh(layer, separator):
    reports = [
        {},
        {f"{layer}_1": "FEW:01"},
        {f"{layer}_1": "", "REM": "METAR 132000Z 27002KT CAVOK"},
        {"wind_speed": "40.0", "wind_speed_Quality_Code": "3"},
        {"wind_direction": "999", "wind_direction_Measurement_Code": "V-Variable"},
        {"wind_direction": "999", "wind_direction_Measurement_Code": "C", "wind_speed": "0.0"},
    ]
    series = read(ghcnh(layer, reports, separator))
    assert (series.calm, series.missing) == (1, 2)
    # 18:00 UTC is 22:00 in Georgia. Low overcast is class D, and a clear night with 1 m/s is F.
    assert series.hours[["hour", "stability", "speed_m_s"]].tolist() == [(22, 3, 1), (23, 5, 1), (0, 5, 1)]
