"""Invented plants for the tests, as project-file data."""

import copy
import json
import math
import random
from pathlib import Path

from inventory.catalogue import with_catalogue
from inventory.checks import require_calculable
from inventory.project_file import read_project

ROOT = Path(__file__).parent.parent
SUBSTANCES = [
    {"code": "0301", "name": "აზოტის დიოქსიდი", "mpc_once_mg_m3": 0.2},
    {"code": "0330", "name": "გოგირდის დიოქსიდი", "mpc_once_mg_m3": 0.5},
    {"code": "2902", "name": "მტვერი", "mpc_once_mg_m3": 0.5, "coarse_dust": True},
]


def example_path(name):
    return ROOT / "inventory" / "examples" / f"{name}.json"


def example(name):
    return json.loads(example_path(name).read_text(encoding="utf-8"))


def draft(data):
    return with_catalogue(read_project(json.dumps(data).encode()))


def checked(data):
    document = draft(data)
    require_calculable(document)
    return document


def source(number, releases, at=(0, 0), **fields):
    """`releases` maps codes to g/s."""
    listed = [{"substance": code, "g_s": g_s} for code, g_s in releases.items()]
    has_outlet = {"diameter_m", "flow_m3_s", "mouth_m"} & set(fields)
    unit = {"number": number + (0 if has_outlet else 500), "hours_per_year": 1000, "releases": listed}
    point = {"type": "Point", "coordinates": list(at)}
    return {"number": f"გ-{number}", "geometry": point, "height_m": 10, "units": [unit]} | fields


def plant(*sources, receptors=((300, 0),), site=None, **fields):
    return {
        "format": "zdg-project/1",
        "enterprise": {"name": "გამოგონილი საწარმო"},
        "site": {"status": "new", "population": 0} | (site or {}),
        "climate": {"hottest_month_c": 25, "coldest_month_c": 0, "wind_95_m_s": 9},
        "substances": copy.deepcopy(SUBSTANCES),
        "groups": [],
        "sources": list(sources),
        "receptors": [{"name": f"R{i}", "kind": "settlement", "x": x, "y": y} for i, (x, y) in enumerate(receptors)],
    } | fields


def random_plant(seed, count=6, shapes=True, spread_m=200):
    """Every regime, outlet and shape, with a group, a background and sometimes a neighbour."""
    dice = random.Random(seed)

    def between(low, high):
        return low * (high / low) ** dice.random()

    def place(spread):
        return [dice.uniform(-spread, spread), dice.uniform(-spread, spread)]

    sources = []
    for number in range(1, count + 1):
        fields = {"height_m": between(1.5, 60)}
        kind = dice.choice(["hot", "hot", "cold", "mouth", "fugitive"] + ["line", "lantern", "strip", "area"] * shapes)
        x, y = place(spread_m)
        if kind in ("hot", "cold"):
            fields |= {"diameter_m": between(0.1, 2.5), "velocity_m_s": between(0.7, 25)}
            fields |= {"temperature_c": between(28, 300)} if kind == "hot" else {}
        elif kind == "mouth":
            fields |= {"mouth_m": [between(0.3, 2), between(0.2, 1)], "flow_m3_s": between(0.2, 6), "temperature_c": 45}
        elif kind == "area":
            turns = [(i + dice.uniform(-0.4, 0.4)) * math.tau / 6 for i in range(6)]
            ring = [[x + (r := between(15, 90)) * math.sin(turn), y + r * math.cos(turn)] for turn in turns]
            fields["geometry"] = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
        elif kind != "fugitive":
            path = [[x, y]] + [[x + dx, y + dy] for dx, dy in (place(100) for _ in range(dice.choice([1, 2])))]
            fields["geometry"] = {"type": "LineString", "coordinates": path}
            fields |= {"width_m": between(2, 40)} if kind == "strip" else {}
            fields |= (
                {"flow_m3_s": between(5, 80), "velocity_m_s": 1.5, "temperature_c": 35} if kind == "lantern" else {}
            )
        codes = ["0301", "0330", "2902"] if number == 1 else dice.sample(["0301", "0330", "2902"], dice.choice([1, 2]))
        releases = {code: between(0.01, 0.1) * fields["height_m"] for code in codes}
        if number == count > 2 and dice.random() < 0.4:
            fields, releases = fields | {"neighbour": True}, {code: g_s / 20 for code, g_s in releases.items()}
        sources.append(source(number, releases, (x, y), **fields))
    site = {"status": dice.choice(["new", "existing"]), "background_mg_m3": {"0301": 0.02, "2902": 0.1}}
    data = plant(*sources, receptors=[place(spread_m + 500) for _ in range(3)], site=site)
    data["groups"] = [{"members": ["0301", "0330"], "divisor": dice.choice([1, 1.6])}]
    data["climate"]["wind_95_m_s"] = dice.uniform(4, 14)
    return data


def with_norms(data, norms):
    """The plant with its norms entered as its emissions. `norms` maps (source, substance) to g/s after cleaning."""
    entered = copy.deepcopy(data)
    for item in entered["sources"]:
        releases = [release for unit in item["units"] for release in unit["releases"]]
        for code in {release["substance"] for release in releases}:
            if (item["number"], code) in norms:
                own = [release for release in releases if release["substance"] == code]
                emitted = sum(r["g_s"] * (1 - r.get("cleaning", {}).get("actual_percent", 0) / 100) for r in own)
                for release in own:
                    release["g_s"] *= norms[item["number"], code] / emitted
    return entered
