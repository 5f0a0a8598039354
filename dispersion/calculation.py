"""From a checked document to its result and its fields."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.beyond import excesses_beyond_line
from dispersion.engine.control import Assessment, Exposure
from dispersion.engine.norms import Cut, equal_cut
from dispersion.engine.ond86.search import MAP, Progress, Search
from dispersion.grid import cells_of, grid_of
from dispersion.result import Contribution, CriterionResult, Norm, Obstacle, Place, ReceptorPlace, Result
from dispersion.scene import Scene
from dispersion.version import VERSION
from inventory.document import Document

# Told the stage's name and how much of it is done, from 0 to 1.
StageProgress = Callable[[str, float], None]

KEPT_CONTRIBUTORS = 5


def _unwatched(stage: str, done: float) -> None:
    pass


def _stage(progress: StageProgress, name: str) -> Progress:
    progress(name, 0.0)
    return lambda done: progress(name, done)


def calculate(document: Document, progress: StageProgress = _unwatched) -> Result:
    """The verdict and the norms. The document must have passed its checks."""
    scene, limit = Scene(document), document.site.limit
    criteria: tuple[CriterionResult, ...] = ()
    after_cut: tuple[CriterionResult, ...] = ()
    cut = Cut(np.ones(0), np.zeros(0, dtype=bool), [], [])
    if scene.criteria:
        before = scene.control.assess(scene.plant, progress=_stage(progress, "control"))
        criteria = criterion_results(scene, before, excesses_beyond_line(scene.control, scene.plant, limit))
        cut = equal_cut(scene.control, scene.plant, limit, before, _stage(progress, "norms"))
        if (cut.factors < 1).any():
            beyond = excesses_beyond_line(scene.control, scene.plant.scaled(cut.factors), limit)
            after_cut = criterion_results(scene, cut.after, beyond)
    codes = list(scene.criteria)
    return Result(
        version=VERSION,
        complies=all(criterion.complies for criterion in criteria),
        plumes=tuple(scene.plumes),
        criteria=criteria,
        norms=_norms(scene, cut),
        obstacles=tuple(Obstacle(code=codes[e.criterion], place=place_result(scene, e)) for e in cut.obstacles),
        after_cut=after_cut,
        grid=grid_of(document),
    )


def calculate_fields(document: Document, progress: StageProgress = _unwatched) -> Floats:
    """The total share as [criterion, row, column], in the order of the result's criteria."""
    scene, grid = Scene(document), grid_of(document)
    if not scene.criteria:
        return np.empty((0, grid.rows, grid.columns))
    search = Search(scene.plant.sources, scene.winds, MAP)
    totals = search.worst(scene.plant, cells_of(grid), progress=_stage(progress, "grid")).total
    return totals.T.reshape(-1, grid.rows, grid.columns)


def criterion_results(
    scene: Scene, assessments: Sequence[Assessment], beyond: dict[int, Exposure]
) -> tuple[CriterionResult, ...]:
    limit, receptors = scene.document.site.limit, scene.document.receptors
    return tuple(
        CriterionResult(
            code=code,
            limit=limit,
            complies=found.worst_binding.total <= limit,
            boundary=place_result(scene, found.on_line),
            receptors=tuple(
                ReceptorPlace(name=receptor.name, binding=bool(binding), **_place_fields(scene, exposure))
                for receptor, binding, exposure in zip(receptors, scene.control.binding, found.at_receptors, strict=True)
            ),
            excess_beyond_line=place_result(scene, beyond[index]) if index in beyond else None,
        )
        for index, (code, found) in enumerate(zip(scene.criteria, assessments, strict=True))
    )


def place_result(scene: Scene, exposure: Exposure, contributors: int | None = KEPT_CONTRIBUTORS) -> Place:
    return Place(**_place_fields(scene, exposure, contributors))


def _place_fields(scene: Scene, exposure: Exposure, contributors: int | None = KEPT_CONTRIBUTORS) -> dict[str, Any]:
    shares = exposure.shares / scene.plant.criteria[exposure.criterion].divisor
    by_source: Counter[tuple[str, bool]] = Counter()
    for index in np.flatnonzero(shares).tolist():
        plume = scene.dispersed[index]
        by_source[plume.source, plume.neighbour] += shares[index]
    return {
        "x": exposure.x,
        "y": exposure.y,
        "own_share": shares[~scene.plant.is_neighbour].sum(),
        "total_share": exposure.total,
        "wind_from_deg": exposure.from_deg,
        "wind_m_s": exposure.speed_m_s,
        "contributors": tuple(
            Contribution(source=source, share=share, neighbour=neighbour)
            for (source, neighbour), share in by_source.most_common(contributors)
        ),
    }


def _norms(scene: Scene, cut: Cut) -> tuple[Norm, ...]:
    keys = [(plume.source, plume.substance) for plume in scene.dispersed]
    factors = dict(zip(keys, cut.factors.tolist(), strict=True))
    refused = {key for key, is_refused in zip(keys, cut.refused, strict=True) if is_refused}
    amounts: dict[tuple[str, str], tuple[float, float]] = {}
    for plume in scene.plumes:
        key = (plume.source, plume.substance)
        if not plume.neighbour and key not in refused:
            g_s, t_year = amounts.get(key, (0.0, 0.0))
            amounts[key] = (g_s + plume.g_s, t_year + plume.t_year)
    norms = []
    for (source, substance), (g_s, t_year) in amounts.items():
        factor = factors.get((source, substance), 1.0)
        norms.append(Norm(source=source, substance=substance, g_s=g_s * factor, t_year=t_year * factor, factor=factor))
    return tuple(norms)
