"""The Gaussian model on a receptor that is an outline: each statistic at its own highest place."""

from collections.abc import Callable
from math import ceil
from typing import Any

import numpy as np
import shapely

from dispersion.engine.areas import SAMPLES_PER_DISTANCE_IN_ONE_PLUME, sample_area
from dispersion.engine.arrays import Floats
from dispersion.engine.gaussian.model import Model
from inventory._buildings import GROUND_LAYER_M
from inventory.document import Receptor
from inventory.shapes import ground_of, place_of

NEAREST_M = 50.0
# A stable hour's plume is a twenty-fifth of its distance wide, so one hour is searched far more closely than all.
SAMPLES_PER_DISTANCE_IN_ONE_HOUR = 60
ZOOMS = 3
HOURS_FOLLOWED = 6
_FLOOR_M, _MOST_FLOORS = 3.0, 10
_AROUND = np.mgrid[-4:5, -4:5].reshape(2, -1).T / 4


def places_of(receptor: Receptor, points: Floats | None = None) -> Floats:
    """Rows of x, y, height and ground level: the receptor's own place, or the given points at its height."""
    points = np.array([place_of(receptor)]) if points is None else points
    levels = (receptor.height_m or 0.0, np.nan if receptor.ground_m is None else receptor.ground_m)
    return np.column_stack([points, np.tile(levels, (len(points), 1))])


def survey_places(model: Model, receptor: Receptor) -> Floats:
    samples = sample_area(ground_of(receptor), _sources_of(model), SAMPLES_PER_DISTANCE_IN_ONE_PLUME, NEAREST_M)
    return places_of(receptor, samples.points)


def highest_in_outline(
    model: Model, hours: Any, receptor: Receptor, survey: Floats, statistics: Callable[[Floats], Floats]
) -> Floats:
    """[statistic, substance], from the survey's [statistic, substance, place], whose last row is the worst hour."""
    ground = ground_of(receptor)
    close = sample_area(ground, _sources_of(model), SAMPLES_PER_DISTANCE_IN_ONE_HOUR, NEAREST_M)
    peaks = []
    for substance, order in enumerate(np.argsort(-survey[0], axis=1)):
        for hour in list(dict.fromkeys(survey[-1, substance, order].astype(int)))[:HOURS_FOLLOWED]:
            one = hours[hour : hour + 1]
            best = model.hourly(one, places_of(receptor, close.points))[0, substance].argmax()
            point, reach_m = close.points[best], close.spacing_m[best]
            for _zoom in range(ZOOMS):
                ways = shapely.shortest_line(ground, shapely.points(point + reach_m * _AROUND))
                around = shapely.get_coordinates(ways)[::2]
                point = around[model.hourly(one, places_of(receptor, around))[0, substance].argmax()]
                reach_m /= 4
            peaks.append(point)
    found = np.concatenate([survey, statistics(places_of(receptor, np.array(peaks)))], axis=2)
    highest: Floats = found.max(axis=2)
    highest[-1] = np.take_along_axis(found[-1], found[0].argmax(axis=1)[:, None], axis=1)[:, 0]
    return highest


def _highest_below(model: Model, hours: Any, top: Receptor, statistics: Callable[[Floats], Floats]) -> list[Floats]:
    """[statistic, substance] on each floor below a top floor. A low source's plume may pass under that floor."""
    top_m = top.height_m or 0.0
    count = min(ceil(top_m / _FLOOR_M), _MOST_FLOORS) if top_m > GROUND_LAYER_M else 0
    floors = [top.model_copy(update={"height_m": top_m * i / count}) for i in range(count)]
    if not top.outline:
        return list(np.moveaxis(statistics(np.vstack([*map(places_of, floors)])), 2, 0)) if floors else []
    return [highest_in_outline(model, hours, on, statistics(survey_places(model, on)), statistics) for on in floors]


def _sources_of(model: Model) -> shapely.GeometryCollection:
    return shapely.GeometryCollection([emitter.shape for emitter in model.emitters])
