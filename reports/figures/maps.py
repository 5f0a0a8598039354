"""The site plan, the situational map and the isoline maps."""

import re
from collections import Counter
from math import isinf
from typing import TYPE_CHECKING

import numpy as np
import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from dispersion.engine.arrays import Floats
from dispersion.grid import axes_of
from dispersion.result import CriterionResult, Grid, Place
from inventory._buildings import drawn_buildings
from inventory.document import Document, Plan, Receptor, Source
from inventory.files import content_of
from inventory.formatting import DASH, plain, share
from inventory.plan import placement
from inventory.shapes import ground_of, place_of, shape_of, site_shape, zone_of
from reports.figures.canvas import BLUE, GREY, INK, PURPLE, RED
from reports.figures.isolines import LIMIT_INK, colours_of, levels_of, scale_of
from reports.figures.legend import Scale
from reports.figures.sheet import NEAR_GAPS, Frame, Sheet
from reports.figures.underlay import plan_on_ground
from reports.fonts import width_em

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PLAN_MM, ISOLINES_MM = 159.0, 176.0
MANY_SOURCES = 60
# More of them get a table beside the site plan, and no key under each map.
MOST_SOURCES_IN_KEY = 16
LEVEL_PT = 6.3
DEEPEST_OUTLINE_M = 1000
# The site plan is widened for a building so near, or near enough for its wake to reach the site.
_BESIDE_SITE_M, _HEIGHTS_IN_WAKE = 30.0, 5
PICTURE_STRENGTH = 0.6
BANDS_OVER_PICTURE = 0.7
_BUILDING_FILL = "#c9ced4b0"
_ONLY_FUGITIVE = re.compile(r"(არაორგანიზებული|fugitive|неорганизованный)( წყარო| source| источник)?", re.IGNORECASE)
_NEIGHBOUR = re.compile("მეზობელ|neighbou?r", re.IGNORECASE)


def plan_frame(document: Document) -> Frame:
    ground = shapely.GeometryCollection([site_shape(document), *map(shape_of, document.own_sources)])
    buildings = ((shapely.Polygon(each.outline), each.height_m or 0.0) for each in drawn_buildings(document))
    near = (b for b, high_m in buildings if b.distance(ground) <= max(_BESIDE_SITE_M, _HEIGHTS_IN_WAKE * high_m))
    return Frame.around(shapely.GeometryCollection([ground, *near]).bounds, PLAN_MM, margin=0.12)


def site_plan(document: Document) -> "Figure":
    sheet = Sheet(plan_frame(document))
    sheet.axes.grid(color="#e3e7eb", linewidth=0.4)
    _draw_picture(sheet, document, (document.plan, document.situation), in_colour=True)
    _draw_plant(sheet, document, marker_pt=4.5 if len(document.sources) < MANY_SOURCES else 2.2)
    size = 7.5 if len(document.sources) < MANY_SOURCES else 4.5
    for source in document.sources:
        sheet.label(*_anchor(source), source.number, size=size)
    _name_buildings(sheet, document)
    _add_key(sheet, document)
    return sheet.finished()


def _name_buildings(sheet: Sheet, document: Document) -> None:
    """Where there is room left by the sources."""
    for building in drawn_buildings(document)[:MANY_SOURCES]:
        height = _("%(value)s m") % {"value": plain(building.height_m, 3)} if building.height_m else ""
        if words := ", ".join(filter(None, [building.name, height])):
            middle = shapely.Polygon(building.outline).representative_point()
            sheet.label(middle.x, middle.y, words, NEAR_GAPS, size=LEVEL_PT, color=INK)


def _add_key(sheet: Sheet, document: Document) -> None:
    if len(document.sources) <= MOST_SOURCES_IN_KEY:
        listed = zip(document.sources, _key_of(document), strict=True)
        sheet.legend.key = [entry for source, entry in listed if sheet.frame.shows(*_anchor(source))]


def _key_of(document: Document) -> list[tuple[str, str]]:
    """Each source's number and name. Sources that share a name are told apart by their units."""
    counts = Counter(source.name for source in document.sources)
    return [(source.number, source_name(source, counts[source.name] > 1)) for source in document.sources]


