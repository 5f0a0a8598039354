"""Which building's wake holds a stack, for each direction of the wind. Each outline stands alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from dispersion.engine.arrays import Flags, Floats, Integers

NO_BUILDING = -1
# The zone of influence, in lengths L from the outline's extremes.
UPWIND, DOWNWIND, BESIDE = 2.0, 5.0, 0.5
# A stack that is this many L above the roof is out of the wake in every wind.
CLEAR_ABOVE = 1.5
# Turning the corners leaves such errors, which must not decide a tie or a step.
_DECIMALS = 7


@dataclass(frozen=True)
class Building:
    outline: shapely.Polygon
    height_m: float

    @cached_property
    def corners(self) -> Floats:
        """Those that can be extreme."""
        return shapely.get_coordinates(self.outline.convex_hull)[:-1]

    @cached_property
    def reach(self) -> tuple[float, float, float]:
        """A circle that holds its zone of influence in every wind: x, y and the radius."""
        centre = self.corners.mean(axis=0)
        radius = np.hypot(*(self.corners - centre).T).max()
        length = min(self.height_m, 2 * radius)
        return centre[0], centre[1], np.hypot(radius + DOWNWIND * length, radius + BESIDE * length)

    @cached_property
    def sides_m(self) -> tuple[float, float]:
        """Of the smallest rectangle around it, the shorter first."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(self.outline))[:3]
        shorter, longer = sorted(np.hypot(*np.diff(corners, axis=0).T).round(_DECIMALS).tolist())
        return shorter, longer


def acting(buildings: Sequence[Building], stacks: Floats, from_deg: Floats) -> tuple[Integers, Floats]:
    """As [direction, stack]: the index of the building that acts or NO_BUILDING, and its width across the wind.

    Of those whose zone holds the stack, that is the one with the highest wake; on a tie, the narrower.
    """
    east, north = -np.sin(np.radians(from_deg)), -np.cos(np.radians(from_deg))
    along, across = np.column_stack([east, north]), np.column_stack([-north, east])
    shape = (len(from_deg), len(stacks))
    chosen, widths, tops = np.full(shape, NO_BUILDING), np.zeros(shape), np.zeros(shape)
    for index, building in enumerate(buildings):
        *centre, radius = building.reach
        near = np.flatnonzero(np.hypot(*(stacks - centre).T) <= radius)
        if not len(near):
            continue
        corners, places = (building.corners - centre).T, (stacks[near] - centre).T
        x, y = along @ corners, across @ corners
        width = np.ptp(y, axis=1, keepdims=True).round(_DECIMALS)
        length = np.minimum(width, building.height_m)
        is_held = (
            (length > 0)
            & _is_within(along @ places, x, UPWIND * length, DOWNWIND * length)
            & _is_within(across @ places, y, BESIDE * length, BESIDE * length)
        )
        top = (building.height_m + CLEAR_ABOVE * length).round(_DECIMALS)
        wins = is_held & ((top > tops[:, near]) | ((top == tops[:, near]) & (width < widths[:, near])))
        for kept, own in ((chosen, index), (widths, width), (tops, top)):
            kept[:, near] = np.where(wins, own, kept[:, near])
    return chosen, widths


def _is_within(places: Floats, corners: Floats, before: Floats, after: Floats) -> Flags:
    low, high = corners.min(axis=1, keepdims=True) - before, corners.max(axis=1, keepdims=True) + after
    is_within: Flags = np.minimum(places - low, high - places) >= -(10.0**-_DECIMALS)
    return is_within
