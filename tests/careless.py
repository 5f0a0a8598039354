"""An invented plant beside Rustavi that raises no doubt, and ways to change one entry of it."""

import copy
from datetime import date

from dispersion.audit.report import audit_of
from dispersion.audit.running import with_trials
from dispersion.calculation import calculate
from inventory.paths import steps_of
from tests import plants

STACK = "sources[0]"
UNIT = f"{STACK}.units[0]"
RELEASE = f"{UNIT}.releases[0]"


def square(half_m, x=0, y=0):
    return [[x + east * half_m, y + north * half_m] for east, north in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def stack(number, at=(0, 0), code="0301", g_s=0.1, **release):
    releases = [{"substance": code, "g_s": g_s} | release]
    return {
        "number": f"გ-{number}",
        "geometry": {"type": "Point", "coordinates": list(at)},
        "height_m": 12,
        "diameter_m": 0.5,
        "velocity_m_s": 8,
        "temperature_c": 120,
        "units": [{"number": number, "hours_per_day": 8, "hours_per_year": 2000, "releases": releases}],
    }


def plant(changes=None):
    """`changes` maps places to their new values."""
    data = {
        "format": "zdg-project/1",
        "first_year": date.today().year,
        "enterprise": {
            "name": "Invented plant",
            "identification_code": "000000000",
            "settlement_distance_m": 150,
            "days_per_year": 250,
            "hours_per_day": 8,
            "utm": {"zone": 38, "easting": 499_600, "northing": 4_600_900},
        },
        "site": {"population": 128_000, "outline": square(50)},
        "climate": {"hottest_month_c": 30, "coldest_month_c": 2, "wind_95_m_s": 9},
        "sources": [stack(1)],
        "receptors": [{"name": "House", "x": 200, "y": 0}],
        "grid": {"x_min": -600, "y_min": -600, "step_m": 200, "columns": 7, "rows": 7},
    }
    for place, value in (changes or {}).items():
        *path, last = steps_of(place)
        part = data
        for step in path:
            part = part[step]
        part[last] = copy.deepcopy(value)
    return data


def tried(changes=None):
    document = plants.checked(plant(changes))
    return document, with_trials(document, calculate(document))


def audited(changes=None):
    return audit_of(*tried(changes))
