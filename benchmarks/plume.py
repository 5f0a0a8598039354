"""The Gaussian model over a year, against a plain NumPy loop over hours and sources."""

import time
import tracemalloc

import numpy as np

from benchmarks.measuring import ratio, report, seconds
from tests import gaussian_reference as plain
from tests.dispersion.test_gaussian import hours_of, model_of, on_ground


def run() -> None:
    stacks, weather = plain.invented(20, 8760)
    east, north = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-2000, 2000, 41)] * 2))
    model, places, year = model_of(stacks), on_ground(east, north), hours_of(weather)

    def fast(hours: np.ndarray) -> np.ndarray:
        return model.statistics(hours, places, 98, np.array([np.inf]), lambda _done: None)[:3, 0]

    start = time.perf_counter()
    slow = np.array([sum(plain.concentration(stack, hour, east, north) for stack in stacks) for hour in weather])
    expected = np.array([slow.max(0), slow.reshape(365, 24, -1).mean(1).max(0), slow.mean(0)])
    ratio(
        "A year × 20 stacks × 41 × 41: plain loop / the model", time.perf_counter() - start, seconds(lambda: fast(year))
    )
    report("Worst error of the highest hour, day and mean", f"{np.abs(fast(year) / expected - 1).max():.3%}")
    peaks = []
    for hours in (year, hours_of(weather * 5)):
        tracemalloc.start()
        fast(hours)
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    report("Memory for five years / for one", f"{peaks[1] / peaks[0]:.2f} ×", f"{peaks[1]:.0f} MB / {peaks[0]:.0f} MB")
