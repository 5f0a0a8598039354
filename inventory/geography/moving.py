"""Every position in a document, to list them or to move them all."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from inventory.document import Building, Document, LineString, Pair, Part, Plan, Point, Polygon, Receptor, Source, Utm
from inventory.earth import on_earth, on_site
from inventory.shapes import corners_of

AnyPart = TypeVar("AnyPart", bound=Part)
# From a shape's place in the document and its corners, to its new corners.
Move = Callable[[str, Sequence[Pair]], Sequence[Pair]]
DECIMALS = 2


def moved(document: Document, move: Move) -> Document:
    site, gaussian = document.site, document.gaussian
    measurements = (_point(m, f"gaussian.measurements[{i}]", move) for i, m in enumerate(gaussian.measurements))
    return document.changed(
        sources=tuple(moved_source(source, f"sources[{i}]", move) for i, source in enumerate(document.sources)),
        site=site.model_copy(update={"outline": _path(site.outline, "site.outline", move)}),
        receptors=tuple(_receptor(receptor, f"receptors[{i}]", move) for i, receptor in enumerate(document.receptors)),
        buildings=tuple(_building(each, f"buildings[{i}]", move) for i, each in enumerate(document.buildings)),
        gaussian=gaussian.model_copy(update={"measurements": tuple(measurements)}),
        plan=_plan(document.plan, "plan", move),
        situation=_plan(document.situation, "situation", move),
        grid=_point(document.grid, "grid", move, ("x_min", "y_min")),
    )


def shapes_in(document: Document) -> list[tuple[str, Sequence[Pair]]]:
    """Each shape's place in the document, with its corners."""
    found: list[tuple[str, Sequence[Pair]]] = [
        (f"sources[{i}].geometry", corners_of(source))
        for i, source in enumerate(document.sources)
        if corners_of(source)
    ]

    def note(place: str, corners: Sequence[Pair]) -> Sequence[Pair]:
        found.append((place, corners))
        return corners

    moved(document.changed(sources=()), note)  # Copying thousands of sources would take long.
    return found


def rounded(x: float, y: float) -> Pair:
    """To a centimetre, which also keeps a converted position from looking like degrees."""
    return round(x, DECIMALS) + 0.0, round(y, DECIMALS) + 0.0


def between_origins(old: Utm, new: Utm) -> Move:
    """What keeps every position where it is on the earth."""
    return lambda _place, corners: [rounded(*on_site(new, *on_earth(old, x, y))) for x, y in corners]


def moved_source(source: Source, place: str, move: Move) -> Source:
    place = f"{place}.geometry"
    coordinates: Any
    match source.geometry:
        case Point(coordinates=corner):
            coordinates = move(place, [corner])[0]
        case LineString(coordinates=path):
            coordinates = _path(path, place, move)
        case Polygon(coordinates=rings):
            coordinates = tuple(_path(ring, place, move) for ring in rings)
        case None:
            return source
    return source.model_copy(update={"geometry": source.geometry.model_copy(update={"coordinates": coordinates})})


def _path(corners: tuple[Pair, ...], place: str, move: Move) -> tuple[Pair, ...]:
    return tuple(move(place, corners)) if corners else ()


def _point(part: AnyPart, place: str, move: Move, names: tuple[str, str] = ("x", "y")) -> AnyPart:
    x, y = (getattr(part, name) for name in names)
    if x is None or y is None:
        return part
    return part.model_copy(update=dict(zip(names, move(f"{place}.{names[0]}", [(x, y)])[0], strict=True)))


def _receptor(receptor: Receptor, place: str, move: Move) -> Receptor:
    outline = _path(receptor.outline, f"{place}.outline", move)
    return _point(receptor, place, move).model_copy(update={"outline": outline})


def _building(building: Building, place: str, move: Move) -> Building:
    return building.model_copy(update={"outline": _path(building.outline, f"{place}.outline", move)})


def _plan(plan: Plan, place: str, move: Move) -> Plan:
    anchors = {name: value for name, value in plan if isinstance(value, Part)}
    return plan.model_copy(update={name: _point(anchor, f"{place}.{name}", move) for name, anchor in anchors.items()})
