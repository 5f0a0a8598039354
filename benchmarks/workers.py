"""One large job on one real worker and on two, each held to a core of its own."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

from accounts.models import Organisation
from benchmarks.measuring import large_works, ratio, report
from dispersion import services
from dispersion.models import Calculation
from inventory.services import create_project
from inventory.storage import Stored, load
from tests import plants
from tests.processes import wait_until


def run() -> None:
    data = large_works()
    data["grid"] |= {"step_m": 20, "columns": 201, "rows": 201}
    stored = load(create_project(Organisation.objects.create(), plants.draft(data)))
    timed = []
    with ExitStack() as workers:
        for core in sorted(os.sched_getaffinity(0))[:2]:
            workers.enter_context(_worker(core))
            _calculated(stored)  # The new worker loads the engine.
            timed.append(_calculated(stored))
    (one_s, one), (two_s, two) = timed
    ratio("201 × 201 cells on one worker / on two", one_s, two_s)
    report("Largest difference between their fields", f"{np.abs(one - two).max():g}")


@contextmanager
def _worker(core: int) -> Iterator[None]:
    command = f"taskset -c {core} {sys.executable} -m celery -A emissions_app worker --concurrency 1"
    with subprocess.Popen(command.split(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()


def _calculated(stored: Stored) -> tuple[float, np.ndarray]:
    start, key = time.perf_counter(), services.start_calculation(stored).pk
    wait_until(lambda: not services.latest(stored.project).state.is_unfinished, 300)
    return time.perf_counter() - start, Calculation.objects.get(pk=key).fields
