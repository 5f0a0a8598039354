"""Invented plants with positions, and the same sources entered as one plant."""

import copy
from unittest import mock

from dispersion import jobs
from review.town._from_files import town_of_files
from review.town._services import start_file
from review.town.models import TownRun
from tests import plants
from tests.earth import RUSTAVI, degrees_at, utm_of

STACK = {"height_m": 14, "diameter_m": 0.5, "velocity_m_s": 6, "temperature_c": 90}


def placed(data, origin=RUSTAVI, east=0, north=0, name="Mill"):
    utm = origin | {"easting": origin["easting"] + east, "northing": origin["northing"] + north}
    return data | {"enterprise": {"name": name, "utm": utm}}


def mill(releases, receptors=((300, 0),), **where):
    return placed(plants.plant(plants.source(1, releases, **STACK), receptors=receptors), **where)


def _in_frame_of(first, data, coordinates):
    if isinstance(coordinates[0], list):
        return [_in_frame_of(first, data, part) for part in coordinates]
    origin = first["enterprise"]["utm"]
    easting, northing = utm_of(*degrees_at(data["enterprise"]["utm"], *coordinates), origin["zone"])
    return [easting - origin["easting"], northing - origin["northing"]]


def as_one_plant(town, **fields):
    """In the first plant's coordinates, by the tests' own UTM series. Its sets are renamed apart."""
    sources, receptors, sets = [], [], []
    for i, data in enumerate(copy.deepcopy(town)):
        sets += [each | {"name": f"{i} {each['name']}"} for each in data.get("mode_sets", ())]
        for source in (source for source in data["sources"] if not source.get("neighbour")):
            source["geometry"]["coordinates"] = _in_frame_of(town[0], data, source["geometry"]["coordinates"])
            for unit in source["units"]:
                unit |= {"mode_set": f"{i} {unit['mode_set']}"} if unit.get("mode_set") else {}
            sources.append(source | {"number": f"გ-{len(sources) + 1}"})
        for receptor in data["receptors"]:
            if "outline" in receptor:
                receptors.append(receptor | {"outline": _in_frame_of(town[0], data, receptor["outline"])})
            else:
                x, y = _in_frame_of(town[0], data, [receptor["x"], receptor["y"]])
                receptors.append(receptor | {"x": x, "y": y})
    whole = {"receptors": receptors, "mode_sets": sets, "groups": None, "substances": []}
    return plants.plant(*sources) | whole | fields


def finished_town(world, who="reviewer"):
    """A tiny one with its Excel file, whatever the register holds."""
    town = town_of_files([plants.checked(mill({"0330": 0.1}))], 3, lambda _done: None)
    edges = {"west": 45, "south": 41.5, "east": 45.1, "north": 41.6}
    run = TownRun.objects.create(asked_by=world[who].user.membership.organisation, language="en", **edges)
    with mock.patch("review.town._work._town_of", return_value=town):
        jobs.call_workers(1)
        world.queue.work()
    start_file(run, "xlsx")
    world.queue.work()
    return run
