"""A settlement of which a dossier gives only the distance."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from django.utils.translation import gettext as _

from dispersion.engine.arrays import Floats
from dispersion.engine.ond86.search import SURVEY, Search
from dispersion.scene import Scene
from inventory.document import Document, Receptor, Site
from inventory.shapes import ZONE_M, nearest_settlement, site_shape
from review.outside.printed import Entry

PLACES_ON_RING = 180


@dataclass(frozen=True)
class Ring:
    """The places at that distance, and each criterion's total at them."""

    places: Floats
    totals: dict[str, Floats]
    _own: dict[str, Floats] = field(default_factory=dict)  # without the background and the neighbours


def ring_of(document: Document) -> Ring | None:
    distance_m = document.enterprise.settlement_distance_m
    if distance_m is None or nearest_settlement(document) or not (scene := Scene(document)).criteria:
        return None
    line = site_shape(document).buffer(max(distance_m, 1.0)).exterior
    turns = np.arange(PLACES_ON_RING) / PLACES_ON_RING
    places = shapely.get_coordinates(shapely.line_interpolate_point(line, turns, normalized=True))
    totals, site = _totals_at(scene, places), document.site
    if site.population or site.background_mg_m3 or len(document.own_sources) < len(document.sources):
        alone = Scene(document.changed(sources=tuple(document.own_sources), site=Site(population=0)))
        return Ring(places, totals, _totals_at(alone, places))
    return Ring(places, totals, totals)


def _totals_at(scene: Scene, places: Floats) -> dict[str, Floats]:
    found = Search(scene.plant.sources, scene.winds, SURVEY).worst(scene.plant, places).total
    return {code: found[:, i] for i, code in enumerate(scene.criteria)}


def house_in_excess(document: Document, ring: Ring, entries: Sequence[Entry]) -> Receptor | None:
    """Where the limit is exceeded on every side, or annex 8 itself says so, the verdict must not wait for the side.

    The house stands where the total is nearest to the printed share, or else where it is lowest.
    """
    limit = document.site.limit
    printed = {entry.code: figure.value for entry in entries if (figure := entry.figures.get("settlement"))}
    wanted = {
        code: float(np.clip(printed.get(code, 0), totals.min(), totals.max())) for code, totals in ring.totals.items()
    }
    code = max(wanted, key=wanted.__getitem__)
    if wanted[code] <= limit or (document.enterprise.settlement_distance_m or 0) > ZONE_M:
        return None
    totals = ring.totals[code]
    x, y = ring.places[np.argmin(np.where(totals > limit, abs(totals - wanted[code]), np.inf))].round(1).tolist()
    return Receptor(name=_("The nearest settlement, in an assumed direction"), x=x, y=y, kind="settlement")
