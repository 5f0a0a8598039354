"""A map sheet: axes in metres at one scale, a north arrow, a scale bar, labels and a legend."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from shapely.geometry.base import BaseGeometry

from inventory.formatting import plain
from reports.figures._wrapping import wrapped
from reports.figures.canvas import FONT_PT, GREY, INK, MM_IN_INCH, blank, tick_text
from reports.figures.labels import Box, Room
from reports.figures.legend import WIDTH_MM, Legend
from reports.fonts import width_em
from reports.signs import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PT_IN_MM = 72 / MM_IN_INCH
NEAR_GAPS = (4.5, 8.0)
ALL_GAPS = (*NEAR_GAPS, 14.0, 22.0, 32.0, 45.0, 62.0)
LONGEST_LABEL = 34
CREDIT_PT = 5.5
_LETTER_EM = 0.75
_OSM_COPYRIGHT = "openstreetmap.org/copyright"


@dataclass(frozen=True)
class Frame:
    """Which ground a map shows, and where on the sheet. The legend stands under it."""

    west: float
    south: float
    east: float
    north: float
    longest_side_mm: float

    WIDTH_MM = 175.0
    LEFT_MM, BOTTOM_MM, TOP_MM, LEGEND_MM = 15.0, 10.0, 2.0, 1.0

    @classmethod
    def around(cls, bounds: Box, longest_side_mm: float, margin: float = 0.0) -> "Frame":
        """Widened where the ground is too narrow for a map, or would not fill the sheet's width."""
        west, south, east, north = bounds
        span = max(east - west, north - south, 20.0)
        x, y = (west + east) / 2, (south + north) / 2
        half_x, half_y = (
            max(size, 0.6 * span if span > 20 else span) / 2 + margin * span for size in (east - west, north - south)
        )
        # Without a margin the bounds are a grid's, and blank ground beside it would pass for clean air.
        half_x = max(half_x, half_y) if margin else half_x
        return cls(x - half_x, y - half_y, x + half_x, y + half_y, longest_side_mm)

    @property
    def mm_in_m(self) -> float:
        widest = min(self.WIDTH_MM - self.LEFT_MM - self.LEGEND_MM, 1.25 * self.longest_side_mm)
        return min(widest / (self.east - self.west), self.longest_side_mm / (self.north - self.south))

    @property
    def height_mm(self) -> float:
        return self.BOTTOM_MM + (self.north - self.south) * self.mm_in_m + self.TOP_MM

    @property
    def left_mm(self) -> float:
        return (self.WIDTH_MM + self.LEFT_MM - self.LEGEND_MM - (self.east - self.west) * self.mm_in_m) / 2

    def on_sheet(self, x: float, y: float) -> tuple[float, float]:
        """In points from the sheet's lower left corner."""
        across, up = self.left_mm + (x - self.west) * self.mm_in_m, self.BOTTOM_MM + (y - self.south) * self.mm_in_m
        return across * PT_IN_MM, up * PT_IN_MM

    def on_ground(self, across_pt: float, up_pt: float) -> tuple[float, float]:
        x = self.west + (across_pt / PT_IN_MM - self.left_mm) / self.mm_in_m
        return x, self.south + (up_pt / PT_IN_MM - self.BOTTOM_MM) / self.mm_in_m

    @property
    def sheet_on_ground(self) -> Box:
        """The whole sheet's edges in metres, from which a page turns a click into a place."""
        return (*self.on_ground(0, 0), *self.on_ground(self.WIDTH_MM * PT_IN_MM, self.height_mm * PT_IN_MM))

    def shows(self, x: float, y: float) -> bool:
        return self.west <= x <= self.east and self.south <= y <= self.north


