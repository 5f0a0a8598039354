"""From the engine's factors to each source's norms."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dispersion.engine.control import Assessment
from dispersion.engine.least_cut import Terms, least_cut
from dispersion.engine.norms import Cut, equal_cut
from dispersion.engine.ond86.search import Progress
from dispersion.needed_cleaning import allowing_for_settling
from dispersion.result import Norm
from dispersion.scene import Scene
from inventory.emissions import Emission


def cut_by(method: str, scene: Scene, before: Sequence[Assessment], progress: Progress) -> Cut:
    document = scene.document
    if method == "equal":
        return equal_cut(scene.control, scene.plant, document.site.limit, before, progress)
    floors = {source.number: 1 - source.max_cut_percent / 100 for source in document.sources}
    factors: dict[tuple[str, str], int] = {}
    terms = Terms(
        factor=np.array([factors.setdefault((p.source, p.substance), len(factors)) for p in scene.dispersed]),
        cost=np.array([plume.g_s for plume in scene.dispersed]) / scene.mpc_mg_m3[scene.plant.substance],
        floor=np.array([floors[plume.source] for plume in scene.dispersed]),
    )
    return least_cut(scene.control, scene.plant, document.site.limit, before, terms, progress)


def norms_of(scene: Scene, cut: Cut | None) -> tuple[Norm, ...]:
    """Without a cut, the emissions as entered."""
    keys = [(plume.source, plume.substance) for plume in scene.dispersed]
    factors = dict(zip(keys, cut.factors.tolist(), strict=True)) if cut else {}
    refused = {keys[i] for i in np.flatnonzero(cut.refused)} if cut else set()
    emitted: dict[tuple[str, str], list[Emission]] = defaultdict(list)
    for emission in scene.emissions:
        if not emission.source.neighbour and (emission.source.number, emission.substance) not in refused:
            emitted[emission.source.number, emission.substance].append(emission)
    norms = tuple(_norm(emissions, factors.get(key, 1.0)) for key, emissions in emitted.items())
    return allowing_for_settling(scene, norms) if cut else norms


def _norm(emissions: list[Emission], factor: float) -> Norm:
    g_s, generated = sum(e.g_s for e in emissions), sum(e.generated_g_s for e in emissions)
    factor = factor if g_s else 1.0
    return Norm(
        source=emissions[0].source.number,
        substance=emissions[0].substance,
        g_s=g_s * factor,
        t_year=sum(emission.t_year for emission in emissions) * factor,
        factor=factor,
        cleaning_percent=100 * (1 - g_s / generated) if generated else 0.0,
        needed_cleaning_percent=100 * (1 - factor * g_s / generated) if factor < 1 else None,
    )


def kept_g_s_over_mpc(scene: Scene, norms: Sequence[Norm]) -> float:
    """What the least cut makes greatest."""
    dispersed = (norm for norm in norms if norm.substance in scene.substances)
    return float(sum(norm.g_s / scene.mpc_mg_m3[scene.substances[norm.substance]] for norm in dispersed))
