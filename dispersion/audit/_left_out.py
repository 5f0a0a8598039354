"""What the legal method leaves out: upper floors, buildings and hollows. Each is read only where it is present."""

import hashlib
from math import sqrt

from pydantic import JsonValue

from inventory._buildings import GROUND_LAYER_M
from inventory.document import Document
from inventory.emissions import dispersed_codes
from inventory.shapes import is_binding, site_shape


def raised_receptors(document: Document) -> list[int]:
    raised = [i for i, receptor in enumerate(document.receptors) if (receptor.height_m or 0) > GROUND_LAYER_M]
    if not raised:
        return []
    site = site_shape(document)
    return [i for i in raised if is_binding(site, document.receptors[i])]


def stacks_in_wakes(document: Document) -> list[JsonValue]:
    """The numbers of the plant's own that emit something with a limit."""
    if not document.buildings:
        return []
    from dispersion.weather._wakes import in_wakes, influences  # The engine takes a second to load.

    codes = set(dispersed_codes(document))
    emitting = [s for s in document.own_sources if any(r.substance in codes for u in s.units for r in u.releases)]
    return [found.source for found in in_wakes(influences(document, emitting))]


def buildings_digest(document: Document) -> str:
    """Buildings outdate no result, so a stored trial must itself tell which ones it had."""
    shapes = [(building.height_m, building.outline) for building in document.buildings]
    return hashlib.sha256(repr(shapes).encode()).hexdigest()[:16]


def hollow_factor(relief: float) -> float:
    """Of every Xm: OND-86's rule for a hollow, as its example 4 applies it."""
    return 1.1 / sqrt(relief + 0.2)