def source_name(source: Source, with_units: bool = False) -> str:
    """A source without an outlet is often named just "fugitive", so its units' names stand for it."""
    own = "" if _ONLY_FUGITIVE.fullmatch(source.name) else source.name
    units = dict.fromkeys(unit.name for unit in source.units if unit.name.casefold() not in own.casefold())
    name = ": ".join(filter(None, [own, ", ".join(units) if with_units or not own else ""])) or source.name or DASH
    is_marked = source.neighbour and not _NEIGHBOUR.search(name)
    return f"{name} ({_('a neighbour')})" if is_marked else name


def name_sources(sheet: Sheet, document: Document) -> None:
    """On a map of the surroundings, where only a few can be told apart."""
    for source in document.sources:
        if len(document.sources) <= MOST_SOURCES_IN_KEY:
            sheet.label(*_anchor(source), source.number, size=LEVEL_PT, color=BLUE)
        elif source.neighbour:
            sheet.label(*_anchor(source), source.number, NEAR_GAPS)
    _add_key(sheet, document)


def situation_frame(document: Document) -> Frame:
    shown = [_shown_ground(document, receptor) for receptor in document.receptors]
    ground = shapely.GeometryCollection([zone_of(site_shape(document)), *shown, *map(shape_of, document.sources)])
    return Frame.around(ground.bounds, PLAN_MM, margin=0.08)


def situation_map(document: Document) -> "Figure":
    sheet = Sheet(situation_frame(document))
    sheet.axes.grid(color="#e3e7eb", linewidth=0.4)
    draw_surroundings(sheet, document, in_colour=True)
    for number, receptor in enumerate(document.receptors, start=1):
        x, y = _shown_ground(document, receptor).representative_point().coords[0]
        if not sheet.label(x, y, f"{number}. {receptor.name}"):
            sheet.label(x, y, str(number))
    name_sources(sheet, document)
    return sheet.finished()


def _shown_ground(document: Document, receptor: Receptor) -> BaseGeometry:
    """Of a town that runs on for kilometres, the part that faces the plant."""
    site, ground = site_shape(document), ground_of(receptor)
    return ground & site.buffer(site.distance(ground) + DEEPEST_OUTLINE_M) if receptor.outline else ground


def isoline_frame(grid: Grid) -> Frame:
    xs, ys = axes_of(grid)
    return Frame.around((xs[0], ys[0], xs[-1], ys[-1]), ISOLINES_MM)


def isoline_map(document: Document, grid: Grid, criterion: CriterionResult, field: Floats) -> "Figure":
    sheet, limit = Sheet(isoline_frame(grid)), criterion.limit
    draw_surroundings(sheet, document)
    worst = criterion.boundary
    style = {"marker": "D", "markersize": 4.5, "markerfacecolor": "white", "markeredgecolor": INK}
    sheet.mark([(worst.x, worst.y)], _("Highest on the 500 m line"), **style)
    listed = zip(document.receptors, criterion.receptors, strict=True)
    tops = [(found.x, found.y) for receptor, found in listed if receptor.outline]
    sheet.mark(tops, _("Highest in an outline"), **style | {"marker": "s"})
    places: list[Place] = [worst, *criterion.receptors]
    for place in places:
        colour = RED if place.total_share > limit else INK
        sheet.label(place.x, place.y, share(place.total_share, limit), weight=600, color=colour)
    name_sources(sheet, document)
    if min(field.shape) > 1 and (levels := levels_of(field, limit)):
        draw_isolines(sheet, grid, field, levels, limit, _("Share of the MPC"))
    return sheet.finished()


def draw_isolines(sheet: Sheet, grid: Grid, field: Floats, levels: list[float], limit: float, unit: str) -> None:
    xs, ys = axes_of(grid)
    colours = colours_of(levels, limit)
    strength = BANDS_OVER_PICTURE if sheet.axes.images else 1.0
    sheet.axes.contourf(xs, ys, field, [*levels, float(np.max(field))], colors=colours, zorder=1, alpha=strength)
    inks = [LIMIT_INK if level == limit else GREY for level in levels]
    widths = [1.4 if level == limit else 0.45 for level in levels]
    lines = sheet.axes.contour(xs, ys, field, levels, colors=inks, linewidths=widths, zorder=2)
    for level, pieces in sorted(zip(levels, lines.allsegs, strict=True), key=lambda found: found[0] != limit):
        _label_isoline(sheet, max(pieces, key=len, default=np.empty((0, 2))), plain(level), levels.index(level))
    # Every map of a limit shows its whole scale, whichever bands it has itself.
    bands = dict(zip(levels, colours, strict=True)) if isinf(limit) else scale_of(limit)
    sheet.legend.scale = Scale(unit, bands, limit, strength)


