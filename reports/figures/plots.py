"""The wind rose, and the concentration along a plume's axis."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from django.utils.translation import gettext as _

from inventory.document import Climate
from inventory.formatting import plain
from inventory.glossary import SIDES
from reports.figures.canvas import BLUE, INK, blank, tick_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROSE_MM = 72.0
_DASHES = ("-", "--", "-.", ":")


def wind_rose(climate: Climate) -> "Figure":
    from matplotlib.ticker import MaxNLocator

    rose = [percent or 0.0 for _side, percent in climate.wind_rose_percent]
    figure = blank(175, ROSE_MM)
    axes = figure.add_axes((0.2, 0.11, 0.6, 0.78), polar=True, theta_offset=np.pi / 2, theta_direction=-1)
    turns = np.arange(9) * np.pi / 4
    axes.fill(turns, [*rose, rose[0]], facecolor=f"{BLUE}38", edgecolor=BLUE, linewidth=1.2, zorder=3)
    axes.set_xticks(
        turns[:8], [f"{name}: {plain(percent)}" for name, percent in zip(SIDES.values(), rose, strict=True)]
    )
    for name, alignment in zip(
        axes.get_xticklabels(), ["center", *["left"] * 3, "center", *["right"] * 3], strict=True
    ):
        name.set(horizontalalignment=alignment)
    axes.tick_params(axis="x", pad=0)
    axes.tick_params(axis="y", labelsize=6)
    axes.set_ylim(0, 1.08 * max(rose))
    axes.set_yticks([tick for tick in MaxNLocator(4).tick_values(0, max(rose)) if 0 < tick <= max(rose)])
    axes.yaxis.set_major_formatter(tick_text)
    axes.grid(color="#d5dae0", linewidth=0.5)
    if climate.calm_percent is not None:
        figure.text(0.8, 0.06, f"{_('Calms, %')}: {plain(climate.calm_percent)}")
    return figure


def axis_plot(height_m: float, curves: Sequence[tuple[str, float, float, float]]) -> "Figure":
    """Each curve is (name, Cm/MPC, Xm, F), at the dangerous wind speed."""
    from dispersion.engine.ond86.plume import axial_factor  # It loads the compiler, which the wind rose is spared.

    figure = blank(175, 75)
    axes = figure.add_axes(
        (0.1, 0.15, 0.74, 0.82), xlabel=_("Distance along the axis, m"), ylabel=_("Share of the MPC")
    )
    farthest = max(10 * max(xm_m for _name, _peak, xm_m, _settling in curves), 600)
    distances = farthest * np.linspace(0, 1, 400) ** 2
    for i, (name, peak, xm_m, settling) in enumerate(curves):
        shares = [peak * axial_factor(x / xm_m, settling, height_m) for x in distances]
        axes.plot(distances, shares, _DASHES[i % len(_DASHES)], linewidth=1.2, label=name)
        axes.plot([xm_m], [peak], "o", markersize=2.5, color=INK)
    axes.set(xlim=(0, farthest), ylim=(0, None))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(tick_text)
    axes.grid(color="#e3e7eb", linewidth=0.4)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
