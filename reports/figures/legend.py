"""What stands under a map: its colour scale, its signs, and the key to its sources. Sizes are in millimetres."""

from dataclasses import dataclass, field
from itertools import chain, zip_longest
from math import ceil
from typing import Any

from django.utils.translation import gettext as _

from inventory.formatting import plain
from reports.figures._wrapping import wrapped
from reports.figures.canvas import BLUE, GREY, MM_IN_INCH
from reports.figures.isolines import LIMIT_INK
from reports.fonts import width_em
from reports.signs import printable

WIDTH_MM = 159.0
TEXT_PT = 7.0
LINE_MM, SCALE_MM, BAND_MM = 3.7, 12.5, 2.8
SIGN_COLUMNS, KEY_COLUMNS = 2, 2
_MOST_KEY_ROWS = 8
_EM_MM = TEXT_PT * MM_IN_INCH / 72


@dataclass(frozen=True)
class Scale:
    unit: str
    bands: dict[float, str]  # each level, with the colour above it
    limit: float
    strength: float


@dataclass
class Legend:
    signs: list[tuple[Any, str]] = field(default_factory=list)
    scale: Scale | None = None
    key: list[tuple[str, str]] = field(default_factory=list)

    @property
    def _signs_top(self) -> float:
        return _signs_top_mm(bool(self.scale))

    @property
    def _key_top(self) -> float:
        return _key_top_mm(bool(self.scale), len(self.signs))

    @property
    def height_mm(self) -> float:
        return legend_mm(bool(self.scale), len(self.signs), len(_key_lines(self.key)))

    def draw(self, axes: Any) -> None:
        axes.set(xlim=(0, WIDTH_MM), ylim=(self.height_mm, 0))
        axes.set_axis_off()
        if self.scale:
            _draw_scale(axes, self.scale)
        for (x, y), (drawn, name) in zip(
            _places(len(self.signs), SIGN_COLUMNS, self._signs_top), self.signs, strict=True
        ):
            _draw_sign(axes, drawn, x, y)
            _write(axes, x + 9, y, name)
        indent, lines = _indent_mm(self.key), _key_lines(self.key)
        for (x, y), (number, words) in zip(_places(len(lines), KEY_COLUMNS, self._key_top), lines, strict=True):
            _write(axes, x, y, number, color=BLUE)
            _write(axes, x + indent, y, words)


def _indent_mm(key: list[tuple[str, str]]) -> float:
    return max([9.0, *(width_em(number) * _EM_MM + 2 for number, _name in key)])


def _key_lines(key: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Two columns of equal length. Names wrap as far as the page has room, and none runs on to the next column."""
    room_em = (WIDTH_MM / KEY_COLUMNS - _indent_mm(key) - 2) / _EM_MM
    for most_lines in (3, 2, 1):
        entries = [
            list(zip_longest([printable(number)], wrapped(name, room_em, most_lines), fillvalue=""))
            for number, name in key
        ]
        splits = (([*chain(*entries[:i])], [*chain(*entries[i:])]) for i in range(len(entries), -1, -1))
        columns = min(splits, key=lambda split: max(map(len, split)))
        if (rows := max(map(len, columns))) <= _MOST_KEY_ROWS:
            break
    return [line for column in columns for line in column + [("", "")] * (rows - len(column))]


def _signs_top_mm(has_scale: bool) -> float:
    return SCALE_MM if has_scale else 1.0


def _key_top_mm(has_scale: bool, signs: int) -> float:
    return _signs_top_mm(has_scale) + LINE_MM * ceil(signs / SIGN_COLUMNS) + 1


def legend_mm(has_scale: bool, signs: int, keyed_sources: int) -> float:
    return _key_top_mm(has_scale, signs) + LINE_MM * ceil(keyed_sources / KEY_COLUMNS) + 1.5


def _places(count: int, columns: int, top: float) -> list[tuple[float, float]]:
    """Down the first column, then down the next."""
    rows = ceil(count / columns)
    return [(i // rows * WIDTH_MM / columns, top + LINE_MM * (i % rows + 0.5)) for i in range(count)]


def _write(axes: Any, x: float, y: float, words: str, **style: Any) -> None:
    axes.text(x, y, words, size=TEXT_PT, va="center_baseline", **style)


def _draw_sign(axes: Any, drawn: Any, x: float, y: float) -> None:
    if hasattr(drawn, "get_hatch"):  # An area.
        look = {"facecolor": drawn.get_facecolor(), "edgecolor": drawn.get_edgecolor(), "hatch": drawn.get_hatch()}
        axes.fill_between([x, x + 7], y - 1.1, y + 1.1, linewidth=drawn.get_linewidth(), clip_on=False, **look)
        return
    xs = [x + 3.5] if drawn.get_linestyle() == "None" else [x, x + 7]
    (sample,) = axes.plot(xs, [y] * len(xs))
    sample.update_from(drawn)
    sample.set(transform=axes.transData, clip_on=False)


def _draw_scale(axes: Any, scale: Scale) -> None:
    top, step = LINE_MM + 0.5, WIDTH_MM / (len(scale.bands) + 1)
    _write(axes, 0, LINE_MM / 2, scale.unit)
    for i, colour in enumerate(["white", *scale.bands.values()]):
        look = {"facecolor": (colour, scale.strength), "edgecolor": GREY, "linewidth": 0.4, "clip_on": False}
        axes.fill_between([i * step, (i + 1) * step], top, top + BAND_MM, **look)
    for i, level in enumerate(scale.bands, start=1):
        _write(axes, i * step, top + BAND_MM + LINE_MM / 2, plain(level), ha="center")
        if level == scale.limit:
            axes.plot([i * step] * 2, [top - 0.5, top + BAND_MM], color=LIMIT_INK, linewidth=1.4)
            _write(axes, i * step, LINE_MM / 2, _("the limit"), ha="center", color=LIMIT_INK)
