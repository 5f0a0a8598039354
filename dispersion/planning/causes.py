"""Which sources cause a plant's excess, and the measures proposed for them."""

from collections import defaultdict

import numpy as np

from dispersion.engine.norms import excesses
from dispersion.scene import Scene
from inventory.checks.limits import MOST_MEASURES
from inventory.document import Document, Measure
from inventory.measures.applying import as_entered
from inventory.measures.proposals import proposals_for

# A source causes an excess if it brings this much of the limit to a place that breaks it.
LEAST_PART = 0.01
MOST_SOURCES = 100


def causes_of_excess(document: Document) -> dict[str, set[str]]:
    """The substances at fault, by the source's number. The source that brings most comes first."""
    scene, limit = Scene(as_entered(document)), document.site.limit
    worst = excesses(scene.control.assess(scene.plant), limit) if scene.criteria else []
    if not worst:
        return {}
    spots = [*worst, *scene.control.spots_above(scene.plant, [exposure.criterion for exposure in worst], limit)]
    shares = np.max([scene.control.shares_at(scene.plant, spot) for spot in spots], axis=0)
    brought: dict[tuple[str, str], float] = defaultdict(float)
    for plume, share in zip(scene.dispersed, shares.tolist(), strict=True):
        if not plume.neighbour:
            brought[plume.source, plume.substance] += share
    causes: dict[str, set[str]] = {}
    for (number, code), share in sorted(brought.items(), key=lambda item: -item[1]):
        if share >= LEAST_PART * limit and (number in causes or len(causes) < MOST_SOURCES):
            causes.setdefault(number, set()).add(code)
    return causes


def new_proposals(document: Document) -> list[Measure]:
    """For the plant as entered, without those that the project lists already."""
    sources = {source.number: source for source in document.sources}
    listed = {_effect(measure) for measure in document.measures}
    proposed = [
        measure
        for number, codes in causes_of_excess(document).items()
        for measure in proposals_for(document, sources[number], codes)
        if _effect(measure) not in listed
    ]
    return proposed[: max(MOST_MEASURES - len(document.measures), 0)]


def _effect(measure: Measure) -> tuple[object, ...]:
    efficiency = measure.cleaning.percent if measure.cleaning else None
    return measure.source, measure.unit, measure.height_m, efficiency, measure.reduction_percent


def with_proposals(document: Document) -> Document:
    """A project that lists no measures gets them."""
    return document if document.measures else document.changed(measures=tuple(new_proposals(document)))
