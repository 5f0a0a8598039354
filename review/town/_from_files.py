"""A town from project files. A file holds no norms, so each project is first calculated alone."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import compress

from dispersion.engine.cores import usable_cores
from dispersion.engine.norms import excesses
from dispersion.engine.ond86.search import Progress
from dispersion.permits import _factors, cut_by
from dispersion.scene import Scene
from inventory._filing_kinds import kind_of
from inventory.catalogue import bundled_groups, bundled_stations, bundled_substances
from inventory.document import Document, Utm
from inventory.measures.applying import after_measures
from review.town._gathering import Catalogues, Gathering, Permitted, left_out
from review.town._town import Town

# A plume can pass its Cm by a few millionths, since formula 6.30 peaks just below Um.
_ABOVE_CM = 1.001


def town_of_files(documents: Sequence[Document], cells_across: int, progress: Progress) -> Town:
    """Its coordinates are those of the first plant that counts. Those that count must have passed their checks."""
    missing = [left_out(key, document) for key, document in enumerate(documents)]
    keys = [key for key, reason in enumerate(missing) if not reason]
    counted = [documents[key] for key in keys]
    stations = {climate.station: climate for climate, _town, _doubt in bundled_stations()}
    origin = counted[0].enterprise.utm if counted else Utm()
    gathering = Gathering(origin, Catalogues(bundled_substances(), bundled_groups(), stations))
    progress(0)
    pool = ThreadPoolExecutor(usable_cores())
    try:
        for done, plant in enumerate(pool.map(_permitted, keys, counted), start=1):
            gathering.add(plant)
            progress(done / len(keys))
    finally:
        pool.shutdown(cancel_futures=True)
    return gathering.town(filter(None, missing), cells_across)


def _permitted(key: int, document: Document) -> Permitted:
    """Only the work that its norms need: no margins, no audit, and no search where even the sum of all Cm complies."""
    if not kind_of(document).has_dispersion or not (scene := Scene(after_measures(document))).criteria:
        return Permitted(key, document, {})
    plant, limit = scene.plant, document.site.limit
    if all(plant.total(i, _ABOVE_CM * plant.peak_share) <= limit for i in range(len(plant.criteria))):
        return Permitted(key, document, {})
    found = scene.control.assess(plant)
    if not excesses(found, limit):
        return Permitted(key, document, {})
    cut = cut_by(document.norms.method, scene, found, lambda _done: None)
    refused = {plume.substance for plume in compress(scene.dispersed, cut.refused)}
    factors = {outlet: factor for outlet, factor in _factors(scene, cut).items() if outlet[1] not in refused}
    return Permitted(key, document, factors, refused)
