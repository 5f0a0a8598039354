"""What a map file of any format holds: points, lines and areas, with their positions as written."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext as _

from inventory.document import NAME_LENGTH
from inventory.geography.positions import Position, are_degrees_of_georgia, plain_position
from inventory.importing.grid import too_many
from inventory.values import quoted

MOST_POSITIONS = 300_000
DEEPEST_COLLECTION = 10

Shape = Literal["point", "line", "area"]
# From a format's first and second number.
ReadPosition = Callable[[float, float], Position]
_DEPTHS: dict[str, tuple[Shape, int]] = {"Point": ("point", 0), "LineString": ("line", 1), "Polygon": ("area", 2)}
_NOT_TEXTS = ("is_hidden", "attributes")


@dataclass(frozen=True)
class Feature:
    shape: Shape
    rings: tuple[tuple[Position, ...], ...]  # A point or a line is the only one.
    name: str = ""
    layer: str = ""
    category: str = ""  # what the file says that it is
    is_hidden: bool = False  # switched off in the program that saved it
    attributes: Mapping[str, Any] = field(default_factory=dict, compare=False)  # as written


@dataclass
class MapFile:
    name: str
    features: list[Feature] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)  # by the format's own word for it
    remarks: list[str] = field(default_factory=list)
    _positions: int = 0

    def add(self, shape: Shape, rings: Sequence[Sequence[Position]], **facts: Any) -> None:
        self.count(sum(map(len, rings)))
        texts: dict[str, Any] = {key: value if key in _NOT_TEXTS else _one_line(value) for key, value in facts.items()}
        if rings and rings[0]:
            self.features.append(Feature(shape, tuple(tuple(ring) for ring in rings if ring), **texts))

    def count(self, positions: int) -> None:
        self._positions += positions
        require_few_positions(self._positions)

    def add_geometry(self, geometry: Any, read: ReadPosition, depth: int = 0, /, **facts: Any) -> None:
        """A geometry as GeoJSON writes it. A ValueError says what is wrong with it."""
        kind = str(geometry.get("type")) if isinstance(geometry, dict) else ""
        if kind == "GeometryCollection" and depth < DEEPEST_COLLECTION:
            for part in _listed(geometry.get("geometries")):
                self.add_geometry(part, read, depth + 1, **facts)
        elif kind.removeprefix("Multi") in _DEPTHS:
            shape, nesting = _DEPTHS[kind.removeprefix("Multi")]
            coordinates = _listed(geometry.get("coordinates"))
            for part in filter(None, coordinates if kind.startswith("Multi") else [coordinates]):
                rings = [[[part]], [part], part][nesting]
                self.add(shape, [_path(ring, read) for ring in _listed(rings)], **facts)
        else:
            raise ValueError(_("“%(value)s” is not a point, a line or an area.") % {"value": quoted(kind or geometry)})


def require_few_positions(count: int) -> None:
    if count > MOST_POSITIONS:
        raise too_many(_("corners"), MOST_POSITIONS)


def in_degrees(longitude: float, latitude: float) -> Position:
    return Position(longitude, latitude, "degrees", is_ordered=True)


def east_first(x: float, y: float) -> Position:
    """For formats that put the east first and name no system. Degrees that fit only when swapped are taken so."""
    position = plain_position(x, y)
    return Position(x, y, is_ordered=are_degrees_of_georgia(x, y), is_precise=position.is_precise)


def _one_line(value: object) -> str:
    text = "" if value is None else str(value)[: 2 * NAME_LENGTH]
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:NAME_LENGTH]


def _listed(value: Any) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise ValueError(_("A list in [ ] is expected here, but “%(value)s” was found.") % {"value": quoted(value)})
    return value


def _path(corners: Any, read: ReadPosition) -> list[Position]:
    """Heights are dropped."""
    require_few_positions(len(_listed(corners)))
    for corner in corners:
        numbers = _listed(corner)[:2]
        if len(numbers) < 2 or not all(_is_coordinate(number) for number in numbers):
            message = _("Exactly two numbers are expected here, but “%(value)s” was found.")
            raise ValueError(message % {"value": quoted(corner)})
    return [read(float(corner[0]), float(corner[1])) for corner in corners]


def _is_coordinate(number: Any) -> bool:
    return isinstance(number, int | float) and not isinstance(number, bool) and abs(number) < 1e15
