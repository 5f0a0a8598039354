"""The Gaussian model over a year, against a plain NumPy loop over hours and sources, and with buildings."""

import time
import timeit
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from benchmarks.measuring import ratio, report, seconds
from dispersion.engine.gaussian._buildings import Building
from dispersion.engine.gaussian.model import Model
from tests import gaussian_reference as plain
from tests.dispersion.test_gaussian import hours_of, model_of, on_ground


def _processor_s(work: Callable[[], object]) -> float:
    """The least of three runs."""
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def run() -> None:
    stacks, weather = plain.invented(20, 8760)
    east, north = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-2000, 2000, 41)] * 2))
    model, places, year = model_of(stacks), on_ground(east, north), hours_of(weather)

    def fast(hours: np.ndarray, model: Model = model) -> np.ndarray:
        return model.statistics(hours, places, 98, np.array([np.inf]), lambda _done: None)[:3, 0]

    start = time.perf_counter()
    slow = np.array([sum(plain.concentration(stack, hour, east, north) for stack in stacks) for hour in weather])
    expected = np.array([slow.max(0), slow.reshape(365, 24, -1).mean(1).max(0), slow.mean(0)])
    ratio(
        "A year × 20 stacks × 41 × 41: plain loop / the model", time.perf_counter() - start, seconds(lambda: fast(year))
    )
    report("Worst error of the highest hour, day and mean", f"{np.abs(fast(year) / expected - 1).max():.3%}")
    for name, height_m in (("12 m", lambda _stack_m: 12.0), ("as high as its stack", lambda stack_m: stack_m)):
        halls = [Building(shapely.box(x - 25, y - 15, x + 25, y + 15), height_m(h)) for x, y, h, *_rest in stacks]
        with_s, without_s = (
            _processor_s(partial(fast, year, each)) for each in (replace(model, buildings=halls), model)
        )
        ratio(f"20 buildings, each {name} / none", with_s, without_s)
    peaks = []
    for hours in (year, hours_of(weather * 5)):
        tracemalloc.start()
        fast(hours)
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    report("Memory for five years / for one", f"{peaks[1] / peaks[0]:.2f} ×", f"{peaks[1]:.0f} MB / {peaks[0]:.0f} MB")
