"""How tall a map is at most, known without drawing it. It is shorter where a sign or a source lies outside it."""

from dispersion.result import Grid
from inventory.document import Document
from inventory.shapes import shape_of
from reports.figures.legend import _key_lines, legend_mm
from reports.figures.maps import MOST_SOURCES_IN_KEY, _key_of, isoline_frame, plan_frame, situation_frame


def site_plan_mm(document: Document) -> float:
    return plan_frame(document).height_mm + _legend_mm(document, _signs_of_plant(document), has_scale=False)


def situation_map_mm(document: Document) -> float:
    return situation_frame(document).height_mm + _legend_mm(document, _signs_around(document), has_scale=False)


def value_map_mm(document: Document, grid: Grid, has_gaps: bool = False) -> float:
    return isoline_frame(grid).height_mm + _legend_mm(document, _signs_around(document) + has_gaps, has_scale=True)


def isoline_map_mm(document: Document, grid: Grid) -> float:
    highest_places = 1 + any(receptor.outline for receptor in document.receptors)
    signs = _signs_around(document) + highest_places
    return isoline_frame(grid).height_mm + _legend_mm(document, signs, has_scale=True)


def _signs_of_plant(document: Document) -> int:
    has_fence = bool(document.site.outline)
    has_spread = any(shape_of(source).length for source in document.sources)
    has_points = any(not shape_of(source).length for source in document.own_sources)
    has_neighbours = any(source.neighbour for source in document.sources)
    return has_fence + has_spread + has_points + has_neighbours + bool(document.buildings)


def _signs_around(document: Document) -> int:
    kinds_of_receptor = {bool(receptor.outline) for receptor in document.receptors}
    return _signs_of_plant(document) + 1 + len(kinds_of_receptor)  # The one is the 500 m line.


def _legend_mm(document: Document, signs: int, has_scale: bool) -> float:
    key = _key_of(document) if len(document.sources) <= MOST_SOURCES_IN_KEY else []
    return legend_mm(has_scale, signs, len(_key_lines(key)))
