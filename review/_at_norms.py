"""A plant as it counts beside others: at its norms, and in another plant's coordinates. It needs no models."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely

from inventory import earth
from inventory.document import Document, Release, Source, Utm
from inventory.emissions import emissions_of
from inventory.measures.applying import after_measures

# By source and substance: the part of the entered emission that the norm allows. Without an entry, all of it.
Factors = Mapping[tuple[str, str], float]


def moved(shapes: Any, origin: Utm, target: Utm) -> Any:
    """By way of the earth, since the grids of two zones differ in their north and their scale."""
    return shapely.transform(shapes, lambda xy: np.column_stack(earth.on_site(target, *earth.on_earth(origin, *xy.T))))


def sources_at_norms(document: Document, factors: Factors, set_names: Mapping[str, str]) -> Iterator[Source]:
    """Its own sources, with every mode emitting what the norms allow, and its sets under these names."""
    plant = after_measures(document)
    releases: dict[int, list[Release]] = defaultdict(list)
    for emission in emissions_of(plant):
        factor = 1.0 if emission.is_salvo else factors.get((emission.source.number, emission.substance), 1.0)
        g_s = emission.rate_g_s * factor
        settling = min(max(emission.settling, 1.0), 3.0)  # An inventory's is not checked.
        release = Release(substance=emission.substance, g_s=g_s, t_year=0, settling=settling)
        releases[id(emission.unit)].append(release)
    for source in plant.own_sources:
        units = (
            unit.model_copy(
                update={"releases": tuple(releases[id(unit)]), "mode_set": set_names.get(unit.mode_set, "")}
            )
            for unit in source.units
        )
        yield source.model_copy(update={"units": tuple(units)})