def _label_isoline(sheet: Sheet, line: Floats, words: str, order: int) -> None:
    """On the line itself, at the first free place. Each level starts looking elsewhere."""
    half = width_em(words) * LEVEL_PT / 2 + 1
    for x, y in np.roll(line, order * len(line) // 5, axis=0)[:: max(len(line) // 40, 1)]:
        across, up = sheet.frame.on_sheet(x, y)
        if sheet.room.is_free(box := (across - half, up - 4.5, across + half, up + 4.5)):
            sheet.room.take(box)
            sheet.write(across, up, words, size=LEVEL_PT)
            return


def _anchor(source: Source) -> tuple[float, float]:
    shape = shape_of(source)
    spot = (
        shape.interpolate(0.5, normalized=True)
        if isinstance(shape, shapely.LineString)
        else shape.representative_point()
    )
    return spot.x, spot.y


def _draw_picture(sheet: Sheet, document: Document, choices: tuple[Plan, Plan], in_colour: bool) -> None:
    """The first that is placed. Pale, so that what is drawn on it stays readable, and grey under coloured bands."""
    frame = sheet.frame
    for picture in choices:
        if (matrix := placement(picture)) and picture.file in document.files:
            ground = (frame.west, frame.east, frame.south, frame.north)
            pixels = plan_on_ground(content_of(document, picture.file), matrix, ground, "RGB" if in_colour else "L")
            pale = pixels.point(lambda value: 255 - (255 - value) * PICTURE_STRENGTH).convert("RGB")
            sheet.axes.imshow(pale, extent=ground, aspect="auto", interpolation="none", zorder=0)
            sheet.credit(picture.credit)
            return


def _draw_plant(sheet: Sheet, document: Document, marker_pt: float) -> None:
    buildings = [shapely.Polygon(building.outline) for building in drawn_buildings(document)]
    sheet.fill(buildings, _("Building"), facecolor=_BUILDING_FILL, edgecolor=GREY, linewidth=0.5, zorder=2.4)
    if document.site.outline:
        sheet.outline([site_shape(document)], _("Fence"), color=INK, linewidth=1.0)
    shapes = [shape_of(source) for source in document.sources]
    spread = [shape for shape in shapes if shape.length]
    sheet.outline(spread, _("Line or area source"), color=BLUE, linewidth=marker_pt / 3.5)
    for is_neighbour, name, marker in ((False, _("Point source"), "o"), (True, _("Neighbour's source"), "X")):
        listed = zip(document.sources, shapes, strict=True)
        places = [
            _anchor(s) for s, shape in listed if s.neighbour == is_neighbour and (is_neighbour or not shape.length)
        ]
        size = max(marker_pt, 5.0 * is_neighbour)
        sheet.mark(
            places, name, marker=marker, markersize=size + 0.4, color=BLUE, markeredgecolor="white", markeredgewidth=0.4
        )


def draw_surroundings(sheet: Sheet, document: Document, in_colour: bool = False) -> None:
    _draw_picture(sheet, document, (document.situation, document.plan), in_colour)
    _draw_plant(sheet, document, marker_pt=3.0 if len(document.sources) < MANY_SOURCES else 1.3)
    sheet.outline([zone_of(site_shape(document))], _("500 m line"), color=INK, linewidth=0.9, linestyle=(0, (5, 2.5)))
    grounds = [ground_of(receptor) for receptor in document.receptors if receptor.outline]
    sheet.outline(grounds, _("Receptor's outline"), color=PURPLE, linewidth=1.2)
    places = [place_of(receptor) for receptor in document.receptors if not receptor.outline]
    sheet.mark(
        places, _("Receptor"), marker="^", markersize=5.5, color=INK, markeredgecolor="white", markeredgewidth=0.4
    )
