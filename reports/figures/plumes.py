"""The Gaussian model's maps, its upright section and its scatter plot."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from dispersion.engine.arrays import Floats
from dispersion.result import Grid
from inventory.document import Document
from reports.figures.canvas import BLUE, GREY, INK, blank, tick_text
from reports.figures.isolines import colours_of, levels_of
from reports.figures.maps import draw_isolines, draw_surroundings, isoline_frame, name_sources
from reports.figures.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SECTION_MM, SCATTER_MM = 70.0, 90.0
_NO_VALUE: dict[str, Any] = {"facecolor": "none", "edgecolor": INK, "hatch": "xxxx", "linewidth": 0.6}


def value_map(
    document: Document, grid: Grid, field: Floats, unit: str, limit: float, without_value: BaseGeometry | None = None
) -> "Figure":
    sheet = Sheet(isoline_frame(grid))
    draw_surroundings(sheet, document)
    if without_value:
        sheet.fill([without_value], _("No value in some hours"), zorder=2.5, **_NO_VALUE)
    name_sources(sheet, document)
    if min(field.shape) > 1 and field.max() > 1e-12 and (levels := levels_of(field, limit)):
        draw_isolines(sheet, grid, field, levels, limit, unit)
    return sheet.finished()


def section_plot(along: Floats, up: Floats, values: Floats) -> "Figure":
    figure = blank(175, SECTION_MM)
    axes = figure.add_axes((0.09, 0.16, 0.88, 0.8), xlabel=_("Distance along the axis, m"), ylabel=_("Height, m"))
    if len(gaps := along[np.isnan(values).any(axis=0)]):
        axes.legend([axes.axvspan(gaps[0], gaps[-1] + along[1] - along[0], **_NO_VALUE, zorder=3)], [_("No value")])
        values = np.nan_to_num(values)
    # The few cells at the outlet would take all the colours.
    clipped = values.clip(max=max(float(np.percentile(values, 99.5)), 1e-12))
    if clipped.max() > 1e-12 and (levels := levels_of(clipped, np.inf)):
        bands = axes.contourf(along, up, clipped, [*levels, float(clipped.max())], colors=colours_of(levels, np.inf))
        axes.contour(along, up, clipped, levels, colors=GREY, linewidths=0.4)
        figure.colorbar(bands, label=_("µg/m³"), ticks=levels, pad=0.02).ax.yaxis.set_major_formatter(tick_text)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(tick_text)
    return figure


def scatter_plot(measured: Sequence[float], modelled: Sequence[float]) -> "Figure":
    """The dashed lines are a factor of two. A value below the frame stands on its edge."""
    from matplotlib.ticker import LogLocator

    figure = blank(175, SCATTER_MM)
    axes = figure.add_axes(
        (0.3, 0.13, 0.43, 0.83), xlabel=_("Measured, µg/m³"), ylabel=_("Modelled, µg/m³"), xscale="log", yscale="log"
    )
    high = 2 * max(*measured, *modelled, 1e-3)
    low = max(min(*measured, *modelled) / 2, high / 1e5)
    ends = np.array([low, max(high, 12 * low)])
    for factor, dashes in ((1, "-"), (2, "--"), (0.5, "--")):
        axes.plot(ends, factor * ends, dashes, color=GREY, linewidth=0.7)
    axes.plot(
        np.clip(measured, low, None), np.clip(modelled, low, None), "o", color=BLUE, markersize=3.5, clip_on=False
    )
    axes.set(xlim=ends, ylim=ends)
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
        axis.set_major_formatter(tick_text)
    return figure
