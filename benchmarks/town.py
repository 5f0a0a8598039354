"""Many plants together: `zdg together` against one large plant, and the cost of the largest town."""

import json
import random
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from benchmarks.measuring import LARGE_WORKS, command, large_works, quickest_command, ratio, report
from dispersion.calculation import compile_engine
from dispersion.engine.ond86.search import CONTROL, Search
from dispersion.grid import cells_of
from review.town._from_files import town_of_files
from review.town._gathering import CELLS_ACROSS, MOST_PLANTS
from review.town._searching import TownSearch
from tests import plants

PLANTS, SOURCES, ACROSS_M = 200, 15, 12_000
SAMPLED_CELLS, SAMPLED_PLACES = 640, 64


def invented_plants(count: int) -> Iterator[dict[str, Any]]:
    """Each has 15 of the large plant's sources within about 200 m of its origin, and that plant's three receptors."""
    dice, works = random.Random(0), large_works()
    for number in range(count):
        sources = [
            source | {"geometry": {"type": "Point", "coordinates": [v / 3 for v in source["geometry"]["coordinates"]]}}
            for source in dice.sample(works["sources"], SOURCES)
        ]
        east, north = (dice.uniform(0, ACROSS_M) for _axis in range(2))
        origin = {"zone": 38, "easting": 494_000 + east, "northing": 4_594_000 + north}
        yield works | {"enterprise": {"name": f"Invented {number}", "utm": origin}, "sources": sources}


def run() -> None:
    compile_engine()
    _command()
    _with_modes()
    _largest_town()


def _with_processor_seconds(work: Callable[[], tuple[float, float]]) -> tuple[float, float, float]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return *work(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def _command(repeats: int = 5) -> None:
    one = ("calculate", LARGE_WORKS, "--json", "--fields")
    plant_s, _megabytes, plant_cpu_s = _with_processor_seconds(lambda: quickest_command(*one, repeats=repeats))
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.json") for number in range(PLANTS)]
        for file, data in zip(files, invented_plants(PLANTS), strict=True):
            file.write_text(json.dumps(data), encoding="utf-8")
        town_s, megabytes, cpu_s = _with_processor_seconds(lambda: command("together", *files, "--json", "--fields"))
    ratio(f"`zdg together` of {PLANTS} plants / `zdg calculate` of 300 sources", town_s, plant_s)
    ratio("  the same in processor time", cpu_s, plant_cpu_s / repeats)
    report("Peak memory of that command", f"{megabytes:.0f} MB")


def _taking_turns(data: dict[str, Any]) -> dict[str, Any]:
    first, second, *rest = data["sources"]
    pair = [source | {"units": [unit | {"mode_set": "Pair"} for unit in source["units"]]} for source in (first, first)]
    return data | {"mode_sets": [{"name": "Pair"}], "sources": [pair[0], pair[1] | {"number": second["number"]}, *rest]}


def _with_modes() -> None:
    """In every tenth plant two sources take turns, which brings nearly every substance to the search with modes."""
    plain, times = list(invented_plants(PLANTS)), []
    for listed in ([_taking_turns(data) if i % 10 == 0 else data for i, data in enumerate(plain)], plain):
        documents = [plants.checked(data) for data in listed]
        search = TownSearch(town_of_files(documents, CELLS_ACROSS, lambda _done: None))
        search.cells(slice(1))
        started = time.process_time()
        search.cells(slice(0, None, CELLS_ACROSS**2 // SAMPLED_CELLS))
        times.append(time.process_time() - started)
    ratio("The map with modes in every tenth plant / without", *times)


def _largest_town() -> None:
    """On a sample of its cells and receptors, scaled to all of them. A cell does not depend on the others."""
    documents = [plants.checked(data) for data in invented_plants(MOST_PLANTS)]
    started = time.process_time()
    town = town_of_files(documents, CELLS_ACROSS, lambda _done: None)
    report(f"{MOST_PLANTS:,} plants: the norms of all, in processor time", f"{time.process_time() - started:.0f} s")
    search, count = TownSearch(town), CELLS_ACROSS**2
    cells, grounds = slice(0, count, count // SAMPLED_CELLS), [place.ground for place in town.places[:SAMPLED_PLACES]]
    search.at(0, 0, 0)
    started = time.process_time()
    shares = search.cells(cells)
    whole_s = (time.process_time() - started) * count / shares.shape[1]
    report("  the map", f"{whole_s:.0f} s", f"from {shares.shape[1]} of {count:,} cells")
    started = time.process_time()
    at_places = search.exposures(grounds)
    whole_s = (time.process_time() - started) * len(town.places) / len(grounds)
    report("  the receptors", f"{whole_s:.0f} s", f"from {len(grounds)} of {len(town.places):,}")
    report("  peak memory", f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    _errors(search, at_places["share"], shapely.get_coordinates(grounds), "a receptor")
    _errors(search, shares[:, ::20].T, cells_of(town.grid)[cells][::20], "a cell")


def _errors(search: TownSearch, found: np.ndarray, points: np.ndarray, of_what: str) -> None:
    exact = Search(search.plant.sources, search.town.winds, CONTROL).worst(search.plant, points).total
    error = np.abs(found / exact - 1).max()
    report(f"  worst error of {of_what}, against 180 × 48 winds refined", f"{error:.2%}", f"{exact.size:,} values")
