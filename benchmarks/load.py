"""Thirty people at once, on loopback, with 25 plants in the register and with 2,500."""

import json
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode

import numpy as np

from benchmarks.measuring import ratio, report
from tests.deployment import deployed
from tests.services import MISSING

SECONDS = 45
LONGEST_PAUSE_S = 4
TOKEN = "0" * 32


def _work(port: int, session: str, project: int | None, seconds: float) -> list[tuple[str, float, bool]]:
    dice, timed, end = random.Random(project or session), [], time.monotonic() + seconds
    pages = [("list", "/queue/", None), ("list", "/register/", None), ("list", "/register/?substance=301", None)]
    if project:
        form, saved = f"/projects/{project}/enterprise/", {"enterprise__name": "Invented", "first_year": 2027}
        pages = [("list", "/projects/", None), ("edit", f"/projects/{project}/sheets/releases/", None)]
        pages += [("edit", form, None), ("edit", form, saved), ("list", "/register/", None)]
    headers = {"Cookie": f"sessionid={session}; csrftoken={TOKEN}", "X-CSRFToken": TOKEN}
    headers["Content-Type"] = "application/x-www-form-urlencoded"
    for kind, path, data in cycle(pages):
        time.sleep(dice.uniform(0, LONGEST_PAUSE_S))
        if time.monotonic() > end:
            break
        start, connection = time.perf_counter(), HTTPConnection("127.0.0.1", port, timeout=30)
        body = urlencode(data | {"enterprise__phone": dice.random()}) if data else None
        connection.request("POST" if data else "GET", path, body, headers)
        with connection.getresponse() as response:
            response.read()
            timed.append((kind, time.perf_counter() - start, response.status == (302 if data else 200)))
        connection.close()
    return timed


def run() -> None:
    if MISSING:
        return report("Skipped: not installed", "", ", ".join(MISSING))
    runs = []
    with tempfile.TemporaryDirectory() as folder, deployed(Path(folder), ZDG_ADDRESS="http://127.0.0.1") as zdg:
        for plants in (25, 2500):
            people = json.loads(zdg.python(f"from benchmarks.plants_in_register import fill; fill({plants})"))
            for seconds in (10, SECONDS):  # The first round warms the server.
                with ThreadPoolExecutor(len(people)) as pool:
                    timed = [pool.submit(_work, zdg.port, *person, seconds) for person in people]
            runs.append([request for person in timed for request in person.result()])
    for kind in ("list", "edit"):
        few, many = (float(np.percentile([s for found, s, _is_right in timed if found == kind], 95)) for timed in runs)
        ratio(f"95th percentile of {kind} pages: 2,500 plants / 25", many, few)
    requests = [is_right for timed in runs for _kind, _s, is_right in timed]
    return report("Failed requests", str(requests.count(False)), f"of {len(requests)}")
