"""What the benchmarks share."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

LARGE_WORKS = Path(__file__).with_name("large-works.json")


def large_works() -> dict[str, Any]:
    return json.loads(LARGE_WORKS.read_text(encoding="utf-8"))


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The quickest of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def command(*arguments: object) -> tuple[float, float]:
    """The seconds and the peak megabytes of one `zdg` command."""
    start = time.perf_counter()
    whole = [sys.executable, "-m", "emissions_app", *map(str, arguments)]
    with subprocess.Popen(whole, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{whole} failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def report(what: str, figure: str, detail: str = "") -> None:
    print(f"  {what:<58} {figure:>10}  {detail}", flush=True)


def ratio(what: str, top_s: float, bottom_s: float) -> None:
    times = top_s / bottom_s
    report(what, f"{times:,.{0 if times > 50 else 2}f} ×", f"{top_s:.4g} s / {bottom_s:.4g} s")
