"""The highest total anywhere outside the fence. No limit is held there, but people may stand there."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dispersion.audit.totals import Entered
from dispersion.engine.areas import AreaSearch, Samples, sample_area
from dispersion.engine.ond86.search import MAP, Search
from dispersion.result import Highest, Place
from dispersion.scene import Scene
from inventory.shapes import site_shape

# No plume peaks farther than Xm from its source; a sum of them peaks not much farther.
REACH_IN_XM = 1.5
LEAST_REACH_M = 10.0
SAMPLES_PER_DISTANCE = 1.2
# A criterion whose rough top comes this close to the highest is searched in full.
RIVAL_SHARE = 0.7


class _RoughSearch(AreaSearch):
    """The ground is wide, and one figure is wanted of it: its samples lie far apart, and the climb does the rest."""

    @cached_property
    def samples(self) -> Samples:
        shapely.prepare(self.shape)
        sources = self.search.sources
        return sample_area(self.shape, sources.outline, SAMPLES_PER_DISTANCE, float(sources.packed.xm_m.min()))


def highest_outside_fence(entered: Entered) -> Highest | None:
    scene = entered.scene
    if not scene.criteria:
        return None
    site = site_shape(scene.document)
    found = list(_tops(scene, _reached(scene, site).difference(site)))
    for criterion in entered.result.criteria:
        known: list[Place | None] = [criterion.boundary, criterion.excess_beyond_line, *criterion.receptors]
        outside = (place for place in known if place and not shapely.contains_xy(site, place.x, place.y))
        found += [Highest(code=criterion.code, x=place.x, y=place.y, share=place.total_share) for place in outside]
    return max(found, key=lambda highest: highest.share)


def _reached(scene: Scene, site: BaseGeometry) -> BaseGeometry:
    """Each source that is far from the site, as a neighbour's may be, gets ground of its own."""
    emitters = scene.plant.sources.packed
    reach_m = emitters.radius_m + REACH_IN_XM * emitters.xm_m
    discs = shapely.buffer(shapely.points(emitters.centre), reach_m, quad_segs=3)
    around = site.buffer(LEAST_REACH_M, quad_segs=2)
    is_near = shapely.intersects(discs, around)
    near = shapely.GeometryCollection([around, *discs[is_near]]).convex_hull
    return shapely.union_all([near, *discs[~is_near]])


def _tops(scene: Scene, ground: BaseGeometry) -> Iterator[Highest]:
    plant, codes = scene.plant, list(scene.criteria)
    area = _RoughSearch(ground, Search(plant.sources, scene.winds, MAP))
    points = area.samples.points
    rough = area.search.worst(plant, points).total.max(axis=0)
    for criterion in np.flatnonzero(rough >= RIVAL_SHARE * rough.max()).tolist():
        top = scene.control.at(plant, criterion, *area.worst_places(plant, [criterion])[0])
        yield Highest(code=codes[criterion], x=top.x, y=top.y, share=top.total)
