"""The maps' fields when every source emits its norm. They follow from a stored result, so none need be stored."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dispersion.engine.arrays import Floats
from dispersion.engine.ond86.search import MAP, Search
from dispersion.grid import cells_of
from dispersion.result import Result
from dispersion.scene import Scene
from inventory.document import Document


def fields_at_norms(document: Document, result: Result, codes: Sequence[str]) -> dict[str, Floats]:
    """The total share as [row, column] for each of these criteria. A neighbour is never cut."""
    scene, grid = Scene(document), result.grid
    factors = {(norm.source, norm.substance): norm.factor for norm in result.norms}
    scaled = scene.plant.scaled(np.array([factors.get((p.source, p.substance), 1.0) for p in scene.dispersed]))
    plant = replace(scaled, criteria=[scene.criteria[code] for code in codes])
    totals = Search(plant.sources, scene.winds, MAP).worst(plant, cells_of(grid)).total
    return dict(zip(codes, totals.T.reshape(-1, grid.rows, grid.columns), strict=True))