class Sheet:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.figure = blank(frame.WIDTH_MM, frame.height_mm)
        left, bottom, right, top = (*frame.on_sheet(frame.west, frame.south), *frame.on_sheet(frame.east, frame.north))
        width, height = frame.WIDTH_MM * PT_IN_MM, frame.height_mm * PT_IN_MM
        self.axes = self.figure.add_axes(
            (left / width, bottom / height, (right - left) / width, (top - bottom) / height)
        )
        self.axes.set(
            xlim=(frame.west, frame.east), ylim=(frame.south, frame.north), xlabel=_("X, m"), ylabel=_("Y, m")
        )
        self.axes.locator_params(nbins=6)
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.set_major_formatter(tick_text)
        self.room = Room((left + 1, bottom + 1, right - 1, top - 1))
        self.legend = Legend()
        self._north_arrow(right - 12, top - 8)
        self._scale_bar(left + 9, bottom + 8)

    def _north_arrow(self, across: float, up: float) -> None:
        head = [self.frame.on_ground(across + dx, up + dy) for dx, dy in ((0, -8), (3.5, -24), (0, -20), (-3.5, -24))]
        self.axes.fill(*zip(*head, strict=True), facecolor=INK, edgecolor="white", linewidth=0.4, zorder=8)
        self.write(across, up - 2, pgettext("north arrow", "N"), weight=600)
        self.room.take((across - 7, up - 26, across + 7, up + 6))

    def _scale_bar(self, across: float, up: float) -> None:
        most = (self.frame.east - self.frame.west) / 4
        length_m = max(step * 10 ** floor(log10(most)) for step in (1, 2, 5) if step * 10 ** floor(log10(most)) <= most)
        length = length_m * self.frame.mm_in_m * PT_IN_MM
        for start, colour in ((0.0, INK), (length / 2, "white")):
            corners = [
                self.frame.on_ground(across + start + dx, up + dy)
                for dx, dy in ((0, 0), (length / 2, 0), (length / 2, 2.5), (0, 2.5))
            ]
            self.axes.fill(*zip(*corners, strict=True), facecolor=colour, edgecolor=INK, linewidth=0.5, zorder=8)
        self.write(across + length / 2, up + 9, _("%(value)s m") % {"value": plain(length_m)})
        self.room.take((across - 2, up - 2, across + length + 2, up + 15))

    def write(self, across: float, up: float, words: str, **style: Any) -> None:
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.8}
        place = self.frame.on_ground(across, up)
        self.axes.text(*place, words, ha="center", va="center_baseline", zorder=9, bbox=backing, **style)

    def credit(self, words: str) -> None:
        """In the lower right corner, clear of the scale bar."""
        # Its licence asks for the address in print, and a stored credit may lack it.
        if "openstreetmap" in words.casefold() and _OSM_COPYRIGHT not in words:
            words = f"{words}, {_OSM_COPYRIGHT}"
        lines = textwrap.wrap(printable(words), 48)
        right, bottom = self.frame.on_sheet(self.frame.east, self.frame.south)
        for i, line in enumerate(reversed(lines)):
            width, up = width_em(line) * CREDIT_PT + 2, bottom + 5 + 1.3 * CREDIT_PT * i
            self.write(right - 2 - width / 2, up, line, size=CREDIT_PT)
            self.room.take((right - 2 - width, up - 4, right, up + 4))

    def outline(self, shapes: list[BaseGeometry], name: str, **style: Any) -> None:
        """Lines, and the edges of areas, as one broken path."""
        lines = [line for shape in shapes for line in shapely.get_parts(shape.boundary if shape.area else shape)]
        if lines:
            path = np.vstack([np.vstack([shapely.get_coordinates(line), [np.nan, np.nan]]) for line in lines])
            # A white edge keeps a dark line readable on the bands above the limit.
            self.axes.plot(*path.T, zorder=3, color="white", linewidth=style.get("linewidth", 1) + 0.8)
            self.explain(self.axes.plot(*path.T, zorder=4, **style)[0], name)

    def fill(self, shapes: Sequence[BaseGeometry], name: str, **style: Any) -> None:
        """Areas, as one patch. Those that lie off the map are left out."""
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path

        frame = shapely.box(self.frame.west, self.frame.south, self.frame.east, self.frame.north)
        shown = shapely.orient_polygons([shape for shape in shapes if shape.intersects(frame)])
        if len(shown):
            rings = (Path(shapely.get_coordinates(r), closed=True) for r in shapely.get_rings(shapely.get_parts(shown)))
            self.explain(self.axes.add_artist(PathPatch(Path.make_compound_path(*rings), **style)), name)

    def mark(self, places: list[tuple[float, float]], name: str, **style: Any) -> None:
        if shown := [place for place in places if self.frame.shows(*place)]:
            self.explain(self.axes.plot(*zip(*shown, strict=True), linestyle="", zorder=6, **style)[0], name)
            reach = style["markersize"] / 2
            for across, up in (self.frame.on_sheet(*place) for place in shown):
                self.room.take((across - reach, up - reach, across + reach, up + reach))

    def label(self, x: float, y: float, words: str, gaps: tuple[float, ...] = ALL_GAPS, **style: Any) -> bool:
        """Beside the place, with a leader where it has to stand off. Says whether there was room."""
        words = "".join(wrapped(words, LONGEST_LABEL * _LETTER_EM))
        size = style.get("size", FONT_PT)
        across, up = self.frame.on_sheet(x, y)
        width = width_em(words, "weight" in style) * size + 2
        found = self.room.find(across, up, width, 1.25 * size + 1, gaps) if self.frame.shows(x, y) else None
        if found:
            (left, bottom, right, top), gap = found
            self.write((left + right) / 2, (bottom + top) / 2, words, **style)
            if gap > NEAR_GAPS[0]:
                end = self.frame.on_ground(min(max(across, left), right), min(max(up, bottom), top))
                self.axes.plot([x, end[0]], [y, end[1]], color=GREY, linewidth=0.4, zorder=5)
        return found is not None

    def explain(self, handle: Any, name: str) -> None:
        if name:
            self.legend.signs.append((handle, name))

    def finished(self) -> "Figure":
        """Lengthened downwards by its legend."""
        below_mm, place = self.legend.height_mm, self.axes.get_position()
        whole_mm = self.frame.height_mm + below_mm
        self.figure.set_figheight(whole_mm / MM_IN_INCH)
        kept = self.frame.height_mm / whole_mm
        self.axes.set_position((place.x0, 1 - kept + kept * place.y0, place.width, kept * place.height))
        left, width = self.frame.LEFT_MM / self.frame.WIDTH_MM, WIDTH_MM / self.frame.WIDTH_MM
        self.legend.draw(self.figure.add_axes((left, 0, width, 1 - kept)))
        return self.figure
