"""What a page shows, turned so that its figures stand upright: letters without watermarks, rules and pictures."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median
from typing import Any

from inventory.importing._gaps import Box

Char = dict[str, Any]  # as pdfplumber's
Bounds = tuple[float, float, float, float]  # left, top, right, bottom, in points

# In points. Rules that lie closer than this are one.
SAME_RULE = 2.5
MOST_SLANT_DEGREES = 3
# A heading may have more turned letters than its page has upright ones, so the digits tell which way is up.
LEAST_DIGITS = 10
# A watermark's letters, in times the page's usual size.
HUGE, LARGE = 3.5, 1.6
PALE, WHITE = 0.55, 0.95


@dataclass(frozen=True)
class Drawing:
    chars: list[Char]
    rules: list[Bounds]
    pictures: list[Bounds]
    paper: Bounds
    turn: int

    def box_of(self, bounds: Bounds) -> Box:
        left, top, right, bottom = self.paper
        starts, sizes = (left, top) * 2, (right - left, bottom - top) * 2
        parts = [round(min(max((at - a) / b, 0), 1), 4) for at, a, b in zip(bounds, starts, sizes, strict=True)]
        return Box(parts[0], parts[1], parts[2], parts[3], self.turn)


def drawing_of(page: Any) -> Drawing:
    """`page` is pdfplumber's."""
    straight = [(char, angle) for char in page.chars if (angle := _right_angle(char)) is not None]
    of_digits = [angle for char, angle in straight if char["text"].isdecimal()]
    angles = of_digits if len(of_digits) >= LEAST_DIGITS else [angle for _char, angle in straight]
    turn = Counter(angles).most_common(1)[0][0] if angles else 0
    chars = [_turned_char(char, angle, turn) for char, angle in straight]
    rules = [_turned(rule, turn) for rule in _rules(page)]
    return Drawing(
        _without_watermark(chars, rules),
        rules,
        [_turned(_bounds(image), turn) for image in page.images],
        _turned(page.cropbox, turn),
        turn,
    )


def _right_angle(char: Char) -> int | None:
    """By which its line is turned anticlockwise. Slanted text is a watermark or a stamp."""
    degrees = math.degrees(math.atan2(char["matrix"][1], char["matrix"][0]))
    nearest = 90 * round(degrees / 90)
    return nearest % 360 if abs(degrees - nearest) <= MOST_SLANT_DEGREES else None


def _bounds(drawn: dict[str, Any]) -> Bounds:
    return drawn["x0"], drawn["top"], drawn["x1"], drawn["bottom"]


def _turned(bounds: Bounds, turn: int) -> Bounds:
    left, top, right, bottom = bounds
    for _quarter in range(turn // 90):
        left, top, right, bottom = -bottom, left, -top, right
    return left, top, right, bottom


def _turned_char(char: Char, angle: int, turn: int) -> Char:
    if not (angle or turn):
        return char
    left, top, right, bottom = _turned(_bounds(char), turn)
    a, b, c, d, e, f = char["matrix"]
    for _quarter in range(turn // 90):
        a, b, c, d, e, f = b, -a, d, -c, f, -e
    is_upright = angle == turn
    size = bottom - top if is_upright else right - left
    place = {"x0": left, "top": top, "x1": right, "bottom": bottom, "matrix": (a, b, c, d, e, f)}
    return char | place | {"upright": is_upright, "size": size}


def _without_watermark(chars: list[Char], rules: Sequence[Bounds]) -> list[Char]:
    """Text that is only large or only pale is a watermark if it is printed over rules or over the usual text."""
    usual = median(char["size"] for char in chars) if chars else 0.0
    plain, unusual = list[Char](), list[list[Char]]()
    for (size, colour, _baseline), run in groupby(chars, key=_style):
        is_large, lightness = size > LARGE * usual, _lightness(colour or ())
        if size > HUGE * usual or (is_large and lightness > PALE):
            continue
        if is_large or PALE < lightness < WHITE:
            unusual.append(list(run))
        else:
            plain += run
    kept = {id(char) for run in (plain, *_standing_free(unusual, plain, rules)) for char in run}
    return [char for char in chars if id(char) in kept]


def _style(char: Char) -> tuple[float, Any, float]:
    """The same along a line of text, also where that is turned."""
    a, b, _c, _d, e, f = char["matrix"]
    return round(char["size"]), char["non_stroking_color"], round((a * f - b * e) / (math.hypot(a, b) or 1))


def _standing_free(runs: list[list[Char]], plain: Sequence[Char], rules: Sequence[Bounds]) -> list[list[Char]]:
    if not runs or not rules:
        return runs

    from shapely import STRtree, box

    printed = STRtree([box(*bounds) for bounds in (*rules, *_inks(plain))])
    return [run for run in runs if not any(printed.query(box(*ink)).size for ink in _inks(run))]


def _inks(chars: Sequence[Char]) -> Iterator[Bounds]:
    """The middle of each letter, which its neighbours and its cell's rules never touch."""
    for left, top, right, bottom in (_bounds(char) for char in chars if char["text"].strip()):
        across, down = (right - left) / 4, (bottom - top) / 4
        yield left + across, top + down, right - across, bottom - down


def _lightness(colour: Sequence[object]) -> float:
    """Of grey, RGB or CMYK. A pattern counts as black."""
    parts = [part for part in colour if isinstance(part, int | float)]
    if len(parts) == 4:
        return (1 - sum(parts[:3]) / 3) * (1 - parts[3])
    return sum(parts) / len(parts) if parts else 0.0


def _rules(page: Any) -> Iterator[Bounds]:
    """A turned page's lines are level only to within rounding, which pdfplumber's own edges do not allow for."""
    for drawn in (*page.lines, *page.rects, *page.curves):
        if _is_shading(drawn):
            continue
        left, top, right, bottom = _bounds(drawn)
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        for (x1, y1), (x2, y2) in pairwise(corners if drawn["object_type"] == "rect" else drawn["pts"]):
            across, along = sorted((abs(x2 - x1), abs(y2 - y1)))
            if along >= 1 and across <= min(along / 50, 1):
                yield min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)


def _is_shading(drawn: dict[str, Any]) -> bool:
    """A shaded cell's fill, or a paragraph's within it, has edges that are no rules."""
    is_shape = drawn["object_type"] in ("rect", "curve") and not drawn.get("stroke")
    return is_shape and min(drawn["width"], drawn["height"]) > SAME_RULE
