"""Every route that takes a POST is sent something valid, through all the middleware, and its effect is read back.

The cases are in this folder, by subject. Each table maps a function that sets the scene to the cases that start there.
"""

import traceback
from collections import defaultdict
from contextlib import contextmanager
from copy import copy

import pytest
from django.core.cache import cache
from django.db import transaction

from tests.conftest import with_token
from tests.emissions_app.posts import (
    accounts,
    annual_forms,
    api,
    libraries,
    logs,
    projects,
    results,
    review,
    sources,
    towns,
)
from tests.emissions_app.posts.scene import PARAMETERS, Scene

TABLES = [
    subject.CASES
    for subject in (accounts, projects, sources, results, libraries, logs, annual_forms, review, towns, api)
]


@contextmanager
def undone_afterwards(scene):
    inner, waiting = copy(scene), list(scene.world.queue)
    inner.keys = dict(scene.keys)
    try:
        with transaction.atomic():
            yield inner
            transaction.set_rollback(True)
    finally:
        scene.world.queue[:] = waiting
        cache.clear()


@contextmanager
def noting_failure(name, failures):
    try:
        yield
    except Exception as problem:
        place = traceback.extract_tb(problem.__traceback__)[-1]
        failures.append(f"{name}: {problem!r:.600} ({place.name}, line {place.lineno})")


@pytest.mark.slow
@pytest.mark.parametrize(
    "language",
    [pytest.param("ka", marks=pytest.mark.either_database), pytest.param("en", marks=pytest.mark.one_database)],
)
def test_every_post_has_its_effect(world, language):
    """The whole run gives each database one language."""
    by_start, failures = defaultdict(list), []
    for table in TABLES:
        for start, cases in table.items():
            by_start[start] += cases
    for start, cases in by_start.items():
        with noting_failure(start.__name__, failures), undone_afterwards(Scene(world, language)) as scene:
            start(scene)
            for case in cases:
                with noting_failure(f"{start.__name__}: {case}", failures), undone_afterwards(scene) as own:
                    case.run(own)
    assert not failures, "\n".join(failures)


def test_every_route_that_takes_a_post_has_a_case(editor):
    """A view answers 405 to a method that it does not take, before it looks for anything that its address names."""
    scene, taken = Scene(None, "en"), set()
    names = {name for parameters in PARAMETERS.values() for name in parameters}
    scene.keys = dict.fromkeys(names, 1) | {"kind": "filed"}
    with_token(editor)
    for route in sorted(PARAMETERS, key=lambda route: route in ("token", "sign-out")):
        for method in ("post", "put", "patch", "delete") if route.startswith("api-") else ("post",):
            if getattr(editor, method)(scene.address(route)).status_code != 405:
                taken.add((route, method))
    cases = [case for table in TABLES for listed in table.values() for case in listed]
    assert taken == {(case.route, getattr(case, "method", "post")) for case in cases}
