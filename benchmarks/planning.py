"""The cheapest set of measures: its time beside one calculation of the control points, and trying every set."""

from functools import partial
from statistics import median

from benchmarks.measuring import ratio, report, seconds
from dispersion.calculation import control_points
from dispersion.planning.planner import Planner, cheapest_plan
from tests import measures, plants

TIMED_PLANTS = 12
TRIED_PLANTS = 60


def _speed(title: str, excess: float, shapes: bool) -> None:
    pairs = []
    for seed in range(TIMED_PLANTS):
        document = plants.checked(measures.failing_plant(seed, 20, 40, excess, shapes))
        pairs.append((seconds(partial(cheapest_plan, document), 2), seconds(partial(control_points, document))))
    ratio(f"{title}: the median plan / control points", *map(median, zip(*pairs, strict=True)))
    ratio(f"{title}: the slowest plan / control points", *max(pairs))


def _disagreements(seed: int) -> int:
    document = plants.checked(measures.failing_plant(seed, 4, 8, 1.2 + seed % 4 * 0.4, shapes=seed % 3 == 0))
    totals, planner = measures.every_set(document), Planner(document)
    return sum(
        planner.plan(lifted).chosen not in measures.best_sets(document, totals, lifted) for lifted in (False, True)
    )


def run() -> None:
    _speed("Points at 1.5 MPC", 1.5, shapes=False)
    _speed("Any shapes at 2 MPC", 2, shapes=True)
    _speed("Any shapes at 6 MPC", 6, shapes=True)
    wrong = sum(map(_disagreements, range(TRIED_PLANTS)))
    report("Plans that trying every set betters", str(wrong), f"of {2 * TRIED_PLANTS}")
