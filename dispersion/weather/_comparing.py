"""Which measurements the model can be compared with, and the plant's emission that would explain them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from dispersion.weather.runs import hour_of, model_of, modelled
from inventory._modes import most_at_once
from inventory.checks import gaussian
from inventory.document import Document, Measurement
from inventory.emissions import emissions_of
from inventory.paths import steps_of

# Below this part of the measured values, the plant's plumes have missed the places of measurement.
_LEAST_PART = 1e-6


def new_among(read: Sequence[Measurement], listed: Sequence[Measurement]) -> list[Measurement]:
    """Equal rows of one table are all kept, as two samplers may agree."""
    unmatched, new = Counter(listed), []
    for found in read:
        unmatched[found] -= 1
        if unmatched[found] < 0:
            new.append(found)
    return new


def left_out(document: Document) -> list[int]:
    """The indices of the calm and the incomplete ones."""
    return sorted({int(steps_of(finding.place)[2]) for finding in gaussian.measurements(document)})


def without_value(document: Document, faulty: Sequence[int]) -> list[int]:
    """The indices of the other ones that were made too close behind a stack in a wake."""
    sound = {i: m for i, m in enumerate(document.gaussian.measurements) if i not in faulty and document.buildings}
    models = {code: model_of(document, [code]) for code in {found.substance for found in sound.values()}}
    return [
        i
        for i, m in sound.items()
        if models[m.substance]._without_value(hour_of(m), np.array([[m.x, m.y, 0, 0]], dtype=float)).any()
    ]


def with_only(document: Document, measurements: Sequence[Measurement]) -> Document:
    return document.changed(gaussian=document.gaussian.model_copy(update={"measurements": tuple(measurements)}))


def own_and_explaining_g_s(document: Document, code: str) -> tuple[float, float | None]:
    """The neighbours emit as entered, so their part is taken off the measurements before the plant is scaled."""
    own = [found for found in document.gaussian.measurements if found.substance == code]
    document = with_only(document, own)
    emissions = [emission for emission in emissions_of(document) if emission.substance == code]
    g_s = most_at_once(emission for emission in emissions if not emission.source.neighbour)
    from_plant = sum(modelled(document.changed(sources=tuple(document.own_sources))))
    to_explain = sum(found.ug_m3 or 0.0 for found in own) - (sum(modelled(document)) - from_plant)
    return g_s, g_s * to_explain / from_plant if 0 <= _LEAST_PART * to_explain < from_plant else None
