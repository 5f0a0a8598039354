"""Reading a method's tables. Between columns a number is interpolated; on a class's edge the larger one is taken."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import inf

Row = Sequence[float | None]


def table(text: str) -> dict[str, Row]:
    """A row a line: its key, then its numbers, with a dash for none."""
    rows = (line.split() for line in text.strip().splitlines())
    return {key: [None if cell == "-" else float(cell) for cell in cells] for key, *cells in rows}


def interpolated(points: Mapping[float, float | None], x: float) -> float | None:
    """Beyond the table, its nearest value."""
    x = min(max(x, min(points)), max(points))
    if x in points:
        return points[x]
    left, right = next((left, right) for left, right in pairwise(points) if left < x < right)
    low, high = points[left], points[right]
    return None if low is None or high is None else low + (high - low) * (x - left) / (right - left)


def of_class(up_to: Mapping[float, float | None], x: float) -> float | None:
    """Each class is keyed by its upper edge. Beyond the last, the last."""
    x = min(x, max(up_to))
    return max(up_to[high] or 0.0 for low, high in pairwise([-inf, *up_to]) if low <= x <= high)
